import { isDate, isMap, isNumberText, isSet } from "../../model/plain-objects.js";
import { type Description, describeType } from "../../model/types/description.js";
import { isBytes } from "../../text/platform.js";
import type { Type } from "../../tokens/declared-type.js";

/** The type that a value is declared with. A dump takes it as a hint: the value may be anything. */
export type Declared = Description;

/** Stops a type that is nothing but itself. */
const MOST_CHOICES = 16;

export function declaredBy(type: Type | undefined): Declared | undefined {
  try {
    return type && describeType(type);
  } catch {
    // A type with a mistake in it is reported where it is used for reading or writing.
    return undefined;
  }
}

/** The type of the items or values, if `declared` is of that `kind`. */
export function innerOf(declared: Declared | undefined, kind: "list" | "set" | "map" | "record"): Declared | undefined {
  return declared?.["~kfor"] === kind ? declaredBy((declared as { inner: Type }).inner) : undefined;
}

function choicesOf(declared: Declared | undefined, depth = 0): Declared[] {
  if (!declared || depth > MOST_CHOICES) return [];
  if (declared["~kfor"] === "nullable") return choicesOf(declaredBy(declared.inner), depth + 1);
  if (declared["~kfor"] !== "oneOf") return [declared];
  return declared.members.flatMap((member) => choicesOf(declaredBy(member), depth + 1));
}

function fits(declared: Declared, value: unknown): boolean {
  switch (declared["~kfor"]) {
    case "converter":
      return declared.converter.is?.(value) ?? true;
    case "class":
      return value instanceof declared.class;
    case "list":
    case "tuple":
      return Array.isArray(value);
    case "set":
      return isSet(value);
    case "map":
      return isMap(value);
    case "date":
      return isDate(value);
    case "bytes":
      return isBytes(value);
    case "numberText":
      return isNumberText(value);
    case "record":
      return typeof value === "object" && Object.getPrototypeOf(value) === Object.prototype;
    default:
      return typeof value === declared["~kfor"];
  }
}

/** Which member of a `oneOf` or `nullable` declares `value`. Failing all, a class: the value may be its look-alike. */
export function choose(declared: Declared, value: unknown): Declared | undefined {
  if (value === null) return undefined;
  const choices = choicesOf(declared);
  if (choices.length === 1) return choices[0];
  return choices.find((choice) => fits(choice, value)) ?? choices.find((choice) => "class" in choice);
}
