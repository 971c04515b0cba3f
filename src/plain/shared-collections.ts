// The option `references` keeps the identity of objects only. A transformer keeps that of arrays, Sets and Maps too.
import { isBareArray } from "../binding/kinds/any-writer.js";
import { modelOfInstance } from "../model/classes/class-model.js";
import { isMap, isPlainObject, isSet } from "../model/plain-objects.js";
import { Any, tupleOf } from "../model/types/constructors.js";
import { KforError } from "../text/error.js";
import { Mentions } from "./mentions.js";

type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;
/** One mention of a shared collection. Only the first has its items; any other has an empty one of its kind. */
type Parts = [id: number, isFirst: boolean, content: unknown];

/** The class name of a mention. */
export const SHARED = "kfor.Shared";

const PARTS = /* @__PURE__ */ tupleOf(Number, Boolean, Any);

function isCollection(value: unknown): value is Collection {
  return isBareArray(value) || ((isSet(value) || isMap(value)) && !modelOfInstance(value));
}

function emptyLike(collection: Collection): Collection {
  return Array.isArray(collection) ? [] : isSet(collection) ? new Set() : new Map();
}

function fill(target: Collection, source: Collection): Collection {
  if (Array.isArray(target)) for (const item of source) target.push(item);
  else if (isSet(target)) for (const item of source) target.add(item);
  else for (const [key, item] of source as Map<unknown, unknown>) target.set(key, item);
  return target;
}

/** The collections that come more than once in `root`, short of its instances, with a number for each. */
function findShared(root: unknown): Map<unknown, number> {
  const shared = new Map<unknown, number>();
  const met = new Set([root]);
  const meet = (part: unknown): void => {
    if (typeof part !== "object" || part === null) return;
    if (!met.has(part)) met.add(part);
    else if (isCollection(part) && !shared.has(part)) shared.set(part, shared.size + 1);
  };
  for (const value of met) {
    if (isPlainObject(value)) Object.values(value).forEach(meet);
    else if (value instanceof Error) Object.values({ ...value, cause: value.cause }).forEach(meet);
    else if (isCollection(value)) (isMap(value) ? [...value.keys(), ...value.values()] : [...value]).forEach(meet);
  }
  return shared;
}

/** The shared collections of the message that is being written or read. */
export class SharedCollections extends Mentions<Collection, Parts> {
  #ids: Map<unknown, number> | undefined;
  readonly #root: unknown;
  readonly #written = new Set<unknown>();

  /** `root` is the value to write, if there is one. */
  constructor(root?: unknown) {
    super(PARTS, "A shared collection is mentioned, but its items were not read.");
    this.#root = root;
  }

  /** What to write for `value`. A dry run does not count as a mention. */
  mention(value: unknown, isDryRun: boolean): unknown {
    this.#ids ??= findShared(this.#root);
    const id = this.#ids.get(value);
    if (id === undefined) return value;
    const isFirst = !isDryRun && !this.#written.has(value);
    const content = emptyLike(value as Collection);
    if (isFirst) this.#written.add(value);
    return this.written([id, isFirst, isFirst ? fill(content, value as Collection) : content]);
  }

  protected resolve([id, isFirst, content]: Parts): Collection {
    const known = isCollection(content) ? this.shared(id, emptyLike(content)) : undefined;
    if (!known || known.constructor !== (content as Collection).constructor) {
      throw new KforError("reference", `Expected ${SHARED} to hold a collection, of one kind for each number.`);
    }
    return isFirst && this.startFilling(id) ? fill(known, content as Collection) : known;
  }
}
