import type { Type } from "../../tokens/declared-type.js";
import { rulesOf } from "../types/checked.js";
import { describeType, partsOf } from "../types/description.js";
import { modelOf } from "./class-model.js";

/** Whether reading a value of `type` may run a rule or a schema, at any depth. */
export function hasRules(type: Type): boolean {
  const parts = new Set([type]);
  for (const part of parts) {
    const description = describeType(part);
    if ("schema" in description || rulesOf(description).length > 0) return true;
    for (const inner of partsOf(description)) parts.add(inner);
    if (!("class" in description)) continue;
    for (const inner of Object.values(description.fields ?? {})) parts.add(inner);
    for (const { rules, fields } of modelOf(description.class).family()) {
      if (rules.length > 0 || fields.some(({ options }) => options.validate)) return true;
      for (const field of fields) parts.add(field.type);
    }
  }
  return false;
}
