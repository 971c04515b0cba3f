import { KforError } from "../text/error.js";
import { checkNames } from "../text/option-checks.js";
import type { WriterOptions } from "../tokens/codec-writer.js";
import type { StandardSchema, Type } from "../tokens/declared-type.js";
import { TYPE_FIELD } from "../tokens/kind.js";
import { checkType } from "./checks.js";
import { type ClassModel, modelOf } from "./class-model.js";
import { type Description, describeType, type FieldTypes } from "./description.js";
import { classFields, isInGroups, nameFields } from "./fields.js";
import type { BindingOptions, UnknownFields } from "./options.js";
import { ID_FIELD, REF_FIELD, VERSION_FIELD } from "./own-fields.js";
import { membersOf } from "./traits.js";

/** A JSON Schema, draft 2020-12. */
export type JsonSchema = Record<string, unknown>;

/** The options of `toJsonSchema`: those that the JSON is written with. */
export interface JsonSchemaOptions extends BindingOptions, Pick<WriterOptions, "classNames"> {
  /** With `"error"`, an object may have no field that its class lacks. Default: the class's own setting. */
  readonly unknownFields?: UnknownFields | undefined;
}

/** Describes the JSON that is written for `type`, as a JSON Schema of draft 2020-12. */
export function toJsonSchema(type: Type, options: JsonSchemaOptions = {}): JsonSchema {
  checkNames("groups", options.groups);
  const builder = new SchemaBuilder(options);
  const root = builder.of(type);
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    ...root,
    ...(builder.definitions.size > 0 && { $defs: Object.fromEntries(builder.definitions) }),
  };
}

// A pattern, since a validator need not know `format`, and RFC 3339 has no year past 9999.
const DATE = "^(\\d{4}|[+-]\\d{6})-(0[1-9]|1[0-2])-(0[1-9]|[12]\\d|3[01])([Tt ]\\d\\d:\\d\\d.*)?$";
const date = (): JsonSchema => ({ type: "string", pattern: DATE });
const notFinite = (): JsonSchema => ({ enum: ["NaN", "Infinity", "-Infinity"] });
const anyOf = (schemas: JsonSchema[]): JsonSchema => (schemas.length === 1 ? { ...schemas[0] } : { anyOf: schemas });

function objectWith(properties: JsonSchema): JsonSchema {
  return { type: "object", properties, required: Object.keys(properties), additionalProperties: false };
}

/** What we use of Standard JSON Schema. */
interface Describing {
  readonly jsonSchema?: { input(options: { target: string; libraryOptions: object }): JsonSchema };
}

/** What zod hands to its option `override`. */
interface ZodNode {
  readonly zodSchema: { readonly _zod: { readonly def: { readonly type: string; readonly discriminator?: string } } };
  readonly jsonSchema: JsonSchema;
}

class SchemaBuilder {
  readonly definitions = new Map<string, JsonSchema>();
  readonly #options: JsonSchemaOptions;
  /** The names of the definitions, by what each is of; for a class, also by its generic fields. */
  readonly #names = new Map<object, Map<unknown, string>>();
  /** The types that are being described. One that is met inside itself becomes a definition. */
  readonly #open = new Set<Type>();

  constructor(options: JsonSchemaOptions) {
    this.#options = options;
  }

  of(type: Type): JsonSchema {
    checkType(type);
    const description = describeType(type);
    if (description["~kfor"] === "class" || description["~kfor"] === "schema") {
      return this.#describe(description, false);
    }
    const selfReference = (): JsonSchema => this.#define(type, undefined, "Recursive", () => ({}));
    if (this.#open.has(type)) return selfReference();
    this.#open.add(type);
    const schema = this.#describe(description, false);
    this.#open.delete(type);
    const name = this.#names.get(type)?.get(undefined);
    if (name === undefined) return schema;
    this.definitions.set(name, schema);
    return selfReference();
  }

  #describe(type: Description, isMember: boolean): JsonSchema {
    switch (type["~kfor"]) {
      case "string":
      case "boolean":
        return { type: type["~kfor"] };
      case "number":
        return anyOf([{ type: "number" }, notFinite(), ...(isMember ? [this.#wrap("js.Number", notFinite())] : [])]);
      case "bigint":
        return { type: "integer" };
      case "date":
        return date();
      case "bytes":
        return { type: "string", contentEncoding: "base64", pattern: "^[A-Za-z0-9+/]*={0,2}$" };
      case "enum":
        return { enum: [...type.values] };
      case "list":
      case "set":
        return { type: "array", items: this.of(type.inner) };
      case "nullable":
        return anyOf([this.of(type.inner), { type: "null" }]);
      case "record":
        return this.#identified({ type: "object", additionalProperties: this.of(type.inner) });
      case "map":
        if (describeType(type.key)["~kfor"] !== "string") return this.#pairs(type.key, type.inner);
        return { type: "object", additionalProperties: this.of(type.inner) };
      case "oneOf":
        return this.#union(type.members);
      case "converter":
        return isMember ? this.#describe(describeType(type.converter.type), true) : this.of(type.converter.type);
      case "schema":
        return this.#embed(type.schema);
      case "class": {
        const declared = modelOf(type.class);
        return anyOf(declared.family().map((model) => this.#member(model, declared, type.fields, isMember)));
      }
      default:
        return {};
    }
  }

  #union(types: readonly Type[]): JsonSchema {
    return anyOf(
      membersOf(types).map(({ description, wrapper, isWrapped }) => {
        if (!isWrapped) return this.#describe(description, true);
        const isMap = description["~kfor"] === "map";
        const inner = isMap ? this.#pairs(description.key, description.inner) : this.#describe(description, true);
        return this.#wrap(wrapper as string, inner);
      }),
    );
  }

  #pairs(key: Type, value: Type): JsonSchema {
    const prefixItems = [this.of(key), this.of(value)];
    return { type: "array", items: { type: "array", prefixItems, minItems: 2, maxItems: 2 } };
  }

  #wrap(className: string, value: JsonSchema): JsonSchema {
    return this.#options.classNames === "never" ? value : objectWith({ [TYPE_FIELD]: { const: className }, value });
  }

  /** An instance of exactly `model`'s class, in a place that declares `declared`. */
  #member(model: ClassModel, declared: ClassModel, types: FieldTypes | undefined, isMember: boolean): JsonSchema {
    const schema = this.#define(model, types, model.name.text, () => this.#identified(this.#instance(model, types)));
    const isNamed = model.declaration.name !== undefined && this.#options.classNames !== "never";
    if (!isNamed || model.sharesTagWith(declared) || (model === declared && !isMember)) return schema;
    const required = (field: string): JsonSchema => ({
      type: "object",
      properties: { [field]: true },
      required: [field],
    });
    return { ...schema, ...anyOf((this.#options.references ? [TYPE_FIELD, REF_FIELD] : [TYPE_FIELD]).map(required)) };
  }

  #instance(model: ClassModel, types: FieldTypes | undefined): JsonSchema {
    const { groups, naming, references, classNames, unknownFields = model.options.unknownFields } = this.#options;
    const { discriminator } = model.options;
    const { name } = model.declaration;
    const properties = new Map<string, JsonSchema>();
    const required = new Set<string>();
    if (name !== undefined) properties.set(TYPE_FIELD, { const: name });
    if (name !== undefined && classNames === "always") required.add(TYPE_FIELD);
    if (model.version !== undefined) {
      properties.set(VERSION_FIELD, { const: model.version });
      required.add(VERSION_FIELD);
    }
    // Only its own code knows the fields of a class that writes itself.
    const fields = model.streamsItself
      ? undefined
      : nameFields(model.name.text, classFields(model, types), model.options.naming ?? naming, references === true);
    for (const field of fields?.filter((each) => isInGroups(each.options, groups)) ?? []) {
      properties.set(field.name.text, this.of(field.type));
      if (!field.options.optional) required.add(field.name.text);
    }
    if (discriminator !== undefined) {
      properties.set(discriminator, { const: model.name.text });
      required.add(discriminator);
    }
    // One that is never read may write a scalar or a collection.
    if (!fields && required.size === 0 && !("deserialize" in model.type.prototype)) return {};
    return {
      type: "object",
      properties: Object.fromEntries(properties),
      required: [...required],
      ...(fields && unknownFields === "error" && { additionalProperties: false }),
    };
  }

  /** With references, an object has an `$id`, or a `$ref` stands for it. */
  #identified(schema: JsonSchema): JsonSchema {
    if (!this.#options.references) return schema;
    const properties = { [ID_FIELD]: { type: "integer" }, ...(schema.properties as object) };
    const required = [ID_FIELD, ...((schema.required as string[] | undefined) ?? [])];
    return anyOf([{ ...schema, properties, required }, objectWith({ [REF_FIELD]: { type: "integer" } })]);
  }

  /** A schema's own description. One that refers to its parts becomes a definition, so that they can be found. */
  #embed(schema: StandardSchema): JsonSchema {
    const described = this.#ask(schema);
    const text = JSON.stringify(described);
    if (!text.includes('"$ref":"#')) return described;
    return this.#define(schema, undefined, "Schema", (pointer) =>
      JSON.parse(text, (key, value) =>
        key === "$ref" && typeof value === "string" && value.startsWith("#") ? pointer + value.slice(1) : value,
      ),
    );
  }

  #ask(schema: StandardSchema): JsonSchema {
    const { jsonSchema } = schema["~standard"] as Describing;
    if (!jsonSchema) {
      const reason = "A schema in this type has no `~standard.jsonSchema`, so it cannot describe itself.";
      throw new KforError("model", `${reason} Use one that has, such as zod's rather than zod/mini's.`);
    }
    const input = (override: (node: ZodNode) => void): JsonSchema =>
      jsonSchema.input({ target: "draft-2020-12", libraryOptions: { unrepresentable: "any", override } });
    // In a union a value may have to describe itself, and then it is wrapped.
    let hasUnion = false;
    input(({ zodSchema: { _zod } }) => {
      hasUnion ||= _zod.def.type === "union" && _zod.def.discriminator === undefined;
    });
    const { $schema: _draft, ...described } = input(({ zodSchema: { _zod }, jsonSchema: node }) => {
      const fill = (wrapper: string, bare: JsonSchema): unknown =>
        Object.assign(node, hasUnion ? anyOf([bare, this.#wrap(wrapper, bare)]) : bare);
      if (_zod.def.type === "date") fill("js.Date", date());
      else if (_zod.def.type === "bigint") fill("js.BigInt", { type: "integer" });
      else if (_zod.def.type === "set") fill("js.Set", { type: "array" });
      else if (_zod.def.type === "map") fill("js.Map", anyOf([{ type: "object" }, { type: "array" }]));
    });
    return described;
  }

  /** A reference to the definition of `subject`, which is built once. */
  #define(subject: object, variant: unknown, title: string, build: (pointer: string) => JsonSchema): JsonSchema {
    const variants = this.#names.get(subject) ?? new Map<unknown, string>();
    this.#names.set(subject, variants);
    let name = variants.get(variant);
    if (name === undefined) {
      const stem = title.replace(/[^\w.-]/g, "_");
      name = stem;
      for (let count = 2; this.definitions.has(name); count++) name = `${stem}${count}`;
      variants.set(variant, name);
      // The name is taken before its definition, which may need it, is built.
      this.definitions.set(name, {});
      this.definitions.set(name, build(`#/$defs/${name}`));
    }
    return { $ref: `#/$defs/${name}` };
  }
}
