import { type ClassModel, sharedName } from "../../model/classes/class-model.js";
import { ignoresCase } from "../../model/classes/resolve.js";
import type { Tag } from "../../model/options/types.js";
import { type KforError, quote } from "../../text/error.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { toNumber, toScalar } from "../../tokens/reading/scalars.js";
import { stringBinding } from "../kinds/scalars.js";
import { peekField } from "../look-ahead.js";
import type { Reading } from "../reading.js";
import { memberToRead, needsTag } from "./api.js";

/** What names a class in the input, and the token to report it at. */
interface StatedTag {
  readonly name: Tag;
  readonly at: Cursor;
  /** It is a discriminator's value or an envelope's key, and not a class name. */
  readonly isTag: boolean;
}

/** Where the class name and the tag that were read are noted, if they are not the class's own. */
export interface UnknownTags {
  tag?: Tag;
  className?: string;
}

const familiesOf = (models: readonly ClassModel[]): ClassModel[] => models.flatMap((model) => model.family());
const fallbackOf = (model: ClassModel): ClassModel | undefined =>
  model.family().find(({ options }) => options.fallback);
const defaultOf = (model: ClassModel): ClassModel | undefined => model.family().find(({ options }) => options.default);
const spell = (name: Tag): string => (typeof name === "string" ? quote(name) : `${name}`);

function namesOf(models: readonly ClassModel[], isTag: boolean): string[] {
  return models.map((model) => spell(isTag ? model.tag : model.name.text));
}

export function notAllowed(models: readonly ClassModel[], { name, at, isTag }: StatedTag): KforError {
  const allowed = namesOf(familiesOf(models), isTag);
  const expected = `${at.isApi ? "one of" : allowed.length > 1 ? "one of the classes" : "the class"} ${allowed.join(", ")}`;
  const found = typeof name === "string" ? at.show(name) : at.show(`${name}`).slice(1, -1);
  return at.fail("class-mismatch", [
    `Expected ${expected}, found ${found}.`,
    "A class's `aliases` can give it more names.",
  ]);
}

function missingTag(models: readonly ClassModel[], cursor: Cursor): KforError {
  const discriminator = models.find(({ options }) => options.discriminator)?.options.discriminator;
  const isKeyed = models.some(({ options }) => options.tagAsKey);
  const field = discriminator ?? TYPE_FIELD;
  // A fallback's own name is not one for a sender to choose.
  const known = familiesOf(models).filter(({ options }) => !options.fallback);
  const names = namesOf(known, isKeyed || discriminator !== undefined).join(", ");
  const reason = `Expected ${isKeyed ? "a key" : `the field ${quote(field)}`}, to say ${names ? `which of ${names}` : "what"} this is.`;
  return cursor.fail("missing-field", reason, isKeyed ? undefined : cursor.path().to(field));
}

/** The name that the start of the object gives. */
function openingTag(models: readonly ClassModel[], cursor: Cursor, { fitter }: Reading): StatedTag | undefined {
  const name = fitter ? fitter.classNameOf(cursor, models) : cursor.className;
  return name === undefined ? undefined : { name, at: cursor, isTag: false };
}

/** `text` as the number or the boolean that it spells, if that is the kind of tag that `model` wants here. */
function tagOfText(model: ClassModel, text: string): Tag {
  const value = /^(?:true|false)$/.test(text) ? text === "true" : Number(text);
  const isWanted = `${value}` === text && model.family().some(({ tag }) => typeof tag === typeof value);
  return isWanted && !model.findInFamily(text, true) ? value : text;
}

export function isNamed(name: string | undefined, field: string, model: ClassModel, { settings }: Reading): boolean {
  return name === field || (ignoresCase(model.options, settings) && name?.toLowerCase() === field.toLowerCase());
}

/** The tag in the field `field`, wherever in the object that is. With `mayBeData`, a value of another kind is none. */
function tagIn(
  field: string,
  model: ClassModel,
  cursor: Cursor,
  reading: Reading,
  mayBeData = false,
): StatedTag | undefined {
  const isTag = field !== TYPE_FIELD || cursor.isApi;
  const isOtherKind = (kind: Kind): boolean =>
    isTag &&
    (kind === Kind.Number || kind === Kind.Boolean) &&
    model
      .family()
      .some(({ tag, options }) => typeof tag === (kind === Kind.Number ? "number" : "boolean") || options.fallback);
  const at = peekField(cursor, (token) => {
    if (!isNamed(token.name, field, model, reading)) return false;
    if (isTag && !mayBeData) return true;
    return token.kind === Kind.String || isOtherKind(token.kind) || reading.fitterOf(token) !== undefined;
  });
  if (!at) return undefined;
  if (isOtherKind(at.kind))
    return { name: at.kind === Kind.Number ? toNumber(at) : (toScalar(at) as boolean), at, isTag };
  const text = stringBinding.read(at, reading) as string;
  return { name: isTag && at.untyped ? tagOfText(model, text) : text, at, isTag };
}

/** Whether a patch takes away this key, as it does the old envelope when it brings a new one. */
export function isRemoved({ kind }: Pick<Cursor, "kind">, { options }: Reading): boolean {
  return kind === Kind.Null && options.into !== undefined;
}

/** The member of the family whose envelope has the key `name`. */
export function ownerOfKey(model: ClassModel, name: string): ClassModel | undefined {
  return model.findInFamily(tagOfText(model, name), true);
}

/** The tag that the class's own options put in the object. */
function ownTag(model: ClassModel, cursor: Cursor, reading: Reading, mayBeData = false): StatedTag | undefined {
  const { discriminator, tagAsKey } = model.options;
  if (!tagAsKey)
    return discriminator === undefined ? undefined : tagIn(discriminator, model, cursor, reading, mayBeData);
  const keyThat = (isWanted: (name: string) => unknown): Cursor | undefined =>
    peekField(cursor, (key) => !isRemoved(key, reading) && !!isWanted(key.name as string));
  const at =
    keyThat((name) => ownerOfKey(model, name)) ??
    (mayBeData && !fallbackOf(model) ? undefined : keyThat((name) => name[0] !== "$"));
  return at && { name: tagOfText(model, at.name as string), at, isTag: true };
}

/** The class that the object at `cursor` says it has, if it says so: `declared`, or a subclass. Consumes nothing. */
export function statedClass(
  declared: ClassModel,
  cursor: Cursor,
  reading: Reading,
  unknown: UnknownTags,
  mayBeData = false,
): ClassModel | undefined {
  const hasName = declared.declaration.name !== undefined;
  const find = (tag: StatedTag): ClassModel => {
    // A class that reads itself and declares no name checks the name itself: its source's may be minified.
    const known =
      declared.findInFamily(tag.name, tag.isTag) ?? (declared.streamsItself && !hasName ? declared : undefined);
    const model = known ?? fallbackOf(declared);
    if (!model) throw notAllowed([declared], tag);
    // A class that states its tag may have several. If its tag is just its name, an alias is an old name.
    const isOtherTag = tag.isTag && tag.name !== (model.options.tag ?? tag.name);
    if (!known || isOtherTag) Object.assign(unknown, { [tag.isTag ? "tag" : "className"]: tag.name });
    return model;
  };
  const opening = cursor.isApi ? undefined : openingTag([declared], cursor, reading);
  const named = opening && find(opening);
  // Without subclasses, a late `$type` can only confirm the class, and is checked when it comes.
  const mayNameLate =
    declared.declaration.subclasses.length > 0 || declared.options.fallback || (declared.streamsItself && hasName);
  const tag =
    ownTag(declared, cursor, reading, mayBeData) ??
    (!named && mayNameLate && !cursor.isApi ? tagIn(TYPE_FIELD, declared, cursor, reading) : undefined);
  if (!tag) return named;
  const model = find(tag);
  if (named && named !== model && !(model.type.prototype instanceof named.type)) throw notAllowed([named], tag);
  return model;
}

/** Which class the object at `cursor` is: `declared`, or a subclass of it. Consumes nothing. */
export function chooseClass(declared: ClassModel, cursor: Cursor, reading: Reading, unknown: UnknownTags): ClassModel {
  const stated = statedClass(declared, cursor, reading, unknown) ?? defaultOf(declared);
  if (stated) return stated;
  const isTagged = declared.sharesTagWith(declared);
  const isTagNeeded = declared.options.tagAsKey || (declared.declaration.subclasses.length > 0 && isTagged);
  if (declared.isConcrete && !isTagNeeded) return declared;
  throw cursor.isApi && !isTagged ? needsTag(declared) : missingTag([declared], cursor);
}

/**
 * Which of a union's classes the object at `cursor` belongs to. With `mayBeOther`, it may be none. With
 * `goesByFields`, its fields choose among those that have no tag.
 */
export function chooseAmong(
  models: readonly ClassModel[],
  cursor: Cursor,
  reading: Reading,
  mayBeOther: boolean,
  goesByFields = false,
): ClassModel | undefined {
  let tag = openingTag(models, cursor, reading);
  if (cursor.isApi) {
    // An element's tag may choose a class that the union lists, but no subclass of one.
    const listed = models.find((model) => tag && model.answersTo(tag.name));
    if (listed) return listed;
    tag = undefined;
  }
  const byFields = goesByFields ? models.filter((model) => !model.sharesTagWith(model)) : [];
  if (!tag) {
    const mayBeData = models.length > 1 || mayBeOther;
    const tags = models.map((model) => ownTag(model, cursor, reading, mayBeData));
    // One class's discriminator may be an ordinary field of another.
    tag =
      tags.find((each, index) => each && models[index]?.findInFamily(each.name, true)) ??
      (cursor.isApi ? undefined : tagIn(TYPE_FIELD, models[0] as ClassModel, cursor, reading)) ??
      tags.find(Boolean);
  }
  if (
    byFields.length > 0 &&
    !models.some((model) => tag && (model.findInFamily(tag.name, true) ?? fallbackOf(model)))
  ) {
    return memberToRead(byFields, cursor, reading, mayBeOther);
  }
  if (!tag) {
    if (mayBeOther) return undefined;
    const untagged = models.length === 1 ? models[0] : models.find(defaultOf);
    if (untagged) return untagged;
    // A tag of the wrong kind was passed over as another class's data, and is now the fault.
    for (const model of models) if (model.options.discriminator) ownTag(model, cursor, reading);
    throw missingTag(models, cursor);
  }
  const { name, isTag } = tag;
  const owners = models.filter((model) => model.findInFamily(name, isTag));
  const [first, second] = new Set(owners.map((model) => model.findInFamily(name, isTag) as ClassModel));
  if (first && second) throw sharedName(first, second, name);
  const owner = owners[0] ?? models.find(fallbackOf);
  if (!owner && !mayBeOther) throw notAllowed(models, tag);
  return owner;
}
