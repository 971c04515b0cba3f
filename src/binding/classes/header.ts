import type { ClassModel } from "../../model/class-model.js";
import { ID_FIELD, VERSION_FIELD } from "../../model/own-fields.js";
import type { Cursor } from "../../tokens/cursor.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import { nameOf } from "../../tokens/name.js";
import type { Reading } from "../reading.js";
import { refuseStrayReference } from "../references.js";
import { readVersion } from "../versions/migration.js";
import type { Writing } from "../writing.js";
import { notAllowed } from "./resolver.js";

/** Writes the fields that say which object this is: its version, its `$id` and its tag. */
export function writeHeader(model: ClassModel, instance: object, writing: Writing, writesTag: boolean): void {
  const { version, options } = model;
  if (version !== undefined) writing.out.number(nameOf(VERSION_FIELD), `${version}`, true);
  writing.references?.identify(instance);
  if (options.discriminator !== undefined && writesTag) {
    writing.out.string(nameOf(options.discriminator), model.name.text);
  }
}

/** Consumes such a field, and says whether it was one. */
export function readHeader(model: ClassModel, field: Cursor, reading: Reading): boolean {
  const { name } = field;
  if (!reading.references) refuseStrayReference(field);
  if (name === VERSION_FIELD) readVersion(model, field, reading);
  else if (name === TYPE_FIELD && field.kind === Kind.String) {
    if (!model.answersTo(field.text)) throw notAllowed([model], { name: field.text, at: field });
  } else if (name === model.options.discriminator || (name === ID_FIELD && reading.references)) field.skip();
  else return false;
  return true;
}
