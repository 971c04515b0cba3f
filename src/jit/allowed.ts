// All that generated code understands. Whatever is not listed here is left to the binding, so a new feature is safe
// until someone adds it.

export const names = (list: string): ReadonlySet<string> => new Set(list.split(" "));

/** The kinds of type, and what their descriptions may say. */
export const KINDS: Readonly<Record<string, ReadonlySet<string> | undefined>> = {
  string: names("~kfor"),
  number: names("~kfor"),
  boolean: names("~kfor"),
  date: names("~kfor"),
  any: names("~kfor isKnown"),
  enum: names("~kfor values"),
  oneOf: names("~kfor members"),
  nullable: names("~kfor inner"),
  list: names("~kfor inner"),
  converter: names("~kfor converter label wrapper"),
  class: names("~kfor class fields"),
  schema: names("~kfor schema input"),
  lenient: names("~kfor inner takesAnyValue"),
  lazy: names("~kfor inner"),
  tagged: names("~kfor tag tags options"),
  object: names("~kfor fields rest takesClassName"),
};

export const CLASS_OPTIONS = names(
  "abstract aliases discriminator tag naming unknownFields afterRead beforeWrite xml meta",
);

/** These belong to the functions that call a format, and mean nothing to it. */
const OF_CALLERS = "format signal maxBytes ifMissing status headers end";

export const READ_OPTIONS = names(
  `naming versions unknownFields classes validate allErrors encoding lenient lines path ${OF_CALLERS}`,
);

export const WRITE_OPTIONS = names(`naming versions type lines ${OF_CALLERS}`);

/** Whether all that `options` sets is `allowed`. One with a prototype of its own could hide more there. */
export function setsOnly(options: object, allowed: ReadonlySet<string>): boolean {
  for (const key in options) {
    if (!allowed.has(key) && (options as Record<string, unknown>)[key] !== undefined) return false;
  }
  return Object.getPrototypeOf(options) === Object.prototype;
}
