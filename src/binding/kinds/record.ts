import { isPlainObject, setKey } from "../../model/plain-objects.js";
import type { Description } from "../../model/types/description.js";
import { KforError } from "../../text/error.js";
import { detach } from "../../text/strings.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { mismatch } from "../../tokens/reading/scalars.js";
import { isObject } from "../../tokens/reading/token-data.js";
import { type Binding, binding, wrongValue } from "../binding.js";
import { type Faults, recover, throwFaults } from "../faults.js";
import { stringAt } from "../look-ahead.js";
import type { Reading } from "../reading.js";

/** Reads the fields of the object at `cursor`, which all hold a `value`. */
export function readEntries(cursor: Cursor, reading: Reading, value: Binding): Map<string, unknown> {
  const entries = new Map<string, unknown>();
  if (cursor.className !== undefined && !reading.fitterOf(cursor)) readTypeEntry(cursor, reading, value, entries);
  reading.fitter?.readEntries(cursor, reading, value, entries);
  const { depth } = cursor.frame;
  let faults: Faults;
  while (!reading.fitter && cursor.next() !== Kind.EndObject) {
    try {
      const key = reading.keyOf(cursor);
      if (key === undefined) continue;
      if (entries.has(key)) throw repeatedKey(cursor);
      entries.set(detach(key), value.read(cursor, reading));
    } catch (thrown) {
      faults = recover(thrown, cursor, reading, depth, faults);
    }
  }
  throwFaults(faults);
  return entries;
}

/** A class name is a first field `$type`, if the values are of a type that can be one. */
function readTypeEntry(cursor: Cursor, reading: Reading, value: Binding, entries: Map<string, unknown>): void {
  const name = stringAt(cursor, cursor.className as string, cursor.valueStart, cursor.path().to(TYPE_FIELD));
  try {
    entries.set(TYPE_FIELD, value.read(name, reading));
  } catch (thrown) {
    if (!(thrown instanceof KforError) || thrown.code !== "type-mismatch") throw thrown;
  }
}

export function repeatedKey(cursor: Cursor): KforError {
  return cursor.failAt(cursor.start, "duplicate-field", "A key comes twice, and one of its values would be lost.");
}

export function recordBinding(type: Description, value: Binding): Binding {
  const label = "a plain object";
  const holdsValues = (record: object): boolean => isPlainObject(record) && Object.values(record).every(value.matches);
  const self: Binding = binding(type, {
    matches: isPlainObject,
    read(cursor, reading) {
      if (!isObject(cursor)) throw mismatch(cursor, "an object");
      const identity = reading.references?.identify(cursor, label, holdsValues, { binding: self });
      if (identity?.target) return identity.target;
      const record = isPlainObject(identity?.blank) ? identity.blank : {};
      identity?.register?.(record);
      for (const [key, entry] of readEntries(cursor, reading, value)) setKey(record, key, entry);
      return record;
    },
    write(record, name, writing) {
      if (!isPlainObject(record)) throw wrongValue(record, label, name, writing);
      if (record[TYPE_FIELD] === "js.Number" && !writing.out.isApi) {
        throw writing.out.failNext(name, "unserializable", "A record with the $type js.Number would read as a number.");
      }
      if (writing.references?.refersTo(record, name, { binding: self })) return;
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
  return self;
}
