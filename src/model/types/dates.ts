import { codeAt } from "../../text/strings.js";

const ISO_8601 =
  /^(-?\d{4}|[+-]\d{6}|[+-]?[1-9]\d{4,5})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?(?:[Zz]|([+-])(\d\d)(?::?(\d\d))?)?$/;
const DAY = 86_400_000;
/** The calendar repeats every 400 years, which have this many days. */
const DAYS_PER_ERA = 146_097;
/** From 1 March of the year 0, where counting is simplest, to 1970. */
const DAYS_TO_EPOCH = 719_468;

/** The time of a date and time in UTC, or NaN if there is none such. */
export function timeOf(
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  second: number,
  ms: number,
): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 ? (isLeap ? 29 : 28) : 30 + ((month + (month >> 3)) & 1);
  const isValid = month >= 1 && month <= 12 && day >= 1 && day <= days && minute < 60 && second < 60;
  if (!isValid || !(hour < 24 || (hour === 24 && minute + second + ms === 0))) return Number.NaN;
  const fromMarch = month > 2 ? year : year - 1;
  const leapDays = Math.floor(fromMarch / 4) - Math.floor(fromMarch / 100) + Math.floor(fromMarch / 400);
  const dayOfYear = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1;
  return (
    (fromMarch * 365 + leapDays + dayOfYear - DAYS_TO_EPOCH) * DAY + ((hour * 60 + minute) * 60 + second) * 1000 + ms
  );
}

function digitsAt(text: string, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) value = value * 10 + codeAt(text, at) - 48;
  return value;
}

/**
 * Reads ISO 8601, with years also as XML Schema writes them. A time with no zone is UTC. A Date has no leap second, so
 * that reads as the second before it. Gives an invalid Date for anything else, February 30 included.
 */
export function parseDate(text: string): Date {
  if (/^\d{4}-\d\d-\d\dT\d\d:\d\d:[0-5]\d\.\d{3}Z$/.test(text)) {
    return new Date(
      timeOf(
        digitsAt(text, 0, 4),
        digitsAt(text, 5, 2),
        digitsAt(text, 8, 2),
        digitsAt(text, 11, 2),
        digitsAt(text, 14, 2),
        digitsAt(text, 17, 2),
        digitsAt(text, 20, 3),
      ),
    );
  }
  const parts = ISO_8601.exec(text);
  if (!parts) return new Date(Number.NaN);
  const part = (index: number): number => Number(parts[index] ?? 0);
  const ms = Number(`${parts[7] ?? ""}000`.slice(0, 3));
  const zone = part(9) < 24 && part(10) < 60 ? (part(9) * 60 + part(10)) * 60_000 : Number.NaN;
  const isLeapSecond = part(6) === 60;
  const local = timeOf(part(1), part(2), part(3), part(4), part(5), isLeapSecond ? 59 : part(6), ms);
  const time = local + (parts[8] === "-" ? zone : -zone);
  return new Date(isLeapSecond && !startsMonth(time - ms + 1000) ? Number.NaN : time);
}

/** A leap second can only end a month, in UTC (RFC 3339, section 5.7). */
export function startsMonth(time: number): boolean {
  return time % DAY === 0 && new Date(time).getUTCDate() === 1;
}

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
