import type { Described } from "../../model/types/description.js";
import type { Name } from "../../tokens/name.js";
import { spellNumber } from "../../tokens/numbers.js";
import { toBigInt, toBoolean, toNumber, toStringValue } from "../../tokens/reading/scalars.js";
import { type Binding, binding, wrongValue } from "../binding.js";
import type { Writing } from "../writing.js";
import { scalarAt } from "./wrappers.js";

const STRING = { "~kfor": "string" } as const;
const NUMBER = { "~kfor": "number" } as const;
const BOOLEAN = { "~kfor": "boolean" } as const;
const STRING_WRAPPERS = /^U(?:String|Char)$/;
const NUMBER_WRAPPERS = /^(?:U?Int(?:8|16|32|64)?|LongInt|Float|Double|js\.Number)$/;
const INTEGER_WRAPPERS = /^(?:U?Int(?:8|16|32|64)?|LongInt|js\.BigInt)$/;
const BOOLEAN_WRAPPERS = /^Bool(?:ean)?$/;

export const stringBinding: Binding = /* @__PURE__ */ binding(STRING, {
  matches: (value) => typeof value === "string",
  read: (cursor, reading) => toStringValue(scalarAt(cursor, reading, "a string", STRING_WRAPPERS)),
  write(value, name, writing) {
    if (typeof value !== "string") throw wrongValue(value, "a string", name, writing);
    writing.out.string(name, value);
  },
});

export const numberBinding: Binding = /* @__PURE__ */ binding(NUMBER, {
  matches: (value) => typeof value === "number",
  read: (cursor, reading) => toNumber(scalarAt(cursor, reading, "a number", NUMBER_WRAPPERS)),
  write(value, name, writing) {
    if (typeof value !== "number") throw wrongValue(value, "a number", name, writing);
    writing.out.number(name, spellNumber(value), writing.isDeclared);
  },
});

export const booleanBinding: Binding = /* @__PURE__ */ binding(BOOLEAN, {
  matches: (value) => typeof value === "boolean",
  read: (cursor, reading) => toBoolean(scalarAt(cursor, reading, "a boolean", BOOLEAN_WRAPPERS)),
  write(value, name, writing) {
    if (typeof value !== "boolean") throw wrongValue(value, "a boolean", name, writing);
    writing.out.boolean(name, value, writing.isDeclared);
  },
});

export function bigintBinding(type: Described<"bigint">): Binding {
  const { toInteger = toBigInt } = type;
  return binding(type, {
    matches: (value) => typeof value === "bigint",
    read: (cursor, reading) => toInteger(scalarAt(cursor, reading, "an integer", INTEGER_WRAPPERS)),
    write(value, name, writing) {
      if (typeof value !== "bigint") throw wrongValue(value, "a bigint", name, writing);
      if (type.isNumeric) writing.out.number(name, `${value}`, writing.isDeclared);
      else writeDigits(`${value}`, name, writing);
    },
  });
}

/** Writes a number whose every digit counts. Under `api` it is a string, since other programs would round it. */
export function writeDigits(digits: string, name: Name | undefined, { out, isDeclared }: Writing): void {
  if (out.isApi) out.string(name, digits);
  else out.number(name, digits, isDeclared);
}
