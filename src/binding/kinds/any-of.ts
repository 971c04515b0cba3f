import { modelOf } from "../../model/classes/class-model.js";
import { Form, membersOf } from "../../model/types/traits.js";
import { KforError } from "../../text/error.js";
import type { Infer, Type, TypeOf } from "../../tokens/declared-type.js";
import { Kind } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import type { Bind, Binding } from "../binding.js";
import { type ClassPlans, plansOf } from "../classes/plans.js";
import { writeInstance } from "../classes/writer.js";
import { peekToken } from "../look-ahead.js";
import type { Reading } from "../reading.js";
import { rereading } from "../schemas/rereading.js";
import { oneOf } from "./one-of.js";
import type { Untagged } from "./untagged.js";

/** The faults that another class might not find in the same object. */
const OF_ONE_CLASS = /-(?:mismatch|field|value)$|^validation$/;

/**
 * Any one of the members, like `oneOf`; but an object is tried as each class, and then as the record, until one reads it.
 * Those that declare most of its fields are tried first. JSON gets no `$type`.
 */
export function anyOf<const M extends readonly Type[]>(...members: M): TypeOf<{ [I in keyof M]: Infer<M[I]> }[number]> {
  const marked = (): Type[] =>
    membersOf(members).map(({ description }) =>
      "class" in description ? { ...description, untagged: byTrial } : description,
    );
  return (() => oneOf(...marked())) as never;
}

/** Each key of the object at `cursor`, with its text if it holds a string. Consumes nothing. */
function keysAt(cursor: Cursor): Map<string | undefined, string | undefined> {
  const keys = new Map<string | undefined, string | undefined>();
  peekToken(cursor, ({ name, kind, text }) => !keys.set(name, kind === Kind.String ? text : undefined));
  return keys;
}

/** How many of `keys` a class declares; less than none if it cannot read an object that has them. */
function scoreOf(plans: ClassPlans, keys: ReturnType<typeof keysAt>, cursor: Cursor, reading: Reading): number {
  const { fields, resolved } = plans.for(reading);
  // Here the keys are not all that there is to know.
  const isUnsure = cursor.untyped || resolved.ignoreCase || plans.model.version !== undefined;
  let score = 0;
  for (const { names, binding, resolved: field } of fields) {
    const name = names.find((each) => keys.has(each));
    const text = keys.get(name);
    const isOtherConstant =
      name !== undefined &&
      text !== undefined &&
      "values" in binding.type &&
      binding.type.fallback === undefined &&
      !binding.matches(text);
    if (!isUnsure && (name === undefined ? field.mustBeRead : field.isRead && isOtherConstant))
      score -= isOtherConstant ? 2 ** 40 : 2 ** 20;
    else if (name !== undefined) score++;
  }
  return score;
}

function byTrial(types: readonly Binding[], bind: Bind): Untagged {
  const classes = types.flatMap((member) => {
    const { type } = member;
    return "class" in type ? [{ member, plans: plansOf(modelOf(type.class), type.fields, bind) }] : [];
  });
  const record = types.filter(({ type, forms }) => forms & Form.Record && !("class" in type));

  /** The members to try, the likeliest first. If none can read the object, the nearest says why. */
  const candidates = (cursor: Cursor, reading: Reading): Binding[] => {
    const name = cursor.isApi
      ? undefined
      : (reading.fitter?.classNameOf(
          cursor,
          classes.map(({ plans }) => plans.model),
        ) ?? cursor.className);
    const owners = classes.filter(({ plans }) => name !== undefined && plans.model.findInFamily(name));
    const named = owners.find(({ plans }) => plans.model.name.text === name) ?? owners[0];
    if (named) return [named.member];
    if (classes.length + record.length === 1) return classes.map(({ member }) => member);
    const keys = keysAt(cursor);
    const ranked = classes
      .map(({ member, plans }) => ({ member, score: scoreOf(plans, keys, cursor, reading) }))
      .sort((a, b) => b.score - a.score);
    const possible = [...ranked.flatMap(({ member, score }) => (score < 0 ? [] : member)), ...record];
    return possible.length > 0 ? possible : ranked.slice(0, 1).map(({ member }) => member);
  };

  const read = rereading((cursor, reading, rewind) => {
    const members = candidates(cursor, reading);
    const [first] = members as [Binding];
    // An object that a failed trial had registered could not be read again.
    if (members.length === 1 || reading.references) return first.read(cursor, reading);
    let fault: unknown;
    for (const member of members) {
      try {
        return member.read(cursor, reading);
      } catch (thrown) {
        if (!(thrown instanceof KforError && OF_ONE_CLASS.test(thrown.code))) throw thrown;
        fault ??= thrown;
        rewind();
      }
    }
    throw fault;
  });
  const trial: Binding = { ...(types[0] as Binding), read };

  return {
    triesAll: true,
    takes: () => false,
    // An element with only text may be a member that is no object.
    choose: (cursor, reading, mayBeOther) =>
      mayBeOther &&
      record.length === 0 &&
      reading.fitterOf(cursor) &&
      [...keysAt(cursor).keys()].every((key) => !key || key === "$text")
        ? undefined
        : trial,
    writerOf(member, value, { references }) {
      const declared = classes.find((each) => each.member === member);
      if (!declared) return member;
      const exact = classes.find(({ plans }) => Object.getPrototypeOf(value) === plans.model.type.prototype);
      if (!references) return (exact ?? declared).plans.binding;
      // With references nothing is tried twice, so even a class with a tag gives its name.
      return exact
        ? { ...member, write: (_, name, writing) => writeInstance(exact.plans, value, name, writing, true) }
        : member;
    },
  };
}
