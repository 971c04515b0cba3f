import { KforError } from "../../text/error.js";
import type { Class, Infer, Type, TypeOf } from "../../tokens/declared-type.js";
import { toWholeNumber } from "../../tokens/reading/whole-number.js";
import type { Literal } from "../plain-objects.js";
import { type Description, notAType } from "./description.js";

/** Turns values of your own into values of `type`, and back. */
export interface Converter<Value, T extends Type> {
  /** The type of what is stored. It may be any type, a class or a list too. */
  readonly type: T;
  /** Gives what is stored for `value`. */
  write(value: Value): Infer<T>;
  /** Gives the value that `stored` stands for. */
  read(stored: Infer<T>): Value;
  /** Tells this converter's values from others. `oneOf` needs it, and writing checks it. */
  is?(value: unknown): boolean;
}

const made = <T>(description: Description): TypeOf<T> => description;

/** Declares nothing: the value is written so that it describes itself. */
export const Any: TypeOf<unknown> = { "~kfor": "any" };

/** A `BigInt` as OpenAPI's `int64` is: a number under `api` too, and `1e2` and `1.0` are integers. */
export const NumericBigInt = { "~kfor": "bigint", isNumeric: true, toInteger: toWholeNumber } as TypeOf<bigint>;

/** A number's exact spelling, as a string. It is written without quotes, so a converter over it keeps every digit. */
export const NumberText: TypeOf<string> = { "~kfor": "numberText" };

/**
 * A `Map`, which keeps its order and the type of its keys. With `asObject`, one whose keys are numbers or of an enum is
 * written as an object, like one whose keys are strings.
 */
export function mapOf<const K extends Type, const V extends Type>(
  key: K,
  value: V,
  options?: { readonly asObject?: boolean },
): TypeOf<Map<Infer<K>, Infer<V>>> {
  return made({ "~kfor": "map", key, inner: value, ...(options?.asObject && { asObject: true }) });
}

/** An array with a type for each place. */
export function tupleOf<const M extends readonly Type[]>(
  ...members: M
): TypeOf<{ -readonly [I in keyof M]: Infer<M[I]> }> {
  return made({ "~kfor": "tuple", members });
}

/** A `Set`, which keeps its order. */
export function setOf<const T extends Type>(item: T): TypeOf<Set<Infer<T>>> {
  return made({ "~kfor": "set", inner: item });
}

/** A plain object with any keys, and values of one type. */
export function recordOf<const V extends Type>(value: V): TypeOf<Record<string, Infer<V>>> {
  return made({ "~kfor": "record", inner: value });
}

/** `type`, or null. */
export function nullable<const T extends Type>(type: T): TypeOf<Infer<T> | null> {
  return made({ "~kfor": "nullable", inner: type });
}

/** The values of a TypeScript enum, of an object, or of a list. An unknown value reads as the `fallback`, if there is one. */
export function enumOf<const E extends readonly Literal[] | Readonly<Record<string, Literal>>>(
  values: E,
  options?: { readonly fallback?: E extends readonly Literal[] ? E[number] : E[keyof E] },
): TypeOf<E extends readonly Literal[] ? E[number] : E[keyof E]> {
  if (typeof values !== "object" || values === null) throw notAType(values);
  const all: readonly Literal[] = Array.isArray(values) ? values : valuesOfEnum(values as Record<string, Literal>);
  const fallback = options?.fallback as Literal | undefined;
  if (fallback === undefined) return made({ "~kfor": "enum", values: all });
  if (!all.includes(fallback)) throw new KforError("model", "The `fallback` of an enum must be one of its values.");
  return made({ "~kfor": "enum", values: all, fallback });
}

function valuesOfEnum(table: Readonly<Record<string, Literal>>): Literal[] {
  // A numeric enum also maps each number back to its name.
  const isReverse = (key: string): boolean => {
    const name = table[key];
    return typeof name === "string" && typeof table[name] === "number" && `${table[name]}` === key;
  };
  const keys = Object.keys(table).filter((key) => !isReverse(key));
  return keys.map((key) => table[key] as Literal);
}

/** A type of your own, stored as another: `converter({ type: String, write: (id: Id) => id.text, read: (text) => new Id(text) })`. */
export function converter<Value, const T extends Type>(definition: Converter<Value, T>): TypeOf<Value> {
  return made({ "~kfor": "converter", converter: definition as unknown as Converter<unknown, Type> });
}

/** A generic class with the types of some fields filled in: `generic(Page<Order>, { items: [Order] })`. */
export function generic<T extends object>(type: Class<T>, fields: { readonly [K in keyof T]?: Type }): TypeOf<T> {
  return made({ "~kfor": "class", class: type, fields: fields as Record<string, Type> });
}
