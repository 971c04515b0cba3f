import type { Kept } from "../binding/kept.js";
import { writeField } from "../binding/objects/field-writer.js";
import type { Field, Plan } from "../binding/objects/plan.js";
import type { Writing } from "../binding/writing.js";
import { isInGroups } from "../model/fields.js";
import { writeKept } from "./kept.js";
import { layoutOf } from "./layout.js";

/** Writes fields in the order that the writer wants: attributes before children. */
export function writeFields(plan: Plan, source: object, unknown: Kept | undefined, writing: Writing): void {
  const { out, groups } = writing;
  const kept = groups ? undefined : unknown;
  const order = layoutOf(plan).orderFor(out.writer);
  // A null is a child, after which no scalar could be an attribute; so it waits for them.
  let nulls: Field[] | undefined;
  if (kept) writeKept(kept, true, plan, writing);
  for (let at = 0; at < order.length; at++) {
    const field = order[at] as Field;
    if (groups && !isInGroups(field.options, groups)) continue;
    const value = field.get(source);
    if (value === null && out.writer.goesFirst?.(field.name, true)) nulls = [...(nulls ?? []), field];
    else writeField(plan, field, value, writing);
  }
  if (nulls) for (const field of nulls) writeField(plan, field, null, writing);
  if (kept) writeKept(kept, false, plan, writing);
}
