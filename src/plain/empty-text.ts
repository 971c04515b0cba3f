import { runSchema } from "../binding/schemas/run.js";
import type { ResolvedField } from "../model/classes/resolved.js";
import type { Rule } from "../model/options/types.js";
import type { PropertyType } from "../model/schemas/zod.js";
import { rulesOf } from "../model/types/checked.js";
import { describeType } from "../model/types/description.js";
import type { Type } from "../tokens/declared-type.js";

type Empty = "" | null;

/**
 * What an empty string in a form stands for: itself or null, whichever the type and its rules take first, or else
 * nothing. A required string that a rule refuses stays, so that the sender gets the rule's own message.
 */
export function emptyValueOf(type: Type, field?: ResolvedField): Empty | undefined {
  for (const value of ["", null] as const) {
    const passes = (schema: Rule | undefined): boolean => !schema || accepts(schema, value);
    if (takes(type, value, passes) && passes(field?.rule) && passes((type as PropertyType).source)) return value;
  }
  return !field?.isOptional && takes(type, "", () => true) ? "" : undefined;
}

function accepts(schema: Rule, value: Empty): boolean {
  try {
    // A list's schema is not shown an item.
    return !runSchema(schema, value).issues || (value === "" && !runSchema(schema, [value]).issues);
  } catch {
    // Reading the value reports this, with its place.
    return true;
  }
}

/** Whether `value` is one of `type`. An empty string may also be an item of one. */
function takes(type: Type, value: Empty, passes: (schema: Rule) => boolean, seen: Type[] = []): boolean {
  const description = describeType(type);
  if (seen.includes(description) || !rulesOf(description).every(passes)) return false;
  const partTakes = (part: Type): boolean => takes(part, value, passes, [...seen, description]);
  switch (description["~kfor"]) {
    case "string":
      return value === "";
    case "any":
      return true;
    case "enum":
      return description.values.includes(value);
    case "list":
    case "set":
      return value === "" && partTakes(description.inner);
    case "nullable":
      return value === null || partTakes(description.inner);
    case "lenient":
    case "lazy":
      // A loose record takes anything under some of its keys.
      return "keys" in description || partTakes(description.inner);
    case "schema":
      return partTakes(description.input) && passes(description.schema);
    case "oneOf":
      return description.members.some(partTakes);
    case "union":
      return description.options.some((option) => partTakes(option.type));
    default:
      return false;
  }
}
