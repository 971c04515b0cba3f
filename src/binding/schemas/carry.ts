import { isMap, isSet } from "../../model/plain-objects.js";
import { isZod, type Zod } from "../../model/schemas/zod.js";
import { cached } from "../../text/cached.js";
import type { StandardSchema } from "../../tokens/declared-type.js";
import { type Kept, keepWith, keptWith, schemasKeepAny } from "../kept.js";
import { difference } from "./difference.js";

/** Stands for the kept fields of a record that a schema may have put elsewhere. Such a record is not written. */
export const MISPLACED: Kept = { fields: [] };

/** Whether some part of `schema` passes `test`. A schema that makes new parts without end counts as passing. */
export function holds(schema: Zod, test: (def: Zod["_zod"]["def"], part: Zod) => unknown): boolean {
  const parts = new Set([schema]);
  for (const part of parts) {
    const { def, innerType } = part._zod;
    if (test(def, part) || parts.size > 1e4) return true;
    for (const inner of [innerType, Object.values(def), Object.values(def.shape ?? {})].flat(2)) {
      if (inner?._zod && inner["~standard"]) parts.add(inner);
    }
  }
  return false;
}

/** Whether the schema hands a list of objects to its user's code, which may put it in another order. */
const mayReorder = /* @__PURE__ */ cached(
  (schema: StandardSchema) =>
    isZod(schema) &&
    holds(
      schema,
      (def, part) =>
        (def.in || def.checks?.some(({ _zod }) => _zod.def.check === "overwrite")) &&
        holds(def.in ?? part, ({ element, valueType, items }) => element ?? valueType ?? items),
    ),
);

const valuesOf = (value: object): object => (isMap(value) || isSet(value) ? [...value.values()] : value);

/** A schema copies what it checks. This hands the kept fields in `original` on to their places in `copy`. */
export function carryKept(original: unknown, copy: unknown, schema?: StandardSchema, isMisplaced = false): void {
  if (!schemasKeepAny() || original === copy || !(original instanceof Object && copy instanceof Object)) return;
  const kept = keptWith(original);
  if (kept) keepWith(copy, isMisplaced ? MISPLACED : kept);
  const [from, to] = [valuesOf(original), valuesOf(copy)];
  const mayHaveMoved = schema && Array.isArray(from) && mayReorder(schema);
  for (const [key, part] of Object.entries(from)) {
    const twin = Reflect.get(to, key);
    if (mayHaveMoved) carryKept(part, twin, undefined, !!difference(part, twin));
    else carryKept(part, twin, schema, isMisplaced);
  }
}
