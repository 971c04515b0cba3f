import type { Cursor } from "../../tokens/cursor.js";
import { mismatch } from "../../tokens/scalars.js";
import { isObject } from "../../tokens/token-data.js";
import { keepWith } from "../kept.js";
import { type FieldValues, readFields } from "../objects/field-reader.js";
import type { InstanceKept } from "../objects/group.js";
import type { Reading } from "../reading.js";
import { checksVersionFirst, upToDate } from "../versions/migration.js";
import { Assembly } from "./assembly.js";
import { blankInstance, create, runAfterRead } from "./building.js";
import type { ClassPlans } from "./plans.js";
import { resolveClass, type UnknownTags } from "./resolver.js";
import { readSelf } from "./self-writing.js";

/** Reads an instance of the `declared` class, or of a subclass. */
export function readInstance(declared: ClassPlans, start: Cursor, reading: Reading): object {
  const label = `an object of class ${declared.model.name.text}`;
  if (!isObject(start)) throw mismatch(start, label);
  const identity = reading.references?.identify(
    start,
    label,
    (value) => value instanceof declared.model.type,
    declared.named(start.className),
  );
  if (identity?.target) return identity.target;
  const unknown: UnknownTags = {};
  const model = resolveClass(declared.model, start, reading, unknown);
  const plans = declared.of(model);
  const cursor = checksVersionFirst(model) ? upToDate(model, start, reading, plans.bind) : start;
  const plan = model.streamsItself ? undefined : plans.for(reading);
  const blank = identity?.blank?.constructor === model.type ? identity.blank : blankInstance(model);
  let instance = blank as object;
  let kept: InstanceKept | undefined;
  if (blank) identity?.register?.(blank);
  if (!plan) readSelf(plans, instance, cursor, reading);
  else if (blank && plan.isFlat) kept = readFields(plan, cursor, reading, blank);
  else {
    const values: FieldValues = new Map();
    kept = readFields(plan, cursor, reading, values, values);
    const assembly = plan.isFlat ? undefined : new Assembly(plan, values, cursor, reading);
    instance = assembly?.build(model, blank) ?? create(model, values);
    if (!blank) identity?.register?.(instance);
    if (assembly && Object.keys(assembly.groups).length > 0) kept = { fields: [], ...kept, groups: assembly.groups };
  }
  if (model.options.fallback) kept = { fields: [], ...kept, ...unknown };
  if (kept) keepWith(instance, kept, model);
  runAfterRead(model, instance);
  return instance;
}
