import { isLiteral, tagOf } from "../../model/plain-objects.js";
import { formatDate } from "../../model/types/dates.js";
import type { Class } from "../../tokens/declared-type.js";
import { type Name, nameOf } from "../../tokens/name.js";
import { isBuiltInName } from "../../tokens/writing/bare-writer.js";
import type { ClassView } from "./class-view.js";
import { type Declared, declaredBy, innerOf } from "./declared.js";
import { fieldNameOf } from "./names.js";
import { writeProperties } from "./properties.js";
import type { Walker } from "./walker.js";

type Writer<T> = (
  walker: Walker,
  value: T,
  name: Name | undefined,
  view: Pick<ClassView, "name">,
  declared: Declared | undefined,
) => void;

/** A class of the runtime's, whose contents are not in its enumerable properties. */
export interface BuiltIn {
  readonly write?: Writer<never>;
  readonly isError?: boolean;
}

export function writeItems(walker: Walker, items: ArrayLike<unknown>, name?: Name, declared?: Declared): void {
  const { length } = items;
  const members = declared?.["~kfor"] === "tuple" ? declared.members : undefined;
  const inner = innerOf(declared, "list");
  walker.out.openCollection(name);
  let count = 0;
  for (; count < length && walker.hasRoom(count); count++) {
    walker.property(items, count, undefined, members ? declaredBy(members[count]) : inner);
  }
  if (count < length) walker.more(Number(length) - count);
  walker.out.closeCollection();
}

/** Calls `write` for as many of `items` as there is room for, and gives their number. */
export function writeSome<T>(walker: Walker, items: Iterable<T>, write: (item: T) => void): number {
  let count = 0;
  for (const item of items) {
    if (!walker.hasRoom(count)) break;
    write(item);
    count++;
  }
  return count;
}

/** Writes `js.Map[value: …]` or the like; for a subclass, inside an object with its name and its properties. */
function wrap(
  walker: Walker,
  value: object,
  name: Name | undefined,
  view: Pick<ClassView, "name">,
  kind: string,
  write: (name: Name) => void,
): void {
  const isSubclass = view.name?.text !== kind;
  if (isSubclass) walker.out.openObject(name, view.name, true);
  walker.out.openObject(isSubclass ? nameOf("contents") : name, nameOf(`js.${kind}`), true);
  write(nameOf("value"));
  walker.out.closeObject();
  if (!isSubclass) return;
  writeProperties(walker, value, Object.keys(value), 0);
  walker.out.closeObject();
}

/** The first of `items`, taken before anything is written: a wrapper that is cut short could not be read. */
function firstOf<T>(walker: Walker, items: Iterable<T>): T[] {
  const first: T[] = [];
  for (const item of items) {
    if (first.length >= walker.remaining || !walker.hasRoom(first.length)) break;
    first.push(item);
  }
  return first;
}

const writeSet: Writer<Set<unknown>> = (walker, set, name, view, declared) => {
  const size = Number(set.size);
  const items = firstOf(walker, set);
  const isDeclared = declared?.["~kfor"] === "set";
  const inner = innerOf(declared, "set");
  const write = (place: Name | undefined): void => {
    walker.out.openCollection(place);
    const count = writeSome(walker, items, (item) => walker.value(item, undefined, inner, !isDeclared));
    if (count < size) walker.more(size - count);
    walker.out.closeCollection();
  };
  if (isDeclared) write(name);
  else wrap(walker, set, name, view, "Set", write);
};

type Entry = readonly [unknown, unknown];

/** Writes entries with scalars for keys as the fields of an object. */
function writeEntries(walker: Walker, entries: readonly Entry[], size: number, inner?: Declared): void {
  const count = writeSome(walker, entries, ([key, value]) => {
    if (walker.redacts(`${key}`)) walker.mask(fieldNameOf(`${key}`));
    else walker.value(value, fieldNameOf(`${key}`), inner);
  });
  if (count < size) walker.more(size - count);
}

const writeMap: Writer<Map<unknown, unknown>> = (walker, map, name, view, declared) => {
  const { out } = walker;
  const size = Number(map.size);
  const entries = firstOf(walker, map).map(([key, value]): Entry => [key, value]);
  const isDeclared = declared?.["~kfor"] === "map";
  const keyType = isDeclared ? declaredBy(declared.key) : undefined;
  const inner = innerOf(declared, "map");
  const write = (place: Name | undefined): void => {
    out.openCollection(place);
    const count = writeSome(walker, entries, ([key, value]) => {
      out.openCollection(undefined);
      walker.value(key, undefined, keyType, !isDeclared);
      if (typeof key === "string" && walker.redacts(key)) walker.mask(undefined);
      else walker.value(value, undefined, inner);
      out.closeCollection();
    });
    if (count < size) {
      // A reader takes nothing but pairs.
      out.openCollection(undefined);
      walker.more(size - count);
      out.null(undefined);
      out.closeCollection();
    }
    out.closeCollection();
  };
  const asObject = isDeclared && declared.asObject === true;
  const isName = ([key]: Entry): boolean =>
    typeof key === "string" || (asObject && (isLiteral(key) || typeof key === "bigint"));
  if ((asObject || keyType?.["~kfor"] === "string") && entries.every(isName)) {
    out.openObject(name, undefined, false);
    writeEntries(walker, entries, size, inner);
    out.closeObject();
  } else if (isDeclared) write(name);
  else wrap(walker, map, name, view, "Map", write);
};

const writeHeaders: Writer<Iterable<Entry>> = (walker, headers, name, view) => {
  const entries = [...headers];
  walker.out.openObject(name, view.name, true);
  writeEntries(walker, entries, entries.length);
  walker.out.closeObject();
};

/** Writes a value that is a string where it is declared, and in a wrapper where it is not. */
function writeAsString(walker: Walker, text: string, name: Name | undefined, wrapper: string | undefined): void {
  if (wrapper) walker.out.openObject(name, nameOf(wrapper), true);
  walker.out.string(wrapper ? nameOf("value") : name, text);
  if (wrapper) walker.out.closeObject();
}

const writeDate: Writer<Date> = (walker, date, name, _view, declared) => {
  const time = Date.prototype.getTime.call(date);
  if (Number.isNaN(time)) walker.marker(name, "js.InvalidDate");
  else writeAsString(walker, formatDate(time), name, declared?.["~kfor"] === "date" ? undefined : "js.Date");
};

const writeTypedArray: Writer<ArrayLike<unknown>> = (walker, array, name, view) => {
  const { length } = array;
  walker.out.openObject(name, view.name, true);
  walker.number(nameOf("length"), length);
  writeItems(walker, array, nameOf("items"));
  walker.out.closeObject();
};

const writeBytes: Writer<Uint8Array> = (walker, bytes, name, view, declared) => {
  const { length } = bytes;
  if (Math.ceil(length / 3) * 4 > walker.settings.stringLength) writeTypedArray(walker, bytes, name, view, declared);
  else {
    let text = "";
    for (let at = 0; at < length; at++) text += String.fromCharCode(bytes[at] as number);
    writeAsString(walker, btoa(text), name, declared?.["~kfor"] === "bytes" ? undefined : "js.Bytes");
  }
};

/** A class whose instances are shown by one field. */
function summary<T>(field: string, read: (value: T, walker: Walker) => unknown): BuiltIn {
  const write: Writer<T> = (walker, value, name, view) => {
    const content = read(value, walker);
    walker.out.openObject(name, view.name, true);
    if (walker.hasRoom(0)) walker.value(content, nameOf(field));
    else walker.more(1);
    walker.out.closeObject();
  };
  return { write };
}

function hrefOf({ href }: URL, walker: Walker): string {
  const url = new URL(href);
  if (url.password !== "") url.password = "***";
  for (const key of new Set(url.searchParams.keys())) if (walker.redacts(key)) url.searchParams.set(key, "***");
  if (url.href !== href) walker.hasHidden = true;
  return url.href;
}

const WRITERS = { Map: writeMap, Set: writeSet, Date: writeDate, Uint8Array: writeBytes, TypedArray: writeTypedArray };
const BOXES = ["String", "Number", "Boolean", "BigInt", "Symbol"];
const BUFFERS = ["ArrayBuffer", "SharedArrayBuffer", "DataView"];

function builtInNamed(name: string): BuiltIn | undefined {
  if (name === "Error") return { isError: true };
  if (name === "RegExp") return summary("value", String);
  if (BOXES.includes(name)) return summary("value", (boxed: object) => boxed.valueOf());
  if (BUFFERS.includes(name)) return summary("byteLength", (buffer: ArrayBuffer) => buffer.byteLength);
  return Object.hasOwn(WRITERS, name) ? { write: WRITERS[name as keyof typeof WRITERS] } : undefined;
}

/** The built-in class that `lineage` starts with. It goes by name, so that another realm's classes count too. */
export function builtInOf(prototype: object, lineage: readonly Class[]): BuiltIn | undefined {
  if (prototype instanceof Error) return { isError: true };
  for (const type of lineage.toReversed()) {
    // Node writes these in JavaScript.
    if (type === globalThis.URL) return summary("href", hrefOf);
    const tag = Object.getOwnPropertyDescriptor(type.prototype ?? {}, Symbol.toStringTag)?.value;
    if (tag === "Headers" || tag === "URLSearchParams") return { write: writeHeaders };
    if (typeof tag === "string" && tag.startsWith("Temporal.") && isBuiltInName(tag)) {
      return { write: (walker, value, name) => writeAsString(walker, `${value}`, name, `js.${tag}`) };
    }
    const builtIn = builtInNamed(type.name);
    if (builtIn && /\{\s*\[native code\]\s*\}\s*$/.test(Function.prototype.toString.call(type))) return builtIn;
  }
  return lookAlikeOf(prototype);
}

/** A class that says it is a Map or a Set, as MobX's do. Its own properties are its machinery, and are not shown. */
function lookAlikeOf(prototype: object): BuiltIn | undefined {
  let tag: string;
  try {
    tag = Symbol.iterator in prototype ? tagOf(prototype) : "";
  } catch {
    // Its getter needs an instance.
    return undefined;
  }
  const write = tag === "Map" ? writeMap : tag === "Set" ? writeSet : undefined;
  if (!write) return undefined;
  return { write: (walker, value, name, _, declared) => write(walker, value, name, { name: nameOf(tag) }, declared) };
}
