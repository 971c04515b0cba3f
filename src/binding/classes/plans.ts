import type { ClassModel } from "../../model/classes/class-model.js";
import { shapeOf } from "../../model/classes/class-shape.js";
import { reachableClasses } from "../../model/classes/reach.js";
import type { Naming } from "../../model/options/types.js";
import { Any } from "../../model/types/constructors.js";
import type { Description, FieldTypes } from "../../model/types/description.js";
import type { Bind, Binding } from "../binding.js";
import { Plan } from "../objects/plan.js";
import type { PieceTypes, Place } from "../references/place.js";
import { readHeader } from "./header.js";

/** What a call does that changes the names of fields. */
interface Call {
  readonly naming: Naming | undefined;
  readonly references: unknown;
}

/** The plans of one class: the usual one, and those for other namings. */
export class ClassPlans implements Place {
  readonly model: ClassModel;
  readonly types: FieldTypes | undefined;
  readonly bind: Bind;
  #binding: Binding | undefined;
  #usual: Plan | undefined;
  readonly #named = new Map<Naming | undefined, Plan[]>();

  constructor(model: ClassModel, types: FieldTypes | undefined, bind: Bind) {
    this.model = model;
    this.types = types;
    this.bind = bind;
  }

  /** The binding of a place that declares just this class. */
  get binding(): Binding {
    this.#binding ??= this.bind({ "~kfor": "class", class: this.model.type, fields: this.types } as Description);
    return this.#binding;
  }

  /** A flat graph that stands for an instance may hold those of every class that this one leads to, and any undeclared value. */
  pieceTypes(): PieceTypes {
    const byName = new Map<string | undefined, Binding>();
    for (const { model, types } of reachableClasses([this.binding.type])) {
      const names = model.declaration.name === undefined ? [] : [model.name.text, ...(model.options.aliases ?? [])];
      for (const name of names) if (!byName.has(name)) byName.set(name, plansOf(model, types, this.bind).binding);
    }
    const other = this.model.declaration.name === undefined ? this.binding : this.bind(Any);
    return (className) => byName.get(className) ?? other;
  }

  /** Those of the subclass called `name`, if there is one. */
  named(name: string | undefined): ClassPlans {
    return this.of((name !== undefined && this.model.findInFamily(name)) || this.model);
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
    const { unknownFields, ignoreCase, nullAsAbsent, fallback, content, tagAsKey } = model.options;
    return new Plan(shapeOf(model, this.types, naming, escapesKeys), this.bind, {
      owner: model.name.text,
      model,
      unknownFields,
      ignoreCase,
      nullAsAbsent,
      fallback,
      hasEnvelope: !fallback && (content !== undefined || tagAsKey === true),
      readHeader: (field, reading) => readHeader(model, field, reading),
    });
  }
}

const NO_TYPES: FieldTypes = {};
const known = /* @__PURE__ */ new WeakMap<Bind, WeakMap<FieldTypes, WeakMap<ClassModel, ClassPlans>>>();

function entryOf<K extends object, V>(map: WeakMap<K, V>, key: K, make: () => V): V {
  const value = map.get(key);
  return value ?? (map.set(key, make()).get(key) as V);
}

export function plansOf(model: ClassModel, types: FieldTypes | undefined, bind: Bind): ClassPlans {
  const byTypes = entryOf(known, bind, () => new WeakMap());
  const byModel = entryOf(byTypes, types ?? NO_TYPES, () => new WeakMap());
  return entryOf(byModel, model, () => new ClassPlans(model, types, bind));
}
