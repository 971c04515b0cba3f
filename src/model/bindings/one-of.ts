import { KforError } from "../../text/error.js";
import type { Cursor } from "../../tokens/cursor.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import { mismatch, toScalar } from "../../tokens/scalars.js";
import { type Binding, binding, Form, wrongValue } from "../binding.js";
import { type ClassModel, modelOf } from "../classes/class-model.js";
import { chooseAmong } from "../classes/class-resolver.js";
import { isPlainObject } from "../plain-objects.js";
import type { Reading } from "../reading.js";
import type { Description } from "../types.js";
import { stringBinding } from "./scalars.js";
import { readElementText, readNull, writeWrapped } from "./wrappers.js";

/** One member of a union. */
export interface Member {
  readonly description: Description;
  readonly binding: Binding;
}

const FORM_OF_KIND = [Form.Null, Form.Boolean, Form.Number, Form.String, Form.String, Form.Record, Form.Collection];

/**
 * A union is told apart by a value's first token, so nothing is read twice and no constructor runs
 * in vain. Where two members would start alike, the one that has a wrapper is written in it.
 */
export function oneOfBinding(members: readonly Member[]): Binding {
  const types = members.map((member) => member.binding);
  const label = types.map((type) => type.label).join(" or ");
  const wrapped = wrappedMembers(members);
  const bare = members.filter((member) => !wrapped.has(member.binding));
  checkDistinct(members, wrapped);
  const classes = new Map<ClassModel, Binding>();
  for (const { description, binding: type } of members) {
    if (description["~kfor"] !== "class") continue;
    const model = modelOf(description.class);
    if (model.streamsItself && model.declaration.name === undefined) {
      throw indistinct(`Give ${model.name.text} its name in files, with @serializable or define.`);
    }
    if (classes.has(model)) throw indistinct(`${model.name.text} comes twice. Put the choice in its fields.`);
    classes.set(model, type);
  }
  const record = types.find((type) => type.forms & Form.Record && !wrapped.has(type));
  const isRecord = (value: object): boolean => record !== undefined && isPlainObject(value);

  const readScalarOrList = (cursor: Cursor, reading: Reading): unknown => {
    const form = FORM_OF_KIND[cursor.kind] as Form;
    // Text that has no type stays a string if it can: we never guess.
    if (form === Form.String && types.includes(stringBinding)) return stringBinding.read(cursor, reading);
    const scalar = form === Form.Collection ? undefined : toScalar(cursor);
    for (const { description, binding: type } of members) {
      if (description["~kfor"] === "enum" && type.matches(scalar)) return scalar;
    }
    const isBig = typeof scalar === "bigint";
    const exact =
      (isBig ? types.find((type) => type.wrapper === "js.BigInt") : undefined) ??
      bare.find(({ description, binding: type }) => type.forms & form && description["~kfor"] !== "enum")?.binding;
    if (exact && form !== Form.String) return exact.read(cursor, reading);
    // Others' data: a bare date, or XML text that may be a number.
    for (const type of exact ? [exact, ...types] : types) {
      if (!(type.forms & form) && !(form === Form.String && type.forms & (Form.Number | Form.Boolean))) continue;
      try {
        return type.read(cursor, reading);
      } catch (thrown) {
        if (form === Form.Collection || !(thrown instanceof KforError)) throw thrown;
      }
    }
    throw mismatch(cursor, label);
  };

  const readObject = (cursor: Cursor, reading: Reading): unknown => {
    const { className, markup } = cursor;
    if (markup?.nil && types.some((type) => type.forms & Form.Null)) return readNull(cursor);
    const wrapper = className === undefined ? undefined : types.find((type) => type.wrapper === className);
    if (wrapper) return wrapper.read(cursor, reading);
    if (reading.references) {
      const hold = cursor.capture();
      const { target } = reading.references.identify(cursor, label, (value) => self.matches(value) || isRecord(value));
      if (target && !isRecord(target)) return target;
      cursor.rewind(hold);
      // The member checks a record's values, and may have to convert it.
      if (target) return record?.read(cursor, reading);
    }
    const model =
      classes.size > 0 ? chooseAmong([...classes.keys()], cursor, reading, record !== undefined) : undefined;
    const type = model ? classes.get(model) : record;
    if (type) return type.read(cursor, reading);
    if (!markup || markup.nil) throw mismatch(cursor, label);
    return readScalarOrList(readElementText(cursor, label), reading);
  };

  /** Whether the entries of a record or a Map hold a tag that names another member. */
  const posesAsOther = (entries: object): boolean => {
    const at = (key = TYPE_FIELD): string => {
      const entry = entries instanceof Map ? entries.get(key) : Reflect.get(entries, key);
      return typeof entry === "string" ? entry : "";
    };
    const isNamed = (model: ClassModel): unknown =>
      model.findInFamily(at()) ?? model.findInFamily(at(model.options.discriminator));
    return types.some((type) => type.wrapper === at()) || [...classes.keys()].some(isNamed);
  };

  const self = binding({
    label,
    forms: types.reduce((all, type) => all | (wrapped.has(type) ? Form.Instance : type.forms), 0),
    matches: (value) => types.some((type) => type.matches(value)),
    read: (cursor, reading) => (cursor.kind === Kind.Object ? readObject : readScalarOrList)(cursor, reading),
    write(value, name, writing) {
      const type = types.find((member) => member.matches(value));
      if (!type) throw wrongValue(value, label, name, writing);
      if (type === record && posesAsOther(Object(value))) {
        throw writing.out.failNext(
          name,
          "unserializable",
          "This value has a key that names another member of its oneOf.",
        );
      }
      const { isDeclared } = writing;
      if (wrapped.has(type)) writeWrapped(type, value, name, writing);
      else {
        writing.isDeclared &&= (type.forms & (Form.Record | Form.Collection | Form.Instance)) !== 0;
        type.write(value, name, writing);
        writing.isDeclared = isDeclared;
      }
    },
  });
  return self;
}

/** The members that are written in their wrappers, since another would start alike. */
export function wrappedMembers(members: readonly Member[]): Set<Binding> {
  const types = members.map((member) => member.binding);
  const isShared = (type: Binding): boolean =>
    types.some((other) => other !== type && other.forms & type.forms & ~Form.Instance);
  return new Set(types.filter((type) => type.wrapper !== undefined && isShared(type)));
}

function indistinct(cure: string): KforError {
  return new KforError("model", `The members of this oneOf cannot be told apart. ${cure}`);
}

function checkDistinct(members: readonly Member[], wrapped: ReadonlySet<Binding>): void {
  let taken = 0;
  const wrappers = new Set<string | undefined>();
  for (const { description, binding: type } of members) {
    const kind = description["~kfor"];
    if (kind === "any" || kind === "schema") throw indistinct("Use Any, or the schema's own union, alone.");
    if (kind === "converter" && !description.converter.is) throw indistinct("Give the converter an `is` function.");
    if (kind === "converter" && type.forms & Form.Instance) throw indistinct("Convert the whole union instead.");
    const literalForms = kind === "converter" ? members.filter((other) => other.description["~kfor"] === "enum") : [];
    const clashes = wrapped.has(type)
      ? wrappers.has(type.wrapper)
      : kind !== "enum" &&
        type.forms & ~Form.Instance & literalForms.reduce((all, other) => all | other.binding.forms, taken);
    if (clashes) throw indistinct(`Two are written like ${type.label}. For lists, write [oneOf(A, B)].`);
    if (wrapped.has(type)) wrappers.add(type.wrapper);
    else if (kind !== "enum") taken |= type.forms;
  }
}
