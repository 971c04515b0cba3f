import { type ClassModel, modelOf } from "../model/classes/class-model.js";
import { type Description, describeType } from "../model/types/description.js";
import { Form, membersOf } from "../model/types/traits.js";
import type { Type } from "../tokens/declared-type.js";
import { isBlank } from "../tokens/reading/scalars.js";

/** What a value of `type` is stored as, without what only checks it, converts it or lets it be null. */
export function storedType(type: Type): Description {
  const description = describeType(type);
  if ("converter" in description) return storedType(description.converter.type);
  if ("input" in description) return storedType(description.input);
  const kind = description["~kfor"];
  return (kind === "nullable" || kind === "lenient") && "inner" in description
    ? storedType(description.inner)
    : description;
}

/** The same for the innermost items of `type`, if it is a list. */
export function storedItem(type: Type, outer: readonly Description[] = []): Description {
  const stored = storedType(type);
  const isList = (stored["~kfor"] === "list" || stored["~kfor"] === "set") && !outer.includes(stored);
  return isList ? storedItem(stored.inner, [...outer, stored]) : stored;
}

/** Whether `type` is `xs.QName`, or a list of them. */
export function holdsQNames(type: Type): boolean {
  return "isQName" in storedItem(type);
}

/** Whether a value of these `forms` is one token. */
export function isScalar(forms: number): boolean {
  return forms < Form.Record;
}

/** Whether `type` is a scalar that has no value for empty text. */
export function needsText(type: Type): boolean {
  const description = describeType(type);
  // No date, URL or other built-in class that is stored as text is empty; only parameters can be.
  if ("converter" in description && description.label && storedType(description)["~kfor"] === "string") {
    return description.wrapper !== "js.URLSearchParams";
  }
  switch (description["~kfor"]) {
    case "number":
    case "numberText":
    case "bigint":
    case "boolean":
    case "date":
      return true;
    case "enum":
      return (
        !description.values.some((value) => typeof value === "string" && isBlank(value)) &&
        description.fallback === undefined
      );
    case "oneOf":
      return description.members.every(needsText);
    case "union":
      return description.options.every((option) => needsText(option.type));
    case "nullable":
    case "lenient":
      return needsText(description.inner);
    case "schema":
      return needsText(description.input);
    case "converter":
      return needsText(description.converter.type);
    default:
      return false;
  }
}

/** The members of a list whose items can be named by their tags. */
export interface Members {
  readonly classes: readonly ClassModel[];
  /** `String` is among them, so the list can take mixed content. */
  readonly takesText: boolean;
  /** Their fields tell them apart, where nothing names them. */
  readonly areUntagged: boolean;
}

/** The members of `item`, if they are classes, and perhaps `String`. */
export function membersOfItem(item: Type): Members | undefined {
  const stored = storedType(item);
  const types = stored["~kfor"] === "oneOf" ? membersOf(stored.members).map((each) => each.description) : [stored];
  const classes = types.flatMap((type) => ("class" in type ? [modelOf(type.class)] : []));
  const takesText = types.some((type) => type["~kfor"] === "string");
  const areAll = classes.length > 0 && classes.length + (takesText ? 1 : 0) === types.length;
  return areAll ? { classes, takesText, areUntagged: types.some((type) => "untagged" in type) } : undefined;
}

export function concreteClasses({ classes }: Members): ClassModel[] {
  return classes.flatMap((model) => model.family()).filter(({ isConcrete }) => isConcrete);
}

/** Whether some class takes the tags that no other has. */
export function hasFallback(members: Members): boolean {
  return concreteClasses(members).some(({ options }) => options.fallback);
}

/** Whether an item could be of more than one type, so that a tag has something to say. Subclasses may come late. */
export function hasChoice({ classes, takesText }: Members): boolean {
  return takesText || classes.length > 1 || classes.some((model) => model.declaration.subclasses.length > 0);
}
