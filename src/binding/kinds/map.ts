import { isMap } from "../../model/plain-objects.js";
import { rulesOf } from "../../model/types/checked.js";
import type { Described } from "../../model/types/description.js";
import { Form, hasStringKeys, isObjectMap } from "../../model/types/traits.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { mismatch } from "../../tokens/reading/scalars.js";
import { isObject } from "../../tokens/reading/token-data.js";
import { type Binding, binding, wrongValue } from "../binding.js";
import { peekField, stringAt } from "../look-ahead.js";
import type { Reading } from "../reading.js";
import { keyedListBinding, readItems } from "./list.js";
import { readEntries, repeatedKey } from "./record.js";
import { tupleBinding } from "./tuple.js";
import { readOnlyField, shortClassName } from "./wrappers.js";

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

/** Reads an object as pairs. The name of a field has no type, so the declared key's decides. */
function readNamesAsKeys(cursor: Cursor, reading: Reading, key: Binding, value: Binding): unknown[] {
  const { valueStart } = cursor;
  const starts = new Map<unknown, number>();
  const read: Binding["read"] = (field) => {
    starts.set(field.name, field.start);
    return value.read(field, reading);
  };
  const entries = readEntries(cursor, reading, { ...value, read });
  const path = cursor.path();
  return Array.from(entries, ([text, entry]) => {
    const name = stringAt(cursor, text, starts.get(text) ?? valueStart, path.to(text));
    name.untyped = true;
    return [key.read(name, reading), entry];
  });
}

export function mapBinding(type: Described<"map">, key: Binding, value: Binding): Binding {
  const members = [type.key, type.inner];
  const tuple = tupleBinding({ "~kfor": "tuple", members }, [key, value], undefined, "a pair of a key and a value");
  const pair = binding(tuple.type, {
    ...tuple,
    list: undefined,
    read: (cursor, reading) =>
      cursor.kind === Kind.Object && !reading.fitterOf(cursor)
        ? readNamedPair(cursor, reading, key, value)
        : tuple.read(cursor, reading),
  });
  const build = (pairs: unknown[], place: () => Cursor): unknown => {
    const map = new Map(pairs as [unknown, unknown][]);
    if (map.size < pairs.length) throw repeatedKey(place());
    return map;
  };
  const asPairs = keyedListBinding(type, isMap, { item: pair, build });
  const isKeyedByText = hasStringKeys(type) && rulesOf(key.type).length === 0;
  const asObject = isObjectMap(type);
  // The children of an element are pairs, unless one is named like a key.
  const isKey = (name = ""): boolean => key.matches(name) || /^-?\d/.test(name);
  const holdsEntries = (cursor: Cursor, reading: Reading): boolean =>
    asObject ||
    (key.forms < Form.Record &&
      (!reading.fitterOf(cursor) || peekField(cursor, ({ name }) => isKey(name)) !== undefined));
  return binding(type, {
    ...asPairs,
    inWrapper: asPairs,
    list: asObject ? undefined : asPairs.list,
    read(cursor, reading) {
      if (!isObject(cursor)) return asPairs.read(cursor, reading);
      if (shortClassName(cursor) === "Dictionary") {
        return readOnlyField(cursor, "pairs", () => build(readItems(cursor, reading, pair), () => cursor));
      }
      if (cursor.className === asPairs.wrapper || !holdsEntries(cursor, reading)) return asPairs.read(cursor, reading);
      if (isKeyedByText) return readEntries(cursor, reading, value);
      return build(readNamesAsKeys(cursor, reading, key, value), () => cursor);
    },
    write(map, name, writing) {
      if (!asObject || !isMap(map) || (namesWrapper(map) && !writing.out.isApi))
        return asPairs.write(map, name, writing);
      writing.enter(map, name);
      writing.out.openObject(name, undefined, false);
      for (const [text, entry] of map) {
        if (!key.matches(text)) throw wrongValue(text, `${key.label} as a key`, undefined, writing);
        value.write(entry, writing.key(`${text}`), writing);
      }
      writing.out.closeObject();
      writing.leave();
    },
  });
}

/** Whether the entry `$type`, as an object's first field, would name a class that is read in another way. */
function namesWrapper(map: Map<unknown, unknown>): boolean {
  const entry = map.get(TYPE_FIELD);
  return typeof entry === "string" && /^(?:js\.(?:Map|Number)|(?:kfoundation::)?Dictionary)$/.test(entry);
}
