import { resolveObject } from "../../model/classes/resolve.js";
import { isPlainObject } from "../../model/plain-objects.js";
import type { Described } from "../../model/types/description.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import { mismatch } from "../../tokens/reading/scalars.js";
import { isObject } from "../../tokens/reading/token-data.js";
import { type Bind, type Binding, binding } from "../binding.js";
import { keepWith, keptWith } from "../kept.js";
import { readFields } from "../objects/field-reader.js";
import { writeFields } from "../objects/field-writer.js";
import { Plan, type PlanFor, planCache } from "../objects/plan.js";
import { MISPLACED } from "./carry.js";

/** Each is made at first use, since a shape may hold itself. */
export function objectPlans(type: Described<"object">, bind: Bind): PlanFor {
  return planCache((settings) => new Plan(resolveObject(type, settings), bind, type.rest));
}

/** A schema's object. */
export function objectBinding(type: Described<"object">, bind: Bind, planFor = objectPlans(type, bind)): Binding {
  const properties = new Set(type.fields.map((field) => field.property));
  return binding(type, {
    matches: isPlainObject,
    read(cursor, reading) {
      if (!isObject(cursor)) throw mismatch(cursor, "an object");
      const object: Record<string, unknown> = {};
      // Where a class name is spelt as a field, it is one more key for the schema to take or refuse.
      const isKey = type.rest && (cursor.isInMemory || "hasTypeField" in cursor.source);
      const takesName = properties.has(TYPE_FIELD) || isKey || (type.takesClassName && !reading.fitterOf(cursor));
      if (cursor.className !== undefined && takesName) object.$type = cursor.className;
      const kept = readFields(planFor(reading), cursor, reading, object);
      if (kept) keepWith(object, kept);
      return object;
    },
    write(value, name, writing) {
      const object = value as Record<string, unknown>;
      const plan = planFor(writing);
      const { rest } = plan;
      const kept = keptWith(object);
      if (kept === MISPLACED && !writing.observer) {
        const reason = "The schema may have moved this record, so its unknown fields cannot be kept with it.";
        throw writing.out.failNext(name, "unserializable", reason);
      }
      writing.enter(object, name);
      writing.out.openObject(name, undefined, false);
      writeFields(plan, object, kept, writing);
      for (const key of rest ? Object.keys(object) : []) {
        if (!properties.has(key) && object[key] !== undefined) rest?.write(object[key], writing.key(key), writing);
      }
      writing.out.closeObject();
      writing.leave();
    },
  });
}
