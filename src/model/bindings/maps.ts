import { KforError } from "../../text/error.js";
import { detach } from "../../text/strings.js";
import type { Cursor } from "../../tokens/cursor.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import { extendPath } from "../../tokens/nesting.js";
import { isBlank, mismatch } from "../../tokens/scalars.js";
import { isElement } from "../../tokens/token-data.js";
import { type Binding, binding, Form, wrongValue } from "../binding.js";
import { stringAt } from "../look-ahead.js";
import { isPlainObject, setKey } from "../plain-objects.js";
import type { Reading } from "../reading.js";
import { isIdField, unescapeKey } from "../references.js";
import { keyedListBinding, readItems, tupleBinding } from "./lists.js";
import { stringBinding } from "./scalars.js";
import { readOnlyField, shortClassName } from "./wrappers.js";

/** Reads the fields of the object at `cursor`, which all hold a `value`. */
function readEntries(cursor: Cursor, reading: Reading, value: Binding): Map<string, unknown> {
  const entries = new Map<string, unknown>();
  const gathered = new Map<string, unknown[]>();
  if (cursor.className !== undefined && cursor.markup === undefined) readTypeEntry(cursor, reading, value, entries);
  while (cursor.next() !== Kind.EndObject) {
    const name = cursor.name as string;
    const isMarkup = cursor.markup?.role === "directive" || (cursor.kind === Kind.Text && isBlank(cursor.text));
    if (isMarkup || (reading.references && isIdField(cursor))) continue;
    const key = detach(reading.references ? unescapeKey(name) : name);
    const items = value.list && isElement(cursor) ? (gathered.get(key) ?? []) : undefined;
    if (entries.has(key) && !items?.length) throw repeatedKey(cursor);
    if (items) {
      items.push(value.list?.item.read(cursor, reading));
      gathered.set(key, items);
    }
    entries.set(key, items ?? value.read(cursor, reading));
  }
  for (const [key, items] of gathered) {
    entries.set(
      key,
      value.list?.build(items, () => cursor),
    );
  }
  return entries;
}

/** A class name is a first field `$type`, if the values are of a type that can be one. */
function readTypeEntry(cursor: Cursor, reading: Reading, value: Binding, entries: Map<string, unknown>): void {
  const name = stringAt(cursor, cursor.className as string, cursor.valueStart, extendPath(cursor.path(), TYPE_FIELD));
  try {
    entries.set(TYPE_FIELD, value.read(name, reading));
  } catch (thrown) {
    if (!(thrown instanceof KforError) || thrown.code !== "type-mismatch") throw thrown;
  }
}

function repeatedKey(cursor: Cursor): KforError {
  return cursor.failAt(cursor.start, "duplicate-field", "A key comes twice, and one of its values would be lost.");
}

export function recordBinding(value: Binding): Binding {
  const label = "a plain object";
  const holdsValues = (record: object): boolean => isPlainObject(record) && Object.values(record).every(value.matches);
  return binding({
    label,
    forms: Form.Record,
    matches: isPlainObject,
    read(cursor, reading) {
      if (cursor.kind !== Kind.Object || cursor.markup?.nil) throw mismatch(cursor, "an object");
      const identity = reading.references?.identify(cursor, label, holdsValues);
      if (identity?.target) return identity.target;
      const record = {};
      identity?.register?.(record);
      for (const [key, entry] of readEntries(cursor, reading, value)) setKey(record, key, entry);
      return record;
    },
    write(record, name, writing) {
      if (!isPlainObject(record)) throw wrongValue(record, label, name, writing);
      if (record[TYPE_FIELD] === "js.Number") {
        throw writing.out.failNext(name, "unserializable", "A record with the $type js.Number would read as a number.");
      }
      if (writing.references?.refersTo(record, name)) return;
      writing.enter(record, name, true);
      writing.out.openObject(name, undefined, false);
      writing.references?.identify(record);
      for (const key of Object.keys(record)) {
        const entry = record[key];
        if (entry !== undefined) value.write(entry, writing.key(key), writing);
      }
      writing.out.closeObject();
      writing.leave();
    },
  });
}

/** Reads KFoundation's `Pair[key: …, value: …]`, or any object with those two fields. */
function readNamedPair(cursor: Cursor, reading: Reading, key: Binding, value: Binding): unknown[] {
  const pair = new Map<unknown, unknown>();
  while (cursor.next() !== Kind.EndObject) {
    const { name } = cursor;
    if ((name !== "key" && name !== "value") || pair.has(name)) throw mismatch(cursor, "one key and one value");
    pair.set(name, (name === "key" ? key : value).read(cursor, reading));
  }
  if (pair.size < 2) throw mismatch(cursor, "a key and a value");
  return [pair.get("key"), pair.get("value")];
}

export function mapBinding(key: Binding, value: Binding): Binding {
  const tuple = tupleBinding([key, value], "a pair of a key and a value");
  const pair = binding({
    ...tuple,
    read: (cursor, reading) =>
      cursor.kind === Kind.Object && !cursor.markup
        ? readNamedPair(cursor, reading, key, value)
        : tuple.read(cursor, reading),
  });
  const build = (pairs: unknown[], place: () => Cursor): unknown => {
    const map = new Map(pairs as [unknown, unknown][]);
    if (map.size < pairs.length) throw repeatedKey(place());
    return map;
  };
  const asPairs = keyedListBinding(Map, { item: pair, build });
  const hasStringKeys = key === stringBinding;
  return binding({
    ...asPairs,
    inWrapper: asPairs,
    forms: hasStringKeys ? Form.Record : Form.Collection,
    list: hasStringKeys ? undefined : asPairs.list,
    read(cursor, reading) {
      if (cursor.kind !== Kind.Object || cursor.markup?.nil) return asPairs.read(cursor, reading);
      if (shortClassName(cursor) === "Dictionary") {
        return readOnlyField(cursor, "pairs", () => build(readItems(cursor, reading, pair), () => cursor));
      }
      return hasStringKeys && cursor.className !== asPairs.wrapper
        ? readEntries(cursor, reading, value)
        : asPairs.read(cursor, reading);
    },
    write(map, name, writing) {
      // As an object's first field, `$type` could name a class that means something else here.
      const isObject =
        hasStringKeys &&
        map instanceof Map &&
        !/^(?:js\.(?:Map|Number)|(?:kfoundation::)?Dictionary)$/.test(typeEntryOf(map));
      if (!isObject) {
        asPairs.write(map, name, writing);
        return;
      }
      writing.enter(map, name);
      writing.out.openObject(name, undefined, false);
      for (const [text, entry] of map) {
        if (typeof text !== "string") throw wrongValue(text, "a string as a key", undefined, writing);
        value.write(entry, writing.key(text), writing);
      }
      writing.out.closeObject();
      writing.leave();
    },
  });
}

function typeEntryOf(map: Map<unknown, unknown>): string {
  const entry = map.get(TYPE_FIELD);
  return typeof entry === "string" ? entry : "";
}
