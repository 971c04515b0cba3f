// Numbers, dates and booleans as spreadsheets and people write them, respelt as the binding reads them. Text that is
// none of these forms is left alone, for the binding to refuse.
import type { Notation } from "../../codecs/csv/shape.js";
import type { Reason } from "../text/error.js";

/** A cell's new spelling, or what to say after quoting it. */
export type Respelt = string | { readonly fault: Reason };

const DECIMAL_HINT = 'Say which is the decimal mark with the option `decimal`: "," or ".".';
const ORDER_HINT = 'Say which comes first with the option `dateOrder`: "dmy" or "mdy".';

/** Digits with `mark` before any fraction. Thousands may be grouped, also the Indian way, by one of `groupers`. */
function numberPattern(mark: string, groupers: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?<by>[${groupers} \u00a0\u202f'’])(?:(?:\\d{3}\\k<by>)*|(?<=\\b\\d\\d?,)(?:\\d\\d,)+)\\d{3}`;
  return new RegExp(`^[+-]?(?:${grouped}|\\d+|(?=[${mark}]\\d))(?:[${mark}]\\d*)?(?:[eE][+-]?\\d+)?$`);
}

const WITH_POINT = /* @__PURE__ */ numberPattern(".", ",");
const WITH_COMMA = /* @__PURE__ */ numberPattern(",", ".");

export function respellNumber(cell: string, { decimal, delimiter }: Notation): Respelt {
  const text = cell.trim().replace(/^−/, "-");
  const byPoint = WITH_POINT.test(text) ? text.replace(/[^-+\d.eE]/g, "") : undefined;
  const byComma = WITH_COMMA.test(text) ? text.replace(/[^-+\d,eE]/g, "").replace(",", ".") : undefined;
  if (byPoint === byComma) return byPoint ?? cell;
  if (decimal !== undefined) {
    const fault = `is no number with ${JSON.stringify(decimal)} as its decimal mark.`;
    return (decimal === "." ? byPoint : byComma) ?? { fault: [fault, "See the option `decimal`."] };
  }
  const isSemicolon = delimiter === ";";
  if (byPoint !== undefined && (byComma === undefined || (!isSemicolon && !text.includes(",")))) return byPoint;
  if (byPoint !== undefined) return { fault: ["could have a decimal mark or a thousands separator.", DECIMAL_HINT] };
  if (isSemicolon) return byComma as string;
  return { fault: ["seems to have a decimal comma, but the delimiter is no semicolon.", DECIMAL_HINT] };
}

/** For a cell that may yet be read as a string or as a number: it cannot be respelt, so `1.234` must not mean 1234. */
export function keepUnlessMisread(cell: string, { decimal, delimiter }: Notation): Respelt {
  const mayGroup = decimal === "," || (decimal === undefined && delimiter === ";");
  if (!mayGroup || !/^\s*[+-]?[1-9]\d{0,2}\.\d{3}\s*$/.test(cell)) return cell;
  const hint = decimal ? undefined : 'If that is a decimal point, give the option `decimal: "."`.';
  return { fault: ["may have a thousands separator, in a column of no one type. Write it without.", hint] };
}

/** As spreadsheets write them in English, German, French, Spanish, Italian, Portuguese and Dutch; and as people do. */
const TRUE = /^(?:true|yes|wahr|vrai|verdadero|vero|verdadeiro|waar)$/i;
const FALSE = /^(?:false|no|falsch|faux|falso|onwaar)$/i;

export function respellBoolean(cell: string): string {
  const text = cell.trim();
  return TRUE.test(text) ? "true" : FALSE.test(text) ? "false" : cell;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
const TIME = /(?:,?\s+(\d\d?):(\d\d)(:\d\d(?:[.,]\d+)?)?(?:\s*([ap])m)?)?/.source;
const YEAR_FIRST = new RegExp(`^(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)${TIME}$`, "i");
const YEAR_LAST = new RegExp(
  `^(\\d\\d?|[a-z]{3,9})(?:[-/. ]|\\. )(\\d\\d?|[a-z]{3,9})(?:[-/. ]|[.,] )(\\d{4}|\\d\\d)${TIME}$`,
  "i",
);

function monthNamed(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

export function respellDate(cell: string, { dateOrder }: Notation): Respelt {
  const text = cell.trim();
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return isoDate(yearFirst[1] as string, Number(yearFirst[2]), Number(yearFirst[3]), yearFirst) ?? cell;
  const parts = YEAR_LAST.exec(text);
  if (!parts) return cell;
  const [, first = "", second = "", year = ""] = parts;
  if (year.length === 2) return { fault: "has a year of two digits, which does not show its century. Write all four." };
  const [a, b] = [Number(first), Number(second)];
  if (Number.isNaN(a)) return isoDate(year, monthNamed(first), b, parts) ?? cell;
  if (Number.isNaN(b)) return isoDate(year, monthNamed(second), a, parts) ?? cell;
  const [dmy, mdy] = [isoDate(year, b, a, parts), isoDate(year, a, b, parts)];
  if (dateOrder !== undefined) {
    const fault = `is no date with the ${dateOrder === "dmy" ? "day" : "month"} first.`;
    return (dateOrder === "dmy" ? dmy : mdy) ?? { fault: [fault, "See the option `dateOrder`."] };
  }
  if (dmy && mdy && dmy !== mdy) return { fault: ["could have the day or the month first.", ORDER_HINT] };
  return dmy ?? mdy ?? cell;
}

/** The date in ISO 8601, with the time that `parts` ends in; `undefined` if there is none such. */
function isoDate(year: string, month: number, day: number, parts: RegExpExecArray): string | undefined {
  const two = (value: number): string => `${value}`.padStart(2, "0");
  // The calendar repeats every 400 years, and Date.UTC takes a year below 100 for one after 1900.
  const lastDay = new Date(Date.UTC(2000 + (Number(year) % 400), month, 0)).getUTCDate();
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= lastDay)) return undefined;
  const date = `${year}-${two(month)}-${two(day)}`;
  const [hours, minutes, seconds = "", half] = parts.slice(4);
  if (hours === undefined) return date;
  if (half && Number(hours) > 12) return undefined;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return `${date}T${two(hour)}:${minutes}${seconds}`;
}
