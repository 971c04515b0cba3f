/** Whether `text` is a number as tokens spell it: JSON's way, or `inf`, `-inf` or `nan`. */
export function isNumberSpelling(text: string): boolean {
  return /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|-?inf|nan)$/.test(text);
}

export function isIntegerSpelling(text: string): boolean {
  return /^[+-]?\d+$/.test(text);
}

/** The spelling that reads back as `value`. Past 2^53 it has an exponent, or it would read as a bigint. */
export function spellNumber(value: number): string {
  if (value > -9007199254740992 && value < 9007199254740992) return value === 0 && 1 / value < 0 ? "-0" : `${value}`;
  if (Number.isFinite(value)) return value.toExponential();
  return value > 0 ? "inf" : value < 0 ? "-inf" : "nan";
}

/** The value of `inf`, `-inf` or `nan`; `undefined` for the spelling of a finite number. */
export function nonFiniteValue(spelling: string): number | undefined {
  if (spelling.charCodeAt(spelling.length - 1) <= 57) return undefined;
  return spelling === "nan" ? Number.NaN : spelling === "inf" ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY;
}
