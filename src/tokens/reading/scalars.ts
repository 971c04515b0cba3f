import type { KforError, Reason } from "../../text/error.js";
import { joinReasons, limitReason } from "../../text/reason.js";
import { shortDecimal } from "../../text/shortcuts/index.js";
import { codeAt, detach } from "../../text/strings.js";
import { Kind } from "../kind.js";
import { isIntegerSpelling, nonFiniteValue, roundedInteger } from "../numbers.js";
import { type LocatedToken, spellingOf } from "./token-data.js";

/** A value that one attribute holds. */
export type Scalar = null | boolean | number | bigint | string;

export const SCHEMA_DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const KIND_NAMES = ["null", "a boolean", "the number", "the string", "the text", "an object", "a collection"];

/** What a token is, in words for a message. */
export function describeToken(token: LocatedToken): string {
  const { kind, className } = token;
  if (token.markup?.nil) return "null";
  // A client would take the stars of hidden input for what it had sent.
  const isUnquoted = token.isApi && token.show("") !== '""';
  if (kind === Kind.Number) return isUnquoted ? "a number" : `the number ${token.show(spellingOf(token)).slice(1, -1)}`;
  if (kind === Kind.String || kind === Kind.Text)
    return isUnquoted ? "a string" : `${KIND_NAMES[kind]} ${token.show(token.text)}`;
  if (kind === Kind.Object && className !== undefined) return `an object of class ${token.show(className)}`;
  if (kind === Kind.Collection && token.isApi) return "an array";
  return KIND_NAMES[kind] ?? `the end of the ${["object", "collection", "stream"][kind - Kind.EndObject]}`;
}

export const NULLABLE_HINT = "To allow null, declare the type with nullable().";

export function mismatch(token: LocatedToken, expected: string, advice: Reason = ""): KforError {
  const isNull = token.kind === Kind.Null || token.markup?.nil;
  const reason = `Expected ${expected}, found ${describeToken(token)}.`;
  return token.fail(
    "type-mismatch",
    isNull ? [reason, token.hasForm ? "" : NULLABLE_HINT] : joinReasons(reason, advice),
  );
}

/** `text` without XML's white space around it. */
export function trimSpace(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && codeAt(text, start) <= 32) start++;
  while (end > start && codeAt(text, end - 1) <= 32) end--;
  return end - start < text.length ? text.slice(start, end) : text;
}

export function isBlank(text: string): boolean {
  for (let at = text.length; at-- > 0; ) if (codeAt(text, at) > 32) return false;
  return true;
}

export function toStringValue(token: LocatedToken): string {
  const text = token.kind === Kind.String || token.kind === Kind.Text ? token.text : token.untypedText;
  if (text === undefined) throw mismatch(token, "a string");
  return detach(text);
}

export function toBoolean(token: LocatedToken): boolean {
  if (token.kind === Kind.Boolean) return token.number === 1;
  if (token.kind === Kind.String && token.untyped) {
    const text = trimSpace(token.text);
    if (text === "true" || text === "1") return true;
    if (text === "false" || text === "0") return false;
  }
  throw mismatch(token, "a boolean");
}

export function toNumber(token: LocatedToken): number {
  if (token.kind === Kind.Number && Number.isFinite(token.number)) return token.number;
  const value = numberFromText(token);
  if (token.isApi && !Number.isFinite(value)) throw mismatch(token, "a finite number");
  return value;
}

function numberFromText(token: LocatedToken): number {
  if (token.kind === Kind.Number) {
    const spelling = spellingOf(token);
    return nonFiniteValue(spelling) ?? exactNumber(token, spelling);
  }
  if (token.kind === Kind.String) {
    const text = token.untyped ? numberText(token) : token.text;
    const value = token.untyped ? shortDecimal(text) : Number.NaN;
    if (!Number.isNaN(value)) return value;
    if (token.untyped && SCHEMA_DECIMAL.test(text)) return exactNumber(token, text);
    if (/^(?:NaN|-?Infinity)$/.test(text)) return Number(text);
    if (token.untyped && /^(?:[+-]?INF|-?inf|nan)$/.test(text)) return Number(text.replace(/inf/i, "Infinity"));
  }
  throw mismatch(token, "a number");
}

export function toBigInt(token: LocatedToken): bigint {
  const text = token.kind === Kind.Number ? spellingOf(token) : token.kind === Kind.String ? numberText(token) : "";
  if (isIntegerSpelling(text)) return BigInt(text);
  if (token.isMigrated && token.kind === Kind.Number && Number.isSafeInteger(Number(text))) return BigInt(Number(text));
  throw mismatch(token, "an integer");
}

/** A scalar that nothing declares: an integer that is not safe is a bigint. */
export function toScalar(token: LocatedToken): Scalar {
  switch (token.kind) {
    case Kind.Number: {
      if (Number.isFinite(token.number)) return token.number;
      const spelling = spellingOf(token);
      const value = Number(spelling);
      if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
      if (isIntegerSpelling(spelling)) return BigInt(spelling);
      return (Number.isFinite(value) && roundedInteger(spelling, value)) || toNumber(token);
    }
    case Kind.Boolean:
      return token.number === 1;
    case Kind.Null:
      return null;
    default:
      return toStringValue(token);
  }
}

export function numberText(token: LocatedToken): string {
  const text = token.untyped ? trimSpace(token.text) : token.text;
  if (text.length > token.limits.numberLength) throw token.fail("limit", limitReason(token.limits, "numberLength"));
  return text;
}

function exactNumber(token: LocatedToken, spelling: string): number {
  const value = Number(spelling);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  if (Number.isFinite(value) && roundedInteger(spelling, value) === undefined) return value;
  const hint = isIntegerSpelling(spelling) ? "Declare it as BigInt." : undefined;
  throw token.fail("invalid-value", [
    `A ${token.isApi ? "double" : "Number"} cannot hold ${token.show(spelling).slice(1, -1)}.`,
    hint,
  ]);
}
