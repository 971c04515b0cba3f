import { isMap, isSet } from "../../model/plain-objects.js";
import { Any } from "../../model/types/constructors.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import { spellNumber } from "../../tokens/numbers.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { node, readTree, type Tree } from "../../tokens/tree.js";
import { Emitter } from "../../tokens/writing/emitter.js";
import { TapeWriter } from "../../tokens/writing/tape-writer.js";
import { repeatedField } from "../binding.js";
import { converterNamed } from "../kinds/any-wrappers.js";
import { spellerOf } from "../spellings.js";
import { Writing } from "../writing.js";
import { isLong, type Result, restoreDigits } from "./digits.js";
import { MigrationData, type Plain } from "./migration-data.js";
import { TreeCursor } from "./tree-cursor.js";

/** The data of a migration that is read from text, where numbers have spellings and some values have wrappers. */
export class TextData extends MigrationData {
  readonly #offset = this.cursor.valueStart;
  readonly #seenNumbers = new Set<Tree>();
  readonly #newNumbers: Result[] = [];

  takeTree(): Tree {
    const { cursor } = this;
    if (!(cursor instanceof TreeCursor)) return (this.reading.fitter?.readTree ?? readTree)(cursor.becomePlainObject());
    cursor.skip();
    return cursor.tree;
  }

  cursorAt(tree: Tree): Cursor {
    return new TreeCursor(this.cursor, tree, this.#offset);
  }

  protected override build(tree: Tree): unknown {
    const { kind, text, children } = tree;
    if (kind === Kind.String) return text;
    if (kind < Kind.Number) return kind === Kind.Null ? null : text === "true";
    if (!children) {
      const value =
        Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER ? Number(text) : this.readRaw(this.cursorAt(tree));
      if (typeof value === "number") this.#seenNumbers.add(tree);
      return value;
    }
    const [only, other] = children;
    const isWrapper = text?.startsWith("js.") && !other && (only?.name ?? "value") === "value";
    const items = isWrapper && only?.kind === Kind.Collection ? only.children : undefined;
    if (items && text === "js.Set") return new Set(this.valueOf(only as Tree) as unknown[]);
    const isPairs =
      text === "js.Map" && items?.every((pair) => pair.kind === Kind.Collection && pair.children?.length === 2);
    const map = isPairs ? new Map(this.valueOf(only as Tree) as [unknown, unknown][]) : undefined;
    if (map && map.size === items?.length) return map;
    return isWrapper || converterNamed(this.reading.options, text)
      ? this.readRaw(this.cursorAt(tree))
      : super.build(tree);
  }

  protected override put(holder: Plain, key: string, tree: Tree, isLazy: boolean): void {
    if (Object.hasOwn(holder, key)) throw repeatedField(this.cursorAt(tree), key);
    // A lazy property also shows whether a long number was read, or replaced.
    super.put(holder, key, tree, isLazy || (tree.kind === Kind.Number && isLong(tree)));
  }

  override finish(source: Tree, result: unknown): Tree {
    this.treeOf(result, undefined, source);
    restoreDigits(this.#newNumbers, this.#seenNumbers);
    return super.finish(source, result);
  }

  protected override newTree(value: unknown, name: string | undefined, old: Tree | undefined): Tree {
    const { converters = {} } = this.reading.options;
    const isConverted = value != null && Object.values(converters).some((type) => this.bind(type).matches(value));
    const isUnchanged = Object(value) !== value && this.values.has(old) && Object.is(this.values.get(old), value);
    if (typeof value === "number" && !isConverted) {
      const tree = node(Kind.Number, name, spellNumber(value));
      if (Number.isFinite(value)) this.#newNumbers.push({ tree, old: isUnchanged ? old : undefined });
      return tree;
    }
    if (isUnchanged) return { ...(old as Tree), name };
    if (isConverted) return this.#written(value, name, old);
    if (typeof value === "string") return node(Kind.String, name, value);
    if (this.origins.has(value) && (isMap(value) || isSet(value))) {
      return node(Kind.Object, name, isMap(value) ? "js.Map" : "js.Set", [
        this.treeOf([...value], "value", old?.children?.[0]),
      ]);
    }
    const tree = super.newTree(value, name, old);
    const first = tree.children?.[0];
    if (first?.name === TYPE_FIELD && first.kind === Kind.String) tree.text = tree.children?.shift()?.text;
    return tree.children ? tree : this.#written(value, name, old);
  }

  /** The tree that `value` is written as where nothing declares it. */
  #written(value: unknown, name: string | undefined, old: Tree | undefined): Tree {
    const { settings, options } = this.reading;
    const tape = new TapeWriter(this.#offset, this.cursor.limits);
    const writing = new Writing(
      new Emitter(tape, {}),
      { naming: settings.naming, converters: options.converters },
      undefined,
    );
    writing.spellKept = old && this.origins.has(value) ? spellerOf(old) : undefined;
    this.bind(Any).write(value, undefined, writing);
    return { ...readTree(this.cursor.fork(tape.records)), name };
  }
}
