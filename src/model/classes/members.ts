import { KforError } from "../../text/error.js";
import { checkNames } from "../../text/option-checks.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import type { FieldOptions, Naming } from "../options/types.js";
import { VERSION_FIELD } from "../own-fields.js";
import { acceptsAbsence } from "../schemas/zod.js";
import { checkType } from "../types/checks.js";
import { describeType, type FieldTypes } from "../types/description.js";
import { type ClassModel, modelOf } from "./class-model.js";
import type { FieldDeclaration } from "./declaration.js";
import { applyNaming, bareName } from "./naming.js";
import type { Member, Members } from "./resolved.js";
import type { Settings } from "./settings.js";

/** Takes a mistake in a declaration. If it returns, resolving goes on as well as it can. */
export type OnFault = (fault: unknown) => void;

/** What the flattened fields around a class hand down to its members. */
interface Outer {
  readonly models: readonly ClassModel[];
  readonly naming: Naming | undefined;
  readonly prefix: readonly string[];
  readonly options: FieldOptions;
}

export function fieldFault(owner: string, property: string, reason: string): KforError {
  return new KforError("model", `${owner}.${property}: ${reason}`);
}

function accessOf({ access, secret }: FieldOptions): FieldOptions["access"] {
  return access ?? (secret ? "request" : undefined);
}

/** The member for a field that has no `path` and is not flattened. */
export function memberOf(
  { property, type, options, accessors, isPartial }: FieldDeclaration,
  settings: Settings,
): Member {
  const { groups, api } = settings;
  const isInGroup = !groups || !options.groups || options.groups.some((group) => groups.includes(group));
  const access = api && accessOf(options);
  const isWritten = isInGroup && (!access || access === (api === "server" ? "response" : "request"));
  const isRead = isInGroup && !options.computed && (!access || access === (api === "server" ? "request" : "response"));
  const isOptional = options.optional === true || (options.optional === "without-api" && !api);
  return {
    property,
    accessors,
    isPartial,
    type,
    isRead,
    isWritten,
    isOptional,
    mustBeRead: isRead && !isOptional,
    mustBeWritten: isWritten && !isOptional && !settings.partial,
    key: options.name ?? bareName(property),
    aliases: options.aliases ?? [],
    prefix: [],
    xml: options.xml,
    isSecret: Boolean(options.secret),
    isComputed: Boolean(options.computed),
    rule: options.validate,
    flattened: undefined,
  };
}

/** The members of a class, with the `types` that `generic` gives. */
export function membersOf(
  model: ClassModel,
  types: FieldTypes = {},
  settings: Settings,
  onFault: OnFault,
  outer: Outer = { models: [], naming: settings.naming, prefix: [], options: {} },
): Members {
  const naming = model.options.naming ?? outer.naming;
  for (const property of Object.keys(types)) {
    if (model.fields.some((field) => field.property === property)) continue;
    onFault(fieldFault(model.name.text, property, "generic() gives it a type, but it is not a declared field."));
  }
  const members = model.fields.map((declared): Member => {
    const { property, options: own } = declared;
    const type = Object.hasOwn(types, property) ? (types[property] as FieldDeclaration["type"]) : declared.type;
    const options = { ...own, ...handedDown(outer.options, own) };
    const field = { ...declared, type, options };
    let prefix = outer.prefix;
    let flattened: Members | undefined;
    let takesOtherKeys = false;
    try {
      checkField(model, field, onFault);
      const path = own.path ?? [];
      options.name = path.at(-1) ?? own.name ?? applyNaming(naming, bareName(property));
      prefix = [...prefix, ...path.slice(0, -1)];
      const description = describeType(type);
      if ("schema" in description && acceptsAbsence(description.schema)) options.optional = true;
      const inner = own.flatten && "class" in description ? modelOf(description.class) : undefined;
      takesOtherKeys = own.flatten === true && "flatten" in description;
      if (
        own.flatten &&
        !takesOtherKeys &&
        (!inner || !canFlatten(inner) || [...outer.models, model].includes(inner) || own.validate)
      ) {
        const reason =
          "`flatten` takes a record, or another class with declared fields and no `version` or tag, and no `validate`.";
        throw fieldFault(model.name.text, property, reason);
      }
      const around = { models: [...outer.models, model], naming, prefix: [...outer.prefix, ...path], options };
      flattened =
        inner && membersOf(inner, "class" in description ? description.fields : undefined, settings, onFault, around);
    } catch (thrown) {
      onFault(thrown);
    }
    return { ...memberOf(field, settings), prefix, flattened, takesOtherKeys };
  });
  return { model, members };
}

/** The options that a flattened field gives to a field of its class, which has its `own`. */
function handedDown({ groups, secret, computed, access }: FieldOptions, own: FieldOptions): FieldOptions {
  const inner = accessOf(own);
  return {
    access: access && inner && access !== inner ? "none" : (access ?? own.access),
    groups: groups && own.groups ? own.groups.filter((group) => groups.includes(group)) : (groups ?? own.groups),
    secret: secret || own.secret,
    computed: computed || own.computed,
  };
}

function canFlatten(model: ClassModel): boolean {
  return model.isConcrete && !model.streamsItself && !model.version && !model.sharesTagWith(model);
}

function checkField(model: ClassModel, field: FieldDeclaration, onFault: OnFault): void {
  const { property, type, options } = field;
  const { path } = options;
  const refuse = (reason: string): void => onFault(fieldFault(model.name.text, property, reason));
  try {
    checkType(type);
  } catch (thrown) {
    if (thrown instanceof RangeError) throw thrown;
    refuse(thrown instanceof KforError ? thrown.reason : `its type could not be had: ${thrown}`);
  }
  if ([TYPE_FIELD, VERSION_FIELD].includes(options.name ?? property)) {
    refuse("that name is the library's own. Give the field the option `name`.");
  }
  if (!model.options.create && !options.computed && !isAssignable(model.type.prototype, field)) {
    const hint = "Add a setter, the option `computed: true`, or the class option `create`.";
    refuse(`it has a getter and no setter, so it cannot be read back. ${hint}`);
  }
  checkNames("path", path);
  if (path && (options.name !== undefined || [undefined, TYPE_FIELD, VERSION_FIELD].includes(path[0]))) {
    refuse("a `path` has one name or more, none of the library's own, and takes the place of `name`.");
  }
}

export function isAssignable(
  prototype: object | null,
  { property, accessors }: Pick<FieldDeclaration, "property" | "accessors">,
): boolean {
  if (accessors) return accessors.set !== undefined;
  for (let at = prototype; at; at = Object.getPrototypeOf(at)) {
    const descriptor = Object.getOwnPropertyDescriptor(at, property);
    if (descriptor) return descriptor.writable ?? descriptor.set !== undefined;
  }
  return true;
}
