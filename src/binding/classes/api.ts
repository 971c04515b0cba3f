// Which class a value is under the option `api`, where no class name says so.
import { type ClassModel, modelOf } from "../../model/classes/class-model.js";
import { findDeclaration, lineageOf } from "../../model/classes/declaration.js";
import { resolveClass } from "../../model/classes/resolve.js";
import { tagOf } from "../../model/plain-objects.js";
import { KforError } from "../../text/error.js";
import type { Class } from "../../tokens/declared-type.js";
import type { Name } from "../../tokens/name.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { wrongValue } from "../binding.js";
import { peekField } from "../look-ahead.js";
import type { Reading } from "../reading.js";
import type { Writing } from "../writing.js";

const TAG_HINT = "Under the option `api`, give the classes a `discriminator`.";

export function needsTag({ name }: ClassModel): KforError {
  return new KforError("model", [`Nothing says which subclass of ${name.text} this is.`, TAG_HINT]);
}

/** The member of the family that the discriminator of `value` names. */
function taggedClass(model: ClassModel, value: object): ClassModel | undefined {
  const { discriminator } = model.options;
  return discriminator === undefined ? undefined : model.findInFamily(Reflect.get(value, discriminator), true);
}

/** The declared classes that `value` is an instance of, the most distant first. */
function classesOf(value: object): ClassModel[] {
  return lineageOf(Object.getPrototypeOf(value)?.constructor as Class)
    .filter(findDeclaration)
    .map(modelOf);
}

/** The class whose fields are written for `value`: the `declared` one, unless its family has tags. */
export function classToWrite(
  declared: ClassModel,
  value: unknown,
  name: Name | undefined,
  writing: Writing,
): ClassModel {
  const { type } = declared;
  const isTagged = declared.sharesTagWith(declared);
  if (value instanceof type) {
    if (declared.isConcrete && Object.getPrototypeOf(value) === type.prototype) return declared;
    const classes = classesOf(value);
    const tagged = classes.findLast((each) => each.isConcrete && each.sharesTagWith(declared));
    const model = isTagged && tagged?.type.prototype instanceof type ? (tagged as ClassModel) : declared;
    if (!model.isConcrete) throw needsTag(declared);
    refuseHidden(model, classes.at(-1) ?? model, writing);
    return model;
  }
  // An array or a promise has none of the fields, and would pass for an object whose fields are all absent.
  const isRecord = Object(value) === value && /^(?:Object|Error)$/.test(tagOf(value as object));
  const model = isRecord && !declared.streamsItself ? (taggedClass(declared, value as object) ?? declared) : undefined;
  if (model?.isConcrete && !(model === declared && isTagged && hasOtherTag(model, value as object))) return model;
  throw wrongValue(
    value,
    `an object with the ${isTagged ? "tag and " : ""}fields of ${declared.name.text}`,
    name,
    writing,
  );
}

function hasOtherTag(model: ClassModel, value: object): boolean {
  const tag = Reflect.get(value, model.options.discriminator ?? "");
  return tag !== undefined && !model.answersTo(tag, true);
}

/** An instance of `own` is not written as `model` if that would send a field which `own` keeps back. */
function refuseHidden(model: ClassModel, own: ClassModel, { settings }: Writing): void {
  const { members } = resolveClass(own, undefined, settings);
  for (const { property, isWritten } of resolveClass(model, undefined, settings).members) {
    if (!isWritten || members.some((member) => member.property === property && member.isWritten)) continue;
    throw new KforError(
      "model",
      `${own.name.text} does not send ${property}, so it cannot be written as ${model.name.text}.`,
    );
  }
}

/** Which class of a union to write `value` as: the nearest that it is an instance of, else the first that it fits. */
export function memberToWrite(
  models: readonly ClassModel[],
  value: object,
  { settings }: Writing,
  mayBeOther: boolean,
): ClassModel | undefined {
  const fits = (model: ClassModel): unknown =>
    model.sharesTagWith(model)
      ? taggedClass(model, value)
      : resolveClass(model, undefined, settings).members.every(
          ({ mustBeWritten, property }) => !mustBeWritten || Reflect.get(value, property) !== undefined,
        );
  return classesOf(value).findLast((model) => models.includes(model)) ?? (mayBeOther ? undefined : models.find(fits));
}

/** Which of `models` declares most of the fields of the object at `cursor`, and the fewest others. Consumes nothing. */
export function memberToRead(
  models: readonly ClassModel[],
  cursor: Cursor,
  { settings }: Reading,
  mayBeOther: boolean,
): ClassModel | undefined {
  const names = new Set<string | undefined>();
  peekField(cursor, ({ name }) => !names.add(name?.toLowerCase()));
  const scores = models.map((model) => {
    let score = 0;
    for (const field of resolveClass(model, undefined, settings).fields) {
      const isThere = field.names.some((name) => names.has(name.toLowerCase()));
      score += isThere ? 1e3 : field.mustBeRead ? -1e6 : -1;
    }
    return score;
  });
  const best = Math.max(...scores);
  const isComplete = best > -1e3;
  if (isComplete && scores.indexOf(best) !== scores.lastIndexOf(best)) {
    throw cursor.fail("class-mismatch", ["This object fits more than one alternative.", TAG_HINT]);
  }
  return isComplete || !mayBeOther ? models[scores.indexOf(best)] : undefined;
}
