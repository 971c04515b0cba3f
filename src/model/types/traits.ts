import { quote } from "../../text/error.js";
import type { Type } from "../../tokens/declared-type.js";
import { modelOf } from "../classes/class-model.js";
import type { Literal } from "../plain-objects.js";
import { rulesOf, withRules } from "./checked.js";
import { type Described, type Description, describeType } from "./description.js";

/** The kinds of token that a type is written as, as bits. */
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

/** How the values of a type look from outside. */
export interface Traits {
  /** The type in a message: "a number". */
  readonly label: string;
  readonly forms: number;
  /** The class that the value is wrapped in where nothing declares it. */
  readonly wrapper?: string | undefined;
  /** For a class: its name in files. */
  readonly className?: string | undefined;
}

/** One member of a `oneOf`. It `isWrapped` if another would start alike. */
export interface Member extends Traits {
  readonly description: Description;
  readonly isWrapped: boolean;
}

const FIXED: Partial<Record<Description["~kfor"], Traits>> = {
  string: { label: "a string", forms: Form.String },
  number: { label: "a number", forms: Form.Number },
  numberText: { label: "a number", forms: Form.Number },
  boolean: { label: "a boolean", forms: Form.Boolean },
  bigint: { label: "a bigint", forms: Form.Number, wrapper: "js.BigInt" },
  date: { label: "a Date", forms: Form.String, wrapper: "js.Date" },
  bytes: { label: "a Uint8Array", forms: Form.String, wrapper: "js.Bytes" },
  list: { label: "an array", forms: Form.Collection },
  tuple: { label: "a tuple", forms: Form.Collection },
  set: { label: "a Set", forms: Form.Collection, wrapper: "js.Set" },
  record: { label: "a plain object", forms: Form.Record },
  object: { label: "a plain object", forms: Form.Record },
  tagged: { label: "any value", forms: Form.Record },
};

const known = /* @__PURE__ */ new WeakMap<Description, Traits>();

export function traitsOf(type: Type): Traits {
  const description = describeType(type);
  let traits = FIXED[description["~kfor"]] ?? known.get(description);
  if (traits) return traits;
  // A type that holds itself meets this while it is being looked at.
  known.set(description, { label: "a value of the type that holds it", forms: Form.Collection | Form.Record });
  try {
    traits = derive(description);
  } finally {
    known.delete(description);
  }
  known.set(description, traits);
  return traits;
}

function derive(type: Description): Traits {
  switch (type["~kfor"]) {
    case "nullable": {
      const inner = traitsOf(type.inner);
      return { ...inner, label: `${inner.label} or null`, forms: inner.forms | Form.Null };
    }
    case "map":
      return { label: "a Map", forms: isObjectMap(type) ? Form.Record : Form.Collection, wrapper: "js.Map" };
    case "enum": {
      const { values } = type;
      const shown = values.slice(0, 12).map((value) => (typeof value === "string" ? quote(value) : `${value}`));
      const label = `one of ${shown.join(", ")}${values.length > shown.length ? ", …" : ""}`;
      return { label, forms: values.reduce<number>((all, value) => all | formOf(value), 0) };
    }
    case "oneOf": {
      const members = membersOf(type.members);
      const forms = members.reduce((all, member) => all | (member.isWrapped ? Form.Instance : member.forms), 0);
      return { label: members.map((member) => member.label).join(" or "), forms };
    }
    case "converter":
      return {
        // The types of `xs` only say what to call their values.
        label: type.label ?? (type as { noun?: string }).noun ?? "a value of the converter",
        forms: traitsOf(type.converter.type).forms,
        wrapper: type.wrapper,
      };
    case "schema":
      return { ...traitsOf(type.input), wrapper: undefined };
    case "lenient":
      return traitsOf(type.inner);
    case "class": {
      const className = modelOf(type.class).name.text;
      return { label: `an instance of ${className}`, forms: Form.Instance, className };
    }
    default:
      return { label: "any value", forms: Form.Every };
  }
}

/** In memory, a bigint or a `NumberText` is a string of digits. Gives the wrapper that tells it from other strings. */
export function digitsWrapperOf(type: Type): string | undefined {
  const description = describeType(type);
  const kind = description["~kfor"];
  if (kind === "converter") return digitsWrapperOf(description.converter.type);
  return kind === "bigint" ? "js.BigInt" : kind === "numberText" ? "js.NumberText" : undefined;
}

function formOf(value: Literal): Form {
  if (value === null) return Form.Null;
  return typeof value === "string" ? Form.String : typeof value === "number" ? Form.Number : Form.Boolean;
}

export function hasStringKeys({ key }: { readonly key: Type }): boolean {
  return describeType(key)["~kfor"] === "string";
}

/** Whether a Map is written as an object, rather than as pairs. */
export function isObjectMap(type: Described<"map">): boolean {
  return type.asObject === true || hasStringKeys(type);
}

/** `types` as members of a union: a union in a union is flattened, and a class always names itself. */
export function membersOf(types: readonly Type[]): Member[] {
  const members = types.flatMap(flatten).map((description) => ({ ...traitsOf(description), description }));
  const isShared = (member: Traits): boolean =>
    members.some((other) => other !== member && other.forms & member.forms & ~Form.Instance);
  return members.map((member) => ({ ...member, isWrapped: member.wrapper !== undefined && isShared(member) }));
}

function flatten(type: Type): Description[] {
  const description = describeType(type);
  const parts = (types: readonly Type[]) => types.flatMap(flatten).map((part) => withRules(part, rulesOf(description)));
  if (description["~kfor"] === "oneOf") return parts(description.members);
  if (description["~kfor"] === "nullable")
    return parts([{ "~kfor": "enum", values: [null] } as Description, description.inner]);
  return [description["~kfor"] === "class" ? { ...description, isMember: true } : description];
}
