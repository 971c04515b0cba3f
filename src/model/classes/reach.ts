import type { Type } from "../../tokens/declared-type.js";
import { describeType, type FieldTypes, partsOf } from "../types/description.js";
import { type ClassModel, modelOf } from "./class-model.js";

/** Every class that a value of one of `types` can hold, at any depth, the nearest first. */
export function* reachableClasses(
  types: Iterable<Type | undefined>,
): Generator<{ model: ClassModel; types: FieldTypes | undefined }> {
  const waiting = new Set(types);
  for (const type of waiting) {
    try {
      const description = type && describeType(type);
      if (!description) continue;
      for (const part of partsOf(description)) waiting.add(part);
      if (!("class" in description)) continue;
      for (const part of Object.values(description.fields ?? {})) waiting.add(part);
      for (const model of modelOf(description.class).family()) {
        yield { model, types: description.fields };
        for (const field of model.fields) waiting.add(field.type);
      }
    } catch {
      // A type with a mistake in it is reported where it is used, and holds nothing.
    }
  }
}
