// New classes that have copies of another's fields. None is a subclass, so none can be read in place of the other.
import { KforError } from "../../text/error.js";
import type { Class } from "../../tokens/declared-type.js";
import type { ClassOptions } from "../options/types.js";
import { setKey } from "../plain-objects.js";
import { type ClassModel, modelOf } from "./class-model.js";
import { declarationOf, declareClass, type FieldDeclaration } from "./declaration.js";
import { isAssignable } from "./members.js";

/** The names of the properties of `T` that are no methods. */
type DataKey<T> = {
  [K in keyof T]-?: 0 extends 1 & T[K] ? K : T[K] extends (...args: never) => unknown ? never : K;
}[keyof T] &
  string;

/** A class like `type` in which every field is optional. An instance has only what was read: no initial values, no defaults. */
export function partialOf<T extends object>(type: Class<T>): new () => Partial<Pick<T, DataKey<T>>> {
  const source = sourceOf("partialOf", type, []);
  const fields = source.fields.map((field) => ({
    ...field,
    options: { ...field.options, optional: true },
    isPartial: true,
  }));
  return derive(source, `Partial${source.name.text}`, fields, false);
}

/** A class that has only these fields of `type`, with their options and initial values. */
export function pickOf<T extends object, const K extends DataKey<T>>(
  type: Class<T>,
  keys: readonly K[],
): new () => Pick<T, K> {
  const source = sourceOf("pickOf", type, keys);
  const fields = source.fields.filter(({ property }) => keys.includes(property as K));
  return derive(source, `${source.name.text}With${capitalized(keys)}`, fields, true);
}

/** A class that has all the fields of `type` but these, with their options and initial values. */
export function omitOf<T extends object, const K extends DataKey<T>>(
  type: Class<T>,
  keys: readonly K[],
): new () => Pick<T, Exclude<DataKey<T>, K>> {
  const source = sourceOf("omitOf", type, keys);
  const fields = source.fields.filter(({ property }) => !keys.includes(property as K));
  return derive(source, `${source.name.text}Without${capitalized(keys)}`, fields, true);
}

const capitalized = (keys: readonly string[]): string =>
  keys.map((key) => key.charAt(0).toUpperCase() + key.slice(1)).join("");

function sourceOf(caller: string, type: Class, keys: readonly string[]): ClassModel {
  const model = typeof type === "function" && type.prototype ? modelOf(type) : undefined;
  if (!model || model.streamsItself || !(model.hasFields || model.isConcrete)) {
    throw new KforError("model", `${caller} takes a class with declared fields.`);
  }
  if (!Array.isArray(keys)) throw new KforError("model", `${caller} takes a list of properties, such as ["id"].`);
  for (const key of keys) {
    if (model.fields.some(({ property }) => property === key)) continue;
    throw new KforError("model", `${caller}: ${model.name.text} has no declared field ${String(key)}.`);
  }
  return model;
}

function derive<T>(source: ClassModel, name: string, fields: FieldDeclaration[], keepsValues: boolean): new () => T {
  const { prototype } = source.type;
  const isGetter = (field: FieldDeclaration): boolean => !field.accessors && !isAssignable(prototype, field);
  const getters = keepsValues ? fields.filter((field) => field.options.computed && isGetter(field)) : [];
  // A class with `create` has no initial values to ask for.
  const initialized = keepsValues && !source.options.create ? fields.filter((field) => !isGetter(field)) : [];
  const Derived = class {
    constructor() {
      if (initialized.length === 0) return;
      const blank = new (source.type as new () => Record<string, unknown>)();
      for (const { property, accessors } of initialized) {
        const value = accessors ? accessors.get?.(blank) : blank[property];
        if (value !== undefined) setKey(this as Record<string, unknown>, property, value);
      }
    }
  };
  Object.defineProperty(Derived, "name", { value: name });
  for (const { property } of getters) {
    const get = function (this: object): unknown {
      return Reflect.get(prototype, property, standIn(this, source, fields, `${name}.${property}`));
    };
    Object.defineProperty(Derived.prototype, property, { get, configurable: true });
  }
  declareClass(Derived, name, optionsOf(source));
  const declaration = declarationOf(Derived);
  declaration.isDerived = true;
  declaration.fields.push(...fields.map((field) => (field.accessors ? unprivate(field, source) : field)));
  return Derived as new () => T;
}

/** The options that concern each field. Rules, hooks, versions and tags are written for the whole of the other class. */
function optionsOf({ options, declaration }: ClassModel): ClassOptions {
  const { naming, unknownFields, ignoreCase, nullAsAbsent, xml } = options;
  const meta = declaration.options.meta && { ...declaration.options.meta, examples: undefined };
  const kept = Object.entries({ naming, unknownFields, ignoreCase, nullAsAbsent, xml, meta });
  return Object.fromEntries(kept.filter(([, value]) => value !== undefined));
}

/** Only its own class has a private member, so in the new class it is a property whose name starts with `#`. */
function unprivate(field: FieldDeclaration, { type }: ClassModel): FieldDeclaration {
  const { property, accessors } = field;
  const get = (instance: unknown): unknown =>
    instance instanceof type ? accessors?.get?.(instance) : (instance as Record<string, unknown>)[property];
  const set = (instance: unknown, value: unknown): void => setKey(instance as Record<string, unknown>, property, value);
  return { ...field, accessors: { get, set } };
}

/** `instance` as the `this` of a getter of `source`. A field that was left out throws, rather than be `undefined`. */
function standIn(instance: object, source: ClassModel, fields: readonly FieldDeclaration[], getter: string): object {
  return new Proxy(instance, {
    get(target, key, receiver) {
      if (fields.some(({ property }) => property === key)) {
        return Reflect.get(Object.hasOwn(target, key) ? target : source.type.prototype, key, receiver);
      }
      if (key in source.type.prototype) return Reflect.get(source.type.prototype, key, receiver);
      throw new KforError("model", `${getter} is computed from ${String(key)}, which this class does not have.`);
    },
  });
}
