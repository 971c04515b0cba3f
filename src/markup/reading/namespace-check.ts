import type { Plan } from "../../binding/objects/plan.js";
import type { Reading } from "../../binding/reading.js";
import { quote } from "../../text/error.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { endOf } from "./class-name.js";
import { undeclaredPrefix } from "./undeclared-prefix.js";

/** The readings that are inside an object. */
const inside = /* @__PURE__ */ new WeakSet<Reading>();

export function isStrict({ options }: Reading): boolean {
  return (options as { strictNamespace?: boolean }).strictNamespace === true;
}

/**
 * Calls `read` if the element at `cursor` is in its class's namespace. That speaks only of the outermost object and of
 * one that is named by its tag: any other element is in the namespace of its field.
 */
export function inOwnNamespace<T>({ model, resolved }: Plan, cursor: Cursor, reading: Reading, read: () => T): T {
  const isOutermost = !inside.has(reading);
  const declared = model?.options.xml?.namespace;
  const { markup } = cursor;
  const found = markup?.namespace ?? "";
  if (markup && declared !== undefined && declared !== found && (isOutermost || markup.isNamedByTag)) {
    const expected = declared === "" ? "no namespace" : `the namespace ${quote(endOf(declared))}`;
    const fault = undeclaredPrefix(cursor);
    const instead = fault ? `. ${fault}` : `, found it in ${found === "" ? "none" : cursor.show(endOf(found))}.`;
    throw cursor.fail(
      "class-mismatch",
      `Expected ${cursor.isApi ? "this element" : resolved.owner} in ${expected}${instead}`,
    );
  }
  inside.add(reading);
  try {
    return read();
  } finally {
    if (isOutermost) inside.delete(reading);
  }
}
