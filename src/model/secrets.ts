import type { Type } from "../tokens/declared-type.js";
import { modelOf } from "./classes/class-model.js";
import { describeType } from "./types.js";

/** Whether a value of one of `types` can hold a secret field, at any depth. */
export function canHoldSecret(types: Iterable<Type | undefined>): boolean {
  const waiting = new Set(types);
  for (const type of waiting) {
    const add = (inner: Type): unknown => waiting.add(inner);
    try {
      const description = type && describeType(type);
      if (!description) continue;
      if ("key" in description) add(description.key);
      if ("inner" in description) add(description.inner);
      if ("members" in description) description.members.forEach(add);
      if ("converter" in description) add(description.converter.type);
      if (!("class" in description)) continue;
      Object.values(description.fields ?? {}).forEach(add);
      for (const field of modelOf(description.class)
        .family()
        .flatMap((model) => model.fields)) {
        if (field.options.secret) return true;
        add(field.type);
      }
    } catch {
      // A type with a mistake in it is reported where it is used, and holds nothing.
    }
  }
  return false;
}
