import { writeField, writeOtherKeys } from "../../binding/objects/field-writer.js";
import type { Field, Plan } from "../../binding/objects/plan.js";
import type { Writing } from "../../binding/writing.js";
import { type MarkupKept, writeKept, writesElements } from "../kept.js";
import { markupPlanOf } from "../markup-plan.js";
import { writePlaced } from "./placed-writer.js";
import { checkNillable, checkSpelling, checkText } from "./schema-checks.js";

/** Writes fields in the order that the writer wants: attributes before children. */
export function writeFields(plan: Plan, source: object, kept: MarkupKept | undefined, writing: Writing): void {
  const { out } = writing;
  const markupPlan = markupPlanOf(plan);
  if (plan.resolved.hasForm && plan.model && !out.isApi) checkSpelling(plan, source, writing);
  if (plan.resolved.hasForm && markupPlan.textField?.isOptional) checkText(plan, markupPlan.textField, source, writing);
  if ((kept?.places || markupPlan.hasShapes) && writesElements(out)) {
    writePlaced(plan, source, kept, writing);
    writeOtherKeys(plan, source, writing);
    return;
  }
  const order = markupPlan.orderFor(out.writer);
  // A null is a child, after which no scalar could be an attribute; so it waits for them.
  let nulls: Field[] | undefined;
  if (kept) writeKept(kept, true, plan, writing);
  for (let at = 0; at < order.length; at++) {
    const field = order[at] as Field;
    if (!field.isWritten) continue;
    const value = field.get(source);
    if (value === null && plan.resolved.hasForm) checkNillable(field, writing);
    if (value === null && out.writer.goesFirst?.(field.name, true)) nulls = [...(nulls ?? []), field];
    // Objects go straight to their binding, which saves a stack frame for each level of nesting.
    else if (typeof value === "object") field.binding.write(value, field.name, writing);
    else writeField(plan, field, value, writing);
  }
  if (nulls) for (const field of nulls) writeField(plan, field, null, writing);
  if (kept) writeKept(kept, false, plan, writing);
  writeOtherKeys(plan, source, writing);
}
