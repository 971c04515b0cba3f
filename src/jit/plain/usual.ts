import type { Bind, Binding } from "../../binding/binding.js";
import { plansOf } from "../../binding/classes/plans.js";
import type { Plan } from "../../binding/objects/plan.js";
import { modelOf } from "../../model/classes/class-model.js";
import type { Settings } from "../../model/classes/settings.js";
import type { Described } from "../../model/types/description.js";
import type { Limits } from "../../text/limits.js";
import { DEFAULT_LIMITS } from "../bounds.js";
import { isMadeOfFields, isUsualType } from "../usual.js";

/** Has the binding convert a value that generated code does not expect. */
export type Delegate = (binding: Binding, value: unknown, depth: number) => unknown;

/** Converts a value that stands inside `depth` others. It throws if the binding or the user's code does. */
export type Convert<H> = (value: unknown, depth: number, helper: H) => unknown;

/** What lies deeper is delegated to the binding, which finds cycles. */
export const DEEPEST = 32;

/** Thrown for a fault. The binding then starts again, and words the error. */
export const FAULT = Symbol();

/** The kind of type that `binding` is for, unless its description says more than generated code knows. */
export function usualKind({ type }: Binding): string | undefined {
  return isUsualType(type) ? type["~kfor"] : undefined;
}

export function isUsualKey(key: string, { nameLength }: Limits): boolean {
  return key[0] !== "$" && key !== "__proto__" && key.length <= nameLength;
}

/** Generated code goes through keys with `for…in`, which would show it what a program added to every object. */
export function isPolluted(): boolean {
  for (const _ in Object.prototype) return true;
  return false;
}

/** Whether each field is one key, which is matched exactly. */
export function isFlatPlan({ isFlat, resolved, fields }: Plan, limits: Limits): boolean {
  const hasUsualNames = fields.every(({ names }) => names.every((name) => isUsualKey(name, limits)));
  return isFlat && !resolved.ignoreCase && !resolved.nullAsAbsent && hasUsualNames;
}

/** The plan of a class that is nothing but its fields, its hooks and any version. */
export function versionedPlan(
  type: Described<"class">,
  settings: Settings,
  bind: Bind,
  limits: Limits,
): Plan | undefined {
  const model = modelOf(type.class);
  const isUsual =
    isMadeOfFields(model) && model.name.text.length <= limits.nameLength && model.options.discriminator === undefined;
  const plan = isUsual ? plansOf(model, type.fields, bind).for({ settings }) : undefined;
  return plan && isFlatPlan(plan, limits) ? plan : undefined;
}

/** The same for a class with no version, under the default limits. */
export function usualPlan(type: Described<"class">, settings: Settings, bind: Bind): Plan | undefined {
  return modelOf(type.class).version === undefined ? versionedPlan(type, settings, bind, DEFAULT_LIMITS) : undefined;
}
