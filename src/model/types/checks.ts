import { KforError } from "../../text/error.js";
import type { Type } from "../../tokens/declared-type.js";
import { modelOf, notSerializable } from "../classes/class-model.js";
import { type Description, describeType, partsOf } from "./description.js";
import { codeFor } from "./one-of-code.js";
import { Form, traitsOf } from "./traits.js";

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
  if (type["~kfor"] === "oneOf") codeFor(type).check(type);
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
