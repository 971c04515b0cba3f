import { KforError } from "../../text/error.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import { Name } from "../../tokens/name.js";
import type { FieldOptions, Naming } from "../options/types.js";
import { escapeKey, VERSION_FIELD } from "../own-fields.js";
import { acceptsAbsence } from "../schemas/zod.js";
import { checkType } from "../types/checks.js";
import { describeType, type FieldTypes } from "../types/description.js";
import type { ClassModel } from "./class-model.js";
import type { FieldDeclaration } from "./declaration.js";
import { applyNaming, bareName } from "./naming.js";

/** A field with its names in files. */
export interface NamedField extends FieldDeclaration {
  readonly name: Name;
  /** Every name that is read as this field. */
  readonly names: readonly string[];
  /** The flattened fields that lead from the instance to the one that has this field. */
  readonly via?: readonly FieldDeclaration[] | undefined;
  /** For an object that only `path`, `content` or `tagAsKey` puts in the file: the fields inside it. */
  readonly group?: readonly NamedField[] | undefined;
}

export function fieldFault(owner: string, property: string, reason: string): KforError {
  return new KforError("model", `${owner}.${property}: ${reason}`);
}

/** The fields of a class, checked, with the `types` that `generic` gives. */
export function classFields(model: ClassModel, types: FieldTypes = {}): FieldDeclaration[] {
  const owner = model.name.text;
  for (const property of Object.keys(types)) {
    if (model.fields.some((field) => field.property === property)) continue;
    throw fieldFault(owner, property, "generic() gives it a type, but it is not a declared field.");
  }
  return model.fields.map((field) => {
    const { property, options } = field;
    const type = Object.hasOwn(types, property) ? (types[property] as FieldDeclaration["type"]) : field.type;
    try {
      checkType(type);
    } catch (thrown) {
      if (thrown instanceof RangeError) throw thrown;
      const reason = thrown instanceof KforError ? thrown.reason : `its type could not be had: ${thrown}`;
      throw fieldFault(owner, property, reason);
    }
    if ([TYPE_FIELD, VERSION_FIELD].includes(options.name ?? property)) {
      throw fieldFault(owner, property, "that name is the library's own. Give the field the option `name`.");
    }
    if (!model.options.create && !options.computed && !isAssignable(model.type.prototype, field)) {
      const cure = "Add a setter, the option `computed: true`, or the class option `create`.";
      throw fieldFault(owner, property, `it has a getter and no setter, so it cannot be read back. ${cure}`);
    }
    const description = describeType(type);
    const mayBeAbsent = "schema" in description && acceptsAbsence(description.schema);
    return { ...field, type, options: mayBeAbsent ? { ...options, optional: true } : options };
  });
}

export function isAssignable(
  prototype: object | null,
  { property, access }: Pick<FieldDeclaration, "property" | "access">,
): boolean {
  if (access) return access.set !== undefined;
  for (let at = prototype; at; at = Object.getPrototypeOf(at)) {
    const descriptor = Object.getOwnPropertyDescriptor(at, property);
    if (descriptor) return descriptor.writable ?? descriptor.set !== undefined;
  }
  return true;
}

/** Gives `fields` their names under `naming`. With references, it `escapesKeys`. */
export function nameFields(
  owner: string,
  fields: readonly FieldDeclaration[],
  naming: Naming | undefined,
  escapesKeys: boolean,
): NamedField[] {
  const given = fields.map(({ options, property }) => options.name ?? applyNaming(naming, bareName(property)));
  const escaped = (name: string): string => (escapesKeys ? escapeKey(name) : name);
  const holders = new Map<string, FieldDeclaration>();
  return fields.map((field, index) => {
    const { xml, aliases = [] } = field.options;
    const text = given[index] as string;
    // Only a format that heeds these options can tell apart two fields of one name; elsewhere this goes by its property.
    const isShared = xml !== undefined && given.indexOf(text) !== given.lastIndexOf(text);
    const name = new Name(escaped(isShared ? bareName(field.property) : text), xml, escaped(text));
    const names = [name.text, ...aliases.map(escaped)];
    for (const each of names) {
      const other = holders.get(each) ?? field;
      if (other !== field) {
        throw fieldFault(owner, field.property, `the name ${each} is also that of ${other.property}. Change one.`);
      }
      holders.set(each, field);
    }
    return { ...field, name, names };
  });
}

/** Whether a field counts under the option `groups`. */
export function isInGroups(options: FieldOptions, groups: readonly string[] | undefined): boolean {
  return !groups || !options.groups || options.groups.some((group) => groups.includes(group));
}
