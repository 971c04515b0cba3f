import { Kind } from "../../tokens/kind.js";
import { becomeString, type Cursor } from "../../tokens/reading/cursor.js";
import { isBlank, mismatch } from "../../tokens/reading/scalars.js";
import { isElement, isNull } from "../../tokens/reading/token-data.js";
import { notInSimpleValue } from "./schema-faults.js";

/** Consumes an element that says it is nil. */
export function passNilElement(cursor: Cursor): void {
  while (cursor.next() !== Kind.EndObject) {
    if (cursor.kind < Kind.Text || (cursor.kind === Kind.Text && isBlank(cursor.text))) continue;
    throw cursor.fail("invalid-value", "This element is nil, so it cannot have content.");
  }
}

/** Consumes an element, and leaves the cursor at all the text in it, in order. With `isClosed`, it may have no child. */
export function readElementText(cursor: Cursor, label: string, isClosed = false): Cursor {
  if (isNull(cursor)) throw mismatch(cursor, label);
  const { valueStart } = cursor;
  const { depth } = cursor.frame;
  // The attributes of a root may be an object's fields; those of an element are ignored.
  const isOwn = cursor.markup?.role === "root";
  let text = "";
  let hasOwnText = false;
  let hasFields = false;
  for (let kind = cursor.next(); cursor.frame.depth >= depth; kind = cursor.next()) {
    if (kind === Kind.Text) {
      text += cursor.text;
      hasOwnText ||= cursor.frame.depth === depth && !isBlank(cursor.text);
    } else if (isClosed && kind === Kind.Object) throw notInSimpleValue(cursor);
    else hasFields ||= kind >= Kind.Object || (isOwn && cursor.markup?.role !== "directive");
  }
  if (hasOwnText || !hasFields) return becomeString(cursor, text, valueStart);
  const hint = "Declare a class or Any; for a list with an element around it, give the field the option `xml.item`.";
  const reason = `Expected ${label}, found an element with fields and no text.`;
  throw cursor.failAt(valueStart, "type-mismatch", [reason, hint]);
}

/** Moves to the child that `steps[at]` names, whatever its prefix; for an element, an index after it picks a repeat. */
export function findChild(cursor: Cursor, steps: readonly (string | number)[], at: number): number {
  const [step, repeat] = steps.slice(at);
  for (let index = 0; cursor.next() < Kind.EndObject; cursor.skip()) {
    if ((cursor.name === undefined ? index++ : (cursor.markup?.localName ?? cursor.name)) !== step) continue;
    if (!isElement(cursor) || typeof repeat !== "number") return 1;
    if (index++ === repeat) return 2;
  }
  return 0;
}
