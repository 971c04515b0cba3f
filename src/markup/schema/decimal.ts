// An xs:decimal is a string in every format, since `JSON.parse` would drop the digits and the last zeros of a number.

import { respell } from "../../binding/kinds/number-text.js";
import { scalarAt } from "../../binding/kinds/wrappers.js";
import { limitReason } from "../../text/reason.js";
import type { TypeOf } from "../../tokens/declared-type.js";
import { Kind } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { mismatch, toStringValue, trimSpace } from "../../tokens/reading/scalars.js";
import { spellingOf } from "../../tokens/reading/token-data.js";
import { stringWith } from "./string-with.js";

/** What errors say is expected. */
export const A_DECIMAL = 'an xs:decimal, such as "12.50"';

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const USUAL_DECIMAL = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
const NUMBER = /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/i;
/** A double keeps any decimal of this many significant digits. */
const CERTAIN_DIGITS = 15;

/** Whether `value` is spelt as XML Schema spells a decimal. */
export const isDecimal = (value: unknown): boolean => typeof value === "string" && DECIMAL.test(value);

/** A decimal in its usual spelling. Other text stays, for the error to quote. */
export const readDecimal = (text: string): string =>
  !USUAL_DECIMAL.test(text) && isDecimal(trimSpace(text)) ? respell(text) : text;

/** The digits of the number at `cursor`, with no exponent. */
function digitsAt(cursor: Cursor): string {
  cursor.checkDigits(true);
  const spelling = spellingOf(cursor);
  const [, sign, whole, fraction = "", exponent = 0] = NUMBER.exec(spelling) ?? [];
  if (whole === undefined) throw mismatch(cursor, A_DECIMAL);
  const digits = whole + fraction;
  // Only a number in memory has no text.
  if (cursor.text === "" && digits.replace(/^0+|0+$/g, "").length > CERTAIN_DIGITS) {
    const reason = `The number ${cursor.show(String(cursor.number)).slice(1, -1)} has more than ${CERTAIN_DIGITS} digits, so it may have been rounded.`;
    throw cursor.fail("invalid-value", `${reason} Give an xs:decimal as a string.`);
  }
  const point = whole.length + Number(exponent);
  if (Math.abs(point) > cursor.limits.numberLength)
    throw cursor.fail("limit", limitReason(cursor.limits, "numberLength"));
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${digits}`;
  return `${sign}${digits.slice(0, point).padEnd(point, "0")}.${digits.slice(point)}`;
}

/** The string that a decimal is stored as. A number is read too, as other programs write one. */
export function decimalText(): TypeOf<string> {
  return stringWith({
    read(cursor, reading) {
      const token = scalarAt(cursor, reading, A_DECIMAL);
      if (token.kind === Kind.Number) return digitsAt(token);
      if (token.kind === Kind.String || token.kind === Kind.Text) return toStringValue(token);
      throw mismatch(token, A_DECIMAL);
    },
  });
}
