import type { ClassModel } from "../../model/classes/class-model.js";
import { fieldFault, isAssignable } from "../../model/classes/members.js";
import { bareName } from "../../model/classes/naming.js";
import { setKey } from "../../model/plain-objects.js";
import { KforError } from "../../text/error.js";
import type { Property } from "../objects/plan.js";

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

/** An instance with nothing read into it yet; `undefined` if the class is made from its fields. */
export function blankInstance(model: ClassModel): object | undefined {
  if (!model.options.create) return construct(model);
  return model.streamsItself ? (model.options.create({}) as object) : undefined;
}

export function runAfterRead(model: ClassModel, instance: object): void {
  if (model.hasHooks) for (const options of model.lineage) options.afterRead?.(instance);
}

/** Calls the class's `create`, and assigns the fields that it did not look at. */
export function create(model: ClassModel, values: Iterable<[Property, unknown]>): object {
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
