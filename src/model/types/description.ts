import { KforError } from "../../text/error.js";
import { type Class, isType, type StandardSchema, type Type } from "../../tokens/declared-type.js";
import type { LocatedToken } from "../../tokens/reading/token-data.js";
import { findDeclaration } from "../classes/declaration.js";
import type { Literal } from "../plain-objects.js";
import { isOtherSchema, STANDARD_SCHEMA_HINT } from "../schemas/other-schemas.js";
import { describeSchema, type SchemaPart } from "../schemas/zod.js";
import { describeBuiltIn } from "./built-ins.js";
import type { Converter } from "./constructors.js";

/** The types that `generic` puts in place of some fields' own. */
export type FieldTypes = Readonly<Record<string, Type>>;

/** Stands for no `FieldTypes` as the key of a cache. */
export const NO_TYPES: FieldTypes = {};

/** A type taken apart. It is plain data, so any copy of the package can read another's. */
export type Description =
  | { readonly "~kfor": "string" | "number" | "boolean" | "date" | "bytes" | "numberText" }
  /** A numeric one brings its own way to read, so that other programs' bundles do without. */
  | { readonly "~kfor": "bigint"; readonly isNumeric?: true; readonly toInteger?: (token: LocatedToken) => bigint }
  /** With `isKnown`, the reader will know the class of an instance. */
  | { readonly "~kfor": "any"; readonly isKnown?: boolean }
  | { readonly "~kfor": "list" | "set" | "record" | "nullable"; readonly inner: Type }
  | { readonly "~kfor": "map"; readonly key: Type; readonly inner: Type; readonly asObject?: boolean }
  | { readonly "~kfor": "tuple"; readonly members: readonly Type[]; readonly rest?: Type }
  /** It also carries code, for a copy that has none: see one-of-code.ts. */
  | { readonly "~kfor": "oneOf"; readonly members: readonly Type[] }
  | { readonly "~kfor": "enum"; readonly values: readonly Literal[]; readonly fallback?: Literal }
  /** One of our own has a `label`. It gives nothing for what does not fit, and its `write` also gets the call's options
   * and the format's way to spell a date. */
  | {
      readonly "~kfor": "converter";
      readonly converter: Converter<unknown, Type>;
      readonly label?: string;
      /** The `label` for the other side of an API, if that names a JavaScript class. */
      readonly labelInData?: string | false;
      readonly wrapper?: string;
      /** For a value in memory that `is` accepts: the value that it means, if that can be written. */
      readonly adopt?: (value: unknown) => unknown;
    }
  /** `input` is what the schema takes. */
  | { readonly "~kfor": "schema"; readonly schema: StandardSchema; readonly input: Type }
  | { readonly "~kfor": "class"; readonly class: Class; readonly fields?: FieldTypes; readonly isMember?: boolean }
  | SchemaPart;

/** The description of one kind of type. */
export type Described<Kind> = Description & { readonly "~kfor": Kind };

const HINTS = /* @__PURE__ */ new Map<unknown, string>([
  [Array, "[T]"],
  [Map, "mapOf(K, V)"],
  [Set, "setOf(T)"],
  [Object, "a class, recordOf(V) or Any"],
]);

/** One description for each type, so that a type that holds itself is recognized. */
const descriptions = /* @__PURE__ */ new WeakMap<object, Description>([
  [String, { "~kfor": "string" }],
  [Number, { "~kfor": "number" }],
  [Boolean, { "~kfor": "boolean" }],
  [BigInt, { "~kfor": "bigint" }],
  [Date, { "~kfor": "date" }],
  [Uint8Array, { "~kfor": "bytes" }],
]);

/** What `type` is, with its thunk called. */
export function describeType(type: Type): Description {
  let description = descriptions.get(type);
  if (!description) {
    description = describe(type);
    descriptions.set(type, description);
  }
  return description;
}

function describe(type: Type): Description {
  if (!isType(type)) throw notAType(type);
  if ("~kfor" in type) return type as Description;
  if ("~standard" in type) return { "~kfor": "schema", schema: type, input: () => describeSchema(type) };
  if (Array.isArray(type)) {
    if (type.length === 1) return { "~kfor": "list", inner: type[0] };
    const reason = "A list is declared with one type, as in [String]. For a choice, write [oneOf(A, B)].";
    throw new KforError("model", reason);
  }
  const hint = HINTS.get(type);
  if (hint) throw new KforError("model", `${(type as Class).name} does not say what it holds. Write ${hint}.`);
  if (!("prototype" in type)) return describeType((type as unknown as () => Type)());
  // What a program has declared of a built-in class comes first.
  const builtIn = findDeclaration(type as Class) ? undefined : describeBuiltIn(type as Class);
  return builtIn ?? { "~kfor": "class", class: type as Class };
}

/** The types that `type` is made of, but for a class's fields and a schema's parts. */
export function partsOf(type: Description): readonly Type[] {
  if ("key" in type) return [type.key, type.inner];
  if ("converter" in type) return [type.converter.type];
  return "inner" in type ? [type.inner] : "members" in type ? type.members : [];
}

export function notAType(value: unknown): KforError {
  if (isOtherSchema(value)) return new KforError("model", `This schema cannot be a type. ${STANDARD_SCHEMA_HINT}`);
  const hint =
    value === undefined
      ? "A class that is declared later, or imported in a circle, needs a thunk: () => TheClass."
      : "Write String, Number, a class, [T] or another type.";
  return new KforError("model", `Expected a type, found ${value === null ? "null" : typeof value}. ${hint}`);
}
