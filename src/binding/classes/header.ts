import type { ClassModel } from "../../model/classes/class-model.js";
import type { Header } from "../../model/classes/resolved.js";
import type { Tag } from "../../model/options/types.js";
import { ID_FIELD, VERSION_FIELD } from "../../model/own-fields.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import { nameOf } from "../../tokens/name.js";
import { spellNumber } from "../../tokens/numbers.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { booleanBinding } from "../kinds/scalars.js";
import type { Reading } from "../reading.js";
import { refuseUnexpectedReference } from "../references/reader.js";
import { readVersion } from "../versions/migration.js";
import type { Writing } from "../writing.js";
import { isNamed, isRemoved, notAllowed, ownerOfKey } from "./choose-class.js";

/** Writes the fields that say which object this is: its version, its `$id` and, if there is one to write, its `tag`. */
export function writeHeader(
  { version, discriminator }: Header,
  instance: object,
  writing: Writing,
  tag: Tag | undefined,
): void {
  const { out } = writing;
  if (version !== undefined) out.number(nameOf(VERSION_FIELD), `${version}`, true);
  writing.references?.identify(instance);
  if (discriminator === undefined || tag === undefined) return;
  if (typeof tag === "string") out.string(nameOf(discriminator), tag);
  else if (typeof tag === "boolean") booleanBinding.write(tag, nameOf(discriminator), writing);
  else out.number(nameOf(discriminator), spellNumber(tag), false);
}

/** Consumes such a field, and says whether it was one. */
export function readHeader(model: ClassModel, field: Cursor, reading: Reading): boolean {
  const name = field.name as string;
  const { discriminator, fallback, tagAsKey } = model.options;
  const marker = field.isApi ? undefined : name;
  if (!reading.references && !field.isApi) refuseUnexpectedReference(field);
  // A `$version` in a fallback's data belongs to the unknown class that wrote it.
  if (marker === VERSION_FIELD && !(fallback && model.version === undefined)) readVersion(model, field, reading);
  else if (marker === TYPE_FIELD && field.kind === Kind.String) {
    if (!fallback && !model.answersTo(field.text))
      throw notAllowed([model], { name: field.text, at: field, isTag: false });
  } else if (discriminator && isNamed(name, discriminator, model, reading)) field.skip();
  else if (name === ID_FIELD && reading.references) field.skip();
  else if (tagAsKey && model.relatives().some((other) => other.options.tagAsKey && ownerOfKey(other, name))) {
    if (isRemoved(field, reading)) return true;
    const reason = `Expected one key that says what this is, found ${field.show(name)} too.`;
    throw field.failAt(field.start, "class-mismatch", reason);
  } else return false;
  return true;
}
