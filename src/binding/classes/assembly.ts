import type { ClassModel } from "../../model/classes/class-model.js";
import { flattenedModel } from "../../model/classes/class-shape.js";
import { isInGroups } from "../../model/classes/fields.js";
import { quote } from "../../text/error.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import type { Kept } from "../kept.js";
import type { FieldValues } from "../objects/field-reader.js";
import type { GroupValues } from "../objects/nested.js";
import { type Field, type Plan, Property } from "../objects/plan.js";
import type { Reading } from "../reading.js";
import { blankInstance, create, runAfterRead } from "./building.js";

/** Puts an instance together from the fields that were read, which may stand in groups or be a flattened class's. */
export class Assembly {
  /** The unknown fields of each group. */
  readonly groups: Record<string, Kept> = {};
  readonly #leaves: Field[] = [];
  readonly #values: FieldValues = new Map();
  readonly #cursor: Cursor;
  readonly #reading: Reading;

  constructor(plan: Plan, values: FieldValues, cursor: Cursor, reading: Reading) {
    this.#cursor = cursor;
    this.#reading = reading;
    this.#ungroup(plan, values);
  }

  /** Gives `instance` its values; with none, makes one of them. `leaves` are those that lie `depth` classes further in. */
  build(model: ClassModel, instance: object | undefined, leaves = this.#leaves, depth = 0): object {
    const values: [Property, unknown][] = [];
    for (const declared of model.fields) {
      const { options } = declared;
      if (options.computed || !isInGroups(options, this.#reading.groups)) continue;
      // A subclass and its parent may each have a private field of one name.
      const own = leaves.filter(({ declared: leaf }) => {
        const link = leaf.via?.[depth] ?? leaf;
        return link.property === declared.property && link.access === declared.access;
      });
      const given = own.find((leaf) => this.#values.has(leaf));
      const property = new Property(declared);
      const inner = own[0]?.declared.via?.[depth] && flattenedModel(own[0].declared.via[depth]);
      const current = instance && this.current(property, instance);
      if (inner && (given || !(options.optional || current))) {
        const flattened = this.build(inner, (current as object | undefined) ?? blankInstance(inner), own, depth + 1);
        runAfterRead(inner, flattened);
        values.push([property, flattened]);
      } else if (given) values.push([property, this.#values.get(given)]);
      else if (own[0] && depth > 0 && !options.optional && current === undefined) throw this.#missing(model, own[0]);
    }
    return this.fill(model, instance, values);
  }

  /** The value that a field has before it is read, if that is to stay. */
  protected current(_property: Property, _instance: object): unknown {
    return undefined;
  }

  protected fill(model: ClassModel, instance: object | undefined, values: [Property, unknown][]): object {
    if (instance) for (const [property, value] of values) property.set(instance, value);
    return instance ?? create(model, values);
  }

  #ungroup(plan: Plan, values: FieldValues | undefined): void {
    for (const field of plan.fields) {
      const read = values?.get(field);
      if (field.group) {
        const { values: inner, kept } = (read ?? {}) as Partial<GroupValues>;
        if (kept) this.groups[field.group.rules.key as string] = kept;
        this.#ungroup(field.group, inner);
      } else {
        this.#leaves.push(field);
        if (values?.has(field)) this.#values.set(field, read);
      }
    }
  }

  /** The fields of an optional flattened class may all be absent, but not only some. */
  #missing(model: ClassModel, { name }: Field): Error {
    const reason = `${model.name.text} needs the field ${quote(name.text)}, which is missing.`;
    return this.#cursor.fail("missing-field", reason, this.#cursor.path().to(name.text));
  }
}
