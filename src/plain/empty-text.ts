import { describeType } from "../model/types/description.js";
import type { Type } from "../tokens/declared-type.js";

/** Whether an empty string in a form is a value of `type`, or an item of one. If it is not, it is absent. */
export function takesEmptyText(type: Type, seen: readonly Type[] = []): boolean {
  const description = describeType(type);
  if (seen.includes(description)) return false;
  const takes = (part: Type): boolean => takesEmptyText(part, [...seen, description]);
  switch (description["~kfor"]) {
    case "string":
    case "any":
      return true;
    case "enum":
      return description.values.includes("");
    case "nullable":
    case "list":
    case "set":
    case "lenient":
    case "lazy":
      return takes(description.inner);
    case "schema":
      return takes(description.input);
    case "oneOf":
      return description.members.some(takes);
    case "union":
      return description.options.some((option) => takes(option.type));
    default:
      return false;
  }
}
