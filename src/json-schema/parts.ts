import type { BindingOptions, UnknownFields } from "../model/options/types.js";
import { ID_FIELD, REF_FIELD } from "../model/own-fields.js";
import { TYPE_FIELD } from "../tokens/kind.js";
import type { WriterOptions } from "../tokens/writing/codec-writer.js";

/** A JSON Schema. */
export type JsonSchema = Record<string, unknown>;

/** The options of `toJsonSchema`: its dialect, and those that the JSON is written and read with. */
export interface JsonSchemaOptions extends BindingOptions, Pick<WriterOptions, "classNames"> {
  /** The dialect. Default `"draft-2020-12"`. Fastify takes `"draft-07"`. */
  readonly target?: "draft-2020-12" | "draft-07" | "openapi-3.0" | undefined;
  /** Under `api`: whether to describe what that side reads, or what it writes. Default `"write"`. */
  readonly direction?: "read" | "write" | undefined;
  /** With `"error"`, an object may have no field that its class lacks. Default: the class's own setting. */
  readonly unknownFields?: UnknownFields | undefined;
  /** An optional field may be null. Default: the class's own setting. */
  readonly nullAsAbsent?: boolean | undefined;
  /** No declared field is required. */
  readonly partial?: boolean | undefined;
}

/** What is described: JSON text, what `fromPlain` takes, or what `toPlain` gives. */
export type Subject = "json" | "fromPlain" | "toPlain";

export const DEFINITIONS = "#/$defs/";

/** The names of definitions. Several documents may share them. */
export class Names {
  /** By what each is of; for a class, also by its generic fields. */
  readonly #byOwner = new Map<object, Map<unknown, string>>();
  readonly #taken = new Set<string>();

  find(owner: object, variant: unknown): string | undefined {
    return this.#byOwner.get(owner)?.get(variant);
  }

  of(owner: object, variant: unknown, title: string): string {
    const name = this.find(owner, variant) ?? this.take(title);
    this.#byOwner.set(owner, (this.#byOwner.get(owner) ?? new Map()).set(variant, name));
    return name;
  }

  /** A name like `title` that nothing has yet. */
  take(title: string): string {
    const stem = title.replace(/[^\w.-]/g, "_");
    let name = stem;
    for (let count = 2; this.#taken.has(name); count++) name = `${stem}${count}`;
    this.#taken.add(name);
    return name;
  }
}

/** The schemas that others refer to. */
export class Definitions {
  readonly byName = new Map<string, JsonSchema>();
  readonly #names: Names;

  constructor(names = new Names()) {
    this.#names = names;
  }

  nameOf(owner: object, variant?: unknown): string | undefined {
    const name = this.#names.find(owner, variant);
    return name !== undefined && this.byName.has(name) ? name : undefined;
  }

  /** A reference to the definition of `owner`, which is built once. */
  define(owner: object, variant: unknown, title: string, build: () => JsonSchema): JsonSchema {
    const name = this.#names.of(owner, variant, title);
    if (!this.byName.has(name)) {
      // The name is taken before its definition, which may need it, is built.
      this.byName.set(name, {});
      this.byName.set(name, build());
    }
    return { $ref: DEFINITIONS + name };
  }
}

/** Any one of `schemas`. A choice within a choice is flattened. */
export function anyOf(schemas: JsonSchema[]): JsonSchema {
  const all = schemas.flatMap((each) => (each.anyOf && Object.keys(each).length === 1 ? each.anyOf : each));
  return all.length === 1 ? { ...all[0] } : { anyOf: all };
}

/** Any one of `values`. It says their `type` if they have one, which the APIs of language models ask for. */
export function literals(values: readonly unknown[]): JsonSchema {
  const [type, other] = new Set(values.map((value) => (value === null ? "null" : typeof value)));
  return type && !other ? { type, enum: [...values] } : { enum: [...values] };
}

// A pattern, since a validator need not know `format`, and RFC 3339 has no year past 9999.
export const DATE = "^(\\d{4}|[+-]\\d{6})-(0[1-9]|1[0-2])-(0[1-9]|[12]\\d|3[01])([Tt ]\\d\\d:\\d\\d.*)?$";

/** The same with the length of each month, leap years, and the ranges of a time and a zone. */
export const REAL_DATE =
  "^([+-]\\d\\d)?(\\d{4}-((0[1-9]|1[0-2])-(0[1-9]|1\\d|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)|(\\d\\d(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)-02-29)([Tt ]([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d([.,]\\d+)?)?)?([Zz]|[+-]([01]\\d|2[0-3])(:?[0-5]\\d)?)?$";

/** What the schema of a scalar depends on. */
interface Purpose {
  readonly options: JsonSchemaOptions;
  readonly subject: Subject;
}

export const date = ({ options }: Purpose): JsonSchema => ({ type: "string", pattern: options.api ? REAL_DATE : DATE });

/** A number that a double may not hold. In memory it is a string of `pattern`. */
export function exactNumber(type: "integer" | "number", { options, subject }: Purpose): JsonSchema {
  const spelt = { type: "string", pattern: type === "integer" ? "^-?\\d+$" : "^-?\\d+(\\.\\d+)?([eE][+-]?\\d+)?$" };
  if (subject !== "fromPlain") return subject === "json" ? { type } : spelt;
  if (!options.api) return anyOf([spelt, { type }]);
  // With a choice, a validator that coerces would turn a string into a rounded number, or a rounded number into a string.
  if (type === "number") return { type: ["string", type], pattern: "^-?(0|[1-9]\\d*)(\\.\\d+)?([eE][+-]?\\d+)?$" };
  const { MAX_SAFE_INTEGER: maximum } = Number;
  return { type: ["string", type], pattern: "^[+-]?\\d+$", minimum: -maximum, maximum };
}

/** `value` inside the wrapper that says what it is. */
export function wrap(className: string, value: JsonSchema, { classNames }: JsonSchemaOptions): JsonSchema {
  if (classNames === "never") return value;
  const properties = { [TYPE_FIELD]: { const: className }, value };
  return { type: "object", properties, required: [TYPE_FIELD, "value"], additionalProperties: false };
}

/** With references, an object has an `$id`, or a `$ref` stands for it. Deep in a graph, that holds a list of objects. */
export function identified(schema: JsonSchema, { references }: JsonSchemaOptions, needsId = true): JsonSchema {
  if (!references) return schema;
  const properties = { [ID_FIELD]: { type: "integer" }, ...(schema.properties as object) };
  const required = [...(needsId ? [ID_FIELD] : []), ...((schema.required as string[] | undefined) ?? [])];
  const target = anyOf([{ type: "integer" }, { type: "array", items: { type: "object" } }]);
  const reference = { [TYPE_FIELD]: { type: "string" }, [REF_FIELD]: target };
  return anyOf([
    { ...schema, properties, required },
    { type: "object", properties: reference, required: [REF_FIELD], additionalProperties: false },
  ]);
}

const ONE = /^(?:items|additionalProperties|propertyNames|contains|not|if|then|else|contentSchema|unevaluated\w+)$/;
const LIST = /^(?:anyOf|oneOf|allOf|prefixItems)$/;
const NAMED = /^(?:properties|patternProperties|dependentSchemas|\$defs)$/;

/** A copy of a schema of draft 2020-12, with `change` applied to each schema that stands directly in it. */
export function mapParts(schema: JsonSchema, change: (part: JsonSchema) => JsonSchema): JsonSchema {
  const one = (part: unknown): unknown => (typeof part === "object" ? change(part as JsonSchema) : part);
  const named = (parts: object): object =>
    Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, one(part)]));
  const mapped = (keyword: string, value: unknown): unknown => {
    if (LIST.test(keyword)) return (value as unknown[]).map(one);
    return NAMED.test(keyword) ? named(value as object) : ONE.test(keyword) ? one(value) : value;
  };
  return Object.fromEntries(Object.entries(schema).map(([keyword, value]) => [keyword, mapped(keyword, value)]));
}
