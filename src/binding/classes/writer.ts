import type { ClassModel } from "../../model/classes/class-model.js";
import type { Members, ResolvedClass } from "../../model/classes/resolved.js";
import { type Name, nameOf } from "../../tokens/name.js";
import { wrongValue } from "../binding.js";
import { keptWith } from "../kept.js";
import { undefinedField, writeFields } from "../objects/field-writer.js";
import type { InstanceKept } from "../objects/nested.js";
import { Property } from "../objects/plan.js";
import type { Writing } from "../writing.js";
import { classToWrite } from "./api.js";
import { writeHeader } from "./header.js";
import type { ClassPlans } from "./plans.js";
import { checkWritten } from "./rules.js";
import { writeSelf } from "./self-writing.js";

/** Writes an instance of exactly the class of `plans`. `needsName` says that a reader could not know that class. */
export function writeInstance(
  plans: ClassPlans,
  instance: object,
  name: Name | undefined,
  writing: Writing,
  needsName: boolean,
  isUndeclared = false,
): void {
  if (writing.references?.refersTo(instance, name, plans, isUndeclared)) return;
  const { isDeclared } = writing;
  const isNeeded = begin(plans.model, instance, name, writing) || needsName;
  if (plans.model.streamsItself) writeSelf(plans, instance, name, writing, isNeeded);
  else {
    const kept = open(plans, instance, name, writing, isNeeded);
    (writing.fitter?.writeFields ?? writeFields)(plans.for(writing), instance, kept, writing);
    writing.out.closeObject();
  }
  writing.isDeclared = isDeclared;
  writing.references?.unbuilt.delete(instance);
  writing.leave();
}

// These two are apart so that the frame above, which recursion repeats, stays small.

/** Readies an instance for writing, and says whether references need its class's name. */
function begin(model: ClassModel, instance: object, name: Name | undefined, writing: Writing): boolean {
  const { references } = writing;
  writing.enter(instance, name, true);
  if (model.hasHooks) runBeforeWrite(model, instance, name, writing);
  if (model.options.create && !model.streamsItself) references?.unbuilt.add(instance);
  // A later version's migration reads this data with no types at hand.
  const isVersioned = model.version !== undefined && writing.settings.versions !== false;
  if (isVersioned && writing.out.writer.writesUntypedText) writing.isDeclared = false;
  return references?.needsName(instance) === true;
}

/** Opens the object and writes its header. Gives what the instance has kept. */
function open(
  plans: ClassPlans,
  instance: object,
  name: Name | undefined,
  writing: Writing,
  isNeeded: boolean,
): InstanceKept | undefined {
  const { model } = plans;
  const plan = plans.for(writing);
  const kept: InstanceKept | undefined = keptWith(instance, model);
  const resolved = plan.resolved as ResolvedClass;
  if (!plan.isFlat) prepareFlattened(resolved, instance, name, writing);
  checkWritten(resolved, instance, name, writing);
  const { discriminator } = resolved.header;
  const tagField = discriminator === undefined ? undefined : plan.byName.get(discriminator);
  const isTagWritten = tagField?.isWritten === true;
  if (isTagWritten) checkTag(model, tagField.get(instance), name, writing);
  writing.out.hasForm ||= resolved.hasForm;
  const className = kept?.className === undefined ? model.name : nameOf(kept.className);
  writing.out.openObject(
    name,
    writing.fitter?.classNameFor(className, model, kept, instance, writing) ?? className,
    isNeeded,
  );
  writeHeader(resolved.header, instance, writing, isTagWritten ? undefined : (kept?.tag ?? model.tag));
  return kept;
}

function runBeforeWrite(model: ClassModel, instance: object, name: Name | undefined, { out, observer }: Writing): void {
  // Under `api`, the object may be of another class, for which the hook was not written.
  if (observer?.isSnapshot || !(instance instanceof model.type)) return;
  try {
    for (const options of model.lineage) options.beforeWrite?.(instance);
  } catch (thrown) {
    throw out.explain(thrown, out.nextPath(name?.text));
  }
}

/** A declared field that is the discriminator must lead a reader back to this class. */
function checkTag(model: ClassModel, value: unknown, name: Name | undefined, { out }: Writing): void {
  const { discriminator, fallback } = model.options;
  if (value === undefined ? model.options.default : model.answersTo(value as string, true)) return;
  if (fallback && !model.relatives().some((other) => other.findInFamily(value as string, true))) return;
  const wanted = fallback
    ? "a tag that no other class has"
    : `the class's ${model.options.tag === undefined ? "name" : "tag"}, ${JSON.stringify(model.tag)}`;
  const reason = `The field ${discriminator} is the discriminator, so it must hold ${wanted}.`;
  throw out.failNext(name, "class-mismatch", reason);
}

/** Does for the flattened instances in `holder` what writing them as objects would. */
function prepareFlattened(
  { model, members }: Members,
  holder: object,
  name: Name | undefined,
  writing: Writing,
  isInside = false,
): void {
  for (const member of members) {
    const inner = member.flattened;
    if (!(inner || isInside) || !member.isWritten) continue;
    const value = new Property(member).get(holder);
    if (value === undefined && member.mustBeWritten) {
      throw writing.out.failNext(name, "missing-field", undefinedField(model.name.text, member.property));
    }
    if (!inner || value === undefined) continue;
    if (writing.out.isApi) classToWrite(inner.model, value, name, writing);
    else if (value === null || Object.getPrototypeOf(value) !== inner.model.type.prototype) {
      throw wrongValue(value, `an instance of exactly ${inner.model.name.text}`, name, writing);
    }
    runBeforeWrite(inner.model, value as object, name, writing);
    prepareFlattened(inner, value as object, name, writing, true);
    checkWritten(inner, value as object, name, writing);
  }
}
