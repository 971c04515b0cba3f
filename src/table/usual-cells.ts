// Shortcuts for the commonest spellings of cells. Each gives NaN for any other, which is left to the binding.
import type { Row } from "../../codecs/csv/row.js";
import { timeOf } from "../model/types/dates.js";

const MINUS = 45;
const ZERO = 48;
/** So far below zero that any number with it as a digit is too. */
const NO_DIGIT = -100_000;

/** A decimal of up to 15 digits, which is exact. If `mark` may also group thousands, three digits after it are left alone. */
export function usualNumber({ text, starts, ends }: Row, column: number, mark: number, mayGroup: boolean): number {
  const start = starts[column] as number;
  const end = ends[column] as number;
  const first = text.charCodeAt(start) === MINUS ? start + 1 : start;
  if (end === first || end - first > 15) return Number.NaN;
  let digits = 0;
  let scale = 0;
  for (let at = first; at < end; at++) {
    const unit = text.charCodeAt(at);
    if (unit >= ZERO && unit <= ZERO + 9) {
      digits = digits * 10 + (unit - ZERO);
      scale *= 10;
    } else if (unit === mark && scale === 0 && at > first) scale = 1;
    else return Number.NaN;
  }
  if (scale === 1000 && mayGroup) return Number.NaN;
  const value = scale === 0 ? digits : digits / scale;
  return first === start ? value : -value;
}

/** 1 for `true` or `TRUE`, and 0 for `false` or `FALSE`. */
export function usualBoolean({ text, starts, ends }: Row, column: number): number {
  const cell = text.slice(starts[column], ends[column]);
  return cell === "true" || cell === "TRUE" ? 1 : cell === "false" || cell === "FALSE" ? 0 : Number.NaN;
}

function twoDigits(text: string, at: number): number {
  const tens = text.charCodeAt(at) - ZERO;
  const ones = text.charCodeAt(at + 1) - ZERO;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : NO_DIGIT;
}

/** The time of `2026-03-04`, or of `2026-03-04T12:30:00.000Z`. */
export function usualTime({ text, starts, ends }: Row, column: number): number {
  const at = starts[column] as number;
  const length = (ends[column] as number) - at;
  if (length !== 10 && length !== 24) return Number.NaN;
  const year = twoDigits(text, at) * 100 + twoDigits(text, at + 2);
  if (year < 0 || text.charCodeAt(at + 4) !== MINUS || text.charCodeAt(at + 7) !== MINUS) return Number.NaN;
  const month = twoDigits(text, at + 5);
  const day = twoDigits(text, at + 8);
  if (length === 10) return timeOf(year, month, day, 0, 0, 0, 0);
  const hour = twoDigits(text, at + 11);
  const minute = twoDigits(text, at + 14);
  const second = twoDigits(text, at + 17);
  const ms = twoDigits(text, at + 20) * 10 + (twoDigits(text, at + 21) % 10);
  const hasMarks = text[at + 10] === "T" && text[at + 13] === ":" && text[at + 16] === ":" && text[at + 19] === ".";
  if (!hasMarks || text[at + 23] !== "Z" || (hour | minute | second | ms | twoDigits(text, at + 21)) < 0)
    return Number.NaN;
  return timeOf(year, month, day, hour, minute, second, ms);
}
