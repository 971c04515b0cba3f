import { resolveObject } from "../model/classes/resolve.js";
import { settingsOf } from "../model/classes/settings.js";
import { rulesOf } from "../model/types/checked.js";
import { checkType } from "../model/types/checks.js";
import { type Described, type Description, describeType } from "../model/types/description.js";
import { digitsWrapperOf, Form, isObjectMap, membersOf } from "../model/types/traits.js";
import type { Type } from "../tokens/declared-type.js";
import { builtInSchema } from "./built-ins.js";
import { classSchema } from "./classes.js";
import { embeddedSchema } from "./embedded.js";
import {
  anyOf,
  Definitions,
  date,
  exactNumber,
  identified,
  type JsonSchema,
  type JsonSchemaOptions,
  literals,
  type Subject,
  wrap,
} from "./parts.js";
import { narrowed, ruleSchema } from "./rules.js";

const notFinite = (): JsonSchema => ({ enum: ["NaN", "Infinity", "-Infinity"] });

const BASE64 = "^[A-Za-z0-9+/]*={0,2}$";
const WHOLE_BASE64 = "^([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}(==)?|[A-Za-z0-9+/]{3}=?)?$";

function tuple(prefixItems: JsonSchema[]): JsonSchema {
  const { length } = prefixItems;
  return { type: "array", ...(length > 0 && { prefixItems }), minItems: length, maxItems: length };
}

/** Describes types in draft 2020-12. */
export class TypeSchemas {
  readonly options: JsonSchemaOptions;
  readonly subject: Subject;
  readonly definitions: Definitions;
  /** The types that are being described. One that is met inside itself becomes a definition. */
  readonly #open = new Set<Type>();

  constructor(options: JsonSchemaOptions, subject: Subject, definitions = new Definitions()) {
    // An API has none of our markers.
    this.options = options.api ? { ...options, classNames: "never", references: false } : options;
    this.definitions = definitions;
    this.subject = subject;
  }

  of(type: Type): JsonSchema {
    checkType(type);
    const description = describeType(type);
    if (description["~kfor"] === "class" || description["~kfor"] === "schema") {
      return this.#describe(description, false);
    }
    const selfReference = (): JsonSchema => this.definitions.define(type, undefined, "Recursive", () => ({}));
    if (this.#open.has(type)) return selfReference();
    this.#open.add(type);
    const schema = this.#describe(description, false);
    this.#open.delete(type);
    const name = this.definitions.nameOf(type);
    if (name === undefined) return schema;
    this.definitions.byName.set(name, schema);
    return selfReference();
  }

  #describe(type: Description, isMember: boolean): JsonSchema {
    const bare = this.#describeKind(type, isMember);
    return rulesOf(type).reduce((schema, rule) => narrowed(schema, type, ruleSchema(rule, this)), bare);
  }

  #describeKind(type: Description, isMember: boolean): JsonSchema {
    const { api } = this.options;
    switch (type["~kfor"]) {
      case "string":
      case "boolean":
        return { type: type["~kfor"] };
      case "number": {
        if (api) return { type: "number" };
        const wrapped = isMember ? [wrap("js.Number", notFinite(), this.options)] : [];
        return anyOf([{ type: "number" }, notFinite(), ...wrapped]);
      }
      case "bigint":
        return api && type.isNumeric ? { type: "integer" } : exactNumber("integer", this);
      case "numberText":
        return exactNumber("number", this);
      case "date":
        return date(this);
      case "bytes":
        return { type: "string", contentEncoding: "base64", pattern: api ? WHOLE_BASE64 : BASE64 };
      case "enum": {
        const isOpen = this.subject === "fromPlain" && type.fallback !== undefined;
        const kinds = ["string", "number"].filter((kind) => !api || type.values.some((value) => typeof value === kind));
        const values = api ? literals(type.values) : { enum: [...type.values] };
        return anyOf([values, ...(isOpen ? kinds.map((kind) => ({ type: kind })) : [])]);
      }
      case "list":
      case "set":
        return { type: "array", items: this.of(type.inner) };
      case "tuple":
        return tuple(type.members.map((member) => this.of(member)));
      case "nullable":
        return anyOf([this.of(type.inner), { type: "null" }]);
      case "record":
        return identified({ type: "object", additionalProperties: this.of(type.inner) }, this.options);
      case "map":
        return isObjectMap(type) ? this.#entries(type) : this.#pairs(type);
      case "oneOf":
        return this.#union(type.members);
      case "converter": {
        const stored = type.converter.type;
        return builtInSchema(type) ?? (isMember ? this.#describe(describeType(stored), true) : this.of(stored));
      }
      case "schema":
        return embeddedSchema(type.schema, this);
      case "class":
        return classSchema(type, isMember && !("untagged" in type), this);
      case "object":
        return this.#choice(type);
      default:
        return {};
    }
  }

  /** Only `choiceOf` has such an object outside a schema. */
  #choice(type: Described<"object">): JsonSchema {
    const { fields } = resolveObject(type, settingsOf(this.options));
    const properties = Object.fromEntries(fields.map((field) => [field.name.text, this.of(field.type)]));
    const alone = ([key, schema]: [string, JsonSchema]): JsonSchema => ({
      type: "object",
      properties: { [key]: schema },
      required: [key],
      additionalProperties: false,
    });
    return anyOf(Object.entries(properties).map(alone));
  }

  #union(types: readonly Type[]): JsonSchema {
    const members = membersOf(types);
    const { api } = this.options;
    const wrapsDigits = !api && this.subject !== "json" && members.some(({ forms }) => forms & Form.String);
    return anyOf(
      members.map(({ description, wrapper, isWrapped }) => {
        const isPairs = !api && isWrapped && description["~kfor"] === "map";
        const bare = isPairs ? this.#pairs(description) : this.#describe(description, true);
        if (isWrapped) return wrap(wrapper as string, bare, this.options);
        const digitsWrapper = wrapsDigits ? digitsWrapperOf(description) : undefined;
        if (!digitsWrapper) return bare;
        const wrapped = wrap(digitsWrapper, bare, this.options);
        const number = { type: digitsWrapper === "js.BigInt" ? "integer" : "number" };
        return this.subject === "toPlain" ? wrapped : anyOf([number, wrapped]);
      }),
    );
  }

  #entries({ key, inner }: Described<"map">): JsonSchema {
    const keys = describeType(key);
    const isNumeric = /number|bigint/.test(keys["~kfor"]);
    const names = "values" in keys ? { enum: keys.values.map(String) } : isNumeric && { pattern: "^(-?(\\d|Inf)|NaN)" };
    const checked = keys["~kfor"] === "string" && rulesOf(keys).length > 0 && this.of(key);
    return {
      type: "object",
      ...(checked && { propertyNames: checked }),
      ...(names && { propertyNames: names }),
      additionalProperties: this.of(inner),
    };
  }

  #pairs({ key, inner }: Described<"map">): JsonSchema {
    return { type: "array", items: tuple([this.of(key), this.of(inner)]) };
  }
}
