import {
  DECLARATION,
  type Declaration,
  fieldsOf,
  findDeclaration,
  ownFieldsOf,
  versionOf,
} from "../../model/classes/declaration.js";
import { applyNaming, bareName } from "../../model/classes/naming.js";
import type { ClassOptions, FieldOptions, Naming } from "../../model/options/types.js";
import type { Class } from "../../tokens/declared-type.js";
import type { Name } from "../../tokens/name.js";
import { type BuiltIn, builtInOf } from "./built-ins.js";
import { type Declared, declaredBy } from "./declared.js";
import { classNameOf, fieldNameOf } from "./names.js";

/** A proxy can make a chain of prototypes that never ends. */
const LONGEST_LINEAGE = 100;

/** A declared field, as a dump shows it. */
export interface FieldView {
  readonly property: string;
  readonly name: Name;
  /** The names of the objects that its `path` puts around it. */
  readonly prefix: readonly string[];
  readonly options: FieldOptions;
  readonly declared: Declared | undefined;
  readonly isSecret: boolean;
  read(instance: object): unknown;
  /** Its type in an instance of `owner`, which `generic` may have made. */
  declaredIn(owner: Declared | undefined): Declared | undefined;
}

export function nameOfField({ property, options }: Pick<FieldView, "property" | "options">, naming?: Naming): Name {
  return fieldNameOf(options.path?.at(-1) ?? options.name ?? applyNaming(naming, bareName(property)));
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
  readonly version: number | undefined;
  readonly options: ClassOptions;
  /** In files, it is more than a name and a list of fields. */
  readonly isShaped: boolean;
  readonly fields: readonly FieldView[];
  readonly secrets: readonly FieldView[];
  readonly builtIn: BuiltIn | undefined;
  /** Its `serialize` is called. Never with a secret, which that could write under any name and in any form. */
  readonly writesItself: boolean;
  /** Its declared fields are all that is shown, as they are all that is saved. */
  readonly isFullyDeclared: boolean;
  readonly #lineage: readonly Class[];
  readonly #declaredNames: readonly (string | undefined)[];

  constructor(prototype: object) {
    const lineage = lineageOf(prototype);
    const options = lineage.flatMap((type) => findDeclaration(type)?.options ?? []);
    const naming = options.findLast((each) => each.naming)?.naming;
    const declarations = lineage.flatMap(ownFieldsOf);
    // A subclass that declares a secret field again does not give it away.
    const secretNames = new Set(declarations.filter((field) => field.options.secret).map((field) => field.property));
    const latest = fieldsOf(lineage);
    this.#lineage = lineage;
    this.#declaredNames = lineage.map(declaredNameOf);
    const ownClass = lineage.at(-1);
    const declaredName = ownClass && findDeclaration(ownClass)?.name;
    const name = declaredName ?? ownClass?.name;
    this.name = typeof name === "string" && name !== "Object" ? classNameOf(name) : undefined;
    this.version = versionOf(options);
    const { tag, fallback } = (ownClass && findDeclaration(ownClass)?.options) ?? {};
    this.options = Object.assign({}, ...options, { naming, tag, fallback });
    const { content, tagAsKey } = this.options;
    this.isShaped =
      tag !== undefined ||
      Boolean(content || tagAsKey || fallback) ||
      latest.some((field) => field.options.path || field.options.flatten);
    this.fields = latest.map(({ property, type, options, access }) => ({
      property,
      name: nameOfField({ property, options }, naming),
      prefix: options.path?.slice(0, -1) ?? [],
      options,
      declared: declaredBy(type),
      isSecret: secretNames.has(property),
      read: (instance) => (access ? access.get?.(instance) : (instance as Record<string, unknown>)[property]),
      declaredIn(owner) {
        return declaredBy(owner?.["~kfor"] === "class" ? owner.fields?.[property] : undefined) ?? this.declared;
      },
    }));
    this.secrets = this.fields.filter((field) => field.isSecret);
    this.builtIn = builtInOf(prototype, lineage);
    const { serialize, deserialize } = prototype as Record<string, unknown>;
    // Other libraries have a `serialize` too, which as a rule takes nothing.
    const hasSerialize = typeof serialize === "function" && (serialize.length > 0 || declaredName !== undefined);
    const streams = hasSerialize && (latest.length === 0 || typeof deserialize === "function");
    this.writesItself = streams && this.secrets.length === 0;
    this.isFullyDeclared = declaredName !== undefined && !streams;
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
