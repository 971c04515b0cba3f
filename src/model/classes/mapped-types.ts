import type { Class } from "../../tokens/declared-type.js";
import { lineageOf } from "./declaration.js";

/** What is wrong with a class for which `isMappedType` holds. */
export const MAPPED_TYPE = "Nest's mapped types lose its fields. Use partialOf, pickOf or omitOf.";

/** Whether `type` comes from Nest's `PartialType` or the like. They rename their classes, so only the source tells. */
export function isMappedType(type: Class): boolean {
  return lineageOf(type).some((each) =>
    /^class \w*(?:Partial|Pick|Omit|Intersection)(?:TypeClass|ClassType)\b/.test(
      Function.prototype.toString.call(each),
    ),
  );
}
