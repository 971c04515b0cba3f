import { modelOfInstance } from "../../model/classes/class-model.js";
import type { ResolvedField } from "../../model/classes/resolved.js";
import type { Tag } from "../../model/options/types.js";
import { describeType } from "../../model/types/description.js";
import { mismatch } from "../../tokens/reading/scalars.js";
import { isObject } from "../../tokens/reading/token-data.js";
import { type Binding, binding } from "../binding.js";
import { type Kept, keptFields, keptWith } from "../kept.js";
import { type FieldValues, readFields } from "./field-reader.js";
import { writeFields } from "./field-writer.js";
import type { Field, Plan } from "./plan.js";

/** What an instance keeps beside its own unknown fields. */
export interface InstanceKept extends Kept {
  /** Those of each nested object, by its id. */
  readonly nested?: Readonly<Record<string, Kept>>;
  /** What a fallback read, where that named no class. */
  readonly tag?: Tag;
  readonly className?: string;
}

/** A nested object as it was read. */
export interface NestedValues {
  readonly values: FieldValues;
  readonly kept: Kept | undefined;
}

function keptIn({ resolved }: Plan, instance: object): Kept | undefined {
  return (keptWith(instance, modelOfInstance(instance)) as InstanceKept | undefined)?.nested?.[resolved.id as string];
}

/** Whether a nested object would have anything in it. */
function hasContent(plan: Plan, instance: object): boolean {
  const counts = (field: Field): boolean =>
    field.isWritten && (field.nested ? hasContent(field.nested, instance) : field.get(instance) !== undefined);
  return plan.fields.some(counts) || (plan.resolved.writesKept && keptFields(keptIn(plan, instance)).length > 0);
}

/** An object in the file that stands for none in memory. */
export function nestedBinding({ type, mustBeWritten }: ResolvedField, plan: Plan): Binding {
  return binding(describeType(type), {
    matches: () => true,
    read(cursor, reading): NestedValues {
      if (!isObject(cursor)) throw mismatch(cursor, "an object");
      const values: FieldValues = new Map();
      return { values, kept: readFields(plan, cursor, reading, values, values) };
    },
    write(instance, name, writing) {
      if (!mustBeWritten && !plan.resolved.isEnvelope && !hasContent(plan, instance as object)) return;
      writing.out.openObject(name, undefined, false);
      writeFields(plan, instance as object, keptIn(plan, instance as object), writing);
      writing.out.closeObject();
    },
  });
}
