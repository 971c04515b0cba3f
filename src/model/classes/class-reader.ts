import { KforError } from "../../text/error.js";
import { detach } from "../../text/strings.js";
import type { Cursor } from "../../tokens/cursor.js";
import { Kind, type Markup, TYPE_FIELD } from "../../tokens/kind.js";
import { TokenStream } from "../../tokens/object-stream-reader.js";
import { mismatch, toNumber } from "../../tokens/scalars.js";
import type { ObjectToken, StreamDeserializer } from "../../tokens/token.js";
import { repeatedField } from "../binding.js";
import { bareName } from "../naming.js";
import { setKey } from "../plain-objects.js";
import type { Reading } from "../reading.js";
import { ID_FIELD, type Identity, refuseStrayReference } from "../references.js";
import { valueReader } from "../values.js";
import { type ClassModel, VERSION_FIELD } from "./class-model.js";
import { type FieldTypes, isAssignable, plansOf } from "./class-plans.js";
import { notAllowed, resolveClass } from "./class-resolver.js";
import { FieldReader, type Store } from "./field-reader.js";
import { Keeper } from "./kept-fields.js";
import { readVersion, upToDate } from "./migration.js";
import type { Field, Plan } from "./plan.js";

/** Reads an instance of `declared`, or of a subclass. */
export function readInstance(declared: ClassModel, start: Cursor, reading: Reading, types?: FieldTypes): object {
  const label = `an object of class ${declared.name.text}`;
  if (start.kind !== Kind.Object || start.markup?.nil) throw mismatch(start, label);
  const identity = reading.references?.identify(start, label, (value) => value instanceof declared.type);
  if (identity?.target) return identity.target;
  const model = resolveClass(declared, start, reading);
  const cursor = checksVersionFirst(model) ? upToDate(model, start, reading) : start;
  let instance: object;
  if (model.streamsItself) instance = readSelf(model, cursor, reading, identity);
  else if (model.options.create) {
    instance = readCreated(model, plansOf(model, types).for(reading), cursor, reading, identity);
  } else {
    const plan = plansOf(model, types).for(reading);
    instance = construct(model);
    identity?.register?.(instance);
    readInOrder(model, plan, cursor, reading, instance);
  }
  if (model.hasHooks) for (const options of model.lineage) options.afterRead?.(instance);
  return instance;
}

/** Other classes meet a `$version` among their fields, or leave it to their own code. */
function checksVersionFirst(model: ClassModel): boolean {
  return model.version !== undefined || (model.streamsItself && model.declaration.name !== undefined);
}

export function construct(model: ClassModel): object {
  const type = model.type as new () => object;
  try {
    return new type();
  } catch (thrown) {
    if (type.length === 0 || !(thrown instanceof Error) || thrown instanceof RangeError) throw thrown;
    const reason = `${model.name.text}: its constructor threw without its arguments (${thrown.message}). Give the class the option \`create\`.`;
    throw new KforError("model", reason, { cause: thrown });
  }
}

/** The hot path: fields that come in their declared order cost one comparison each. */
export function readInOrder(model: ClassModel, plan: Plan, cursor: Cursor, reading: Reading, instance: object): void {
  const { valueStart, markup } = cursor;
  const order = reading.groups ? [] : cursor.untyped ? plan.xmlOrder : plan.fields;
  let count = 0;
  cursor.next();
  for (; count < order.length; count++) {
    const field = order[count] as Field;
    if (cursor.name !== field.name.text || cursor.markup !== undefined) break;
    let value: unknown;
    if (cursor.kind !== field.plainKind) value = field.binding.read(cursor, reading);
    else value = cursor.kind === Kind.String ? detach(cursor.text) : toNumber(cursor);
    field.set(instance, value);
    cursor.next();
  }
  if (cursor.kind === Kind.EndObject && count >= (order === plan.fields ? plan.neededCount : plan.fields.length)) {
    return;
  }
  const store: Store = (field, value) => field.set(instance, value);
  readRest(model, plan, cursor, reading, store, { valueStart, markup, order, count })?.attachTo(instance, model);
}

/** How far `readInOrder` got. */
interface Progress {
  readonly valueStart: number;
  readonly markup: Markup | undefined;
  readonly order?: readonly Field[];
  readonly count?: number;
}

function readRest(
  model: ClassModel,
  plan: Plan,
  cursor: Cursor,
  reading: Reading,
  store: Store,
  progress: Progress,
): Keeper | undefined {
  const unknownFields = reading.unknownFields ?? model.options.unknownFields;
  const headers: string[] = [];
  let keeper: Keeper | undefined;
  const reader = new FieldReader(plan, cursor, reading, store, (field) => {
    const name = field.name as string;
    if (readHeader(model, field, reading)) {
      if (headers.includes(name)) throw repeatedField(field, name);
      headers.push(name);
      return true;
    }
    if (unknownFields !== "keep") return false;
    keeper ??= new Keeper();
    keeper.add(field, reading);
    return true;
  });
  reader.begin(progress.valueStart, progress.markup, progress.order, progress.count);
  reader.finish(unknownFields);
  return keeper;
}

/** Consumes a field that is the model's own, and says whether it was one. */
function readHeader(model: ClassModel, field: Cursor, reading: Reading): boolean {
  const { name } = field;
  if (!reading.references) refuseStrayReference(field);
  if (name === VERSION_FIELD) readVersion(model, field, reading);
  else if (name === TYPE_FIELD && field.kind === Kind.String) {
    if (!model.answersTo(field.text)) throw notAllowed([model], { name: field.text, at: field });
  } else if (name === model.options.discriminator || (name === ID_FIELD && reading.references)) field.skip();
  else return false;
  return true;
}

function readCreated(
  model: ClassModel,
  plan: Plan,
  cursor: Cursor,
  reading: Reading,
  identity: Identity | undefined,
): object {
  const values = new Map<Field, unknown>();
  const { valueStart, markup } = cursor;
  cursor.next();
  const keeper = readRest(model, plan, cursor, reading, (field, value) => values.set(field, value), {
    valueStart,
    markup,
  });
  const fields: Record<string, unknown> = {};
  for (const [field, value] of values) setKey(fields, bareName(field.property), value);
  const taken = new Set<PropertyKey>();
  const watched = new Proxy(fields, { get: (target, key) => taken.add(key) && Reflect.get(target, key) });
  const instance = model.options.create?.(watched);
  if (!(instance instanceof model.type)) {
    throw new KforError("model", `${model.name.text}: \`create\` must return an instance of the class.`);
  }
  for (const [field, value] of values) {
    if (taken.has(bareName(field.property)) || Object.is(field.get(instance), value)) continue;
    if (!isAssignable(instance, field)) {
      const reason = "it cannot be assigned, so `create` must take it from its argument.";
      throw new KforError("model", `${model.name.text}.${field.property}: ${reason}`);
    }
    field.set(instance, value);
  }
  identity?.register?.(instance);
  keeper?.attachTo(instance, model);
  return instance;
}

function readSelf(model: ClassModel, cursor: Cursor, reading: Reading, identity: Identity | undefined): object {
  const instance = (model.options.create?.({}) ?? construct(model)) as Partial<StreamDeserializer>;
  if (typeof instance.deserialize !== "function") {
    throw new KforError("model", `${model.name.text} has serialize but no deserialize, so it cannot be read. Add one.`);
  }
  identity?.register?.(instance);
  // An element's tag was taken as the field's name, so the input names no class.
  if (cursor.markup?.role === "element") cursor.markup = undefined;
  const { discriminator } = model.options;
  const isHeader = (name: string): boolean =>
    name === discriminator || ((name === VERSION_FIELD || name === TYPE_FIELD) && checksVersionFirst(model));
  const stream = new TokenStream(cursor, valueReader(reading, isHeader));
  const token = stream.current() as ObjectToken;
  instance.deserialize(token);
  token.skip();
  return instance;
}
