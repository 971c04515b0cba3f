import { needsTag } from "../binding/classes/api.js";
import { valueTypeOf } from "../binding/objects/other-keys.js";
import { type ClassModel, modelOf } from "../model/classes/class-model.js";
import { classMetaOf, fieldMetaOf } from "../model/classes/meta.js";
import { resolveClass } from "../model/classes/resolve.js";
import type { ResolvedField, ResolvedObject } from "../model/classes/resolved.js";
import { settingsOf } from "../model/classes/settings.js";
import { REF_FIELD, VERSION_FIELD } from "../model/own-fields.js";
import { type Described, describeType, type FieldTypes } from "../model/types/description.js";
import { Form, traitsOf } from "../model/types/traits.js";
import type { Type } from "../tokens/declared-type.js";
import { TYPE_FIELD } from "../tokens/kind.js";
import { anyOf, identified, type JsonSchema } from "./parts.js";
import { narrowed, ruleSchema } from "./rules.js";
import type { TypeSchemas } from "./types.js";

/** An instance of a class or of a subclass. With `needsName`, even the class itself has to say which it is. */
export function classSchema(type: Described<"class">, needsName: boolean, context: TypeSchemas): JsonSchema {
  const { options, definitions } = context;
  const declared = modelOf(type.class);
  if (options.api) return apiClassSchema(type, context);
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

/** Under `api` it is exactly the declared class, unless its family has tags. */
function apiClassSchema(type: Described<"class">, context: TypeSchemas): JsonSchema {
  const declared = modelOf(type.class);
  const isTagged = declared.sharesTagWith(declared);
  if (!isTagged && !declared.isConcrete) throw needsTag(declared);
  const family = isTagged ? declared.family().filter((model) => model.sharesTagWith(declared)) : [declared];
  // A reader that can expect only this class does not ask for its tag.
  const isOnly = declared.declaration.subclasses.length === 0 && !type.isMember && !declared.options.tagAsKey;
  const mayLackTag = isTagged && isOnly && context.subject === "fromPlain";
  return anyOf(
    family.map((model) => {
      const build = (): JsonSchema => ({
        ...instanceSchema(model, type.fields, context, mayLackTag),
        ...classMetaOf(model),
      });
      if (mayLackTag)
        return context.definitions.define(model.declaration, type.fields, `${model.name.text}Request`, build);
      return context.definitions.define(model, type.fields, titleOf(model, type.fields), build);
    }),
  );
}

/** A generic class is named after the classes in it: `PageOfUser`. */
function titleOf(model: ClassModel, types: FieldTypes = {}): string {
  const namesIn = (type: Type): string[] => {
    const description = describeType(type);
    if ("class" in description) return [modelOf(description.class).name.text];
    return description["~kfor"] === "list" ? namesIn(description.inner) : [];
  };
  return [model.name.text, ...Object.values(types).flatMap(namesIn)].join("Of");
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
  toSchema(takesOthers: JsonSchema | boolean | undefined): JsonSchema {
    return {
      type: "object",
      properties: Object.fromEntries(this.schemas),
      required: [...this.required],
      ...(takesOthers !== undefined && { additionalProperties: takesOthers }),
    };
  }
}

/** An instance of exactly the class of `model`. */
function instanceSchema(
  model: ClassModel,
  types: FieldTypes | undefined,
  context: TypeSchemas,
  mayLackTag = false,
): JsonSchema {
  const { classNames, api } = context.options;
  const resolved = resolveClass(model, types, settingsOf(context.options));
  const { discriminator, envelope, version } = resolved.header;
  const { tagAsKey, fallback } = model.options;
  const { name } = model.declaration;
  const others = new Set(model.relatives().flatMap((relative) => relative.family()));
  others.delete(model);
  const noneOf = (pick: (other: ClassModel) => unknown): JsonSchema =>
    others.size > 0 ? { not: { enum: [...new Set([...others].map(pick))] } } : {};

  const properties = new Properties();
  if (name !== undefined && !api) {
    const className = fallback ? { type: "string", ...noneOf((other) => other.name.text) } : { const: name };
    properties.add(TYPE_FIELD, className, classNames === "always");
  }
  if (model.version !== undefined && !api) {
    const isNeeded = version !== undefined && (model.version > 1 || context.subject !== "fromPlain");
    properties.add(VERSION_FIELD, { const: model.version }, isNeeded);
  }
  // Only its own code knows the fields of a class that writes itself.
  if (!model.streamsItself) addFields(properties, model, resolved, context);
  if (discriminator !== undefined) {
    // A validator that coerces takes the first type that it can.
    const types = [...others].some(({ tag }) => typeof tag === "number") ? ["number", "string"] : ["string", "number"];
    if ([...others].some(({ tag }) => typeof tag === "boolean")) types.push("boolean");
    const unknownTag = { anyOf: types.map((type) => ({ type })), ...noneOf((other) => other.tag) };
    properties.add(
      discriminator,
      fallback ? unknownTag : { ...(api && { type: typeof model.tag }), const: model.tag },
      !mayLackTag && !model.options.default,
    );
  }
  if (tagAsKey && envelope !== undefined) properties.required.add((resolved.fields[0] as ResolvedField).name.text);
  // One that is never read may write a scalar or a collection.
  if (model.streamsItself && properties.required.size === 0 && !("deserialize" in model.type.prototype)) return {};
  const rivals = [...others].filter((other) => tagAsKey && other.options.tagAsKey);
  return {
    ...properties.toSchema(model.streamsItself || takesOthers(resolved, context)),
    ...(rivals.length > 0 && { not: anyOf(rivals.map((other) => having(`${other.tag}`))) }),
  };
}

function takesOthers(
  { unknownFields, otherKeys }: ResolvedObject,
  context: TypeSchemas,
): JsonSchema | boolean | undefined {
  const { options, subject } = context;
  if (otherKeys && (subject === "toPlain" ? otherKeys.isWritten : otherKeys.isRead))
    return context.of(valueTypeOf(otherKeys));
  // Under `api`, what is kept is not sent.
  return unknownFields === "error" ? false : unknownFields === "keep" && !options.api ? true : undefined;
}

function addFields(to: Properties, model: ClassModel, object: ResolvedObject, context: TypeSchemas): void {
  const { subject, options } = context;
  const classRules = model.rules.map(
    (rule) => (ruleSchema(rule, context).properties ?? {}) as Record<string, JsonSchema>,
  );
  for (const field of object.fields) {
    const { name, type, nested, route, isRead, isWritten, mustBeRead, mustBeWritten } = field;
    if (!isRead && !isWritten) continue;
    if (options.api && !(subject === "toPlain" ? isWritten : isRead)) {
      // It is skipped, whatever it holds, even where an unknown field is refused.
      const mark = options.api === "server" ? "readOnly" : "writeOnly";
      if (subject === "fromPlain" && object.unknownFields === "error") to.add(name.text, { [mark]: true }, false);
      continue;
    }
    let schema: JsonSchema;
    let { isOptional } = field;
    if (nested) {
      const inner = new Properties();
      addFields(inner, model, nested, context);
      schema = inner.toSchema(takesOthers(nested, context));
      isOptional = inner.required.size === 0;
    } else {
      const ofClass = route.length === 1 ? classRules.map((all) => all[field.property] ?? {}) : [];
      const rules = [ruleSchema(field.rule, context), ...ofClass];
      schema = rules.reduce((all, rule) => narrowed(all, type, rule), context.of(type));
      if (field.isPartial) delete schema.default;
    }
    const takesNull = isOptional && object.nullAsAbsent && subject !== "toPlain";
    if (takesNull && !(traitsOf(type).forms & Form.Null)) schema = anyOf([schema, { type: "null" }]);
    // JSON text is both written and read, so a field is required there only if both need it.
    const isRequired = (subject === "toPlain" || mustBeRead) && (subject === "fromPlain" || mustBeWritten);
    const notes = { ...fieldMetaOf(model, route), ...(!isRead && !options.api && { readOnly: true }) };
    to.add(name.text, { ...schema, ...notes }, isRequired);
  }
}
