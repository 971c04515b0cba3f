import type { ClassModel } from "../../model/class-model.js";
import { fieldFault, isAssignable } from "../../model/fields.js";
import { bareName } from "../../model/naming.js";
import { setKey } from "../../model/plain-objects.js";
import { KforError } from "../../text/error.js";
import type { Cursor } from "../../tokens/cursor.js";
import { mismatch } from "../../tokens/scalars.js";
import { isObject } from "../../tokens/token-data.js";
import { keepWith } from "../kept.js";
import { type FieldValues, readFields } from "../objects/field-reader.js";
import type { Reading } from "../reading.js";
import { checksVersionFirst, upToDate } from "../versions/migration.js";
import type { ClassPlans } from "./plans.js";
import { resolveClass } from "./resolver.js";
import { readSelf } from "./self-writing.js";

/** Reads an instance of the `declared` class, or of a subclass. */
export function readInstance(declared: ClassPlans, start: Cursor, reading: Reading): object {
  const label = `an object of class ${declared.model.name.text}`;
  if (!isObject(start)) throw mismatch(start, label);
  const identity = reading.references?.identify(start, label, (value) => value instanceof declared.model.type);
  if (identity?.target) return identity.target;
  const model = resolveClass(declared.model, start, reading);
  const plans = declared.of(model);
  const cursor = checksVersionFirst(model) ? upToDate(model, start, reading, plans.bind) : start;
  const plan = model.streamsItself ? undefined : plans.for(reading);
  const values: FieldValues | undefined = plan && model.options.create && new Map();
  let kept = plan && values && readFields(plan, cursor, reading, values, values);
  const instance = values ? create(model, values) : ((model.options.create?.({}) as object) ?? construct(model));
  identity?.register?.(instance);
  if (!plan) readSelf(plans, instance, cursor, reading);
  else if (!values) kept = readFields(plan, cursor, reading, instance);
  if (kept) keepWith(instance, kept, model);
  if (model.hasHooks) for (const options of model.lineage) options.afterRead?.(instance);
  return instance;
}

export function construct(model: ClassModel): object {
  const type = model.type as new () => object;
  try {
    return new type();
  } catch (thrown) {
    if (type.length === 0 || !(thrown instanceof Error) || thrown instanceof RangeError) throw thrown;
    const reason = `${model.name.text}: its constructor threw without its arguments (${thrown.message}). Give the class the option \`create\`.`;
    throw new KforError("model", reason, { cause: thrown });
  }
}

/** Calls the class's `create`, and assigns the fields that it did not look at. */
function create(model: ClassModel, values: FieldValues): object {
  const fields: Record<string, unknown> = {};
  for (const [field, value] of values) setKey(fields, bareName(field.property), value);
  const taken = new Set<PropertyKey>();
  const watched = new Proxy(fields, { get: (target, key) => taken.add(key) && Reflect.get(target, key) });
  const instance = model.options.create?.(watched);
  if (!(instance instanceof model.type)) {
    throw new KforError("model", `${model.name.text}: \`create\` must return an instance of the class.`);
  }
  for (const [field, value] of values) {
    if (taken.has(bareName(field.property)) || Object.is(field.get(instance), value)) continue;
    if (!isAssignable(instance, field)) {
      const reason = "it cannot be assigned, so `create` must take it from its argument.";
      throw fieldFault(model.name.text, field.property, reason);
    }
    field.set(instance, value);
  }
  return instance;
}
