import { modelOfInstance } from "../../model/classes/class-model.js";
import { isInGroups, type NamedField } from "../../model/classes/fields.js";
import { describeType } from "../../model/types/description.js";
import { mismatch } from "../../tokens/reading/scalars.js";
import { isObject } from "../../tokens/reading/token-data.js";
import { type Binding, binding } from "../binding.js";
import { type Kept, keptWith, writesKept } from "../kept.js";
import type { Writing } from "../writing.js";
import { type FieldValues, readFields } from "./field-reader.js";
import { writeFields } from "./field-writer.js";
import type { Field, Plan } from "./plan.js";

/** What an instance keeps beside its own unknown fields. */
export interface InstanceKept extends Kept {
  /** Those of each group, by its key. */
  readonly groups?: Readonly<Record<string, Kept>>;
  /** What a fallback read, where that named no class. */
  readonly tag?: string | number;
  readonly className?: string;
}

/** A group as it was read. */
export interface GroupValues {
  readonly values: FieldValues;
  readonly kept: Kept | undefined;
}

function keptIn({ rules }: Plan, instance: object): Kept | undefined {
  return (keptWith(instance, modelOfInstance(instance)) as InstanceKept | undefined)?.groups?.[rules.key as string];
}

/** Whether a group would have anything in it, or an error for a field that it lacks. */
function hasContent(plan: Plan, instance: object, writing: Writing): boolean {
  const { groups, options } = writing;
  const counts = (field: Field): boolean =>
    field.group
      ? hasContent(field.group, instance, writing)
      : field.get(instance) !== undefined || !(field.isOptional || options.partial);
  return (
    plan.fields.some((field) => isInGroups(field.options, groups) && counts(field)) ||
    (writesKept(plan, writing) && !!keptIn(plan, instance)?.fields.length)
  );
}

/** An object in the file that stands for none in memory. */
export function groupBinding({ type }: NamedField, plan: Plan): Binding {
  return binding(describeType(type), {
    matches: () => true,
    read(cursor, reading): GroupValues {
      if (!isObject(cursor)) throw mismatch(cursor, "an object");
      const values: FieldValues = new Map();
      return { values, kept: readFields(plan, cursor, reading, values, values) };
    },
    write(instance, name, writing) {
      if (!plan.rules.isEnvelope && !hasContent(plan, instance as object, writing)) return;
      writing.out.openObject(name, undefined, false);
      writeFields(plan, instance as object, keptIn(plan, instance as object), writing);
      writing.out.closeObject();
    },
  });
}
