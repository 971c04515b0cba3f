import type { Type } from "../tokens/declared-type.js";
import { modelOf } from "./class-model.js";
import { describeType, partsOf } from "./description.js";

/** Whether a value of one of `types` can hold a secret field, at any depth. */
export function canHoldSecret(types: Iterable<Type | undefined>): boolean {
  const waiting = new Set(types);
  for (const type of waiting) {
    try {
      const description = type && describeType(type);
      if (!description) continue;
      for (const part of partsOf(description)) waiting.add(part);
      if (!("class" in description)) continue;
      for (const part of Object.values(description.fields ?? {})) waiting.add(part);
      const family = modelOf(description.class).family();
      for (const field of family.flatMap((model) => model.fields)) {
        if (field.options.secret) return true;
        waiting.add(field.type);
      }
    } catch {
      // A type with a mistake in it is reported where it is used, and holds nothing.
    }
  }
  return false;
}
