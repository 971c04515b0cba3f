import { codeAt } from "../strings.js";

/** The value of a decimal of up to 15 digits, which is exact; NaN for any other text. */
export function shortDecimal(text: string): number {
  const { length } = text;
  let digits = 0;
  let scale = 0;
  for (let at = 0; at < length; at++) {
    const unit = codeAt(text, at);
    if (unit === 46 && scale === 0 && at > 0) scale = 1;
    else if (unit < 48 || unit > 57 || at >= 15) return Number.NaN;
    else {
      digits = digits * 10 + (unit - 48);
      scale *= 10;
    }
  }
  return length === 0 ? Number.NaN : digits / (scale || 1);
}

const fractions: (string | undefined)[] = /* @__PURE__ */ new Array(1000);

/** The spelling of a number with up to three decimals, which is the shortest of its double; `undefined` for any other. */
export function shortSpelling(value: number): string | undefined {
  const size = Math.abs(value);
  if (!(size < 1e9 && size >= 1e-3) || Number.isInteger(value)) return undefined;
  const thousandths = Math.round(size * 1000);
  if (thousandths / 1000 !== size) return undefined;
  const whole = Math.floor(size) | 0;
  const fraction = (thousandths - whole * 1000) | 0;
  fractions[fraction] ??= `${fraction / 1000}`.slice(1);
  return (value < 0 ? `-${whole}` : `${whole}`) + fractions[fraction];
}

/** Up to this many digits, and the power of ten under them, are exact in a double. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/**
 * The end of the number at `start`, if it has no exponent and a comma, a bracket or space follows it; otherwise -1.
 * It sets `token.number` to the value, or to NaN if that would not be exact.
 */
export function plainNumberEnd(text: string, start: number, token: { number: number }): number {
  const { length } = text;
  const isNegative = text.charCodeAt(start) === 45;
  const firstDigit = isNegative ? start + 1 : start;
  let at = firstDigit;
  let digits = 0;
  let unit = -1;
  let point = -1;
  for (; at < length; at++) {
    unit = text.charCodeAt(at);
    if (unit >= 48 && unit <= 57) digits = digits * 10 + (unit - 48);
    else if (unit === 46 && point < 0) point = at;
    else break;
  }
  const whole = (point < 0 ? at : point) - firstDigit;
  const isPlain =
    at < length &&
    (unit === 44 || unit === 93 || unit === 125 || unit <= 32) &&
    point !== at - 1 &&
    (whole === 1 || (whole > 1 && text.charCodeAt(firstDigit) !== 48));
  if (!isPlain) return -1;
  if (at - firstDigit > EXACT_DIGITS) digits = Number.NaN;
  else if (point >= 0) digits /= POWERS_OF_TEN[at - point - 1] as number;
  token.number = isNegative ? -digits : digits;
  return at;
}
