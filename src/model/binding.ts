import type { KforError } from "../text/error.js";
import type { Cursor } from "../tokens/cursor.js";
import type { Name } from "../tokens/name.js";
import { isPlainObject } from "./plain-objects.js";
import type { Reading } from "./reading.js";
import type { Writing } from "./writing.js";

/** The kinds of token that a binding writes, as bits. */
export enum Form {
  Null = 1,
  Boolean = 2,
  Number = 4,
  String = 8,
  /** An object with no class. */
  Record = 16,
  Collection = 32,
  Instance = 64,
  Every = 127,
}

/** What a list, a set and a map of pairs share: XML may give their items one element at a time. */
export interface ListParts {
  readonly item: Binding;
  /** `place` gives a cursor to report a fault at. */
  build(items: unknown[], place: () => Cursor): unknown;
}

/** Reads and writes the values of one type. */
export interface Binding {
  /** The type in a message: "a number". */
  readonly label: string;
  readonly forms: number;
  /** For a class: its name in files. */
  readonly className: string | undefined;
  /** The class that the value is wrapped in where nothing declares it. */
  readonly wrapper: string | undefined;
  /** How the value is written inside its wrapper, if not as it is outside. */
  readonly inWrapper: Binding | undefined;
  readonly list: ListParts | undefined;
  /** Whether `value` is of this type. An instance is not looked into. */
  matches(value: unknown): boolean;
  /** Starts at a value's first token, and stops at its last. */
  read(cursor: Cursor, reading: Reading): unknown;
  write(value: unknown, name: Name | undefined, writing: Writing): void;
}

type BindingParts = Omit<Binding, "className" | "wrapper" | "inWrapper" | "list"> & Partial<Binding>;

/** Gives every binding one shape, which keeps the calls through them quick. */
export function binding({
  label,
  forms,
  className,
  wrapper,
  inWrapper,
  list,
  matches,
  read,
  write,
}: BindingParts): Binding {
  return { label, forms, className, wrapper, inWrapper, list, matches, read, write };
}

/** What a value is, for a message. It is never quoted, since it may be a secret. */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return `${value}`;
  if (typeof value !== "object") return `a ${typeof value}`;
  if (Array.isArray(value)) return "an array";
  return isPlainObject(value)
    ? "a plain object"
    : `an instance of ${value.constructor?.name || "a class with no name"}`;
}

/** The error for meeting the field `name` again, at `cursor`. */
export function repeatedField(cursor: Cursor, name: string, cure = ""): KforError {
  return cursor.failAt(cursor.start, "duplicate-field", `The field ${name} comes twice. ${cure}`.trimEnd());
}

/** The error for being asked to write `value` where `expected` is declared. */
export function wrongValue(value: unknown, expected: string, name: Name | undefined, writing: Writing): KforError {
  const cure = value === null ? " To allow null, declare the type with nullable()." : "";
  return writing.out.failNext(
    name,
    "type-mismatch",
    `Expected ${expected} to write, found ${describeValue(value)}.${cure}`,
  );
}
