import { parseDate, timeOf } from "../../../model/types/dates.js";
import { BAIL_OUT, COLON, DOT, isDigit, type Lexer, MINUS, QUOTE, ZERO } from "../lexer.js";

/** Of what `toISOString` gives, with its quotes. */
const ISO_LENGTH = 26;
/** So far below zero that any number with it as a digit is too. */
const NO_DIGIT = -100_000;

function digit(units: Uint16Array, at: number): number {
  const unit = units[at] as number;
  return isDigit(unit) ? unit - ZERO : NO_DIGIT;
}

function twoDigits(units: Uint16Array, at: number): number {
  return digit(units, at) * 10 + digit(units, at + 1);
}

/** The time of the string at `at`, if it is as `toISOString` writes it; else NaN. */
function isoTimeAt(units: Uint16Array, at: number): number {
  const year = twoDigits(units, at + 1) * 100 + twoDigits(units, at + 3);
  const hour = twoDigits(units, at + 12);
  const minute = twoDigits(units, at + 15);
  const second = twoDigits(units, at + 18);
  const ms = twoDigits(units, at + 21) * 10 + digit(units, at + 23);
  // biome-ignore format: a line for each part of "2026-03-04T12:30:00.000Z"
  const isIso =
    units[at] === QUOTE && units[at + 5] === MINUS && units[at + 8] === MINUS &&
    units[at + 11] === 84 && units[at + 14] === COLON && units[at + 17] === COLON &&
    units[at + 20] === DOT && units[at + 24] === 90 && units[at + 25] === QUOTE;
  if (!isIso || (year | hour | minute | second | ms) < 0) return Number.NaN;
  return timeOf(year, twoDigits(units, at + 6), twoDigits(units, at + 9), hour, minute, second, ms);
}

/** Passes over the date at `start`, whose time goes to the lexer's `latestNumber`. */
export function readTime(lexer: Lexer, start: number): number {
  let end = start + ISO_LENGTH;
  let time = end <= lexer.text.length ? isoTimeAt(lexer.units, start) : Number.NaN;
  if (Number.isNaN(time)) {
    end = lexer.string(start);
    time = parseDate(lexer.textBetween(start, end)).getTime();
    if (Number.isNaN(time)) throw BAIL_OUT;
  }
  lexer.latestNumber = time;
  return end;
}
