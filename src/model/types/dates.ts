import { formatDate, usualTime } from "../../text/shortcuts/index.js";

const ISO_8601 =
  /^(-?\d{4}|[+-]\d{6}|[+-]?[1-9]\d{4,5})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?(?:[Zz]|([+-])(\d\d)(?::?(\d\d))?)?$/;
const DAY = 86_400_000;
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

/**
 * Reads ISO 8601, with years also as XML Schema writes them. A time with no zone is UTC. A Date has no leap second, so
 * that reads as the second before it. Gives an invalid Date for anything else, February 30 included.
 */
export function parseDate(text: string): Date {
  const usual = usualTime(text, timeOf);
  if (usual !== undefined) return new Date(usual);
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

export { formatDate };
