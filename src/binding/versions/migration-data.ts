import { modelOfInstance } from "../../model/classes/class-model.js";
import { ID_FIELD, REF_FIELD } from "../../model/own-fields.js";
import { isMap, isPlainObject, isSet, setKey } from "../../model/plain-objects.js";
import { Any } from "../../model/types/constructors.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import { spellNumber } from "../../tokens/numbers.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { node, readTree, type Tree } from "../../tokens/tree.js";
import { Emitter } from "../../tokens/writing/emitter.js";
import { TapeWriter } from "../../tokens/writing/tape-writer.js";
import { type Bind, repeatedField } from "../binding.js";
import { converterNamed } from "../kinds/any-wrappers.js";
import { Reading } from "../reading.js";
import { spellerOf } from "../spellings.js";
import { Writing } from "../writing.js";
import { isLong, type Result, restoreDigits } from "./digits.js";
import { mendLinks } from "./links.js";
import { TreeCursor } from "./tree-cursor.js";

type Plain = Record<string, unknown>;

/** A value that nests no deeper than this is built at once, so that it prints as usual. */
const SHALLOW = 4;

const isDeep = ({ children }: Tree, room: number): boolean =>
  children !== undefined && (room === 0 || children.some((child) => isDeep(child, room - 1)));

/**
 * The plain values of one migration. They are built from a tree, and become one again. What nests deeply is built only if
 * the migration asks for it, and is otherwise handed on as it is: so nested migrations take linear time.
 */
export class MigrationData {
  readonly #cursor: Cursor;
  readonly #reading: Reading;
  readonly #bind: Bind;
  readonly #offset: number;
  /** What has been built of each tree, and of which tree each object was built. */
  readonly #values = new Map<Tree, unknown>();
  readonly #origins = new Map<unknown, Tree>();
  /** The trees that a property is known to hold still, by its getter. */
  readonly #untouched = new Map<unknown, Tree>();
  readonly #results = new Map<unknown, Tree>();
  readonly #seenNumbers = new Set<Tree>();
  readonly #newNumbers: Result[] = [];
  /** The children of the trees that were built, or that are new. */
  readonly #opened = new Set<unknown>();
  /** The flat graphs that the migration is not shown, by the `$ref` that it sees in their place. */
  readonly #graphs = new Map<unknown, Tree>();

  /** The data stands at `offset` of `cursor`. */
  constructor(cursor: Cursor, offset: number, reading: Reading, bind: Bind) {
    this.#cursor = cursor;
    this.#offset = offset;
    this.#reading = reading;
    this.#bind = bind;
  }

  valueOf(tree: Tree): unknown {
    if (!this.#values.has(tree)) {
      const value = "value" in tree ? tree.value : this.#build(tree);
      this.#values.set(tree, value);
      if (tree.children) this.#origins.set(value, tree);
      if (tree.kind === Kind.Number && typeof value === "number") this.#seenNumbers.add(tree);
    }
    return this.#values.get(tree);
  }

  /** The tree of what the migration has made of `source`. */
  finish(source: Tree, result: unknown): Tree {
    const tree = this.treeOf(result, undefined, source);
    restoreDigits(this.#newNumbers, this.#seenNumbers);
    if (!this.#reading.references) return tree;
    const [before, after] = [this.#links(source, []), this.#links(tree, [])];
    const isSame = before.length === after.length && before.every((link, at) => link === after[at]);
    return isSame ? tree : mendLinks(source, tree);
  }

  /** `old` is what stood in the place of `value`. */
  treeOf(value: unknown, name: string | undefined, old?: Tree): Tree {
    const isObject = Object(value) === value;
    const isUnchanged = old && !isObject && this.#values.has(old) && Object.is(this.#values.get(old), value);
    if (typeof value === "number" && !this.#cursor.isInMemory && !this.#isConverted(value)) {
      const tree = node(Kind.Number, name, spellNumber(value));
      if (Number.isFinite(value)) this.#newNumbers.push({ tree, old: isUnchanged ? old : undefined });
      return tree;
    }
    const known = isUnchanged ? old : name === REF_FIELD ? this.#graphs.get(value) : this.#results.get(value);
    const tree = known ?? this.#newTree(value, this.#origins.get(value) ?? old);
    if (isObject) this.#results.set(value, tree);
    return { ...tree, name };
  }

  #build(tree: Tree): unknown {
    const { kind, text, children } = tree;
    if (kind === Kind.String) return text;
    if (kind < Kind.Number) return kind === Kind.Null ? null : text === "true";
    if (kind === Kind.Number && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER) return Number(text);
    const [only, other] = children ?? [];
    const { options, references } = this.#reading;
    this.#opened.add(children);
    if (text !== undefined && only?.kind === Kind.Collection && only.name === "value" && !other) {
      if (text === "js.Set") return new Set(this.valueOf(only) as unknown[]);
      const isPairs = only.children?.every((pair) => pair.kind === Kind.Collection && pair.children?.length === 2);
      const map = text === "js.Map" && isPairs && new Map(this.valueOf(only) as [unknown, unknown][]);
      if (map && map.size === only.children?.length) return map;
    }
    if (
      !children ||
      (text?.startsWith("js.") && !other && (only?.name ?? "value") === "value") ||
      converterNamed(options, text)
    ) {
      const raw = new Reading({ converters: options.converters }, undefined);
      return this.#bind(Any).read(new TreeCursor(this.#cursor, tree, this.#offset), raw);
    }
    const isList = kind === Kind.Collection;
    const holder = (isList ? [] : text === undefined ? {} : { [TYPE_FIELD]: text }) as Plain;
    children.forEach((child, index) => {
      const key = isList ? `${index}` : (child.name as string);
      if (Object.hasOwn(holder, key)) throw repeatedField(new TreeCursor(this.#cursor, child, this.#offset), key);
      if (references && key === REF_FIELD && child.kind === Kind.Collection) {
        holder[key] = `graph ${this.#graphs.size}`;
        this.#graphs.set(holder[key], child);
      } else if (child.kind === Kind.Number ? isLong(child) : !isList && isDeep(child, SHALLOW)) {
        this.#watch(holder, key, child);
      } else setKey(holder, key, this.valueOf(child));
    });
    return holder;
  }

  /** Gives `holder` a property that builds `tree` when it is read. It also shows whether a long number was replaced. */
  #watch(holder: Plain, key: string, tree: Tree): void {
    let replaced: [unknown] | undefined;
    const get = (): unknown => {
      if (tree.children) this.#untouched.delete(get);
      return replaced ? replaced[0] : this.valueOf(tree);
    };
    const set = (value: unknown): void => {
      this.#untouched.delete(get);
      replaced = [value];
    };
    this.#untouched.set(get, tree);
    Object.defineProperty(holder, key, { get, set, enumerable: true, configurable: true });
  }

  #newTree(value: unknown, old: Tree | undefined): Tree {
    const isList = Array.isArray(value) && !modelOfInstance(value);
    const { isInMemory } = this.#cursor;
    if (!isInMemory && this.#isConverted(value)) return this.#written(value, old);
    if (isList || isPlainObject(value)) return this.#container(value as Plain, isList, old);
    if (isInMemory) return { ...node(Kind.Null, undefined), value };
    if (typeof value === "string") return node(Kind.String, undefined, value);
    if (typeof value === "boolean") return node(Kind.Boolean, undefined, `${value}`);
    if (value === null) return node(Kind.Null, undefined);
    if (!this.#origins.has(value) || !(isMap(value) || isSet(value))) return this.#written(value, old);
    const items = this.treeOf([...value], "value", old?.children?.[0]);
    return node(Kind.Object, undefined, isMap(value) ? "js.Map" : "js.Set", [items]);
  }

  #container(holder: Plain, isList: boolean, old: Tree | undefined): Tree {
    const olds = new Map(
      old?.children?.map((child, index) => [old.kind === Kind.Object ? child.name : `${index}`, child]),
    );
    const own = isList ? Array.from(holder as never, (_, index) => `${index}`) : Object.keys(holder);
    // JavaScript moves integer keys to the front.
    const keys =
      this.#origins.has(holder) && !isList
        ? new Set([...(old?.text === undefined ? [] : [TYPE_FIELD]), ...olds.keys(), ...own])
        : own;
    const children: Tree[] = [];
    let className: string | undefined;
    for (const key of keys as Iterable<string>) {
      const name = isList ? undefined : key;
      const property = Object.getOwnPropertyDescriptor(holder, key);
      const untouched = this.#untouched.get(property?.get);
      const value = untouched || !property ? undefined : holder[key];
      const isClassName = key === TYPE_FIELD && typeof value === "string" && children.length === 0;
      if (untouched) children.push({ ...untouched, name });
      else if (isClassName && !this.#cursor.isInMemory) className = value;
      else if (isList || value !== undefined) children.push(this.treeOf(value, name, olds.get(key)));
    }
    this.#opened.add(children);
    return node(isList ? Kind.Collection : Kind.Object, undefined, className, children);
  }

  #isConverted(value: unknown): boolean {
    const { converters } = this.#reading.options;
    return (
      value != null &&
      converters !== undefined &&
      Object.values(converters).some((type) => this.#bind(type).matches(value))
    );
  }

  /** The tree that `value` is written as where nothing declares it. */
  #written(value: unknown, old: Tree | undefined): Tree {
    const { settings, options } = this.#reading;
    const tape = new TapeWriter(this.#offset, this.#cursor.limits);
    const writing = new Writing(
      new Emitter(tape, {}),
      { naming: settings.naming, converters: options.converters },
      undefined,
    );
    writing.spellKept = old && this.#origins.has(value) ? spellerOf(old) : undefined;
    this.#bind(Any).write(value, undefined, writing);
    return readTree(this.#cursor.fork(tape.records));
  }

  /** In their order, the ids in what was opened of `tree`, and the subtrees that were not. */
  #links(tree: Tree, links: unknown[]): unknown[] {
    for (const child of tree.children ?? []) {
      if (child.name === ID_FIELD || child.name === REF_FIELD) links.push(child.name, child.text ?? child.value);
      if (child.children && !this.#opened.has(child.children)) links.push(child.children);
      else this.#links(child, links);
    }
    return links;
  }
}
