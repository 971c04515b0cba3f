import type { ClassModel } from "../../model/classes/class-model.js";
import { reachableClasses } from "../../model/classes/reach.js";
import { resolveClass } from "../../model/classes/resolve.js";
import { Any } from "../../model/types/constructors.js";
import { type Description, type FieldTypes, NO_TYPES } from "../../model/types/description.js";
import { cached } from "../../text/cached.js";
import type { Bind, Binding } from "../binding.js";
import { Plan, type PlanFor, planCache } from "../objects/plan.js";
import type { PieceTypes, Place } from "../references/place.js";

/** The plans of one class: one for each `Settings`. */
export class ClassPlans implements Place {
  readonly model: ClassModel;
  readonly types: FieldTypes | undefined;
  readonly bind: Bind;
  #binding: Binding | undefined;
  readonly for: PlanFor;

  constructor(model: ClassModel, types: FieldTypes | undefined, bind: Bind) {
    this.model = model;
    this.types = types;
    this.bind = bind;
    this.for = planCache((settings) => new Plan(resolveClass(model, types, settings), bind));
  }

  /** The binding of a place that declares just this class. */
  get binding(): Binding {
    this.#binding ??= this.bind({ "~kfor": "class", class: this.model.type, fields: this.types } as Description);
    return this.#binding;
  }

  /** The flat graph of an instance may hold instances of every class that this one reaches, and undeclared values. */
  pieceTypes(): PieceTypes {
    const byName = new Map<string | undefined, Binding>();
    for (const { model, types } of reachableClasses([this.binding.type])) {
      const names = model.declaration.name === undefined ? [] : [model.name.text, ...(model.options.aliases ?? [])];
      for (const name of names) if (!byName.has(name)) byName.set(name, plansOf(model, types, this.bind).binding);
    }
    const other = this.model.declaration.name === undefined ? this.binding : this.bind(Any);
    return (className) => byName.get(className) ?? other;
  }

  /** The plans of the subclass called `name`, if there is one. */
  named(name: string | undefined): ClassPlans {
    return this.of((name !== undefined && this.model.findInFamily(name)) || this.model);
  }

  /** The plans of a subclass, with the same field types. */
  of(model: ClassModel): ClassPlans {
    return model === this.model ? this : plansOf(model, this.types, this.bind);
  }
}

const known = /* @__PURE__ */ cached((bind: Bind) =>
  cached((types: FieldTypes) =>
    cached((model: ClassModel) => new ClassPlans(model, types === NO_TYPES ? undefined : types, bind)),
  ),
);

export function plansOf(model: ClassModel, types: FieldTypes | undefined, bind: Bind): ClassPlans {
  return known(bind)(types ?? NO_TYPES)(model);
}
