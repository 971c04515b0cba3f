import { KforError } from "../../text/error.js";
import type { Type } from "../../tokens/declared-type.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import { secretBinding } from "../bindings/secret.js";
import { judge, validated } from "../bindings/validation.js";
import { acceptsAbsence } from "../bindings/zod.js";
import { bindingOf } from "../compile.js";
import type { FieldDeclaration } from "../declaration.js";
import type { Naming } from "../options.js";
import { describeType } from "../types.js";
import { type ClassModel, VERSION_FIELD } from "./class-model.js";
import { type FieldSource, Plan } from "./plan.js";

/** The types that `generic` puts in place of some fields' own. */
export type FieldTypes = Readonly<Record<string, Type>>;

/** What a call does that changes the names of fields. */
interface Call {
  readonly naming: Naming | undefined;
  readonly references: unknown;
}

/** The plans of one class: the usual one, and those for other namings. */
export class ClassPlans {
  readonly #model: ClassModel;
  readonly #types: FieldTypes | undefined;
  #usual: Plan | undefined;
  readonly #named = new Map<Naming | undefined, Plan[]>();

  constructor(model: ClassModel, types?: FieldTypes) {
    this.#model = model;
    this.#types = types;
  }

  for({ naming, references }: Call): Plan {
    if (naming === undefined && references === undefined) {
      this.#usual ??= this.#build(undefined, false);
      return this.#usual;
    }
    let plans = this.#named.get(naming);
    if (!plans) {
      // A naming function may be made afresh for every call.
      if (this.#named.size >= 16) this.#named.clear();
      plans = [];
      this.#named.set(naming, plans);
    }
    const index = references ? 1 : 0;
    plans[index] ??= this.#build(naming, index === 1);
    return plans[index];
  }

  #build(naming: Naming | undefined, escapesKeys: boolean): Plan {
    const model = this.#model;
    const owner = model.name.text;
    for (const property of Object.keys(this.#types ?? {})) {
      if (model.fields.some((field) => field.property === property)) continue;
      throw new KforError("model", `${owner}.${property}: generic() gives it a type, but it is not a declared field.`);
    }
    const sources = model.fields.map((field) => {
      try {
        return this.#sourceOf(field);
      } catch (thrown) {
        if (thrown instanceof RangeError) throw thrown;
        const reason = thrown instanceof KforError ? thrown.reason : `its type could not be had: ${thrown}`;
        throw new KforError("model", `${owner}.${field.property}: ${reason}`);
      }
    });
    return new Plan(owner, sources, { naming: model.options.naming ?? naming, escapesKeys });
  }

  #sourceOf(field: FieldDeclaration): FieldSource {
    const { property, options } = field;
    const type = this.#types && Object.hasOwn(this.#types, property) ? (this.#types[property] as Type) : field.type;
    const description = describeType(type);
    const checked = options.validate ? validated(bindingOf(type), options.validate, false) : bindingOf(type);
    const binding = options.secret ? secretBinding(checked) : checked;
    if ([TYPE_FIELD, VERSION_FIELD].includes(options.name ?? property)) {
      throw new KforError("model", "that name is the library's own. Give the field the option `name`.");
    }
    if (options.xml?.item !== undefined && !binding.list) {
      throw new KforError("model", "the option `xml.item` is for a list.");
    }
    if (!this.#model.options.create && !isAssignable(this.#model.type.prototype, field)) {
      throw new KforError(
        "model",
        "it has a getter and no setter, so it cannot be read back. Add a setter, or the class option `create`.",
      );
    }
    if (description["~kfor"] !== "schema" || !acceptsAbsence(description.schema)) return { ...field, binding };
    return {
      ...field,
      binding,
      options: { ...options, optional: true },
      fallback: () => judge(description.schema, undefined).value,
    };
  }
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

const usualPlans = /* @__PURE__ */ new WeakMap<ClassModel, ClassPlans>();
const genericPlans = /* @__PURE__ */ new WeakMap<FieldTypes, WeakMap<ClassModel, ClassPlans>>();

export function plansOf(model: ClassModel, types?: FieldTypes): ClassPlans {
  if (types && !genericPlans.has(types)) genericPlans.set(types, new WeakMap());
  const known = (types && genericPlans.get(types)) ?? usualPlans;
  let plans = known.get(model);
  if (!plans) {
    plans = new ClassPlans(model, types);
    known.set(model, plans);
  }
  return plans;
}
