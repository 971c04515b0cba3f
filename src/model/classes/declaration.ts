import { KforError } from "../../text/error.js";
import { OBJECT, optionCheck, STRING } from "../../text/option-table.js";
import type { Class, Type } from "../../tokens/declared-type.js";
import { CLASS, FIELD, TYPE } from "../options/table.js";
import type { ClassOptions, FieldOptions } from "../options/types.js";
import { isOptions } from "../schemas/other-schemas.js";
import type { CheckedFields } from "./agreement.js";

/** One field as it was declared. */
export interface FieldDeclaration {
  /** The property; for a private one, with its `#`. */
  readonly property: string;
  readonly type: Type;
  readonly options: FieldOptions;
  /** For an accessor under standard decorators, which are applied out of order: when `field` was called. */
  readonly order?: number;
  /** It is a field of `partialOf`, so its schema gives it no default. */
  readonly isPartial?: boolean | undefined;
  /** For a private member, which only these can reach. */
  readonly accessors?: {
    has?(instance: unknown): boolean;
    get?(instance: unknown): unknown;
    set?(instance: unknown, value: unknown): void;
  };
}

/** One class as it was declared, without what it inherits. It is stored on the class, for every copy of the package. */
export interface Declaration {
  name: string | undefined;
  options: ClassOptions;
  readonly fields: FieldDeclaration[];
  /** Those of standard decorators, in case its metadata is replaced. */
  decorated?: FieldDeclaration[] | undefined;
  /** It was made by `partialOf` or the like, and only lends its fields to a class that extends it. */
  isDerived?: boolean;
  /** The serializable classes that extend this one, however distantly. */
  readonly subclasses: Class[];
  /** The unknown fields that its instances were read with. */
  kept: WeakMap<object, unknown> | undefined;
}

/** The key of a class's Declaration; in decorator metadata, of its fields. */
export const DECLARATION: unique symbol = /* @__PURE__ */ Symbol.for("kfor.declaration");

function own<T>(holder: object | null | undefined, key: symbol): T | undefined {
  return holder ? Object.getOwnPropertyDescriptor(holder, key)?.value : undefined;
}

export function findDeclaration(type: Class): Declaration | undefined {
  return own(type, DECLARATION);
}

/** The subclasses of classes that may be someone else's, in case they are declared later. */
const earlySubclasses = /* @__PURE__ */ new WeakMap<Class, Class[]>();

export function declarationOf(type: Class): Declaration {
  const known = findDeclaration(type);
  if (known) return known;
  const subclasses = earlySubclasses.get(type) ?? [];
  const declaration: Declaration = { name: undefined, options: {}, fields: [], subclasses, kept: undefined };
  Object.defineProperty(type, DECLARATION, { value: declaration });
  return declaration;
}

/** The fields that `type` itself declares, by either kind of decorator or by `define`. */
export function ownFieldsOf(type: Class): FieldDeclaration[] {
  const declaration = findDeclaration(type);
  return [...(declaration?.decorated ?? decoratedFieldsOf(type) ?? []), ...(declaration?.fields ?? [])];
}

/** It looks under every symbol, because a polyfill may have replaced `Symbol.metadata` since the class was defined. */
function decoratedFieldsOf(type: Class): FieldDeclaration[] | undefined {
  const found = Object.getOwnPropertySymbols(type).map((key) => own<FieldDeclaration[]>(own(type, key), DECLARATION));
  return found.find(Array.isArray);
}

/** `type` and the classes that it extends, the most distant first. */
export function lineageOf(type: Class): Class[] {
  const lineage: Class[] = [];
  for (let at = type; at?.prototype; at = Object.getPrototypeOf(at)) lineage.unshift(at);
  return lineage;
}

export function declareClass(type: Class, name: string, options: ClassOptions, metadata?: object): void {
  if (typeof name !== "string" || name === "" || name.startsWith("js.")) {
    const reason = `${type.name} needs a name for files, such as "${type.name}", that does not start with "js.".`;
    throw new KforError("model", reason);
  }
  const declaration = declarationOf(type);
  if (declaration.name !== undefined) {
    throw new KforError("model", `${type.name} is already declared, as ${declaration.name}.`);
  }
  declaration.name = name;
  declaration.options = options;
  declaration.decorated = own(metadata, DECLARATION) ?? decoratedFieldsOf(type);
  for (const parent of lineageOf(type).slice(0, -1)) {
    const isOurs = findDeclaration(parent) || ownFieldsOf(parent).length > 0 || "deserialize" in parent.prototype;
    if (isOurs) {
      declarationOf(parent).decorated ??= decoratedFieldsOf(parent);
      declarationOf(parent).subclasses.push(type);
    } else earlySubclasses.set(parent, [...(earlySubclasses.get(parent) ?? []), type]);
  }
}

type FieldEntry = FieldOptions & { readonly type: Type };
type FieldEntries = Readonly<Record<string, Type | FieldEntry>>;

/** What `define` takes. */
export interface Definition<T, Fields = T, Entries = FieldEntries> extends ClassOptions<T, Fields> {
  /** The class's name in files. */
  readonly name: string;
  /** Each property's type, alone or with options. */
  readonly fields?: Entries;
}

const checkDefinition = /* @__PURE__ */ optionCheck<Definition<unknown>>(() => ({
  ...CLASS,
  name: STRING,
  fields: OBJECT,
}));
const checkEntry = /* @__PURE__ */ optionCheck<FieldEntry>(() => ({ ...FIELD, type: TYPE }));

/** Declares a class without decorators, and returns it. The compiler refuses a type that its property cannot hold. */
export function define<
  C extends { readonly prototype: object },
  Fields = C["prototype"],
  Given extends FieldEntries = FieldEntries,
  Now = 0,
>(
  declared: C,
  definition: Definition<C["prototype"], Fields, CheckedFields<C["prototype"], Given, FieldEntries, Now>>,
): C {
  checkDefinition(definition);
  const type = declared as unknown as Class;
  const { name, fields = {}, ...options } = definition as Definition<unknown>;
  declareClass(type, name, options);
  for (const [property, field] of Object.entries(fields)) {
    const entry = isOptions(field) ? (field as FieldEntry) : undefined;
    checkEntry(entry);
    declarationOf(type).fields.push({ property, type: entry ? entry.type : (field as Type), options: entry ?? {} });
  }
  return declared;
}
