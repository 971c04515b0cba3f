import type { Cursor } from "../../tokens/cursor.js";
import { Kind } from "../../tokens/kind.js";
import { type Name, nameOf } from "../../tokens/name.js";
import { isBlank, mismatch } from "../../tokens/scalars.js";
import type { Binding } from "../binding.js";
import type { Writing } from "../writing.js";

/** Writes `value` inside its binding's wrapper, so that it describes itself. */
export function writeWrapped(type: Binding, value: unknown, name: Name | undefined, writing: Writing): void {
  writing.out.openObject(name, nameOf(type.wrapper as string), true);
  (type.inWrapper ?? type).write(value, nameOf("value"), writing);
  writing.out.closeObject();
}

/** Reads the only field of the object at `cursor`, which is called `name`. */
export function readOnlyField<T>(cursor: Cursor, name: string, read: () => T): T {
  const { className } = cursor;
  const fault = (): Error => cursor.fail("type-mismatch", `Expected ${className} to hold one field, called ${name}.`);
  cursor.next();
  if (cursor.name !== name) throw fault();
  const value = read();
  if (cursor.next() !== Kind.EndObject) throw fault();
  return value;
}

/** Consumes the null at `cursor`, which may be an element that says it is nil. */
export function readNull(cursor: Cursor): null {
  if (cursor.kind === Kind.Null) return null;
  while (cursor.next() !== Kind.EndObject) {
    if (cursor.kind < Kind.Text || (cursor.kind === Kind.Text && isBlank(cursor.text))) continue;
    throw cursor.fail("invalid-value", "This element is nil, so it cannot have content.");
  }
  return null;
}

/** The class name of the object at `cursor`, without KFoundation's namespace. */
export function shortClassName(cursor: Cursor): string {
  return cursor.className?.replace(/^kfoundation::/, "") ?? "";
}

/**
 * Consumes an object that stands for a scalar, and returns a cursor at that scalar: the value in
 * a wrapper whose class `wrappers` matches, or the text of an XML element.
 */
export function scalarIn(cursor: Cursor, label: string, wrappers: RegExp): Cursor {
  if (cursor.className !== undefined && wrappers.test(shortClassName(cursor))) {
    // KFoundation writes the value as a string, whatever it is.
    const isText = !cursor.className.startsWith("js.");
    const inner = readOnlyField(cursor, "value", () => cursor.extract());
    inner.untyped ||= isText;
    return inner;
  }
  if (cursor.markup === undefined || cursor.markup.nil) throw mismatch(cursor, label);
  return readElementText(cursor, label);
}

/** Consumes an element, and leaves the cursor at all the text in it, in order. */
export function readElementText(cursor: Cursor, label: string): Cursor {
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
    } else hasFields ||= kind >= Kind.Object || (isOwn && cursor.markup?.role !== "directive");
  }
  if (hasOwnText || !hasFields) return cursor.becomeString(text, valueStart);
  const cure = "Declare a class or Any; for a list with an element around it, give the field the option `xml.item`.";
  throw cursor.failAt(
    valueStart,
    "type-mismatch",
    `Expected ${label}, found an element with fields and no text. ${cure}`,
  );
}
