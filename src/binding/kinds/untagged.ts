import { modelOf } from "../../model/classes/class-model.js";
import { describeType } from "../../model/types/description.js";
import { quote } from "../../text/error.js";
import type { Infer, Type, TypeOf } from "../../tokens/declared-type.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import type { Bind, Binding } from "../binding.js";
import { ownerOfKey } from "../classes/choose-class.js";
import { type ClassPlans, plansOf } from "../classes/plans.js";
import { keptFields, keptWith } from "../kept.js";
import { peekField } from "../look-ahead.js";
import type { Field } from "../objects/plan.js";
import type { Reading } from "../reading.js";
import type { Writing } from "../writing.js";
import { oneOf } from "./one-of.js";

/** Tells apart the classes of a union that carry no tag. */
export interface Untagged {
  /** `choose` also decides among the classes that have tags. */
  readonly triesAll?: boolean;
  /** The member that the object at `cursor` is. With `mayBeOther`, it may be none. Consumes nothing. */
  choose(cursor: Cursor, reading: Reading, mayBeOther: boolean): Binding | undefined;
  /** Whether an object with these keys would be read as one of the classes. */
  takes(keys: readonly string[], writing: Writing): boolean;
  /** What writes `value`, an instance of `member`: with no name, unless another member would take it then. */
  writerOf(member: Binding, value: object, writing: Writing): Binding;
}

/** A class in `untagged` brings the code that chooses it, so that other programs' bundles do without. */
export interface UntaggedMember {
  readonly untagged?: (members: readonly Binding[], bind: Bind) => Untagged;
}

/** Any one of the members, like `oneOf`; but an object with no tag is the first class whose required fields it has. */
export function untagged<const M extends readonly Type[]>(
  ...members: M
): TypeOf<{ [I in keyof M]: Infer<M[I]> }[number]> {
  const marked = members.map((member) => () => {
    const description = describeType(member);
    return "class" in description ? { ...description, untagged: byRequiredFields } : description;
  });
  return oneOf(...marked) as TypeOf<never>;
}

function byRequiredFields(types: readonly Binding[], bind: Bind): Untagged {
  const members = new Map<Binding, ClassPlans>();
  for (const member of types) {
    const { type } = member;
    if ("class" in type && "untagged" in type) members.set(member, plansOf(modelOf(type.class), type.fields, bind));
  }
  const classes = types.flatMap(({ type }) => ("class" in type ? [modelOf(type.class)] : []));
  const requiredOf = (plans: ClassPlans, call: Reading | Writing): Field[] =>
    plans.for(call).fields.filter(({ resolved }) => resolved.mustBeRead);
  const takerOf = (
    names: readonly (string | undefined)[],
    writing: Writing,
    last?: ClassPlans,
  ): ClassPlans | undefined => {
    const folded = names.map((name) => name?.toLowerCase());
    const isThere = (field: Field): boolean => field.names.some((name) => folded.includes(name.toLowerCase()));
    return [...members.values()].find((plans) => plans === last || requiredOf(plans, writing).every(isThere));
  };
  /** Whether a reader could take one of `names` for the tag of another member. */
  const posesAsTagged = (names: readonly (string | undefined)[], own: ClassPlans): boolean =>
    classes.some((model) => {
      const { discriminator, tagAsKey } = model.options;
      if (own.model.sharesTagWith(model)) return false;
      if (!tagAsKey) return names.some((name) => name && name.toLowerCase() === discriminator?.toLowerCase());
      return (
        model.family().some(({ options }) => options.fallback) || names.some((name) => name && ownerOfKey(model, name))
      );
    });

  return {
    takes: (keys, writing) => takerOf(keys, writing) !== undefined,
    choose(cursor, reading, mayBeOther) {
      const lacks: string[] = [];
      for (const [member, plans] of members) {
        const { ignoreCase } = plans.for(reading).resolved;
        const missing = requiredOf(plans, reading).find((field) => !has(cursor, reading, field, ignoreCase));
        if (!missing) return member;
        lacks.push(`${cursor.isApi ? "one" : plans.model.name.text} needs ${quote(missing.name.text)}`);
      }
      if (mayBeOther) return undefined;
      throw cursor.fail(
        "missing-field",
        `This object fits none of its ${cursor.isApi ? "alternatives" : "classes"}: ${lacks.join(", ")}.`,
      );
    },
    writerOf(member, value, writing) {
      const own = members.get(member);
      if (!own) return member;
      const written = own.for(writing).fields.filter((field) => field.get(value) !== undefined);
      const names = [
        ...written.map(({ name }) => name.text),
        ...keptFields(keptWith(value, own.model)).map(({ name }) => name),
        own.model.options.discriminator,
      ];
      const isTaken = takerOf(names, writing, own) !== own || posesAsTagged(names, own);
      return isTaken ? member : own.binding;
    },
  };
}

function has(cursor: Cursor, { fitter }: Reading, field: Field, ignoresCase: boolean): boolean {
  const fold = (name: string | undefined): string | undefined => (ignoresCase ? name?.toLowerCase() : name);
  if (peekField(cursor, ({ name }) => field.names.some((each) => fold(each) === fold(name)))) return true;
  if (!fitter) return false;
  const hold = cursor.hold();
  const isFound = fitter.findChild(cursor, [field.name.xmlText], 0) > 0;
  cursor.rewind(hold);
  return isFound;
}
