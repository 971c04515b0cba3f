import type { ClassModel } from "../../model/class-model.js";
import { quote } from "../../text/error.js";
import type { Name } from "../../tokens/name.js";
import { keptWith } from "../kept.js";
import { writeFields } from "../objects/field-writer.js";
import type { Writing } from "../writing.js";
import { writeHeader } from "./header.js";
import type { ClassPlans } from "./plans.js";
import { writeSelf } from "./self-writing.js";

/** Writes an instance of exactly the class of `plans`. `isNeeded` says that a reader could not know that class. */
export function writeInstance(
  plans: ClassPlans,
  instance: object,
  name: Name | undefined,
  writing: Writing,
  isNeeded: boolean,
): void {
  const { model } = plans;
  const { references, out } = writing;
  if (references?.refersTo(instance, name)) return;
  writing.enter(instance, name, true);
  if (model.hasHooks && !writing.observer?.isSnapshot) runBeforeWrite(model, instance, name, writing);
  const unbuilt = model.options.create && !model.streamsItself ? references?.unbuilt.add(instance) : undefined;
  const { isDeclared } = writing;
  // A later version's migration reads this data with no types at hand.
  if (model.version !== undefined && out.writer.writesUntypedText) writing.isDeclared = false;
  if (model.streamsItself) writeSelf(plans, instance, name, writing, isNeeded);
  else {
    const plan = plans.for(writing);
    const { discriminator } = model.options;
    const tagField = discriminator === undefined ? undefined : plan.byName.get(discriminator);
    if (tagField && tagField.get(instance) !== model.name.text) {
      const reason = `The field ${discriminator} is the discriminator, so it must hold the class's name, ${quote(model.name.text)}.`;
      throw out.failNext(name, "class-mismatch", reason);
    }
    out.openObject(name, model.name, isNeeded);
    writeHeader(model, instance, writing, tagField === undefined);
    writeFields(plan, instance, keptWith(instance, model), writing);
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
