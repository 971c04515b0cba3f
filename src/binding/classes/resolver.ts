import { type ClassModel, sharedName } from "../../model/class-model.js";
import { type KforError, quote } from "../../text/error.js";
import type { Cursor } from "../../tokens/cursor.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import { stringBinding } from "../kinds/scalars.js";
import { peekField } from "../look-ahead.js";
import type { Reading } from "../reading.js";

/** A class name in the input, and the token to report it at. */
interface Tag {
  readonly name: string;
  readonly at: Cursor;
}

function namesOf(models: readonly ClassModel[]): string {
  return models.flatMap((model) => model.family().map(({ name }) => quote(name.text))).join(", ");
}

export function notAllowed(models: readonly ClassModel[], { name, at }: Tag): KforError {
  const allowed = namesOf(models);
  const expected = allowed.includes('", "') ? `one of the classes ${allowed}` : `the class ${allowed}`;
  return at.fail(
    "class-mismatch",
    `Expected ${expected}, found ${at.show(name)}. A class's \`aliases\` can give it more names.`,
  );
}

/** The name that the start of the object gives. */
function openingTag(models: readonly ClassModel[], cursor: Cursor, { fitter }: Reading): Tag | undefined {
  const isKnown = (name: string): boolean => models.some((model) => model.findInFamily(name));
  const name = fitter ? fitter.classNameOf(cursor, isKnown) : cursor.className;
  return name === undefined ? undefined : { name, at: cursor };
}

/** The name in the field `field`, wherever in the object that is. With `mayBeData`, only a string is a name. */
function tagIn(field: string, cursor: Cursor, reading: Reading, mayBeData = false): Tag | undefined {
  const takesAnyKind = field !== TYPE_FIELD && !mayBeData;
  const at = peekField(
    cursor,
    (token) =>
      token.name === field &&
      (takesAnyKind || token.kind === Kind.String || reading.fitter?.isShapeless(token) === true),
  );
  return at && { name: stringBinding.read(at, reading) as string, at };
}

/** Which class the object at `cursor` is: `declared`, or a subclass of it. Consumes nothing. */
export function resolveClass(declared: ClassModel, cursor: Cursor, reading: Reading): ClassModel {
  const isNamed = declared.declaration.name !== undefined;
  const find = (tag: Tag): ClassModel => {
    // A class that reads itself and declares no name checks the name itself: its source's may be minified.
    const model = declared.findInFamily(tag.name) ?? (declared.streamsItself && !isNamed ? declared : undefined);
    if (!model) throw notAllowed([declared], tag);
    return model;
  };
  const { discriminator } = declared.options;
  const hasSubclasses = declared.declaration.subclasses.length > 0;
  const opening = openingTag([declared], cursor, reading);
  const named = opening && find(opening);
  // Without subclasses, a late `$type` can only confirm the class, and is checked when it comes.
  const tag =
    (discriminator === undefined ? undefined : tagIn(discriminator, cursor, reading)) ??
    (!named && (hasSubclasses || (declared.streamsItself && isNamed)) ? tagIn(TYPE_FIELD, cursor, reading) : undefined);
  if (tag) {
    const model = find(tag);
    if (named && named !== model && !(model.type.prototype instanceof named.type)) throw notAllowed([named], tag);
    return model;
  }
  if (named) return named;
  if (declared.isConcrete && !(hasSubclasses && discriminator !== undefined)) return declared;
  throw missingTag([declared], discriminator, cursor);
}

function missingTag(models: readonly ClassModel[], discriminator: string | undefined, cursor: Cursor): KforError {
  const field = discriminator ?? TYPE_FIELD;
  const reason = `Expected the field ${quote(field)}, to say which of ${namesOf(models)} this is.`;
  return cursor.fail("missing-field", reason, cursor.path().to(field));
}

/** Which of a union's classes the object at `cursor` belongs to. With `mayBeOther`, it may be none. */
export function chooseAmong(
  models: readonly ClassModel[],
  cursor: Cursor,
  reading: Reading,
  mayBeOther: boolean,
): ClassModel | undefined {
  const discriminators = models.flatMap(({ options }) => options.discriminator ?? []);
  let tag = openingTag(models, cursor, reading);
  if (!tag) {
    const tags = [...new Set([TYPE_FIELD, ...discriminators])].flatMap((field) => {
      const found = tagIn(field, cursor, reading, models.length > 1 || mayBeOther);
      return found ? [{ ...found, field }] : [];
    });
    // One class's discriminator may be an ordinary field of another.
    const isOwn = ({ field, name }: Tag & { field: string }): boolean =>
      models.some((model) => model.options.discriminator === field && model.findInFamily(name));
    tag = tags.find(isOwn) ?? tags[0];
  }
  if (!tag) {
    if (mayBeOther) return undefined;
    if (models.length === 1) return models[0];
    throw missingTag(models, discriminators[0], cursor);
  }
  const { name } = tag;
  const owners = models.filter((model) => model.findInFamily(name));
  const [first, second] = new Set(owners.map((model) => model.findInFamily(name) as ClassModel));
  if (first && second) throw sharedName(first, second, name);
  if (!first && !mayBeOther) throw notAllowed(models, tag);
  return owners[0];
}
