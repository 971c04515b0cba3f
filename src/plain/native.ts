import type { Bind, Binding } from "../binding/binding.js";
import { isBareArray } from "../binding/kinds/any-writer.js";
import { isInvalidDate, isPlainObject } from "../model/plain-objects.js";
import { Any } from "../model/types/constructors.js";
import { type Description, describeType } from "../model/types/description.js";
import { Form, traitsOf } from "../model/types/traits.js";

/** Whether `value` is of a kind that `JSON.parse` never gives. Only such a value can be taken as it is. */
export function isNative(value: unknown): boolean {
  if (typeof value === "object") return value !== null && !isPlainObject(value) && !isBareArray(value);
  return typeof value !== "string" && typeof value !== "number" && typeof value !== "boolean";
}

/** Whether database drivers take the values of `type`. */
export function isDriverType(type: Description): boolean {
  const kind = type["~kfor"];
  return kind === "date" || kind === "bigint" || kind === "bytes";
}

/** Whether the native `value` is already what `type` gives, so that nothing is left to read. */
export function isFinished(type: Binding, value: unknown, bind: Bind): boolean {
  const description = type.type;
  if (isInvalidDate(value)) return false;
  if (!("converter" in description)) return isDriverType(description) && type.matches(value);
  const { converter, label } = description;
  if (value === undefined || !converter.is?.(value)) return false;
  // A value that also fits the stored type counts as stored, so that a converter from Date to Date still runs.
  const stored = describeType(converter.type);
  return label !== undefined || traitsOf(stored).forms === Form.Every || !bind(stored).matches(value);
}

/** Whether `made` is for undeclared values, and is still to be adapted. A schema's `unknown` shares the one of `Any`. */
export function isNewAny(made: Binding, bind: Bind): boolean {
  return made.type === Any && made !== bind(Any);
}
