import type { Reason } from "../../src/codec.js";

/** How a table spells its numbers and dates. */
export interface Notation {
  readonly delimiter: string;
  readonly decimal: "." | "," | undefined;
  readonly dateOrder: "dmy" | "mdy" | undefined;
}

/**
 * What is expected at one place in a record. A table has no syntax for null, for a number or even for its header, so
 * the layer that knows the declared type describes it in these terms.
 */
export interface Shape {
  readonly isDeclared: boolean;
  /** Empty cells are null. */
  readonly isNullable: boolean;
  /** Empty cells are left out, unless they are null. */
  readonly isOptional: boolean;
  /** It may be a single cell. */
  readonly isScalar: boolean;
  /** Any text is a string here, so `""` and spaces are values. */
  readonly isText: boolean;
  /** For an object: its declared fields. */
  readonly fields: ReadonlyMap<string, Shape> | undefined;
  /** The values of its other keys. Without this, their columns are passed over. */
  readonly rest: Shape | undefined;
  /** The fields that the header must name. */
  readonly required: readonly string[];
  /** The field that says which variant an object is. */
  readonly tag: string | undefined;
  /** For an object: the version that a migration takes it to. */
  readonly version: number | undefined;
  /** For a list: how many items every one has, as a tuple does, or 0. */
  readonly fixedLength: number | undefined;
  /** The declared field that a name in the header stands for. */
  fieldNamed(name: string): string | undefined;
  /** The shape of an object with this tag or class name. */
  variant(tag: string): Shape | undefined;
  /** The shape of a list's item. */
  item(index: number): Shape;
  /** A cell as the declared type reads it; or why it has no one meaning. */
  respell(text: string, notation: Notation): string | { readonly fault: Reason };
  /** Why a scalar would not read back as it is. `spelling` is that of a number. */
  refusal(isString: boolean, notation: Notation, spelling?: string): Reason | undefined;
}

/** The shape where no type is declared: cells are strings, and empty ones are null. */
export const UNDECLARED: Shape = {
  isDeclared: false,
  isNullable: true,
  isOptional: false,
  isScalar: true,
  isText: true,
  fields: undefined,
  get rest() {
    return UNDECLARED;
  },
  required: [],
  tag: undefined,
  version: undefined,
  fixedLength: undefined,
  fieldNamed: () => undefined,
  variant: () => undefined,
  item: () => UNDECLARED,
  respell: (text) => text,
  refusal: () => undefined,
};

/** The field that holds a class name. */
export const TYPE_FIELD = "$type";

/** The field that holds the version of a class. */
export const VERSION_FIELD = "$version";
