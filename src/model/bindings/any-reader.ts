import { detach } from "../../text/strings.js";
import type { Cursor } from "../../tokens/cursor.js";
import { Kind, TEXT_FIELD, TYPE_FIELD } from "../../tokens/kind.js";
import { toScalar } from "../../tokens/scalars.js";
import { isElement } from "../../tokens/token-data.js";
import { repeatedField } from "../binding.js";
import { readInstance } from "../classes/class-reader.js";
import { setKey } from "../plain-objects.js";
import type { Reading } from "../reading.js";
import { isIdField, unescapeKey } from "../references.js";
import { wrappedType } from "./any.js";

type Plain = Record<string, unknown>;

/** Reads a value that nothing declares. */
export function readAny(cursor: Cursor, reading: Reading): unknown {
  const { kind } = cursor;
  if (kind === Kind.Object) return readObject(cursor, reading);
  if (kind === Kind.Collection) {
    const items: unknown[] = [];
    while (cursor.next() !== Kind.EndCollection) items.push(readAny(cursor, reading));
    return items;
  }
  if (kind < Kind.String) return toScalar(cursor);
  return cursor.untyped ? reading.shape.valueOf(detach(cursor.text)) : detach(cursor.text);
}

function readObject(cursor: Cursor, reading: Reading): unknown {
  const { className } = cursor;
  if (className !== undefined) {
    const wrapped = wrappedType(className);
    if (wrapped) return wrapped.read(cursor, reading);
    const model = reading.listedClass(className);
    if (model) return readInstance(model, cursor, reading);
  }
  const typeName = cursor.markup?.nil ? undefined : cursor.markup?.typeName;
  const typed = typeName === undefined ? undefined : reading.listedClass(typeName);
  if (typed) return readInstance(typed, cursor, reading);
  const identity = reading.references?.identify(cursor, "any object", () => true);
  if (identity?.target) return identity.target;
  const object: Plain = {};
  identity?.register?.(object);
  if (className !== undefined) object.$type = detach(className);
  if (cursor.untyped) return readMarkupFields(cursor, reading, object);
  while (cursor.next() !== Kind.EndObject) readField(cursor, reading, object);
  return object;
}

function readField(cursor: Cursor, reading: Reading, object: Plain): void {
  let key = cursor.name as string;
  if (reading.references) {
    if (isIdField(cursor)) return;
    key = unescapeKey(key);
  }
  // As in JSON.parse, the last of two fields wins; but not over a class name, nor in a class's own data.
  if ((key === TYPE_FIELD || reading.keyOrder) && Object.hasOwn(object, key)) {
    throw repeatedField(cursor, key);
  }
  if (reading.keyOrder?.get(object)?.push(key) === undefined) reading.keyOrder?.set(object, [key]);
  setKey(object, key, readAny(cursor, reading));
}

/** The twin of FieldGatherer, which does the same for tokens. */
function readMarkupFields(cursor: Cursor, reading: Reading, object: Plain): unknown {
  const collapses = isElement(cursor);
  const isNil = collapses && cursor.markup?.nil;
  const fixedLists = reading.shape.listsIn(cursor);
  let lists: Set<unknown> | undefined;
  let text: string | undefined;
  let hasFields = fixedLists.length > 0;
  let hasData = false;
  while (cursor.next() !== Kind.EndObject) {
    const name = cursor.name as string;
    hasData ||= cursor.markup?.role !== "directive";
    if (cursor.kind === Kind.Text) {
      // Its place among the keys is taken now, in case it has to share the object.
      if (text === undefined && hasFields) object[TEXT_FIELD] = "";
      text = (text ?? "") + cursor.text;
      continue;
    }
    if (text !== undefined && !hasFields) object[TEXT_FIELD] = "";
    hasFields = true;
    if (!isElement(cursor)) {
      readField(cursor, reading, object);
      continue;
    }
    const value = readObject(cursor, reading);
    const isRepeat = Object.hasOwn(object, name);
    if (isRepeat && lists?.has(object[name])) (object[name] as unknown[]).push(value);
    else if (isRepeat || fixedLists.includes(name)) {
      const list = isRepeat ? [object[name], value] : [value];
      lists = (lists ?? new Set()).add(list);
      setKey(object, name, list);
    } else setKey(object, name, value);
  }
  if (isNil && !hasData) return null;
  if (collapses && !hasFields) return reading.shape.valueOf(detach(text ?? ""));
  if (text !== undefined) object[TEXT_FIELD] = reading.shape.valueOf(detach(text));
  for (const name of fixedLists) if (!Object.hasOwn(object, name)) setKey(object, name, []);
  return object;
}
