import { Kind } from "../../tokens/kind.js";
import { type Name, nameOf } from "../../tokens/name.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { mismatch } from "../../tokens/reading/scalars.js";
import type { Binding } from "../binding.js";
import type { Reading } from "../reading.js";
import type { Writing } from "../writing.js";

/** Writes `value` inside its binding's wrapper, so that it describes itself. Under `api` there are none. */
export function writeWrapped(
  type: Binding,
  value: unknown,
  name: Name | undefined,
  writing: Writing,
  wrapper = type.wrapper,
): void {
  if (writing.out.isApi) type.write(value, name, writing);
  else {
    writing.out.openObject(name, nameOf(wrapper as string), true);
    (type.inWrapper ?? type).write(value, nameOf("value"), writing);
    writing.out.closeObject();
  }
}

/** `read`, for a value that may stand inside `wrapper`. */
export function readWrapped(wrapper: string | undefined, read: Binding["read"]): Binding["read"] {
  return (cursor, reading) =>
    wrapper && cursor.kind === Kind.Object && cursor.className === wrapper
      ? readOnlyField(cursor, "value", () => read(cursor, reading))
      : read(cursor, reading);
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

/** The class name of the object at `cursor`, without KFoundation's namespace. */
export function shortClassName(cursor: Cursor): string {
  return cursor.className?.replace(/^kfoundation::/, "") ?? "";
}

/**
 * The cursor itself; or, at an object that stands for a scalar, one at that scalar. Such an object is a wrapper whose
 * class `wrappers` matches, or one that the fitter takes.
 */
export function scalarAt(cursor: Cursor, reading: Reading, label: string, wrappers?: RegExp): Cursor {
  if (cursor.kind !== Kind.Object) return cursor;
  if (cursor.className !== undefined && wrappers?.test(shortClassName(cursor))) {
    // KFoundation writes the value as a string, whatever it is.
    const isText = !cursor.className.startsWith("js.");
    const inner = readOnlyField(cursor, "value", () => cursor.extract());
    inner.untyped ||= isText;
    return inner;
  }
  const fitter = reading.fitterOf(cursor);
  if (!fitter) throw mismatch(cursor, label);
  return fitter.readScalar(cursor, label);
}
