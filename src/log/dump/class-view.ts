import { ClassModel } from "../../model/classes/class-model.js";
import { DECLARATION, type Declaration } from "../../model/classes/declaration.js";
import { resolve } from "../../model/classes/resolve.js";
import type { Header, Member, ResolvedClass } from "../../model/classes/resolved.js";
import { DEFAULT_SETTINGS } from "../../model/classes/settings.js";
import type { FieldTypes } from "../../model/types/description.js";
import { cached } from "../../text/cached.js";
import type { Class } from "../../tokens/declared-type.js";
import type { Name } from "../../tokens/name.js";
import { type BuiltIn, builtInOf } from "./built-ins.js";
import { type Declared, declaredBy } from "./declared.js";
import { classNameOf, fieldNameOf } from "./names.js";

/** A proxy can make a chain of prototypes that never ends. */
const LONGEST_LINEAGE = 100;

/** A declared field, as a dump shows it. */
export interface FieldView extends Pick<Member, "property" | "prefix" | "isSecret" | "isOptional"> {
  readonly name: Name;
  readonly declared: Declared | undefined;
  /** The fields that stand in its place, if it holds an instance of exactly its class. */
  readonly flattened: readonly FieldView[] | undefined;
  read(instance: object): unknown;
}

function fieldViewOf({ property, prefix, isSecret, isOptional, key, type, flattened, accessors }: Member): FieldView {
  return {
    property,
    prefix,
    isSecret,
    isOptional,
    name: fieldNameOf(key),
    declared: declaredBy(type),
    flattened: flattened?.members.map(fieldViewOf),
    read: (instance) => (accessors ? accessors.get?.(instance) : (instance as Record<string, unknown>)[property]),
  };
}

/** The classes of the objects that inherit from `prototype`, the most distant first. */
function lineageOf(prototype: object): Class[] {
  const lineage: Class[] = [];
  let at: object | null = prototype;
  for (let count = 0; at !== null && at !== Object.prototype && count < LONGEST_LINEAGE; count++) {
    const type: unknown = Object.getOwnPropertyDescriptor(at, "constructor")?.value;
    if (typeof type === "function") lineage.unshift(type as Class);
    at = Object.getPrototypeOf(at);
  }
  return lineage;
}

function declaredNameOf(type: Class): string | undefined {
  return (type as { [DECLARATION]?: Declaration })[DECLARATION]?.name;
}

/** What a dump knows of a class, declared or not. */
export class ClassView {
  readonly name: Name | undefined;
  readonly header: Header;
  /** In files, it is more than a name and a list of fields. */
  readonly isShaped: boolean;
  readonly fields: readonly FieldView[];
  readonly secrets: readonly FieldView[];
  readonly builtIn: BuiltIn | undefined;
  /** Its `serialize` is called. Never with a secret, which that could write under any name and in any form. */
  readonly writesItself: boolean;
  /** Its declared fields are all that is shown, as they are all that is saved. */
  readonly isFullyDeclared: boolean;
  readonly #genericFields: (types: FieldTypes) => readonly FieldView[];
  readonly #lineage: readonly Class[];
  readonly #declaredNames: readonly (string | undefined)[];

  constructor(prototype: object) {
    const lineage = lineageOf(prototype);
    const model = new ClassModel(lineage.at(-1) ?? Object, lineage);
    // A mistake in the class is reported where that is read or written. A dump shows what it can.
    const resolveWith = (types?: FieldTypes): ResolvedClass => resolve(model, types, DEFAULT_SETTINGS, () => {});
    const { header, members } = resolveWith();
    const { tag, content, tagAsKey, fallback } = model.options;
    const declaredName = model.declaration.name;
    const name: unknown = model.name.text;
    this.#lineage = lineage;
    this.#declaredNames = lineage.map(declaredNameOf);
    this.#genericFields = cached((types: FieldTypes) => resolveWith(types).members.map(fieldViewOf));
    this.name = typeof name === "string" && name !== "Object" ? classNameOf(name) : undefined;
    this.header = header;
    this.isShaped =
      tag !== undefined ||
      Boolean(content || tagAsKey || fallback) ||
      members.some(({ prefix, flattened }) => prefix.length > 0 || flattened);
    this.fields = members.map(fieldViewOf);
    this.secrets = this.fields.filter((field) => field.isSecret);
    this.builtIn = builtInOf(prototype, lineage);
    const { serialize, deserialize } = prototype as Record<string, unknown>;
    // Other libraries have a `serialize` too, which as a rule takes nothing.
    const hasSerialize = typeof serialize === "function" && (serialize.length > 0 || declaredName !== undefined);
    const streams = hasSerialize && (members.length === 0 || typeof deserialize === "function");
    this.writesItself = streams && this.secrets.length === 0;
    this.isFullyDeclared = declaredName !== undefined && !streams;
  }

  /** Its fields in a place that is declared as `owner`, which `generic` may have made. */
  fieldsIn(owner: Declared | undefined): readonly FieldView[] {
    return owner?.["~kfor"] === "class" && owner.fields ? this.#genericFields(owner.fields) : this.fields;
  }

  /** Whether `define` has been called since, for the class or one that it extends. */
  get isStale(): boolean {
    const lineage = this.#lineage;
    for (let at = 0; at < lineage.length; at++) {
      if (declaredNameOf(lineage[at] as Class) !== this.#declaredNames[at]) return true;
    }
    return false;
  }
}

const views = /* @__PURE__ */ new WeakMap<object, ClassView>();

/** The view of the objects that inherit from `prototype`. */
export function viewOf(prototype: object): ClassView {
  let view = views.get(prototype);
  if (!view || view.isStale) {
    view = new ClassView(prototype);
    views.set(prototype, view);
  }
  return view;
}
