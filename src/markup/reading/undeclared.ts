import type { Binding } from "../../binding/binding.js";
import { readUndeclaredField } from "../../binding/kinds/any-reader.js";
import type { Reading } from "../../binding/reading.js";
import { setKey } from "../../model/plain-objects.js";
import { detach } from "../../text/strings.js";
import { Kind, TEXT_FIELD } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { listsIn } from "../../tokens/reading/inference.js";
import { isElement } from "../../tokens/reading/token-data.js";

/** Groups elements into fields. It is the twin of FieldGatherer, which does the same for tokens. */
export function readUndeclared(
  cursor: Cursor,
  reading: Reading,
  object: Record<string, unknown>,
  any: Binding,
): unknown {
  const collapses = isElement(cursor);
  const isNil = collapses && cursor.markup?.nil;
  const fixedLists = listsIn(cursor, reading.inference);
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
      readUndeclaredField(cursor, reading, object, any);
      continue;
    }
    const value = any.read(cursor, reading);
    const isRepeat = Object.hasOwn(object, name);
    if (isRepeat && lists?.has(object[name])) (object[name] as unknown[]).push(value);
    else if (isRepeat || fixedLists.includes(name)) {
      const list = isRepeat ? [object[name], value] : [value];
      lists = (lists ?? new Set()).add(list);
      setKey(object, name, list);
    } else setKey(object, name, value);
  }
  if (isNil && !hasData) return null;
  if (collapses && !hasFields) return reading.inference.valueOf(detach(text ?? ""));
  if (text !== undefined) object[TEXT_FIELD] = reading.inference.valueOf(detach(text));
  for (const name of fixedLists) if (!Object.hasOwn(object, name)) setKey(object, name, []);
  return object;
}
