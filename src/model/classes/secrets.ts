import type { Type } from "../../tokens/declared-type.js";
import { reachableClasses } from "./reach.js";

/** Whether a value of one of `types` can hold a secret field, at any depth. */
export function canHoldSecret(types: Iterable<Type | undefined>): boolean {
  for (const { model } of reachableClasses(types)) if (model.fields.some(({ options }) => options.secret)) return true;
  return false;
}
