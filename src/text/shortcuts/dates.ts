import { codeAt } from "../strings.js";

const DAY = 86_400_000;
/** The calendar repeats every 400 years, which have this many days. */
const DAYS_PER_ERA = 146_097;
/** From 1 March of the year 0, where counting is simplest, to 1970. */
const DAYS_TO_EPOCH = 719_468;

const tens = (value: number): number => 48 + ((value / 10) | 0);
const ones = (value: number): number => 48 + (value % 10);

/** What `toISOString` gives for `time`, several times sooner. */
export function formatDate(time: number): string {
  if (time < 0 || time >= 253_402_300_800_000) return new Date(time).toISOString();
  const wholeDays = Math.floor(time / DAY);
  const ms = (time - wholeDays * DAY) | 0;
  const days = (wholeDays | 0) + DAYS_TO_EPOCH;
  const dayOfEra = days % DAYS_PER_ERA;
  const yearOfEra =
    ((dayOfEra - ((dayOfEra / 1460) | 0) + ((dayOfEra / 36_524) | 0) - ((dayOfEra / 146_096) | 0)) / 365) | 0;
  const dayOfYear = dayOfEra - (365 * yearOfEra + (yearOfEra >> 2) - ((yearOfEra / 100) | 0));
  const fromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * fromMarch + 2) / 5) | 0) + 1;
  const month = ((fromMarch + 2) % 12) + 1;
  const year = ((days / DAYS_PER_ERA) | 0) * 400 + yearOfEra + (month <= 2 ? 1 : 0);
  const century = (year / 100) | 0;
  const hour = (ms / 3_600_000) | 0;
  const minute = ((ms / 60_000) | 0) % 60;
  const second = ((ms / 1000) | 0) % 60;
  // biome-ignore format: a line for each part of the text
  return String.fromCharCode(
    tens(century), ones(century), tens(year % 100), ones(year), 45, tens(month), ones(month), 45, tens(day), ones(day),
    84, tens(hour), ones(hour), 58, tens(minute), ones(minute), 58, tens(second), ones(second),
    46, 48 + (((ms % 1000) / 100) | 0), tens(ms % 100), ones(ms), 90,
  );
}

function digitsAt(text: string, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) value = value * 10 + codeAt(text, at) - 48;
  return value;
}

/** The time of `text` if it is spelt as `toISOString` spells it, worked out by `timeOf`; otherwise `undefined`. */
export function usualTime(text: string, timeOf: (...parts: number[]) => number): number | undefined {
  if (!/^\d{4}-\d\d-\d\dT\d\d:\d\d:[0-5]\d\.\d{3}Z$/.test(text)) return undefined;
  return timeOf(
    digitsAt(text, 0, 4),
    digitsAt(text, 5, 2),
    digitsAt(text, 8, 2),
    digitsAt(text, 11, 2),
    digitsAt(text, 14, 2),
    digitsAt(text, 17, 2),
    digitsAt(text, 20, 3),
  );
}
