import type { Reason } from "../../text/error.js";
import { Kind } from "../../tokens/kind.js";
import { spellNumber } from "../../tokens/numbers.js";
import { type Kept, keptFields, writeKeptField } from "../kept.js";
import type { Writing } from "../writing.js";
import type { Field, Plan } from "./plan.js";

/** Writes the fields of `source` into the object that is open, and then those that were kept. */
export function writeFields(plan: Plan, source: object, unknown: Kept | undefined, writing: Writing): void {
  if (writing.fitter) {
    writing.fitter.writeFields(plan, source, unknown, writing);
    return;
  }
  const { fields } = plan;
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at] as Field;
    if (!field.isWritten) continue;
    const value = field.get(source);
    // Objects skip `writeField`, so that each level of nesting takes one stack frame fewer.
    if (typeof value === "object") field.binding.write(value, field.name, writing);
    else writeField(plan, field, value, writing);
  }
  if (unknown && plan.resolved.writesKept) writeKept(unknown, plan, writing);
  if (plan.otherKeys) writeOtherKeys(plan, source, writing);
}

/** Writes the entries of the flattened record of `source`, if it has one. */
export function writeOtherKeys(plan: Plan, source: object, writing: Writing): void {
  const field = plan.otherKeys;
  if (field?.isWritten) writeField(plan, field, field.get(source), writing);
}

function writeKept(kept: Kept, plan: Plan, writing: Writing): void {
  for (const field of keptFields(kept)) writeKeptField(field, writing.key(field.name as string), plan, writing);
}

export function writeField(plan: Plan, field: Field, value: unknown, writing: Writing): void {
  const { out } = writing;
  if (typeof value === "string" && field.plainKind === Kind.String) out.string(field.name, value);
  else if (typeof value === "number" && field.plainKind === Kind.Number) {
    out.number(field.name, spellNumber(value), writing.isDeclared);
  } else if (value !== undefined) field.binding.write(value, field.name, writing);
  else if (field.resolved.mustBeWritten) {
    throw out.failNext(
      field.name,
      "missing-field",
      undefinedField(plan.resolved.owner, field.property, plan.resolved.hasForm || out.isApi),
    );
  }
}

export const OPTIONAL_HINT = "If it may be absent, give it the option `optional: true`.";

/** Where a schema or an API says what is required, the class is not to be changed, so there is no hint. */
export function undefinedField(owner: string, property: string, isContract?: boolean): Reason {
  return [`${owner}.${property} is undefined.`, isContract ? "" : OPTIONAL_HINT];
}
