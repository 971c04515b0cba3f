import type { Members } from "../../model/classes/resolved.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { mismatch } from "../../tokens/reading/scalars.js";
import { isObject } from "../../tokens/reading/token-data.js";
import { declaredAs } from "../expected.js";
import { keepWith } from "../kept.js";
import { type FieldValues, readFields } from "../objects/field-reader.js";
import type { InstanceKept } from "../objects/nested.js";
import type { Plan } from "../objects/plan.js";
import type { Reading } from "../reading.js";
import type { Identity } from "../references/reader.js";
import { type Check, checkAt } from "../schemas/validation.js";
import { checksVersionFirst, upToDate } from "../versions/migration.js";
import { Assembly } from "./assembly.js";
import { blankInstance, create, runAfterRead } from "./building.js";
import { chooseClass, type UnknownTags } from "./choose-class.js";
import type { ClassPlans } from "./plans.js";
import { checkInstance } from "./rules.js";
import { readSelf } from "./self-writing.js";

/** An object whose class is known, and whose fields come next. */
interface Opened {
  readonly plans: ClassPlans;
  /** `undefined` for a class that reads itself. */
  readonly plan: Plan | undefined;
  readonly cursor: Cursor;
  /** The instance, unless it is made from its fields. */
  readonly blank: object | undefined;
  /** Where its fields wait, unless they go straight to the instance. */
  readonly values: FieldValues | undefined;
  readonly identity: Identity | undefined;
  readonly unknown: UnknownTags;
  /** For a class that has rules. */
  readonly check: Check | undefined;
}

/** Reads an instance of the `declared` class, or of a subclass. Recursion repeats this frame, so it is kept small. */
export function readInstance(declared: ClassPlans, start: Cursor, reading: Reading): object {
  const identity = identify(declared, start, reading);
  if (identity?.target) return identity.target;
  const opened = open(declared, start, reading, identity);
  const target = opened.values ?? (opened.blank as object);
  let kept: InstanceKept | undefined;
  if (!opened.plan) readSelf(opened.plans, target, opened.cursor, reading);
  else kept = (reading.fitter?.readFields ?? readFields)(opened.plan, opened.cursor, reading, target, opened.values);
  return finish(opened, kept);
}

function identify(declared: ClassPlans, start: Cursor, reading: Reading): Identity | undefined {
  const { name, type } = declared.model;
  const label = `an object of class ${name.text}`;
  if (!isObject(start)) throw mismatch(start, start.isApi ? "an object" : label, declaredAs(start, name.text));
  return reading.references?.identify(start, label, (value) => value instanceof type, declared.named(start.className));
}

function open(declared: ClassPlans, start: Cursor, reading: Reading, identity: Identity | undefined): Opened {
  const unknown: UnknownTags = {};
  const model = chooseClass(declared.model, start, reading, unknown);
  const plans = declared.of(model);
  const check = model.rules.length > 0 ? checkAt(start, reading) : undefined;
  const cursor = checksVersionFirst(model) && !start.isApi ? upToDate(model, start, reading, plans.bind) : start;
  const plan = model.streamsItself ? undefined : plans.for(reading);
  const blank = identity?.blank?.constructor === model.type ? identity.blank : blankInstance(model);
  if (blank) identity?.register?.(blank);
  const values = plan && !(blank && plan.isFlat) ? new Map() : undefined;
  return { plans, plan, cursor, blank, values, identity, unknown, check };
}

function finish(
  { plans: { model }, plan, cursor, blank, values, identity, unknown, check }: Opened,
  own: InstanceKept | undefined,
): object {
  const assembly = plan && values && !plan.isFlat ? new Assembly(plan, values, cursor, check) : undefined;
  const instance = assembly?.build(blank) ?? blank ?? create(model, values as FieldValues);
  if (check && !assembly) checkInstance((plan?.resolved ?? { model, members: [] }) as Members, instance, check);
  if (!blank) identity?.register?.(instance);
  let kept = own;
  if (assembly && Object.keys(assembly.nested).length > 0) kept = { fields: [], ...kept, nested: assembly.nested };
  if (model.options.fallback || unknown.tag !== undefined) kept = { fields: [], ...kept, ...unknown };
  if (kept) keepWith(instance, kept, model);
  runAfterRead(model, instance);
  return instance;
}
