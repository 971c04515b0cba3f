import { modelOfInstance } from "../../model/classes/class-model.js";
import { fieldFault, isAssignable } from "../../model/classes/members.js";
import type { Members } from "../../model/classes/resolved.js";
import { VERSION_FIELD } from "../../model/own-fields.js";
import { Form } from "../../model/types/traits.js";
import { KforError } from "../../text/error.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isNull } from "../../tokens/reading/token-data.js";
import { Emitter } from "../../tokens/writing/emitter.js";
import { TapeWriter } from "../../tokens/writing/tape-writer.js";
import type { Binding } from "../binding.js";
import { Assembly } from "../classes/assembly.js";
import { blankInstance, create, runAfterRead } from "../classes/building.js";
import { chooseClass, statedClass, type UnknownTags } from "../classes/choose-class.js";
import type { ClassPlans } from "../classes/plans.js";
import { bindingOf } from "../compile.js";
import { keepWith, keptWith } from "../kept.js";
import { readNull } from "../kinds/nullable.js";
import { peekField } from "../look-ahead.js";
import { type FieldValues, readFields, takesNoNull } from "../objects/field-reader.js";
import { type InstanceKept, nestedBinding } from "../objects/nested.js";
import { type Field, fieldBinding, type Plan, Property } from "../objects/plan.js";
import type { Reading } from "../reading.js";
import { runSchema } from "../schemas/run.js";
import { readVersion } from "../versions/migration.js";
import { Writing } from "../writing.js";
import { mergeKept } from "./kept.js";
import type { Patch } from "./patch.js";

/**
 * Merges the object at `cursor` into `base`, in place. If that is no instance of the class that the input names, a new one
 * is made, with the fields of the same names that `base` has. Gives `undefined`, and consumes nothing, if it cannot merge.
 */
export function patchInstance(
  declared: ClassPlans,
  base: unknown,
  cursor: Cursor,
  reading: Reading,
  patch: Patch,
): object | undefined {
  const old = base as object;
  const own = Object(base) === base ? modelOfInstance(old) : undefined;
  const isOfFamily = base instanceof declared.model.type;
  // Under `api` only the declared class's fields may be sent, unless a tag says which class it is.
  const ownPlans =
    own && (cursor.isApi && isOfFamily && !own.sharesTagWith(declared.model) ? declared : declared.of(own));
  const isInPlace = ownPlans && isOfFamily && !namesOtherClass(ownPlans, old, cursor, reading);
  const unknown: UnknownTags = {};
  const plans = isInPlace ? ownPlans : declared.of(chooseClass(declared.model, cursor, reading, unknown));
  const { model } = plans;
  if (model.streamsItself) return undefined;
  const field = cursor.isApi ? undefined : peekField(cursor, ({ name }) => name === VERSION_FIELD);
  const current = model.version ?? 1;
  const version =
    field && !model.options.fallback
      ? readVersion(model, field, reading)
      : own || reading.settings.versions === false
        ? current
        : 1;
  if (version !== current) {
    if (!isInPlace) return undefined;
    throw field?.fail(
      "version",
      `A patch to a ${model.name.text} cannot be migrated: it must have version ${current}.`,
    );
  }

  /** `from` has the fields of `base` that stand in the same object as those of `plan`. */
  const over = (plan: Plan, from: Plan | undefined): Plan =>
    planOver(plan, (field) => {
      const { resolved } = field;
      const former = isInPlace ? from?.fields[field.index] : from?.byName.get(field.name.text);
      if (field.nested) {
        const nested = over(field.nested, former?.nested);
        const mustBeRead = nested.fields.some((inner) => inner.resolved.mustBeRead);
        return { nested, binding: nestedBinding(resolved, nested), resolved: { ...resolved, mustBeRead } };
      }
      const type = plans.bind(resolved.type);
      const value = former?.nested || !former?.resolved.isRead ? undefined : former.get(old);
      const binding = removable(field, fieldBinding(patch.over(type, value), resolved));
      if (isInPlace) return { binding };
      if (value === undefined) return { binding, resolved, isOptional: field.isOptional, fallback: field.fallback };
      return { binding, fallback: () => converted(value, former as Field, field, cursor, reading) };
    });

  const plan = over(plans.for(reading), own?.streamsItself ? undefined : ownPlans?.for(reading));
  Object.assign(plan, plan.otherKeys?.patched(plan, ownPlans?.for(reading).otherKeys?.get(old), patch));
  const values: FieldValues = new Map();
  const added = readFields(plan, cursor, reading, values, values);
  const assembly = new PatchAssembly(plan, values, cursor).within(isInPlace ? patch : undefined);
  const instance = assembly.build(isInPlace ? old : blankInstance(model));
  const kept = isInPlace ? keptWith(old, model) : model.options.fallback ? { fields: [], ...unknown } : undefined;
  if (kept || added || Object.keys(assembly.nested).length > 0) {
    const before = kept ?? { fields: [] };
    keepWith(instance, mergeKept(before, added, assembly.nested), model);
    if (isInPlace) patch.undos.push(() => keepWith(old, before, model));
  }
  runAfterRead(model, instance);
  return instance;
}

/** `type`; but where `field` is optional and takes no null, null removes it. */
function removable(field: Field, type: Binding): Binding {
  const { type: description } = field.binding;
  const read: Binding["read"] = (cursor, reading) => {
    const removes =
      isNull(cursor) &&
      (takesNoNull(field) ||
        (field.isOptional && "schema" in description && runSchema(description.schema, null).issues));
    return removes ? (readNull(cursor, reading) ?? field.fallback?.()) : type.read(cursor, reading);
  };
  return { ...type, read };
}

/** The value of one class's field, as that of another class would read it. */
function converted(value: unknown, from: Field, to: Field, cursor: Cursor, reading: Reading): unknown {
  if (from.binding === to.binding) return value;
  const tape = new TapeWriter(cursor.valueStart, cursor.limits);
  bindingOf(from.resolved.type).write(
    value,
    undefined,
    new Writing(new Emitter(tape, {}), reading.settings, undefined),
  );
  return to.binding.read(cursor.fork(tape.records, cursor.path().to(to.name.text)), reading);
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

/** `plan`, with every field optional, and then with the `changes` to it. */
export function planOver(plan: Plan, changes: (field: Field) => Partial<Field> & Pick<Field, "binding">): Plan {
  const fields = plan.fields.map((field): Field => {
    const { binding, ...others } = changes(field);
    const optional = { resolved: { ...field.resolved, mustBeRead: false }, isOptional: true, fallback: undefined };
    // Here a null is never absence.
    return Object.assign(Object.create(field), optional, others, {
      binding: { ...binding, forms: binding.forms | Form.Null },
    });
  });
  const byName = new Map([...plan.byName].map(([name, { index }]) => [name, fields[index]]));
  return Object.assign(Object.create(plan), {
    fields,
    byName,
    neededCount: fields.length,
    isDirect: false,
    fitted: undefined,
  });
}

class PatchAssembly extends Assembly {
  /** Set if the instance is changed in place. */
  #patch: Patch | undefined;

  within(patch: Patch | undefined): this {
    this.#patch = patch;
    return this;
  }

  protected override current(property: Property, instance: object): unknown {
    return this.#patch && property.get(instance);
  }

  protected override fill(owner: Members, base: object | undefined, values: [Property, unknown][]): object {
    const { model, members } = owner;
    if (!base || !this.#patch)
      return super.fill(
        owner,
        base,
        values.filter(([, value]) => value !== undefined),
      );
    let changes = values;
    if (model.options.create) {
      // Its factory may check or derive what it is given, and an instance may be meant never to change.
      const all = members.filter(({ isComputed }) => !isComputed).map((member) => new Property(member));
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
