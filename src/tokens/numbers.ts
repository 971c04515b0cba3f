import { shortSpelling } from "../text/shortcuts/index.js";

/** Whether `text` is a number as tokens spell it: JSON's way, or `inf`, `-inf` or `nan`. */
export function isNumberSpelling(text: string): boolean {
  return /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|-?inf|nan)$/.test(text);
}

export function isIntegerSpelling(text: string): boolean {
  return /^[+-]?\d+$/.test(text);
}

/**
 * The integer that `spelling` gives to its last digit, if it reads as another: `value`, which is finite and not safe.
 * What JavaScript prints for `value` counts as `value`. A fraction, or a measure such as 6.02214076e23, may be rounded.
 */
export function roundedInteger(spelling: string, value: number): bigint | undefined {
  const [digits, zeros] = digitsOf(spelling);
  if (zeros > 0 || /[1-9]/.test(digits.slice(digits.length + zeros))) return undefined;
  const integer = BigInt(digits.slice(0, digits.length + zeros));
  const [shortest, scale] = digitsOf(value.toExponential());
  return integer === BigInt(value) || integer === BigInt(shortest + "0".repeat(scale)) ? undefined : integer;
}

/** Whether `spelling` says more than `value`, the double that it reads as, would say with as many digits. */
export function losesDigits(spelling: string, value: number): boolean {
  const significant = (text: string): string =>
    digitsOf(text)[0]
      .replace(/^-?0*/, "")
      .replace(/(?<=[1-9])0+$/, "");
  const digits = significant(spelling);
  if (digits === "" || spelling === spellNumber(value)) return false;
  return digits.length > 100 || digits !== significant(value.toPrecision(digits.length));
}

/** A decimal's digits with their sign, and the power of ten that they count. */
export function digitsOf(spelling: string): [string, number] {
  const [mantissa = "", exponent = 0] = spelling.split(/e/i);
  const [whole, fractional = ""] = mantissa.split(".");
  return [whole + fractional, Number(exponent) - fractional.length];
}

/** The spelling that reads back as `value`. Past 2^53 it has an exponent, or it would read as a bigint. */
export function spellNumber(value: number): string {
  if (value === 0) return 1 / value < 0 ? "-0" : "0";
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return shortSpelling(value) ?? `${value}`;
  if (Number.isFinite(value)) return value.toExponential();
  return value > 0 ? "inf" : value < 0 ? "-inf" : "nan";
}

/** The value of `inf`, `-inf` or `nan`; `undefined` for the spelling of a finite number. */
export function nonFiniteValue(spelling: string): number | undefined {
  if (spelling.charCodeAt(spelling.length - 1) <= 57) return undefined;
  return spelling === "nan" ? Number.NaN : spelling === "inf" ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY;
}
