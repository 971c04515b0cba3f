import type { UnknownFields } from "../../model/options/types.js";
import { setKey } from "../../model/plain-objects.js";
import { Form } from "../../model/types/traits.js";
import { quote, type Reason } from "../../text/error.js";
import { isMisspelling, nearestName } from "../../text/nearest-name.js";
import { detach } from "../../text/strings.js";
import { Kind } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { toNumber } from "../../tokens/reading/scalars.js";
import { isNull } from "../../tokens/reading/token-data.js";
import { type Binding, repeatedField } from "../binding.js";
import { readHeader } from "../classes/header.js";
import { ownerAt } from "../expected.js";
import { type Faults, recover, throwFaults } from "../faults.js";
import { Keeper, type Kept } from "../kept.js";
import { readNull } from "../kinds/nullable.js";
import { stringAt } from "../look-ahead.js";
import type { Reading } from "../reading.js";
import { OPTIONAL_HINT } from "./field-writer.js";
import type { Field, Plan } from "./plan.js";

/** The values of fields that have no object to go to yet. */
export type FieldValues = Map<Field, unknown>;

/** Reads the fields of the object at `cursor` into `target`, or else into `values`. Gives those that are kept. */
export function readFields(
  plan: Plan,
  cursor: Cursor,
  reading: Reading,
  target: object,
  values?: FieldValues,
): Kept | undefined {
  if (reading.fitter) return reading.fitter.readFields(plan, cursor, reading, target, values);
  const { valueStart } = cursor;
  const { fields } = plan;
  let count = 0;
  cursor.hasForm ||= plan.resolved.hasForm;
  cursor.expect(plan);
  cursor.next();
  // The hot path: fields that come in their declared order cost one comparison each.
  for (const last = !reading.allErrors && plan.isDirect && !values ? fields.length : 0; count < last; count++) {
    const field = fields[count] as Field;
    if (cursor.name !== field.name.text) break;
    field.set(target, cursor.kind === field.plainKind ? plainValue(cursor) : field.binding.read(cursor, reading));
    cursor.next();
  }
  if (cursor.kind === Kind.EndObject && count >= plan.neededCount) return undefined;
  return new FieldReader(plan, cursor, reading, target, values, valueStart).finish(fields, count);
}

/** Whether null could only mean that `field` is not there. */
export function takesNoNull({ isOptional, binding }: Field): boolean {
  return isOptional && !(binding.forms & Form.Null);
}

export function plainValue(cursor: Cursor): string | number {
  return cursor.kind === Kind.String ? detach(cursor.text) : toNumber(cursor);
}

/** Points to the one of the `unknown` names that may be meant for the `missing` one. */
function nearNameHint(missing: string, unknown: readonly string[] = []): string | undefined {
  const others = unknown.filter((name) => name !== missing);
  const near = others.find((name) => name.toLowerCase() === missing.toLowerCase());
  if (near) return `The option \`ignoreCase: true\` would take ${quote(near)}.`;
  const typo = others.find((name) => isMisspelling(name, missing));
  return typo ? `Is ${quote(typo)} misspelt?` : undefined;
}

/** Reads fields in any order and under any of their names. */
export class FieldReader {
  protected readonly plan: Plan;
  protected readonly cursor: Cursor;
  protected readonly reading: Reading;
  protected readonly target: Record<string, unknown>;
  protected readonly unknownFields: UnknownFields;
  /** By index; a hole is a field that is not read. */
  protected readonly isRead: (true | undefined)[];
  /** Where the keys that no field has go. */
  protected others: Record<string, unknown> | undefined = undefined;
  protected keeper: Keeper | undefined = undefined;
  readonly #values: FieldValues | undefined;
  readonly #start: number;
  #headers: string[] | undefined = undefined;
  #unknownNames: string[] | undefined = undefined;

  /** `start` is the offset of the object. */
  constructor(
    plan: Plan,
    cursor: Cursor,
    reading: Reading,
    target: object,
    values: FieldValues | undefined,
    start: number,
  ) {
    this.plan = plan;
    this.cursor = cursor;
    this.reading = reading;
    this.target = target as Record<string, unknown>;
    this.unknownFields = plan.resolved.unknownFields;
    this.isRead = new Array(plan.fields.length);
    this.#values = values;
    this.#start = start;
  }

  /** Reads from the current token to the end of the object. The first `count` of `order` are read already. */
  finish(order: readonly Field[], count: number): Kept | undefined {
    const { cursor, reading } = this;
    for (let at = 0; at < count; at++) this.isRead[(order[at] as Field).index] = true;
    // A first field that opens has a frame of its own already.
    const depth = cursor.frame.depth - (cursor.kind === Kind.Object || cursor.kind === Kind.Collection ? 1 : 0);
    let faults: Faults;
    for (; cursor.kind !== Kind.EndObject; cursor.next()) {
      try {
        this.readToken();
      } catch (thrown) {
        faults = recover(thrown, cursor, reading, depth, faults);
      }
    }
    const { fields } = this.plan;
    // Step -1 reads what was put off until the end; the others fill in the absent fields, and the last the other keys.
    for (let at = -1; at <= fields.length; at++) {
      try {
        const field = at < 0 ? undefined : fields[at];
        if (at < 0) this.readWaiting();
        else if (!field) this.#storeOthers();
        else if (!this.isRead[at] && field.resolved.isRead) this.fillAbsent(field);
      } catch (thrown) {
        faults = recover(thrown, cursor, reading, depth, faults);
      }
    }
    throwFaults(faults);
    return this.keeper?.finish();
  }

  protected readToken(): void {
    this.read(this.plan.byName.get(this.plan.declaredName(this.cursor.name as string)), this.cursor);
  }

  /** Reads what had to wait for the end of the object. */
  protected readWaiting(): void {}

  protected read(field: Field | undefined, cursor: Cursor): void {
    const { reading } = this;
    if (field) reading.observer?.field?.(cursor.start, field.name, field.property);
    if (!field) this.readOther(cursor);
    else if (!field.resolved.isRead) {
      // A later `$ref` may stand for an object that was first written here.
      if (reading.references && field.isWritten) field.binding.read(cursor, reading);
      else cursor.skip();
    } else if (isNull(cursor) && this.plan.resolved.nullAsAbsent && takesNoNull(field)) {
      readNull(cursor, reading);
    } else this.readDeclared(field, cursor);
  }

  protected readDeclared(field: Field, cursor: Cursor): void {
    if (this.isRead[field.index]) throw repeatedField(cursor, field.name.text);
    this.isRead[field.index] = true;
    this.store(field, field.binding.read(cursor, this.reading));
  }

  protected store(field: Field, value: unknown): void {
    if (this.#values) this.#values.set(field, value);
    else field.set(this.target, value);
  }

  protected readOther(cursor: Cursor): void {
    const { model, rest } = this.plan;
    const name = cursor.name as string;
    this.#unknownNames ??= [];
    this.#unknownNames.push(name);
    if (model && readHeader(model, cursor, this.reading)) {
      if (this.#headers?.includes(name)) throw repeatedField(cursor, name);
      this.#headers = [...(this.#headers ?? []), name];
    } else if (rest) {
      this.others ??= this.plan.otherKeys ? {} : this.target;
      this.readRest(this.reading.references?.tokenName(name, false) ?? name, rest, cursor, this.others);
    }
    // A stranger's `$type` or `$version` would be heeded once it had been written back to a file.
    else if (this.unknownFields === "keep" && !(cursor.isApi && /^\$(?:type|version|id|ref)$/.test(name)))
      this.keep(cursor);
    else this.pass(cursor);
  }

  protected readRest(key: string, rest: Binding, cursor: Cursor, into: Record<string, unknown>): void {
    if (Object.hasOwn(into, key)) throw repeatedField(cursor, key);
    setKey(into, key, rest.read(cursor, this.reading));
  }

  #storeOthers(): void {
    const field = this.plan.otherKeys;
    const record = field?.recordOf(this.others, this.cursor, this.#start, this.reading);
    if (record) this.store(field as Field, record);
  }

  protected keep(cursor: Cursor): void {
    this.keeper ??= new Keeper(this.plan.any);
    this.keeper.add(cursor, this.reading);
  }

  protected pass(cursor: Cursor): void {
    if (this.unknownFields === "error") throw this.#unknownField(cursor);
    cursor.skip();
  }

  #unknownField(cursor: Cursor): Error {
    const name = cursor.name as string;
    const nearest = nearestName(name, this.plan.byName.keys());
    const reason = `${ownerAt(cursor, this.plan.resolved.owner)} has no field ${quote(name)}.`;
    const hint = this.plan.resolved.hasForm ? "" : "Declare it, or change the option `unknownFields`.";
    const message: Reason = nearest === undefined ? [reason, hint] : `${reason} Did you mean ${quote(nearest)}?`;
    return cursor.failAt(cursor.start, "unknown-field", message);
  }

  protected fillAbsent(field: Field): void {
    const { owner, hasForm } = this.plan.resolved;
    if (field.nested && !field.resolved.mustBeRead) {
      // Its fields are absent too, and may have defaults.
      const values: FieldValues = new Map();
      const inner = new FieldReader(field.nested, this.cursor, this.reading, values, values, this.#start);
      this.store(field, { values, kept: inner.finish([], 0) });
    } else if (field.isOptional) {
      const value = field.fallback?.();
      if (value !== undefined) this.store(field, value);
    } else if (this.cursor.untyped && field.binding.list) this.storeList(field, []);
    else if (field.resolved.mustBeRead) {
      const { text } = field.name;
      const hint = nearNameHint(text, this.#unknownNames) ?? (hasForm ? "" : OPTIONAL_HINT);
      const reason = `${ownerAt(this.cursor, owner)} needs the field ${quote(text)}, which is missing.`;
      throw this.placeOf(field).fail("missing-field", [reason, hint]);
    }
  }

  protected storeList(field: Field, items: unknown[]): void {
    const place = (): Cursor => this.placeOf(field);
    this.store(field, field.binding.list?.build(items, place));
  }

  /** A cursor at empty text that stands for `field`, and is located at the start of the object. */
  protected placeOf(field: Field): Cursor {
    return stringAt(this.cursor, "", this.#start, this.cursor.path().to(field.name.text));
  }
}
