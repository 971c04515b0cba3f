import { latin1 } from "../../text/decoders.js";
import { quote } from "../../text/error.js";
import type { Cursor } from "../../tokens/cursor.js";
import { Kind } from "../../tokens/kind.js";
import { spellNumber } from "../../tokens/numbers.js";
import {
  describeToken,
  mismatch,
  toBigInt,
  toBoolean,
  toNumber,
  toScalar,
  toStringValue,
  trimSpace,
} from "../../tokens/scalars.js";
import { type Binding, binding, Form, wrongValue } from "../binding.js";
import { formatDate, parseDate } from "../dates.js";
import type { Literal } from "../types.js";
import { readNull, scalarIn } from "./wrappers.js";

const STRING_WRAPPERS = /^U(?:String|Char)$/;
const NUMBER_WRAPPERS = /^(?:U?Int(?:8|16|32|64)?|LongInt|Float|Double|js\.Number)$/;
const INTEGER_WRAPPERS = /^(?:U?Int(?:8|16|32|64)?|LongInt|js\.BigInt)$/;
const BOOLEAN_WRAPPERS = /^Bool(?:ean)?$/;
const NO_WRAPPERS = /$./;

/** The cursor itself; or, at an object that stands for a scalar, one at that scalar. */
function scalar(cursor: Cursor, label: string, wrappers: RegExp): Cursor {
  return cursor.kind === Kind.Object ? scalarIn(cursor, label, wrappers) : cursor;
}

export const stringBinding: Binding = /* @__PURE__ */ binding({
  label: "a string",
  forms: Form.String,
  matches: (value) => typeof value === "string",
  read: (cursor) => toStringValue(scalar(cursor, "a string", STRING_WRAPPERS)),
  write(value, name, writing) {
    if (typeof value !== "string") throw wrongValue(value, "a string", name, writing);
    writing.out.string(name, value);
  },
});

export const numberBinding: Binding = /* @__PURE__ */ binding({
  label: "a number",
  forms: Form.Number,
  matches: (value) => typeof value === "number",
  read: (cursor) => toNumber(scalar(cursor, "a number", NUMBER_WRAPPERS)),
  write(value, name, writing) {
    if (typeof value !== "number") throw wrongValue(value, "a number", name, writing);
    writing.out.number(name, spellNumber(value), writing.isDeclared);
  },
});

export const booleanBinding: Binding = /* @__PURE__ */ binding({
  label: "a boolean",
  forms: Form.Boolean,
  matches: (value) => typeof value === "boolean",
  read: (cursor) => toBoolean(scalar(cursor, "a boolean", BOOLEAN_WRAPPERS)),
  write(value, name, writing) {
    if (typeof value !== "boolean") throw wrongValue(value, "a boolean", name, writing);
    writing.out.boolean(name, value, writing.isDeclared);
  },
});

export const bigintBinding: Binding = /* @__PURE__ */ binding({
  label: "a bigint",
  forms: Form.Number,
  wrapper: "js.BigInt",
  matches: (value) => typeof value === "bigint",
  read: (cursor) => toBigInt(scalar(cursor, "an integer", INTEGER_WRAPPERS)),
  write(value, name, writing) {
    if (typeof value !== "bigint") throw wrongValue(value, "a bigint", name, writing);
    writing.out.number(name, `${value}`, writing.isDeclared);
  },
});

export const dateBinding: Binding = /* @__PURE__ */ binding({
  label: "a Date",
  forms: Form.String,
  wrapper: "js.Date",
  matches: (value) => value instanceof Date,
  read(cursor) {
    const token = scalar(cursor, "a date", /^js\.Date$/);
    if (token.kind !== Kind.String) throw mismatch(token, "an ISO 8601 date");
    const date = parseDate(token.untyped ? trimSpace(token.text) : token.text);
    if (!Number.isNaN(date.getTime())) return date;
    const expected = 'a real date in ISO 8601, such as "2026-03-04" or "2026-03-04T12:30:00Z"';
    throw token.fail(
      "invalid-value",
      `Expected ${expected}, found ${token.show(token.text)}. Another form needs a converter.`,
    );
  },
  write(value, name, writing) {
    if (!(value instanceof Date)) throw wrongValue(value, "a Date", name, writing);
    const time = value.getTime();
    if (Number.isNaN(time)) throw writing.out.failNext(name, "unserializable", "An invalid Date cannot be written.");
    writing.out.string(name, formatDate(time));
  },
});

export const bytesBinding: Binding = /* @__PURE__ */ binding({
  label: "a Uint8Array",
  forms: Form.String,
  wrapper: "js.Bytes",
  matches: (value) => value instanceof Uint8Array,
  read(cursor) {
    const token = scalar(cursor, "base64", /^js\.Bytes$/);
    if (token.kind !== Kind.String) throw mismatch(token, "a string in base64");
    let decoded: string;
    try {
      decoded = atob(token.text);
    } catch {
      throw token.fail("invalid-value", `Expected base64, found ${token.show(token.text)}.`);
    }
    const bytes = new Uint8Array(decoded.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = decoded.charCodeAt(at);
    return bytes;
  },
  write(value, name, writing) {
    if (!(value instanceof Uint8Array)) throw wrongValue(value, "a Uint8Array", name, writing);
    writing.out.string(name, btoa(latin1(value)));
  },
});

/** The member of `values` that the scalar at `cursor` is, or `undefined`. */
function findLiteral(values: readonly Literal[], cursor: Cursor): Literal | undefined {
  if (cursor.kind >= Kind.Object) return undefined;
  const found = toScalar(cursor);
  const exact = values.find((value) => value === found);
  if (exact !== undefined || !cursor.untyped || typeof found !== "string") return exact;
  return values.find((value) => value !== null && `${value}` === trimSpace(found));
}

export function enumBinding(values: readonly Literal[]): Binding {
  const shown = values.slice(0, 12).map((value) => (typeof value === "string" ? quote(value) : `${value}`));
  const label = `one of ${shown.join(", ")}${values.length > shown.length ? ", …" : ""}`;
  const formOf = (value: Literal): Form =>
    value === null
      ? Form.Null
      : typeof value === "string"
        ? Form.String
        : typeof value === "number"
          ? Form.Number
          : Form.Boolean;
  const forms = values.reduce<number>((all, value) => all | formOf(value), 0);
  const matches = (value: unknown): boolean => values.includes(value as Literal);
  return binding({
    label,
    forms,
    matches,
    read(cursor) {
      if (cursor.markup?.nil && forms & Form.Null) return readNull(cursor);
      const token = scalar(cursor, label, NO_WRAPPERS);
      const value = findLiteral(values, token);
      if (value !== undefined) return value;
      throw token.fail("invalid-value", `Expected ${label}, found ${describeToken(token)}.`);
    },
    write(value, name, writing) {
      const { out } = writing;
      if (!matches(value)) throw wrongValue(value, label, name, writing);
      // Beside strings, a number or a boolean must show what it is; and so must a number with several spellings.
      const isDeclared = writing.isDeclared && !(forms & Form.String) && Math.abs(Number(value)) < 2 ** 53;
      if (typeof value === "string") out.string(name, value);
      else if (typeof value === "number") out.number(name, spellNumber(value), isDeclared);
      else if (typeof value === "boolean") out.boolean(name, value, isDeclared);
      else out.null(name);
    },
  });
}

export function nullableBinding(inner: Binding): Binding {
  return binding({
    ...inner,
    label: `${inner.label} or null`,
    forms: inner.forms | Form.Null,
    matches: (value) => value === null || inner.matches(value),
    read(cursor, reading) {
      return cursor.kind === Kind.Null || cursor.markup?.nil ? readNull(cursor) : inner.read(cursor, reading);
    },
    write(value, name, writing) {
      if (value === null) writing.out.null(name);
      else inner.write(value, name, writing);
    },
  });
}
