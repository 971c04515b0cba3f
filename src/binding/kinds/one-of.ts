import { type ClassModel, modelOf } from "../../model/classes/class-model.js";
import type { Tag } from "../../model/options/types.js";
import { isLiteral, isMap, isPlainObject, type Literal } from "../../model/plain-objects.js";
import { enumOf } from "../../model/types/constructors.js";
import type { Described } from "../../model/types/description.js";
import { checkDistinct } from "../../model/types/distinct.js";
import { install, type OneOfCode } from "../../model/types/one-of-code.js";
import { Form, membersOf, traitsOf } from "../../model/types/traits.js";
import { KforError } from "../../text/error.js";
import type { Infer, Type, TypeOf } from "../../tokens/declared-type.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { mismatch, toScalar } from "../../tokens/reading/scalars.js";
import { isNull } from "../../tokens/reading/token-data.js";
import { type Bind, type Binding, binding, wrongValue } from "../binding.js";
import { memberToWrite } from "../classes/api.js";
import { chooseAmong, ownerOfKey } from "../classes/choose-class.js";
import { declaredAs, expectedAt } from "../expected.js";
import { stringAt } from "../look-ahead.js";
import { memberToPatch } from "../patches/member.js";
import type { Reading } from "../reading.js";
import { peekTarget } from "../references/reader.js";
import type { Writing } from "../writing.js";
import { readNull } from "./nullable.js";
import type { UntaggedMember } from "./untagged.js";
import { writeWrapped } from "./wrappers.js";

const FORM_OF_KIND = [Form.Null, Form.Boolean, Form.Number, Form.String, Form.String, Form.Record, Form.Collection];

/** All that `oneOf` brings. */
export interface OneOfBindingCode extends OneOfCode {
  readonly compile: typeof oneOfBinding;
  readonly memberToPatch: typeof memberToPatch;
}

// Marked as pure, so that a bundler drops it along with `oneOf`.
const code = /* @__PURE__ */ install<OneOfBindingCode>({ check: checkDistinct, compile: oneOfBinding, memberToPatch });

/** Any one of the members, which are types or literal values. */
export function oneOf<const M extends readonly (Type | Literal)[]>(
  ...members: M
): TypeOf<{ [I in keyof M]: M[I] extends Literal ? M[I] : Infer<M[I]> }[number]> {
  const values = members.filter(isLiteral);
  const types = members.filter((member) => !isLiteral(member)) as Type[];
  const union = { "~kfor": "oneOf", members: values.length > 0 ? [enumOf(values), ...types] : types, code };
  return union as TypeOf<never>;
}

/**
 * A union is told apart by a value's first token, so nothing is read twice and no constructor runs
 * in vain. Where two members would start alike, the one that has a wrapper is written in it.
 */
function oneOfBinding(union: Described<"oneOf">, bind: Bind): Binding {
  const { label } = traitsOf(union);
  const members = membersOf(union.members);
  const types = members.map((member) => bind(member.description));
  const wrapped = new Set(types.filter((_, index) => members[index]?.isWrapped));
  const enums = types.filter(({ type }) => type["~kfor"] === "enum");
  const bare = types.filter((type) => !wrapped.has(type) && !enums.includes(type));
  const classes = new Map<ClassModel, Binding>();
  for (const member of types) if ("class" in member.type) classes.set(modelOf(member.type.class), member);
  const untagged = types.map(({ type }) => (type as UntaggedMember).untagged).find(Boolean)?.(types, bind);
  const strings = types.find(({ type }) => type["~kfor"] === "string");
  const record = types.find((type) => type.forms & Form.Record && !wrapped.has(type));

  const unexpected = (cursor: Cursor): KforError =>
    mismatch(cursor, expectedAt(cursor, union), declaredAs(cursor, label));

  // A listed value need not pass the rule of another member.
  const literalOf = (value: unknown): Binding | undefined => enums.find((type) => type.matches(value));

  const readScalarOrList = (cursor: Cursor, reading: Reading): unknown => {
    const form = FORM_OF_KIND[cursor.kind] as Form;
    // A scalar keeps the kind that its format gave it, unless no member takes it so.
    const text = form !== Form.String && self.forms & Form.String ? cursor.untypedText : undefined;
    if (text !== undefined && !types.some((type) => type.forms & form)) return readText(text, cursor, reading);
    // Text that has no type stays a string if it can: we never guess.
    if (form === Form.String && strings) return (literalOf(cursor.text) ?? strings).read(cursor, reading);
    // A bigint, or a number kept as it is spelt, may be one that a Number could not hold.
    const spelt =
      form === Form.Number ? bare.find((type) => type.forms & form && type.type["~kfor"] !== "number") : undefined;
    if (spelt && enums.every((type) => !(type.forms & form))) return spelt.read(cursor, reading);
    const scalar = form === Form.Collection ? undefined : toScalar(cursor);
    const literal = literalOf(scalar);
    if (literal) return literal.read(cursor, reading);
    const big = typeof scalar === "bigint" ? types.find((type) => type.wrapper === "js.BigInt") : undefined;
    const exact = big ?? bare.find((type) => type.forms & form);
    if (exact && form !== Form.String) return exact.read(cursor, reading);
    // A string from another program may be a date without its wrapper, or a number in XML.
    for (const type of exact ? [exact, ...types] : types) {
      if (!(type.forms & form) && !(form === Form.String && type.forms & (Form.Number | Form.Boolean))) continue;
      try {
        return type.read(cursor, reading);
      } catch (thrown) {
        if (form === Form.Collection || !(thrown instanceof KforError) || thrown.code === "validation") throw thrown;
      }
    }
    if (text !== undefined) return readText(text, cursor, reading);
    throw unexpected(cursor);
  };

  const readText = (text: string, cursor: Cursor, reading: Reading): unknown =>
    readScalarOrList(stringAt(cursor, text, cursor.valueStart), reading);

  const readObject = (cursor: Cursor, reading: Reading): unknown => {
    const { className } = cursor;
    if (isNull(cursor) && self.forms & Form.Null) return (literalOf(null)?.read ?? readNull)(cursor, reading);
    const wrapper = className === undefined ? undefined : types.find((type) => type.wrapper === className);
    if (wrapper) return wrapper.read(cursor, reading);
    const target = reading.references && peekTarget(cursor, reading.references);
    const holders = target ? [...classes.values(), ...(record ? [record] : [])] : [];
    // The member checks what a `$ref` stands for, and may have to convert it.
    const holder =
      holders.find((type) => (type === record ? isPlainObject(target) : type.matches(target))) ?? holders[0];
    if (holder) return holder.read(cursor, reading);
    const mayBeOther =
      record !== undefined ||
      (untagged !== undefined && reading.fitterOf(cursor) !== undefined && bare.length > classes.size);
    const model =
      classes.size > 0 && !untagged?.triesAll
        ? chooseAmong(
            [...classes.keys()],
            cursor,
            reading,
            mayBeOther || untagged !== undefined,
            cursor.isApi && !untagged,
          )
        : undefined;
    const type = model ? classes.get(model) : (untagged?.choose(cursor, reading, mayBeOther) ?? record);
    if (type) return type.read(cursor, reading);
    const fitter = reading.fitterOf(cursor);
    if (!fitter) throw unexpected(cursor);
    return readScalarOrList(fitter.readScalar(cursor, expectedAt(cursor, union)), reading);
  };

  /** Whether the entries of a record or a Map hold a tag that names another member. */
  const namesOtherMember = (entries: object, writing: Writing): boolean => {
    const at = (key = TYPE_FIELD): Tag => {
      if (key === TYPE_FIELD && writing.out.isApi) return "";
      const entry = isMap(entries) ? entries.get(key) : Reflect.get(entries, key);
      return (entry ?? "") as Tag;
    };
    const keys = isMap(entries) ? [...entries.keys()].map(String) : Object.keys(entries);
    const isNamed = (model: ClassModel): unknown =>
      model.findInFamily(at()) ??
      model.findInFamily(at(model.options.discriminator), true) ??
      (model.options.tagAsKey && keys.some((key) => ownerOfKey(model, key)));
    return (
      types.some((type) => type.wrapper === at()) ||
      [...classes.keys()].some(isNamed) ||
      untagged?.takes(keys, writing) === true
    );
  };

  const self: Binding = binding(union, {
    matches: (value) => types.some((type) => type.matches(value)),
    read: (cursor, reading) => (cursor.kind === Kind.Object ? readObject : readScalarOrList)(cursor, reading),
    write(value, name, writing) {
      const matching = literalOf(value) ?? types.find((member) => member.matches(value));
      const model =
        writing.out.isApi &&
        Object(value) === value &&
        memberToWrite([...classes.keys()], value as object, writing, matching !== undefined);
      const type = model ? classes.get(model) : matching;
      if (!type) throw wrongValue(value, label, name, writing);
      if (type === record && !untagged?.triesAll && namesOtherMember(Object(value), writing)) {
        const reason = "This value has a key that names another member of its oneOf.";
        throw writing.out.failNext(name, "unserializable", reason);
      }
      const { isDeclared } = writing;
      if (wrapped.has(type)) writeWrapped(type, value, name, writing);
      else {
        writing.isDeclared &&= (type.forms & (Form.Record | Form.Collection | Form.Instance)) !== 0;
        (untagged?.writerOf(type, value as object, writing) ?? type).write(value, name, writing);
        writing.isDeclared = isDeclared;
      }
    },
  });
  return self;
}
