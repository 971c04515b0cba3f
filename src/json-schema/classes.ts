import { type ClassModel, modelOf } from "../model/classes/class-model.js";
import { classMetaOf, fieldMetaOf } from "../model/classes/meta.js";
import { resolveClass } from "../model/classes/resolve.js";
import type { ResolvedField, ResolvedObject } from "../model/classes/resolved.js";
import { settingsOf } from "../model/classes/settings.js";
import { REF_FIELD, VERSION_FIELD } from "../model/own-fields.js";
import type { Described, FieldTypes } from "../model/types/description.js";
import { Form, traitsOf } from "../model/types/traits.js";
import { TYPE_FIELD } from "../tokens/kind.js";
import { anyOf, identified, type JsonSchema } from "./parts.js";
import type { TypeSchemas } from "./types.js";

/** An instance of a class or of a subclass. With `needsName`, even the class itself has to say which it is. */
export function classSchema(type: Described<"class">, needsName: boolean, context: TypeSchemas): JsonSchema {
  const { options, definitions } = context;
  const declared = modelOf(type.class);
  const member = (model: ClassModel): JsonSchema => {
    const build = (): JsonSchema => ({
      ...identified(instanceSchema(model, type.fields, context), options),
      ...classMetaOf(model),
    });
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
function instanceSchema(model: ClassModel, types: FieldTypes | undefined, context: TypeSchemas): JsonSchema {
  const { classNames } = context.options;
  const resolved = resolveClass(model, types, settingsOf(context.options));
  const { discriminator, envelope, version } = resolved.header;
  const { tagAsKey, fallback } = model.options;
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
    const isNeeded = version !== undefined && (model.version > 1 || context.subject !== "fromPlain");
    properties.add(VERSION_FIELD, { const: model.version }, isNeeded);
  }
  // Only its own code knows the fields of a class that writes itself.
  if (!model.streamsItself) addFields(properties, model, resolved, context);
  if (discriminator !== undefined) {
    // A validator that coerces takes the first type that it can.
    const types = [...others].some(({ tag }) => typeof tag === "number") ? ["number", "string"] : ["string", "number"];
    const unknownTag = { anyOf: types.map((type) => ({ type })), ...noneOf((other) => other.tag) };
    properties.add(discriminator, fallback ? unknownTag : { const: model.tag }, true);
  }
  if (tagAsKey && envelope !== undefined) properties.required.add((resolved.fields[0] as ResolvedField).name.text);
  // One that is never read may write a scalar or a collection.
  if (model.streamsItself && properties.required.size === 0 && !("deserialize" in model.type.prototype)) return {};
  const rivals = [...others].filter((other) => tagAsKey && other.options.tagAsKey);
  return {
    ...properties.toSchema(model.streamsItself || takesOthers(resolved)),
    ...(rivals.length > 0 && { not: anyOf(rivals.map((other) => having(`${other.tag}`))) }),
  };
}

function takesOthers({ unknownFields }: ResolvedObject): boolean | undefined {
  return unknownFields === "ignore" ? undefined : unknownFields === "keep";
}

function addFields(
  to: Properties,
  model: ClassModel,
  { fields, nullAsAbsent }: ResolvedObject,
  context: TypeSchemas,
): void {
  const { subject } = context;
  for (const { name, type, nested, isRead, isWritten, mustBeRead, mustBeWritten, ...field } of fields) {
    if (!isRead && !isWritten) continue;
    let schema: JsonSchema;
    let { isOptional } = field;
    if (nested) {
      const inner = new Properties();
      addFields(inner, model, nested, context);
      schema = inner.toSchema(takesOthers(nested));
      isOptional = inner.required.size === 0;
    } else schema = context.of(type);
    const takesNull = isOptional && nullAsAbsent && subject !== "toPlain";
    if (takesNull && !(traitsOf(type).forms & Form.Null)) schema = anyOf([schema, { type: "null" }]);
    // JSON text is both written and read, so a field is required there only if both need it.
    const isRequired = (subject === "toPlain" || mustBeRead) && (subject === "fromPlain" || mustBeWritten);
    to.add(
      name.text,
      { ...schema, ...fieldMetaOf(model, field.route), ...(!isRead && { readOnly: true }) },
      isRequired,
    );
  }
}
