import { modelOfInstance } from "../../model/classes/class-model.js";
import { ID_FIELD, REF_FIELD } from "../../model/own-fields.js";
import { isPlainObject, setKey } from "../../model/plain-objects.js";
import { Any } from "../../model/types/constructors.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { node, type Tree } from "../../tokens/tree.js";
import type { Bind } from "../binding.js";
import { Reading } from "../reading.js";
import { mendLinks } from "./links.js";

export type Plain = Record<string, unknown>;

/** A value that nests no deeper than this is built at once, so that it prints as usual. */
const SHALLOW = 4;

const isDeep = ({ children }: Tree, room: number): boolean =>
  children !== undefined && (room === 0 || children.some((child) => isDeep(child, room - 1)));

/**
 * The plain values of one migration. They are built from a tree, and become one again. What nests deeply is built only if
 * the migration asks for it, and is otherwise handed on as it is: so nested migrations take linear time.
 */
export abstract class MigrationData {
  /** What has been built of each tree, and of which tree each object was built. */
  protected readonly values = new Map<Tree | undefined, unknown>();
  protected readonly origins = new Map<unknown, Tree>();
  /** Trees that stand as they are: for a property, by its getter; for a flat graph, by the `$ref` shown in its place. */
  readonly #untouched = new Map<unknown, Tree>();
  readonly #results = new Map<unknown, Tree>();
  /** The children of the trees that were built, or that are new. */
  readonly #opened = new Set<unknown>();

  constructor(
    protected readonly cursor: Cursor,
    protected readonly reading: Reading,
    protected readonly bind: Bind,
  ) {}

  /** Consumes the object at the cursor. */
  abstract takeTree(): Tree;

  /** A cursor at `tree`, in the place of that object. */
  abstract cursorAt(tree: Tree): Cursor;

  valueOf(tree: Tree): unknown {
    if (!this.values.has(tree)) {
      const value = this.build(tree);
      this.values.set(tree, value);
      if (tree.children) this.origins.set(value, tree);
    }
    return this.values.get(tree);
  }

  /** The tree of what the migration has made of `source`. */
  finish(source: Tree, result: unknown): Tree {
    const tree = this.treeOf(result, undefined, source);
    if (!this.reading.references) return tree;
    const [before, after] = [this.#links(source, []), this.#links(tree, [])];
    const isSame = before.length === after.length && before.every((link, at) => link === after[at]);
    return isSame ? tree : mendLinks(source, tree);
  }

  /** `old` is what stood in the place of `value`. */
  treeOf(value: unknown, name: string | undefined, old?: Tree): Tree {
    const known = (name === REF_FIELD ? this.#untouched : this.#results).get(value);
    if (known) return { ...known, name };
    const tree = this.newTree(value, name, this.origins.get(value) ?? old);
    if (Object(value) === value) this.#results.set(value, tree);
    return tree;
  }

  /** Reads the value at `cursor` with its references and classes as they stand, for the reading that follows. */
  protected readRaw(cursor: Cursor): unknown {
    return this.bind(Any).read(cursor, new Reading({ converters: this.reading.options.converters }, undefined));
  }

  protected build({ kind, text, children, value }: Tree): unknown {
    if (!children) return value;
    const isList = kind === Kind.Collection;
    const holder = (isList ? [] : text === undefined ? {} : { [TYPE_FIELD]: text }) as Plain;
    this.#opened.add(children);
    children.forEach((child, index) => {
      const key = isList ? `${index}` : (child.name as string);
      if (this.reading.references && key === REF_FIELD && child.kind === Kind.Collection) {
        holder[key] = `graph ${this.#untouched.size}`;
        this.#untouched.set(holder[key], child);
      } else this.put(holder, key, child, !isList && isDeep(child, SHALLOW));
    });
    return holder;
  }

  /** Gives `holder` the value of `tree`. If it `isLazy`, that is built when it is read. */
  protected put(holder: Plain, key: string, tree: Tree, isLazy: boolean): void {
    let replaced: [unknown] | undefined;
    const get = (): unknown => {
      if (tree.children) this.#untouched.delete(get);
      return replaced ? replaced[0] : this.valueOf(tree);
    };
    const set = (value: unknown): void => {
      this.#untouched.delete(get);
      replaced = [value];
    };
    if (isLazy) {
      this.#untouched.set(get, tree);
      Object.defineProperty(holder, key, { get, set, enumerable: true, configurable: true });
    } else setKey(holder, key, this.valueOf(tree));
  }

  protected newTree(value: unknown, name: string | undefined, old: Tree | undefined): Tree {
    const isList = Array.isArray(value) && !modelOfInstance(value);
    if (!isList && !isPlainObject(value)) return { ...node(Kind.Null, name), value };
    const olds = new Map(
      old?.children?.map((child, index) => [old.kind === Kind.Object ? child.name : `${index}`, child]),
    );
    // JavaScript moves integer keys to the front.
    const mayHaveMoved = this.origins.has(value) && [...olds.keys()].some((key) => /^\d/.test(key as string));
    const order = mayHaveMoved ? [...(old?.text === undefined ? [] : [TYPE_FIELD]), ...olds.keys()] : [];
    const keys = isList ? Array.from(value, (_, index) => `${index}`) : new Set([...order, ...Object.keys(value)]);
    const children: Tree[] = [];
    for (const key of keys as Iterable<string>) {
      const name = isList ? undefined : key;
      const property = Object.getOwnPropertyDescriptor(value, key);
      const untouched = this.#untouched.get(property?.get);
      const child = untouched || !property ? undefined : (value as Plain)[key];
      if (untouched) children.push({ ...untouched, name });
      else if (isList || child !== undefined) children.push(this.treeOf(child, name, olds.get(key)));
    }
    this.#opened.add(children);
    return node(isList ? Kind.Collection : Kind.Object, name, undefined, children);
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
