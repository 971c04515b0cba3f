import { isType } from "../../tokens/declared-type.js";
import { isPlainObject } from "../plain-objects.js";

/** What to do with a validator that we cannot run. */
export const STANDARD_SCHEMA_HINT =
  "A validator must be a Standard Schema, as in zod 3.24, Valibot 1, ArkType 2 and Joi 18. Upgrade it, or call it yourself.";

const JSON_SCHEMA_TYPE = /^(?:object|array|string|number|integer|boolean)$/;

/** Whether `value` is a validator that is no Standard Schema, or a JSON Schema. */
export function isOtherSchema(value: unknown): boolean {
  if (typeof value !== "object" || value === null || isType(value)) return false;
  const { parse, validate, validateAsync, decode, type, anyOf, allOf, oneOf, $ref, $schema } = value as Record<
    string,
    unknown
  >;
  // A function `validate` may be our option, but not in an instance, nor beside the methods of Joi or io-ts.
  const isValidator = !isPlainObject(value) || validateAsync || decode;
  if (typeof parse === "function" || (typeof validate === "function" && isValidator)) return true;
  return (typeof type === "string" && JSON_SCHEMA_TYPE.test(type)) || !!(anyOf ?? allOf ?? oneOf ?? $ref ?? $schema);
}

/** Whether `value` is an object of options, where a type may stand too. A schema taken for options would check nothing. */
export function isOptions(value: unknown): value is object {
  return typeof value === "object" && value !== null && !isType(value) && !isOtherSchema(value);
}
