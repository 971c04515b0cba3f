import type { ClassModel } from "../../model/classes/class-model.js";
import type { Settings } from "../../model/classes/settings.js";
import { VERSION_FIELD } from "../../model/own-fields.js";
import { isPlainObject } from "../../model/plain-objects.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { node } from "../../tokens/tree.js";
import { type Bind, describeValue } from "../binding.js";
import { numberBinding } from "../kinds/scalars.js";
import { peekField } from "../look-ahead.js";
import type { Reading } from "../reading.js";
import type { MigrationData, Plain } from "./migration-data.js";

type DataClass = new (cursor: Cursor, reading: Reading, bind: Bind) => MigrationData;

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

/** The version of data that has no `$version`. */
export function unstatedVersion(model: ClassModel, { versions }: Settings): number {
  return versions === false ? (model.version ?? 1) : 1;
}

/** A cursor at the object's fields as of the class's version: `cursor` itself, or, having consumed it, migrated data. */
export function upToDate(model: ClassModel, cursor: Cursor, reading: Reading, bind: Bind): Cursor {
  const current = model.version ?? 1;
  const field = peekField(cursor, ({ name }) => name === VERSION_FIELD);
  const version = field ? readVersion(model, field, reading) : unstatedVersion(model, reading.settings);
  if (version === current) return cursor;
  reading.observer?.migrated?.(cursor.valueStart);
  const { valueStart } = cursor;
  const data = new (cursor.source.migrationData as DataClass)(cursor, reading, bind);
  const stored = data.takeTree();
  const children = stored.children?.filter(({ name }) => name !== VERSION_FIELD && name !== TYPE_FIELD);
  const source = node(Kind.Object, undefined, undefined, children);
  const fail = (reason: string, hint?: string): Error =>
    cursor.failAt(valueStart, "version", [`${model.name.text}: ${reason}`, hint]);
  const result = reading.migrated ?? migrate(model, version, data.valueOf(source) as Plain, fail);
  reading.migrated = undefined;
  const migrated = data.cursorAt(data.finish(source, result));
  migrated.isMigrated = true;
  if (!field) migrated.hint = UNVERSIONED;
  return migrated;
}

/** Takes `stored`, which has the version `from`, to the class's version. */
export function migrate(
  model: ClassModel,
  from: number,
  stored: Plain,
  fail: (reason: string, hint?: string) => Error,
): Plain {
  let data = stored;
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
  return data;
}
