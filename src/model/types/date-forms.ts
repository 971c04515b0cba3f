import { checkChoice } from "../../text/option-checks.js";
import type { Type, TypeOf } from "../../tokens/declared-type.js";
import { isDate } from "../plain-objects.js";
import { formatDate, parseDate, startsMonth, timeOf } from "./dates.js";
import type { Description } from "./description.js";

interface DateForm {
  readonly type: Type;
  readonly label: string;
  write(time: number): string | number;
  /** Gives NaN for what is no date of this form. */
  read(stored: never): number;
  /** For a Date that a database driver gives: the one that it means, if any. */
  adopt?(date: Date): Date | undefined;
  /** It only spells a `Date` more strictly, so a database driver gets the Date itself. */
  readonly isInstant?: true;
}

const MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";
const RFC_822 =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun)\s*,\s*)?(\d\d?)\s+([a-z]{3})\s+(\d{2,4})\s+(\d\d?):(\d\d)(?::(\d\d))?\s*(?:gmt|utc?|z|([ecmp])([sd])t|([+-])(\d\d)([0-5]\d))(?:\s*\([^()]*\))?$/;

/** HTTP's two older forms (RFC 9110, section 5.6.7), in lower case. */
const RFC_850 = /^(?:mon|tues|wednes|thurs|fri|satur|sun)day, (\d\d)-([a-z]{3})-(\d\d) (?=\S+ gmt$)/;
const ASCTIME = /^([a-z]{3}) ([a-z]{3}) +(\d\d?) (\S+) (\d{4})$/;

/** The year with these last two digits that is at most 50 years ahead, as HTTP wants. */
function recentYear(digits: string): number {
  const latest = new Date().getUTCFullYear() + 50;
  return latest - ((latest - Number(digits)) % 100);
}

/** Reads the dates of RSS, HTTP and mail, with short years as RFC 5322, section 4.3, has them. */
function parseRfc822(text: string): number {
  const usual = text
    .toLowerCase()
    .replace(RFC_850, (_, day, month, year) => `${day} ${month} ${recentYear(year)} `)
    .replace(ASCTIME, "$1, $3 $2 $5 $4 gmt");
  const parts = RFC_822.exec(usual);
  if (!parts) return Number.NaN;
  const [, , monthName = "", yearText = "", , , , usZone, season, sign] = parts;
  const part = (index: number): number => Number(parts[index] ?? 0);
  const century = yearText.length === 4 ? 0 : yearText.length === 2 && part(3) < 50 ? 2000 : 1900;
  const month = MONTHS.indexOf(monthName) / 3 + 1;
  if (!Number.isInteger(month)) return Number.NaN;
  const minutesAhead = usZone
    ? ((season === "d" ? -4 : -5) - "ecmp".indexOf(usZone)) * 60
    : (sign === "-" ? -1 : 1) * (part(10) * 60 + part(11));
  const isLeapSecond = part(6) === 60;
  const local = timeOf(century + part(3), month, part(1), part(4), part(5), isLeapSecond ? 59 : part(6), 0);
  const time = local - minutesAhead * 60_000;
  return isLeapSecond && !startsMonth(time + 1000) ? Number.NaN : time;
}

/** A day, with the zone that XML Schema lets it have. That says where it is that day, and does not make it another. */
const DAY = /^([+-]?\d+-\d\d-\d\d)(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?$/;

/** `full-date` and `date-time` of RFC 3339, section 5.6. Whether there is such a day and time is left to `parseDate`. */
const FULL_DATE = /^\d{4}-\d\d-\d\d$/;
const DATE_TIME = /^\d{4}-\d\d-\d\dT(?!24)\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$/i;

const timeIf = (form: RegExp, text: string): number => (form.test(text) ? parseDate(text).getTime() : Number.NaN);
const formatDay = (time: number): string => formatDate(time).replace(/T.*/, "");

/** Drivers give a DATE as midnight in UTC or, as `pg` does, in the local zone. */
function dayMeantBy(date: Date): Date | undefined {
  const time = date.getTime();
  if (new Date(time).setUTCHours(0, 0, 0, 0) === time) return date;
  // Where the clocks skip midnight, both the driver and this get the hour after it.
  if (new Date(time).setHours(0, 0, 0, 0) !== time) return undefined;
  return new Date(timeOf(date.getFullYear(), date.getMonth() + 1, date.getDate(), 0, 0, 0, 0));
}

const FORMS: Readonly<Record<string, DateForm>> = {
  date: {
    type: String,
    label: 'a real date with no time of day, such as "2026-03-04"',
    write: formatDay,
    read: (text: string) => parseDate(DAY.exec(text)?.[1] ?? "").getTime(),
    adopt: dayMeantBy,
  },
  seconds: {
    type: Number,
    label: "a date in seconds since 1970",
    write: (time) => time / 1000,
    read: (seconds: number) => Math.round(seconds * 1000),
  },
  milliseconds: {
    type: Number,
    label: "a date in milliseconds since 1970",
    write: (time) => time,
    read: Math.floor,
  },
  rfc822: {
    type: String,
    label: 'a date in whole seconds, such as "Wed, 04 Mar 2026 12:30:00 GMT"',
    write: (time) => new Date(time).toUTCString(),
    read: parseRfc822,
  },
  rfc3339: {
    type: String,
    label: 'a real date and time with its zone, such as "2026-03-04T12:30:00Z"',
    write: formatDate,
    read: (text: string) => timeIf(DATE_TIME, text),
    isInstant: true,
  },
  "rfc3339-date": {
    type: String,
    label: 'a real date with no time or zone, such as "2026-03-04"',
    write: formatDay,
    read: (text: string) => timeIf(FULL_DATE, text),
    adopt: dayMeantBy,
  },
};

/** A `Date` in one particular form. One that the form cannot hold, in UTC, is refused when it is written. */
export function dateAs(
  form: "date" | "seconds" | "milliseconds" | "rfc822" | "rfc3339" | "rfc3339-date",
): TypeOf<Date> {
  checkChoice("form", form ?? null, Object.keys(FORMS));
  const { type, label, write, read, adopt, isInstant } = FORMS[form] as DateForm;
  const converter = {
    type,
    is: isDate,
    ...(isInstant && { isInstant }),
    write(date: Date, _options?: unknown, spellDate?: (text: string) => string): unknown {
      const time = date.getTime();
      const stored = Number.isNaN(time) ? undefined : write(time);
      if (read(stored as never) !== time) return undefined;
      return form === "date" && spellDate ? spellDate(stored as string) : stored;
    },
    read(stored: unknown): Date | undefined {
      const date = new Date(read(stored as never));
      return Number.isNaN(date.getTime()) ? undefined : date;
    },
  };
  const description: Description = { "~kfor": "converter", converter, label, ...(adopt && { adopt: adopt as never }) };
  return description;
}
