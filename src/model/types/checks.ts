import { KforError } from "../../text/error.js";
import type { Type } from "../../tokens/declared-type.js";
import { type ClassModel, modelOf, notSerializable } from "../classes/class-model.js";
import { type Description, describeType, partsOf } from "./description.js";
import { Form, type Member, membersOf, traitsOf } from "./traits.js";

const sound = /* @__PURE__ */ new WeakSet<Description>();

/** Refuses a type with a mistake in it. The fields of its classes are checked when they are first used. */
export function checkType(type: Type): void {
  const root = describeType(type);
  if (sound.has(root)) return;
  const parts = new Set([root]);
  for (const part of parts) for (const inner of partsOf(part)) parts.add(describeType(inner));
  for (const part of [...parts].reverse()) checkPart(part);
  sound.add(root);
}

function checkPart(type: Description): void {
  if (type["~kfor"] === "oneOf") checkDistinct(membersOf(type.members));
  else if ("class" in type && modelOf(type.class).family().length === 0) throw notSerializable(type.class);
  else if ("asObject" in type && !isNameable(describeType(type.key))) {
    const reason = "With `asObject`, keys are numbers, bigints or of an enum, and no two are spelt alike.";
    throw new KforError("model", reason);
  } else if (type["~kfor"] === "nullable" && "converter" in describeType(type.inner)) {
    if (!(traitsOf(type.inner).forms & Form.Null)) return;
    throw new KforError("model", "This converter may store null itself. Drop nullable(), and let it convert null.");
  }
}

/** Whether each value of `key` can be read back from the name of a field. */
function isNameable(key: Description): boolean {
  if (key["~kfor"] === "oneOf") return key.members.length === 1 && isNameable(describeType(key.members[0] as Type));
  if (key["~kfor"] !== "enum") return /^(?:string|number|bigint)$/.test(key["~kfor"]);
  return !key.values.includes(null) && new Set(key.values.map(String)).size === new Set(key.values).size;
}

function indistinct(hint: string): KforError {
  return new KforError("model", `The members of this oneOf cannot be told apart. ${hint}`);
}

function checkDistinct(members: readonly Member[]): void {
  let taken = 0;
  const seen = new Set<string | ClassModel | undefined>();
  const literals = members.filter(({ description }) => description["~kfor"] === "enum");
  for (const { description, forms, label, wrapper, isWrapped } of members) {
    const kind = description["~kfor"];
    if (kind === "any" || kind === "schema") throw indistinct("Use Any, or the schema's own union, alone.");
    if (kind === "converter" && !description.converter.is) throw indistinct("Give the converter an `is` function.");
    if (kind === "converter" && forms & Form.Instance) throw indistinct("Convert the whole union instead.");
    const rivals =
      kind === "converter" || kind === "numberText" ? literals.reduce((all, other) => all | other.forms, taken) : taken;
    const clashes = isWrapped ? seen.has(wrapper) : kind !== "enum" && forms & ~Form.Instance & rivals;
    if (clashes) throw indistinct(`Two are written like ${label}. For lists, write [oneOf(A, B)].`);
    if (isWrapped) seen.add(wrapper);
    else if (kind !== "enum") taken |= forms;
    if (kind !== "class") continue;
    const model = modelOf(description.class);
    if (model.streamsItself && model.declaration.name === undefined) {
      throw indistinct(`Give ${model.name.text} its name in files, with @serializable or define.`);
    }
    if (seen.has(model)) throw indistinct(`${model.name.text} comes twice. Put the choice in its fields.`);
    seen.add(model);
  }
}
