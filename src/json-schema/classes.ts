import { type ClassModel, modelOf } from "../model/classes/class-model.js";
import { shapeOf } from "../model/classes/class-shape.js";
import { isInGroups, type NamedField } from "../model/classes/fields.js";
import { REF_FIELD, VERSION_FIELD } from "../model/own-fields.js";
import type { Described, FieldTypes } from "../model/types/description.js";
import { Form, traitsOf } from "../model/types/traits.js";
import { TYPE_FIELD } from "../tokens/kind.js";
import { anyOf, type Describing, identified, type JsonSchema } from "./parts.js";

/** An instance of a class or of a subclass. With `needsName`, even the class itself has to say which it is. */
export function classSchema(type: Described<"class">, needsName: boolean, describing: Describing): JsonSchema {
  const { options, definitions } = describing;
  const declared = modelOf(type.class);
  const member = (model: ClassModel): JsonSchema => {
    const build = (): JsonSchema => identified(instanceSchema(model, type.fields, describing), options);
    const schema = definitions.define(model, type.fields, model.name.text, build);
    const isNamed = model.declaration.name !== undefined && options.classNames !== "never";
    if (!isNamed || model.sharesTagWith(declared) || (model === declared && !needsName)) return schema;
    return { ...schema, ...anyOf((options.references ? [TYPE_FIELD, REF_FIELD] : [TYPE_FIELD]).map(having)) };
  };
  return anyOf(declared.family().map(member));
}

const having = (key: string): JsonSchema => ({ type: "object", properties: { [key]: true }, required: [key] });

/** The properties of one object. */
class Properties {
  readonly schemas = new Map<string, JsonSchema>();
  readonly required = new Set<string>();

  add(name: string, schema: JsonSchema, isRequired: boolean): void {
    this.schemas.set(name, schema);
    if (isRequired) this.required.add(name);
  }

  /** `takesOthers` is left unsaid where other fields are only ignored. */
  toSchema(takesOthers: boolean | undefined): JsonSchema {
    return {
      type: "object",
      properties: Object.fromEntries(this.schemas),
      required: [...this.required],
      ...(takesOthers !== undefined && { additionalProperties: takesOthers }),
    };
  }
}

/** An instance of exactly the class of `model`. */
function instanceSchema(model: ClassModel, types: FieldTypes | undefined, describing: Describing): JsonSchema {
  const { naming, references, classNames, versions } = describing.options;
  const { discriminator, tagAsKey, fallback } = model.options;
  const { name } = model.declaration;
  const others = new Set(model.relatives().flatMap((relative) => relative.family()));
  others.delete(model);
  const noneOf = (pick: (other: ClassModel) => unknown): JsonSchema =>
    others.size > 0 ? { not: { enum: [...new Set([...others].map(pick))] } } : {};

  const properties = new Properties();
  if (name !== undefined) {
    const className = fallback ? { type: "string", ...noneOf((other) => other.name.text) } : { const: name };
    properties.add(TYPE_FIELD, className, classNames === "always");
  }
  if (model.version !== undefined) {
    const isNeeded = versions !== false && (model.version > 1 || describing.subject !== "fromPlain");
    properties.add(VERSION_FIELD, { const: model.version }, isNeeded);
  }
  // Only its own code knows the fields of a class that writes itself.
  const fields = model.streamsItself ? [] : shapeOf(model, types, naming, references === true);
  addFields(properties, fields, model, describing);
  if (discriminator !== undefined) {
    // A validator that coerces takes the first type that it can.
    const types = [...others].some(({ tag }) => typeof tag === "number") ? ["number", "string"] : ["string", "number"];
    const unknownTag = { anyOf: types.map((type) => ({ type })), ...noneOf((other) => other.tag) };
    properties.add(discriminator, fallback ? unknownTag : { const: model.tag }, true);
  }
  if (tagAsKey && !fallback) properties.required.add((fields[0] as NamedField).name.text);
  // One that is never read may write a scalar or a collection.
  if (model.streamsItself && properties.required.size === 0 && !("deserialize" in model.type.prototype)) return {};
  const rivals = [...others].filter((other) => tagAsKey && other.options.tagAsKey);
  return {
    ...properties.toSchema(model.streamsItself || takesOthers(model, describing)),
    ...(rivals.length > 0 && { not: anyOf(rivals.map((other) => having(`${other.tag}`))) }),
  };
}

function takesOthers({ options: own }: ClassModel, { options }: Describing): boolean | undefined {
  const unknownFields = options.unknownFields ?? own.unknownFields;
  if (own.fallback || unknownFields === "keep") return true;
  return unknownFields === "error" ? false : undefined;
}

function addFields(to: Properties, fields: readonly NamedField[], model: ClassModel, describing: Describing): void {
  const { options, subject } = describing;
  const takesNull = subject !== "toPlain" && (options.nullAsAbsent ?? model.options.nullAsAbsent);
  const isPartial = subject !== "fromPlain" && options.partial;
  for (const { name, type, group, options: field } of fields) {
    if (!isInGroups(field, options.groups)) continue;
    let schema: JsonSchema;
    let isOptional = field.optional === true;
    if (group) {
      const inner = new Properties();
      addFields(inner, group, model, describing);
      schema = inner.toSchema(takesOthers(model, describing));
      isOptional = inner.required.size === 0;
    } else schema = describing.of(type);
    if (isOptional && takesNull && !(traitsOf(type).forms & Form.Null)) schema = anyOf([schema, { type: "null" }]);
    // A computed field is always written, and never needed.
    const isRequired = !isOptional && !isPartial && (!field.computed || subject === "toPlain");
    to.add(name.text, field.computed ? { ...schema, readOnly: true } : schema, isRequired);
  }
}
