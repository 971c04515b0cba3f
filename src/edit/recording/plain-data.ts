import { isPlainObject } from "../../model/plain-objects.js";
import { type Name, nameOf } from "../../tokens/name.js";
import { spellNumber } from "../../tokens/numbers.js";
import type { Recorder } from "./recorder.js";

/**
 * Records a value as plain data, for a schema that cannot write it because of a one-way transform. Fields that are not
 * transformed can then still be edited. Returns whether all of `value` was plain data.
 */
export function recordPlain(value: unknown, name: Name | undefined, out: Recorder, depth = 0): boolean {
  if (typeof value === "string") out.string(name, value);
  else if (typeof value === "number") out.number(name, spellNumber(value), true);
  else if (typeof value === "bigint") out.number(name, `${value}`, true);
  else if (typeof value === "boolean") out.boolean(name, value, true);
  else if (value === null || value === undefined) out.null(name);
  else if (typeof value !== "object" || depth >= out.limits.depth) return false;
  else if (isPlainObject(value)) {
    out.enter(value);
    out.openObject(name, undefined, false);
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    if (!fields.every(([key, field]) => recordPlain(field, nameOf(key), out, depth + 1))) return false;
    out.closeObject();
  } else if (Symbol.iterator in value) {
    out.enter(value);
    out.openCollection(name);
    if (![...(value as Iterable<unknown>)].every((item) => recordPlain(item, undefined, out, depth + 1))) return false;
    out.closeCollection();
  } else if (value instanceof RegExp) out.string(name, `${value}`);
  else
    return "toJSON" in value && typeof value.toJSON === "function" && recordPlain(value.toJSON(), name, out, depth + 1);
  return true;
}
