import { CodecWriter } from "../../tokens/codec-writer.js";
import type { Cursor } from "../../tokens/cursor.js";
import { Emitter } from "../../tokens/emitter.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import type { Name } from "../../tokens/name.js";
import { TokenRecord } from "../../tokens/token-data.js";
import { describeValue } from "../binding.js";
import { writeAny } from "../bindings/any.js";
import { readAny } from "../bindings/any-reader.js";
import { numberBinding } from "../bindings/scalars.js";
import { peekField } from "../look-ahead.js";
import { isPlainObject } from "../plain-objects.js";
import { Reading } from "../reading.js";
import { Writing } from "../writing.js";
import { type ClassModel, VERSION_FIELD } from "./class-model.js";
import { Links } from "./links.js";

/** Reads a `$version`, and refuses one that is newer than the class. */
export function readVersion(model: ClassModel, field: Cursor, reading: Reading): number {
  const version = numberBinding.read(field, reading) as number;
  const current = model.version ?? 1;
  if (!Number.isInteger(version) || version < 1) {
    throw field.fail("version", "Expected a version: a whole number, 1 or more.");
  }
  if (version <= current) return version;
  throw field.fail(
    "version",
    `This ${model.name.text} has version ${version}, and the class knows up to ${current}. Update the program.`,
  );
}

/** A cursor at the object's fields as of the class's version: `cursor` itself, or, having consumed it, migrated data. */
export function upToDate(model: ClassModel, cursor: Cursor, reading: Reading): Cursor {
  const current = model.version ?? 1;
  const field = peekField(cursor, ({ name }) => name === VERSION_FIELD);
  let version = field ? readVersion(model, field, reading) : 1;
  if (version === current) return cursor;
  const { valueStart, limits } = cursor;
  const fail = (reason: string): Error => cursor.failAt(valueStart, "version", `${model.name.text}: ${reason}`);
  // References and classes are left as they stand, for the reading that follows.
  const raw = new Reading({});
  raw.keyOrder = new WeakMap();
  cursor.className = undefined;
  cursor.markup = undefined;
  const { [VERSION_FIELD]: _version, [TYPE_FIELD]: _type, ...fields } = readAny(cursor, raw) as Record<string, unknown>;
  const links = reading.references && new Links(fields, raw.keyOrder);
  let data = fields;
  for (; version < current; version++) {
    const steps = model.lineage.flatMap(({ migrations }) => migrations?.[version] ?? []);
    if (steps.length === 0) {
      throw fail(`nothing takes version ${version} to ${version + 1}. Add \`migrations[${version}]\`.`);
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
  const writing = new Writing(new Emitter(writer, {}), { naming: reading.naming });
  writing.keyOrder = raw.keyOrder;
  writeAny(links ? links.mend(data) : data, undefined, writing);
  return cursor.fork(writer.records);
}

/** Writes tokens to a tape, all of them located at `offset`. */
class TapeWriter extends CodecWriter {
  readonly records: TokenRecord[] = [];
  readonly #offset: number;

  constructor(offset: number, limits: Cursor["limits"]) {
    super({ limits });
    this.#offset = offset;
  }

  openObject(name: Name | undefined, className: Name | undefined): void {
    this.#add(Kind.Object, name).className = className?.text;
  }

  closeObject(): void {
    this.#add(Kind.EndObject);
  }

  openCollection(name: Name | undefined): void {
    this.#add(Kind.Collection, name);
  }

  closeCollection(): void {
    this.#add(Kind.EndCollection);
  }

  string(name: Name | undefined, value: string): void {
    this.#add(Kind.String, name, value);
  }

  number(name: Name | undefined, spelling: string): void {
    this.#add(Kind.Number, name, spelling);
  }

  boolean(name: Name | undefined, value: boolean): void {
    this.#add(Kind.Boolean, name).number = value ? 1 : 0;
  }

  null(name: Name | undefined): void {
    this.#add(Kind.Null, name);
  }

  #add(kind: Kind, name?: Name, text = ""): TokenRecord {
    const offset = this.#offset;
    const record = Object.assign(new TokenRecord(), {
      kind,
      name: name?.text,
      text,
      to: text.length,
      start: offset,
      valueStart: offset,
    });
    this.records.push(record);
    return record;
  }
}
