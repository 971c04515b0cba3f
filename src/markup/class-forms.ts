import { type ClassModel, modelOf, modelOfInstance } from "../model/classes/class-model.js";
import { describeType } from "../model/types/description.js";
import { membersOf } from "../model/types/traits.js";
import { isType, type Type } from "../tokens/declared-type.js";
import type { ClassForm } from "../tokens/placement.js";
import { withoutPrefix } from "./fit.js";
import { isAnyElement } from "./groups.js";
import { parseQName } from "./schema/q-name.js";
import { storedType } from "./types.js";

/** What is asked of a class for each instance that is read or written. */
interface MarkupClass {
  readonly isAnyElement: boolean;
  readonly form: ClassForm | undefined;
}

export function markupClassOf(model: ClassModel): MarkupClass {
  model.fitted ??= { isAnyElement: isAnyElement(model.type), form: newForm(model) };
  return model.fitted as MarkupClass;
}

/** What the options `form`, `root`, `type` and `prefixes` of a class come to, if it has any of them. */
export function formOf(model: ClassModel): ClassForm | undefined {
  return markupClassOf(model).form;
}

function newForm(model: ClassModel): ClassForm | undefined {
  const { form, root, type, prefixes, namespace = "" } = model.options.xml ?? {};
  if ((form ?? root ?? type ?? prefixes) === undefined) return undefined;
  const stating = model.relatives().filter(({ declaration }) => declaration.options.xml);
  // A subclass that says nothing of XML only adds to the program, and stands for its parent.
  const own = stating.at(-1) ?? model;
  const rooted = stating.findLast(({ options }) => options.xml?.root !== undefined) ?? own;
  const { xml } = rooted.options;
  const tag = xml?.root ?? rooted.name.text;
  return {
    root: tag.startsWith("{") ? { ...parseQName(tag) } : { name: tag, namespace: xml?.namespace ?? "" },
    type: { name: type ?? own.name.text, namespace },
    isTypeOfRoot: rooted === own,
    prefixes: prefixes ?? xml?.prefixes,
  };
}

/** `models` and all their subclasses, abstract ones too. */
export function withSubclasses(models: readonly ClassModel[]): ClassModel[] {
  return models.flatMap((model) => [model, ...model.declaration.subclasses.map(modelOf)]);
}

/** Whether `name` in `namespace` is the one that is `declared`, whatever its prefix. */
export function isSameName(declared: ClassForm["type"], name: string, namespace = ""): boolean {
  return declared.namespace === namespace && withoutPrefix(declared.name) === withoutPrefix(name);
}

/**
 * Whether the class of the root `value` has a schema's form, which only the style `"elements"` writes. Where the value
 * has no class, its `type` decides.
 */
export function hasSchemaForm(value: unknown, type?: Type): boolean {
  const model = typeof value === "object" && value !== null ? modelOfInstance(value) : undefined;
  const models = model ? [model] : isType(type) ? rootClasses(type) : [];
  return models.length > 0 && models.every((each) => each?.options.xml?.form !== undefined);
}

/** Whether a class that a root of `type` may have asks for the dialect `"foreign"`. */
export function isForeign(type: Type): boolean {
  return rootClasses(type).some((model) => model?.options.xml?.dialect === "foreign");
}

/** The class of each member of `type`, or nothing for one that is no class. */
function rootClasses(type: Type): (ClassModel | undefined)[] {
  const stored = storedType(describeType(type));
  const members = stored["~kfor"] === "oneOf" ? membersOf(stored.members).map((each) => each.description) : [stored];
  return members.map((member) => ("class" in member ? modelOf(member.class) : undefined));
}
