import type { ClassModel } from "../../model/class-model.js";
import type { FieldTypes } from "../../model/description.js";
import { classFields, nameFields } from "../../model/fields.js";
import type { Naming } from "../../model/options.js";
import type { Bind } from "../binding.js";
import { Plan } from "../objects/plan.js";
import { readHeader } from "./header.js";

/** What a call does that changes the names of fields. */
interface Call {
  readonly naming: Naming | undefined;
  readonly references: unknown;
}

/** The plans of one class: the usual one, and those for other namings. */
export class ClassPlans {
  readonly model: ClassModel;
  readonly types: FieldTypes | undefined;
  readonly bind: Bind;
  #usual: Plan | undefined;
  readonly #named = new Map<Naming | undefined, Plan[]>();

  constructor(model: ClassModel, types: FieldTypes | undefined, bind: Bind) {
    this.model = model;
    this.types = types;
    this.bind = bind;
  }

  /** Those of a subclass, in the same place. */
  of(model: ClassModel): ClassPlans {
    return model === this.model ? this : plansOf(model, this.types, this.bind);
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
    const { model } = this;
    const owner = model.name.text;
    const fields = nameFields(owner, classFields(model, this.types), model.options.naming ?? naming, escapesKeys);
    return new Plan(fields, this.bind, {
      owner,
      unknownFields: model.options.unknownFields,
      readHeader: (field, reading) => readHeader(model, field, reading),
    });
  }
}

const usualPlans = /* @__PURE__ */ new WeakMap<ClassModel, ClassPlans>();
const genericPlans = /* @__PURE__ */ new WeakMap<FieldTypes, WeakMap<ClassModel, ClassPlans>>();

export function plansOf(model: ClassModel, types: FieldTypes | undefined, bind: Bind): ClassPlans {
  if (types && !genericPlans.has(types)) genericPlans.set(types, new WeakMap());
  const known = (types && genericPlans.get(types)) ?? usualPlans;
  let plans = known.get(model);
  if (!plans) {
    plans = new ClassPlans(model, types, bind);
    known.set(model, plans);
  }
  return plans;
}
