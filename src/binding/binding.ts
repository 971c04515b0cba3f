import { findDeclaration } from "../model/classes/declaration.js";
import { isPlainObject } from "../model/plain-objects.js";
import type { Description } from "../model/types/description.js";
import { type Traits, traitsOf } from "../model/types/traits.js";
import type { KforError } from "../text/error.js";
import type { Class, Type } from "../tokens/declared-type.js";
import type { Name } from "../tokens/name.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { NULLABLE_HINT } from "../tokens/reading/scalars.js";
import type { Reading } from "./reading.js";
import type { Writing } from "./writing.js";

/** What a list, a set and a map of pairs share, for an input that gives their items one at a time. */
export interface ListParts {
  readonly item: Binding;
  /** `place` gives a cursor to report a fault at. */
  build(items: unknown[], place: () => Cursor): unknown;
}

interface BindingParts {
  /** How the value is written inside its wrapper, if not as it is outside. */
  readonly inWrapper?: Binding | undefined;
  readonly list?: ListParts | undefined;
  /** Whether `value` is of this type. An instance is not looked into. */
  matches(value: unknown): boolean;
  /** Starts at a value's first token, and stops at its last. */
  read(cursor: Cursor, reading: Reading): unknown;
  write(value: unknown, name: Name | undefined, writing: Writing): void;
}

/** Reads and writes the values of one type. */
export interface Binding extends BindingParts, Traits {
  readonly type: Description;
}

/** Gives the binding of a type. It is handed to the bindings that hold others, so that none imports another. */
export type Bind = (type: Type) => Binding;

/** Gives every binding one shape, which keeps the calls through them quick. */
export function binding(type: Description, { inWrapper, list, matches, read, write }: BindingParts): Binding {
  const { label, forms, wrapper } = traitsOf(type);
  return { type, label, forms, wrapper, inWrapper, list, matches, read, write };
}

/** What a value is, for a message. It is never quoted, since it may be a secret. */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return `${value}`;
  if (typeof value !== "object") return `a ${typeof value}`;
  if (Array.isArray(value)) return "an array";
  if (isPlainObject(value)) return "a plain object";
  const type = value.constructor as Class | undefined;
  const isAbstract = typeof type === "function" && findDeclaration(type)?.options.abstract;
  return `an instance of ${isAbstract ? "the abstract class " : ""}${type?.name || "a class with no name"}`;
}

/** The error for meeting the field `name` again, at `cursor`. */
export function repeatedField(cursor: Cursor, name: string, hint?: string): KforError {
  return cursor.failAt(cursor.start, "duplicate-field", [`The field ${name} comes twice.`, hint]);
}

/** The error for being asked to write `value` where `expected` is declared. */
export function wrongValue(value: unknown, expected: string, name: Name | undefined, { out }: Writing): KforError {
  const hint = value === null && !out.hasForm ? NULLABLE_HINT : undefined;
  return out.failNext(name, "type-mismatch", [`Expected ${expected} to write, found ${describeValue(value)}.`, hint]);
}
