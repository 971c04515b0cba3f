import { KforError, quote } from "../../text/error.js";
import { Kind } from "../../tokens/kind.js";
import { type Name, nameOf } from "../../tokens/name.js";
import { spellNumber } from "../../tokens/numbers.js";
import { ObjectSerializer, type SerializingStreamer } from "../../tokens/object-serializer.js";
import { valueWriter } from "../values.js";
import type { Writing } from "../writing.js";
import { type ClassModel, VERSION_FIELD } from "./class-model.js";
import { type ClassPlans, plansOf } from "./class-plans.js";
import { type Kept, keptFieldsOf, writeKept } from "./kept-fields.js";
import type { Field, Plan } from "./plan.js";

/** Writes an instance of exactly `model`'s class. `isNeeded` says that a reader could not know that class. */
export function writeInstance(
  model: ClassModel,
  instance: object,
  name: Name | undefined,
  writing: Writing,
  isNeeded: boolean,
  plans?: ClassPlans,
): void {
  const { references, out } = writing;
  if (references?.refersTo(instance, name)) return;
  writing.enter(instance, name, true);
  if (model.hasHooks) runBeforeWrite(model, instance, name, writing);
  const unbuilt = model.options.create && !model.streamsItself ? references?.unbuilt.add(instance) : undefined;
  const { isDeclared } = writing;
  // A later version's migration reads this data with no types at hand.
  if (model.version !== undefined && out.writer.writesUntypedText) writing.isDeclared = false;
  if (model.streamsItself) writeSelf(model, instance, name, writing, isNeeded);
  else {
    const plan = (plans ?? plansOf(model)).for(writing);
    const { discriminator } = model.options;
    const tagField = discriminator === undefined ? undefined : plan.byName.get(discriminator);
    if (tagField && tagField.get(instance) !== model.name.text) {
      const reason = `The field ${discriminator} is the discriminator, so it must hold the class's name, ${quote(model.name.text)}.`;
      throw out.failNext(name, "class-mismatch", reason);
    }
    out.openObject(name, model.name, isNeeded);
    writeHeader(model, instance, writing, tagField === undefined);
    writeFieldsAndKept(plan, instance, keptFieldsOf(instance, model), writing);
    out.closeObject();
  }
  writing.isDeclared = isDeclared;
  unbuilt?.delete(instance);
  writing.leave();
}

function runBeforeWrite(model: ClassModel, instance: object, name: Name | undefined, { out }: Writing): void {
  try {
    for (const options of model.lineage) options.beforeWrite?.(instance);
  } catch (thrown) {
    throw out.explain(thrown, out.nextPath(name?.text));
  }
}

function writeHeader(model: ClassModel, instance: object, writing: Writing, writesTag: boolean): void {
  const { version, options } = model;
  if (version !== undefined) writing.out.number(nameOf(VERSION_FIELD), `${version}`, true);
  writing.references?.identify(instance);
  if (options.discriminator !== undefined && writesTag) {
    writing.out.string(nameOf(options.discriminator), model.name.text);
  }
}

export function writeFieldsAndKept(plan: Plan, source: object, kept: Kept | undefined, writing: Writing): void {
  // Unknown fields are in no group, and may be anything.
  const writesKept = kept !== undefined && !writing.groups;
  if (writesKept) writeKept(kept, true, plan, writing);
  writeFields(plan, source, writing);
  if (writesKept) writeKept(kept, false, plan, writing);
}

function writeFields(plan: Plan, source: object, writing: Writing): void {
  const { out, groups } = writing;
  const order = plan.orderFor(out.writer);
  // In XML a null is a child, after which no scalar could be an attribute; so it waits for them.
  let nulls: Field[] | undefined;
  for (let at = 0; at < order.length; at++) {
    const field = order[at] as Field;
    if (groups && !field.isIn(groups)) continue;
    const value = field.get(source);
    if (typeof value === "string" && field.plainKind === Kind.String) out.string(field.name, value);
    else if (typeof value === "number" && field.plainKind === Kind.Number) {
      out.number(field.name, spellNumber(value), writing.isDeclared);
    } else if (value === undefined) {
      if (field.isOptional || plan.isLenient) continue;
      const reason = `${plan.owner}.${field.property} is undefined. If it may be, give it the option \`optional: true\`.`;
      throw out.failNext(field.name, "missing-field", reason);
    } else if (value === null && order !== plan.fields && out.writer.goesFirst?.(field.name, true)) {
      nulls = [...(nulls ?? []), field];
    } else field.binding.write(value, field.name, writing);
  }
  if (nulls) for (const field of nulls) field.binding.write(null, field.name, writing);
}

function writeSelf(
  model: ClassModel,
  instance: object,
  name: Name | undefined,
  writing: Writing,
  isNeeded: boolean,
): void {
  const { out } = writing;
  const { frame } = out;
  const { count } = frame;
  const streamer = instance as Partial<SerializingStreamer>;
  if (typeof streamer.serialize !== "function") {
    throw new KforError(
      "model",
      `${model.name.text} has deserialize but no serialize, so it cannot be written. Add one.`,
    );
  }
  let hasOpened = false;
  const openSelf = (member: Name | undefined, className: string | undefined): void => {
    hasOpened = true;
    const written = className ?? (isNeeded ? model.declaration.name : undefined);
    if (model.declaration.name !== undefined && written !== undefined && !model.answersTo(written)) {
      throw out.failNext(
        member,
        "class-mismatch",
        `${model.name.text}.serialize writes the class name ${quote(written)}, not its own.`,
      );
    }
    out.openObject(member, written === undefined ? undefined : nameOf(written), isNeeded);
    writeHeader(model, instance, writing, true);
  };
  // Frames are reused, so this one will say whether what is written is an object.
  if (frame.child) frame.child.isObject = false;
  streamer.serialize(new ObjectSerializer(out, { ...valueWriter(writing), openSelf }, undefined, name));
  if (out.frame !== frame) {
    throw out.fail("misuse", `${model.name.text}.serialize left an object or a collection open.`);
  }
  if (frame.count !== count + 1) {
    throw out.failNext(
      name,
      "misuse",
      `${model.name.text}.serialize must write one value, but wrote ${frame.count - count}.`,
    );
  }
  if (hasOpened || !("deserialize" in instance)) return;
  const needsHeader = model.version ?? model.options.discriminator ?? (isNeeded ? model.declaration.name : undefined);
  if (needsHeader !== undefined || !frame.child?.isObject) {
    const reason = `${model.name.text}.serialize must start with object("${model.name.text}"), or it could not be read back. To store it as another type, use a converter.`;
    throw out.fail("unserializable", reason);
  }
}
