import { fieldFault, isAssignable } from "../../model/classes/members.js";
import type { Members } from "../../model/classes/resolved.js";
import { VERSION_FIELD } from "../../model/own-fields.js";
import { Form } from "../../model/types/traits.js";
import { KforError } from "../../text/error.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isNull } from "../../tokens/reading/token-data.js";
import type { Bind, Binding } from "../binding.js";
import { Assembly } from "../classes/assembly.js";
import { create, runAfterRead } from "../classes/building.js";
import { statedClass, type UnknownTags } from "../classes/choose-class.js";
import type { ClassPlans } from "../classes/plans.js";
import { keepWith, keptWith } from "../kept.js";
import { readNull } from "../kinds/nullable.js";
import { peekField } from "../look-ahead.js";
import { type FieldValues, readFields, takesNoNull } from "../objects/field-reader.js";
import { type InstanceKept, nestedBinding } from "../objects/nested.js";
import { type Field, fieldBinding, type Plan, Property } from "../objects/plan.js";
import type { Reading } from "../reading.js";
import { readVersion } from "../versions/migration.js";
import { mergeKept } from "./kept.js";
import type { Patch } from "./patch.js";

/** Merges the object at `cursor` into `base`. Gives `undefined`, and consumes nothing, if it is of another class. */
export function patchInstance(
  plans: ClassPlans,
  base: object,
  cursor: Cursor,
  reading: Reading,
  patch: Patch,
): object | undefined {
  const { model } = plans;
  if (model.streamsItself || namesOtherClass(plans, base, cursor, reading)) return undefined;
  const version = peekField(cursor, ({ name }) => name === VERSION_FIELD);
  if (version && readVersion(model, version, reading) !== (model.version ?? 1)) {
    throw version.fail(
      "version",
      `A patch to a ${model.name.text} cannot be migrated: it must have version ${model.version}.`,
    );
  }
  const plan = planOver(plans.for(reading), base, plans.bind, patch);
  const values: FieldValues = new Map();
  const added = readFields(plan, cursor, reading, values, values);
  const assembly = new PatchAssembly(plan, values, cursor).within(patch);
  const instance = assembly.build(base);
  const kept = keptWith(base, model);
  if (kept || added || Object.keys(assembly.nested).length > 0) {
    const before = kept ?? { fields: [] };
    keepWith(instance, mergeKept(before, added, assembly.nested), model);
    patch.undos.push(() => keepWith(base, before, model));
  }
  runAfterRead(model, instance);
  return instance;
}

/** `type`; with `isRemovable`, null reads as `undefined`. */
export function removable(type: Binding, isRemovable: boolean): Binding {
  const read: Binding["read"] = (cursor, reading) =>
    isNull(cursor) ? (readNull(cursor, reading) ?? undefined) : type.read(cursor, reading);
  return isRemovable ? { ...type, read } : type;
}

/** To a fallback, any tag but the one that it read names another class. */
function namesOtherClass(plans: ClassPlans, base: object, cursor: Cursor, reading: Reading): boolean {
  const { model } = plans;
  const stated: UnknownTags = {};
  try {
    if ((statedClass(model, cursor, reading, stated) ?? model) !== model) return true;
    if (!model.options.fallback) return false;
    const kept: InstanceKept | undefined = keptWith(base, model);
    const tagField = plans.for(reading).byName.get(model.options.discriminator as string);
    const tag = tagField ? tagField.get(base) : kept?.tag;
    // A form or XML gives a numeric tag as text.
    return `${stated.tag ?? tag}` !== `${tag}` || (stated.className ?? kept?.className) !== kept?.className;
  } catch (thrown) {
    if (thrown instanceof KforError && thrown.code === "class-mismatch") return true;
    throw thrown;
  }
}

/** `plan`, with every field optional and read over the value that it has in `base`. */
function planOver(plan: Plan, base: object, bind: Bind, patch: Patch): Plan {
  const fields = plan.fields.map((field): Field => {
    const { resolved } = field;
    const nested = field.nested && planOver(field.nested, base, bind, patch);
    const bare = nested
      ? nestedBinding(resolved, nested)
      : patch.over(bind(resolved.type), !resolved.isRead || field.get(base));
    const binding = removable(fieldBinding(bare, resolved), !nested && takesNoNull(field));
    // Here a null is never absence.
    const forms = binding.forms | Form.Null;
    return Object.assign(Object.create(field), {
      binding: { ...binding, forms },
      nested,
      resolved: { ...resolved, mustBeRead: false },
      isOptional: true,
      fallback: undefined,
    });
  });
  const byName = new Map([...plan.byName].map(([name, { index }]) => [name, fields[index]]));
  return Object.assign(Object.create(plan), { fields, byName, fitted: undefined });
}

class PatchAssembly extends Assembly {
  #patch!: Patch;

  within(patch: Patch): this {
    this.#patch = patch;
    return this;
  }

  protected override current(property: Property, instance: object): unknown {
    return property.get(instance);
  }

  protected override fill(
    { model, members }: Members,
    base: object | undefined,
    values: [Property, unknown][],
  ): object {
    if (!base) return create(model, values);
    let changes = values;
    if (model.options.create) {
      // Its factory may check or derive what it is given, and an instance may be meant never to change.
      const all = members.filter(({ isRead, isWritten }) => isRead || !isWritten).map((member) => new Property(member));
      const merged = all.map(
        (field): [Property, unknown] =>
          values.find(([{ property }]) => property === field.property) ?? [field, field.get(base)],
      );
      const made = create(
        model,
        merged.filter(([, value]) => value !== undefined),
      );
      if (base !== this.#patch.root) return made;
      changes = values.map(([field]) => [field, field.get(made)]);
    }
    const own = { ...base };
    const before = changes.map(([field]): [Property, unknown] => [field, field.get(base)]);
    this.#patch.undos.push(() => {
      for (const [field, value] of before) if (!Object.is(field.get(base), value)) field.set(base, value);
      // A hook may have changed more.
      for (const key of Object.keys(base)) if (!Object.hasOwn(own, key)) Reflect.deleteProperty(base, key);
      for (const [key, value] of Object.entries(own))
        if (!Object.is(Reflect.get(base, key), value)) Reflect.set(base, key, value);
    });
    for (const [field, value] of changes) {
      if (!isAssignable(base, field))
        throw fieldFault(model.name.text, field.property, "it cannot be assigned, so `into` cannot change it.");
      field.set(base, value);
      if (value === undefined && "value" in (Object.getOwnPropertyDescriptor(base, field.property) ?? {}))
        Reflect.deleteProperty(base, field.property);
    }
    return base;
  }
}
