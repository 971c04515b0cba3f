import type { ClassModel } from "../../model/classes/class-model.js";
import { VERSION_FIELD } from "../../model/own-fields.js";
import { isPlainObject } from "../../model/plain-objects.js";
import { Any } from "../../model/types/constructors.js";
import { TYPE_FIELD } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import type { TokenRecord } from "../../tokens/reading/token-data.js";
import { Emitter } from "../../tokens/writing/emitter.js";
import { TapeWriter } from "../../tokens/writing/tape-writer.js";
import { type Bind, describeValue } from "../binding.js";
import { numberBinding } from "../kinds/scalars.js";
import { peekField } from "../look-ahead.js";
import { Reading } from "../reading.js";
import { ReadReferences } from "../references/reader.js";
import { tokensAt } from "../spellings.js";
import { Writing } from "../writing.js";
import { Links } from "./links.js";
import { respell } from "./respell.js";

const UNVERSIONED =
  "The data has no `$version`, so it was migrated from version 1; if it was current, pass `versions: false`.";

/** Other classes meet a `$version` among their fields, or leave it to their own code. */
export function checksVersionFirst(model: ClassModel): boolean {
  return model.version !== undefined || (model.streamsItself && model.declaration.name !== undefined);
}

/** Reads a `$version`, and refuses one that is newer than the class. */
export function readVersion(model: ClassModel, field: Cursor, reading: Reading): number {
  const version = numberBinding.read(field, reading) as number;
  const current = model.version ?? 1;
  if (!Number.isInteger(version) || version < 1) {
    throw field.fail("version", "Expected a version: a whole number, 1 or more.");
  }
  if (version <= current) return version;
  throw field.fail("version", [
    `This ${model.name.text} has version ${version}, and the class knows up to ${current}.`,
    "Update the program.",
  ]);
}

/** A cursor at the object's fields as of the class's version: `cursor` itself, or, having consumed it, migrated data. */
export function upToDate(model: ClassModel, cursor: Cursor, reading: Reading, bind: Bind): Cursor {
  const current = model.version ?? 1;
  const field = peekField(cursor, ({ name }) => name === VERSION_FIELD);
  const version = field ? readVersion(model, field, reading) : reading.settings.versions === false ? current : 1;
  if (version === current) return cursor;
  reading.observer?.migrated?.(cursor.valueStart);
  const { references } = reading;
  const source = tokensAt(cursor);
  const records = migrate(model, version, cursor, reading, references, bind);
  // What a second run sets aside must not replace what the first did.
  respell(records, source, () =>
    migrate(model, version, cursor.fork(source), reading, references && new ReadReferences(reading), bind),
  );
  const migrated = cursor.fork(records);
  migrated.isMigrated = true;
  if (!field) migrated.hint = UNVERSIONED;
  return migrated;
}

/** Consumes an object of version `from`, and gives its tokens as of the class's version. */
function migrate(
  model: ClassModel,
  from: number,
  cursor: Cursor,
  reading: Reading,
  references: ReadReferences | undefined,
  bind: Bind,
): TokenRecord[] {
  const { valueStart, limits } = cursor;
  const fail = (reason: string, hint?: string): Error =>
    cursor.failAt(valueStart, "version", [`${model.name.text}: ${reason}`, hint]);
  // References and classes are left as they stand, for the reading that follows.
  const { converters } = reading.options;
  const raw = new Reading({ converters }, reading.fitter);
  raw.references = references?.forMigration();
  raw.keyOrder = new WeakMap();
  const any = bind(Any);
  const stored = any.read(cursor.becomePlainObject(), raw) as Record<string, unknown>;
  const { [VERSION_FIELD]: _version, [TYPE_FIELD]: _type, ...fields } = stored;
  const links = references && new Links(fields, raw.keyOrder);
  let data = fields;
  for (let version = from; version < (model.version ?? 1); version++) {
    const steps = model.lineage.flatMap(({ migrations }) => migrations?.[version] ?? []);
    if (steps.length === 0) {
      throw fail(`nothing takes version ${version} to ${version + 1}.`, `Add \`migrations[${version}]\`.`);
    }
    for (const step of steps) {
      const next = step(data);
      if (!isPlainObject(next)) {
        throw fail(`migrations[${version}] must return a plain object, but gave ${describeValue(next)}.`);
      }
      data = next;
    }
  }
  const writer = new TapeWriter(valueStart, limits);
  const writing = new Writing(new Emitter(writer, {}), { naming: reading.settings.naming, converters }, undefined);
  writing.keyOrder = raw.keyOrder;
  any.write(links ? links.mend(data) : data, undefined, writing);
  return writer.records;
}
