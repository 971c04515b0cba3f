import type { ClassModel } from "../../model/classes/class-model.js";
import type { Member, Members, ResolvedClass } from "../../model/classes/resolved.js";
import { quote } from "../../text/error.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { ownerAt } from "../expected.js";
import type { Kept } from "../kept.js";
import type { FieldValues } from "../objects/field-reader.js";
import type { NestedValues } from "../objects/nested.js";
import { type Field, type Plan, Property } from "../objects/plan.js";
import { type Check, checkAt } from "../schemas/validation.js";
import { blankInstance, create, runAfterRead } from "./building.js";
import { checkInstance } from "./rules.js";

/** Puts an instance together from the fields that were read, which may stand in nested objects or be a flattened class's. */
export class Assembly {
  /** The unknown fields of each nested object. */
  readonly nested: Record<string, Kept> = {};
  readonly #plan: Plan;
  readonly #fields = new Map<Member | undefined, Field>();
  /** What was read for each member. A flattened one is here if any of its own is. */
  readonly #values = new Map<Member, unknown>();
  readonly #cursor: Cursor;
  readonly #check: Check;

  constructor(plan: Plan, values: FieldValues, cursor: Cursor, check = checkAt(cursor)) {
    this.#check = check;
    this.#plan = plan;
    this.#cursor = cursor;
    this.#collect(plan, values);
  }

  /** Gives `instance` its values; with none, makes one of them. `inner` is for an instance that is flattened. */
  build(instance: object | undefined, inner?: Members): object {
    const owner = inner ?? (this.#plan.resolved as ResolvedClass);
    const values: [Property, unknown][] = [];
    for (const member of owner.members) {
      if (!member.isRead) continue;
      const { flattened, mustBeRead } = member;
      const isGiven = this.#values.has(member);
      const property = new Property(member);
      const current = instance && this.current(property, instance);
      if (flattened) {
        if (!isGiven && (!mustBeRead || current)) continue;
        const made = this.build((current as object | undefined) ?? blankInstance(flattened.model), flattened);
        runAfterRead(flattened.model, made);
        values.push([property, made]);
      } else if (isGiven) values.push([property, this.#values.get(member)]);
      else if (inner && mustBeRead && current === undefined)
        throw this.#missing(owner.model, this.#fields.get(member) as Field);
    }
    const built = this.fill(owner, instance, values);
    checkInstance(owner, built, this.#check, (this.#plan.resolved as ResolvedClass).header.envelope);
    return built;
  }

  /** The value that a field has before it is read, if that is to stay. */
  protected current(_property: Property, _instance: object): unknown {
    return undefined;
  }

  protected fill({ model }: Members, instance: object | undefined, values: [Property, unknown][]): object {
    if (instance) for (const [property, value] of values) property.set(instance, value);
    return instance ?? create(model, values);
  }

  #collect(plan: Plan, values: FieldValues | undefined): void {
    for (const field of plan.fields.concat(plan.otherKeys ?? [])) {
      const { route } = field.resolved;
      const read = values?.get(field);
      if (field.nested) {
        const { values: inner, kept } = (read ?? {}) as Partial<NestedValues>;
        if (kept) this.nested[field.nested.resolved.id as string] = kept;
        this.#collect(field.nested, inner);
      } else {
        this.#fields.set(route.at(-1), field);
        if (values?.has(field)) for (const member of route) this.#values.set(member, read);
      }
    }
  }

  /** The fields of an optional flattened class may all be absent, but not only some. */
  #missing(model: ClassModel, { name }: Field): Error {
    const reason = `${ownerAt(this.#cursor, model.name.text)} needs the field ${quote(name.text)}, which is missing.`;
    return this.#cursor.fail("missing-field", reason, this.#cursor.path().to(name.text));
  }
}
