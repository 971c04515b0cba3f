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

/** 1 for `true` and 0 for `false`, in any letter case. */
export function usualBoolean({ text, starts, ends }: Row, column: number): number {
  const start = starts[column] as number;
  const length = (ends[column] as number) - start;
  const word = length === 4 ? "true" : "false";
  if (length !== word.length) return Number.NaN;
  for (let at = 0; at < length; at++) if ((text.charCodeAt(start + at) | 32) !== word.charCodeAt(at)) return Number.NaN;
  return 5 - length;
}

function digit(text: string, at: number): number {
  const value = text.charCodeAt(at) - ZERO;
  return value >>> 0 <= 9 ? value : NO_DIGIT;
}

function twoDigits(text: string, at: number): number {
  return digit(text, at) * 10 + digit(text, at + 1);
}

/** The time of `2026-03-04`, or of `2026-03-04T12:30:00.000Z`. */
export function usualTime({ text, starts, ends }: Row, column: number): number {
  const at = starts[column] as number;
  const length = (ends[column] as number) - at;
  if (length !== 10 && length !== 24) return Number.NaN;
  const year = twoDigits(text, at) * 100 + twoDigits(text, at + 2);
  if (year < 0 || text.charCodeAt(at + 4) !== MINUS || text.charCodeAt(at + 7) !== MINUS) return Number.NaN;
  const day = timeOf(year, twoDigits(text, at + 5), twoDigits(text, at + 8), 0, 0, 0, 0);
  return length === 10 ? day : day + timeOfDay(text, at + 10);
}

/** The milliseconds of `T12:30:00.000Z`. */
function timeOfDay(text: string, at: number): number {
  const hour = twoDigits(text, at + 1);
  const minute = twoDigits(text, at + 4);
  const second = twoDigits(text, at + 7);
  const ms = twoDigits(text, at + 10) * 10 + digit(text, at + 12);
  const hasMarks = text[at] === "T" && text[at + 3] === ":" && text[at + 6] === ":" && text[at + 9] === ".";
  const isReal = (hour | minute | second | ms) >= 0 && hour < 24 && minute < 60 && second < 60;
  return hasMarks && isReal && text[at + 13] === "Z" ? ((hour * 60 + minute) * 60 + second) * 1000 + ms : Number.NaN;
}
