import { KforError } from "../text/error.js";
import type { Class, Infer, StandardSchema, Type, TypeOf } from "../tokens/declared-type.js";

/** A value that stands for itself in `enumOf` and `oneOf`. */
export type Literal = string | number | boolean | null;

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

/** A type taken apart. It is plain data, so any copy of the package can read another's. */
export type Description =
  | { readonly "~kfor": "string" | "number" | "boolean" | "bigint" | "date" | "bytes" | "any" }
  | { readonly "~kfor": "list" | "set" | "record" | "nullable"; readonly inner: Type }
  | { readonly "~kfor": "map"; readonly key: Type; readonly inner: Type }
  | { readonly "~kfor": "oneOf"; readonly members: readonly Type[] }
  | { readonly "~kfor": "enum"; readonly values: readonly Literal[] }
  | { readonly "~kfor": "converter"; readonly converter: Converter<unknown, Type> }
  | { readonly "~kfor": "schema"; readonly schema: StandardSchema }
  | { readonly "~kfor": "class"; readonly class: Class; readonly fields?: Readonly<Record<string, Type>> };

const made = <T>(description: Description): TypeOf<T> => description;

/** Declares nothing: the value is written so that it describes itself. */
export const Any: TypeOf<unknown> = { "~kfor": "any" };

/** A `Map`, which keeps its order and the type of its keys. */
export function mapOf<const K extends Type, const V extends Type>(key: K, value: V): TypeOf<Map<Infer<K>, Infer<V>>> {
  return made({ "~kfor": "map", key, inner: value });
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

export function isLiteral(value: unknown): value is Literal {
  return value === null || /^(?:string|number|boolean)$/.test(typeof value);
}

/** Any one of the members, which are types or literal values. */
export function oneOf<const M extends readonly (Type | Literal)[]>(
  ...members: M
): TypeOf<{ [I in keyof M]: M[I] extends Literal ? M[I] : Infer<M[I]> }[number]> {
  const values = members.filter(isLiteral);
  const types = members.filter((member) => !isLiteral(member)) as Type[];
  return made({ "~kfor": "oneOf", members: values.length > 0 ? [enumOf(values), ...types] : types });
}

/** The values of a TypeScript enum, of an object, or of a list. */
export function enumOf<const E extends readonly Literal[] | Readonly<Record<string, Literal>>>(
  values: E,
): TypeOf<E extends readonly Literal[] ? E[number] : E[keyof E]> {
  if (typeof values !== "object" || values === null) throw notAType(values);
  if (Array.isArray(values)) return made({ "~kfor": "enum", values });
  const table = values as Readonly<Record<string, Literal>>;
  // A numeric enum also maps each number back to its name.
  const isReverse = (key: string): boolean => {
    const name = table[key];
    return typeof name === "string" && typeof table[name] === "number" && `${table[name]}` === key;
  };
  const keys = Object.keys(table).filter((key) => !isReverse(key));
  return made({ "~kfor": "enum", values: keys.map((key) => table[key] as Literal) });
}

/** A type of your own, stored as another: `converter({ type: String, write: (url: URL) => url.href, read: (text) => new URL(text) })`. */
export function converter<Value, const T extends Type>(definition: Converter<Value, T>): TypeOf<Value> {
  return made({ "~kfor": "converter", converter: definition as unknown as Converter<unknown, Type> });
}

/** A generic class with the types of some fields filled in: `generic(Page<Order>, { items: [Order] })`. */
export function generic<T extends object>(type: Class<T>, fields: { readonly [K in keyof T]?: Type }): TypeOf<T> {
  return made({ "~kfor": "class", class: type, fields: fields as Record<string, Type> });
}

/** Whether `value` is a type rather than an object of options. */
export function isType(value: unknown): value is Type {
  if (typeof value !== "object") return typeof value === "function";
  return value !== null && (Array.isArray(value) || "~kfor" in value || "~standard" in value);
}

const BUILT_IN = /* @__PURE__ */ new Map<unknown, Description>([
  [String, { "~kfor": "string" }],
  [Number, { "~kfor": "number" }],
  [Boolean, { "~kfor": "boolean" }],
  [BigInt, { "~kfor": "bigint" }],
  [Date, { "~kfor": "date" }],
  [Uint8Array, { "~kfor": "bytes" }],
]);

const CURES = /* @__PURE__ */ new Map<unknown, string>([
  [Array, "[T]"],
  [Map, "mapOf(K, V)"],
  [Set, "setOf(T)"],
  [Object, "a class, recordOf(V) or Any"],
]);

const thunkResults = /* @__PURE__ */ new WeakMap<object, Type>();

/** What `type` is, with its thunk called. */
export function describeType(type: Type): Description {
  if (!isType(type)) throw notAType(type);
  if ("~kfor" in type) return type as Description;
  if ("~standard" in type) return { "~kfor": "schema", schema: type };
  if (Array.isArray(type)) {
    if (type.length === 1) return { "~kfor": "list", inner: type[0] };
    throw new KforError(
      "model",
      "A list is declared with one type, as in [String]. For a choice, write [oneOf(A, B)].",
    );
  }
  const cure = CURES.get(type);
  if (cure) throw new KforError("model", `${(type as Class).name} does not say what it holds. Write ${cure}.`);
  if ("prototype" in type) return BUILT_IN.get(type) ?? { "~kfor": "class", class: type as Class };
  // One result for each thunk, so that a type that holds itself is seen to.
  const result = thunkResults.get(type) ?? (type as unknown as () => Type)();
  const description = describeType(result);
  thunkResults.set(type, result);
  return description;
}

function notAType(value: unknown): KforError {
  const cure =
    value === undefined
      ? "A class that is declared later, or imported in a circle, needs a thunk: () => TheClass."
      : "Write String, Number, a class, [T] or another type.";
  return new KforError("model", `Expected a type, found ${value === null ? "null" : typeof value}. ${cure}`);
}
