import { cached } from "../../text/cached.js";
import type { StandardSchema, Type } from "../../tokens/declared-type.js";
import type { FieldDeclaration } from "../classes/declaration.js";
import type { ClassOptions } from "../options/types.js";
import { isLiteral, type Literal } from "../plain-objects.js";
import type { Description } from "../types/description.js";
import { intersect } from "./zod-intersection.js";

/** What we read of a zod 4 schema, through the interface that zod offers to libraries. zod is never imported. */
export interface Zod extends StandardSchema {
  readonly _zod: {
    readonly def: ZodDefinition;
    readonly optin?: string;
    readonly values?: ReadonlySet<unknown>;
    /** For a lazy schema: what its getter gave. */
    readonly innerType: Zod;
    /** For an option of a discriminated union: the literals that each key may hold. */
    readonly propValues?: Readonly<Record<string, ReadonlySet<unknown> | undefined>>;
    run(payload: { value: unknown; issues: unknown[] }, context: object): { value: unknown; issues: unknown[] };
  };
}

interface ZodDefinition
  extends Readonly<Record<"innerType" | "element" | "keyType" | "valueType" | "in" | "left" | "right", Zod>> {
  readonly type: string;
  readonly coerce?: boolean;
  readonly mode?: string;
  readonly defaultValue?: unknown;
  readonly shape: Readonly<Record<string, Zod>>;
  readonly catchall?: Zod;
  readonly options: readonly Zod[];
  readonly items: readonly Zod[];
  readonly rest?: Zod | null;
  readonly discriminator?: string;
  readonly checks?: readonly { readonly _zod: { readonly def: { readonly check: string } } }[];
}

/** One option of a schema's union. `tags` are the values that its discriminator may have. */
export interface SchemaOption {
  readonly schema: Zod;
  readonly type: Type;
  readonly tags: readonly unknown[];
}

/** The type of an object's property also has the schema that it came from, for a form to ask about empty text. */
export interface PropertyType {
  readonly source?: Zod;
}

/** The kinds of type that only a schema has. They say what to read, and check nothing: the schema does that. */
export type SchemaPart =
  /**
   * A value of another kind is left for the schema to judge; with `takesAnyValue`, so is one that does not fit; and
   * with `keys`, one under a key that they refuse.
   */
  | { readonly "~kfor": "lenient"; readonly inner: Type; readonly takesAnyValue: boolean; readonly keys?: Zod }
  | { readonly "~kfor": "lazy"; readonly inner: Type }
  /** `rest` takes the other keys, and `$type` where that is a key. With `takesClassName`, it takes any class name. */
  | {
      readonly "~kfor": "object";
      readonly fields: readonly FieldDeclaration[];
      readonly rest: Type | undefined;
      readonly takesClassName: boolean;
      /** Its fields are read as those of a class with these options. */
      readonly classOptions?: ClassOptions;
    }
  | { readonly "~kfor": "tagged"; readonly tag: string; readonly tags: Type; readonly options: readonly SchemaOption[] }
  | { readonly "~kfor": "union"; readonly options: readonly SchemaOption[] };

export function isZod(schema: object): schema is Zod {
  return "_zod" in schema;
}

/** Whether the schema takes a missing value, as `z.optional` and `z.default` do. */
export function acceptsAbsence(schema: StandardSchema): boolean {
  return isZod(schema) && schema._zod.optin !== undefined;
}

const ANY: Description = { "~kfor": "any" };
const inputOf = /* @__PURE__ */ cached(describeZod);

/** The type of what `schema` takes. Only a zod schema can be inspected; any other is given the plain value. */
export function describeSchema(schema: StandardSchema): Description {
  return isZod(schema) ? inputOf(schema) : ANY;
}

const enumeration = (values: Literal[]): Description => ({ "~kfor": "enum", values });
const lenient = (inner: Type, takesAnyValue: boolean): Description => ({ "~kfor": "lenient", inner, takesAnyValue });

function describeZod({ _zod }: Zod): Description {
  const { def } = _zod;
  switch (def.type) {
    case "optional":
    case "nonoptional":
    case "default":
    case "prefault":
    case "readonly":
      return describeSchema(def.innerType);
    case "catch":
      return lenient(describeSchema(def.innerType), true);
    case "nullable":
      return { "~kfor": "nullable", inner: describeSchema(def.innerType) };
    case "pipe":
      return describeSchema(def.in);
    case "lazy":
      return { "~kfor": "lazy", inner: () => describeSchema(_zod.innerType) };
    case "union":
      return describeUnion(def);
    case "intersection":
      return intersect(describeSchema(def.left), describeSchema(def.right));
    case "enum":
    case "literal": {
      const values = [...(_zod.values ?? [])].filter(isLiteral);
      // What is left is a bigint, or undefined.
      return lenient(values.length > 0 ? enumeration(values) : { "~kfor": "bigint" }, true);
    }
    default:
      return lenient(typeOf(def), def.coerce === true);
  }
}

function describeUnion({ options: schemas, discriminator: tag }: ZodDefinition): Description {
  const options = schemas.map((schema) => ({
    schema,
    type: () => describeSchema(schema),
    tags: tag === undefined ? [] : [...(schema._zod.propValues?.[tag] ?? [])],
  }));
  if (tag === undefined) return { "~kfor": "union", options };
  const tags = enumeration(options.flatMap((option) => option.tags).filter(isLiteral));
  return { "~kfor": "tagged", tag, tags: lenient(tags, true), options };
}

function typeOf(def: ZodDefinition): Description {
  switch (def.type) {
    case "template_literal":
      return { "~kfor": "string" };
    case "string":
    case "number":
    case "boolean":
    case "bigint":
    case "date":
      return { "~kfor": def.type };
    case "array":
      return { "~kfor": "list", inner: describeSchema(def.element) };
    case "set":
    case "record": {
      const inner = describeSchema(def.valueType);
      const isLoose = def.mode === "loose";
      return {
        "~kfor": def.type,
        inner: isLoose
          ? ({ "~kfor": "lenient", inner, takesAnyValue: false, keys: def.keyType } as Description)
          : inner,
      };
    }
    case "map": {
      const key = def.keyType._zod.def.type === "string" ? String : describeSchema(def.keyType);
      return { "~kfor": "map", key, inner: describeSchema(def.valueType) };
    }
    case "tuple":
      return {
        "~kfor": "tuple",
        members: def.items.map(describeSchema),
        rest: def.rest ? describeSchema(def.rest) : ANY,
      };
    case "object":
      return describeObject(def);
    default:
      return ANY;
  }
}

// Its parts are thunks, since a shape may hold itself.
function describeObject({ shape, catchall }: ZodDefinition): Description {
  return {
    "~kfor": "object",
    fields: Object.entries(shape).map(([property, schema]) => ({
      property,
      type: Object.assign(() => describeSchema(schema), { source: schema }),
      options: { optional: acceptsAbsence(schema) },
    })),
    rest: catchall && (() => describeSchema(catchall)),
    takesClassName: /^(?:unknown|any|string)$/.test(catchall?._zod.def.type ?? ""),
  };
}
