// The facets that need more than a JavaScript number: those of decimals, and the bounds of dates and times.
import { expected } from "./expected.js";

/** Limits on a spelling, a number, a date or a time. Each value is spelt as XML Schema does. */
export interface XsFacets {
  /** What the text must match, and what an error calls such text: `[/^\d+$/, 'digits, such as "12"']`. */
  readonly spelling?: readonly [pattern: RegExp, description: string];
  /** The least value. */
  readonly minInclusive?: string;
  /** Values are greater than this. */
  readonly minExclusive?: string;
  /** The greatest value. */
  readonly maxInclusive?: string;
  /** Values are less than this. */
  readonly maxExclusive?: string;
  /** The most digits, without leading zeros and those that end a fraction. */
  readonly totalDigits?: number;
  /** The most of those after the point. */
  readonly fractionDigits?: number;
  /** The only values, however they are spelt. */
  readonly enumeration?: readonly string[];
}

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/;
const MOMENT = /^(?:(-?\d{4,})(?:-(\d\d)(?!:))?(?:-(\d\d)(?!:))?T?)?(?:(\d\d):(\d\d):([\d.]+))?(Z|[+-]\d\d:\d\d)?$/;
/** How far from UTC a time with no zone may be, in milliseconds. */
const ANY_ZONE = 14 * 3_600_000;

/** The sign and the digits that count, before and after the point. */
function digitsOf(text: string): readonly [sign: string, whole: string, fraction: string] | undefined {
  const [, sign, whole = "", fraction = ""] = DECIMAL.exec(text) ?? [];
  let end = fraction.length;
  while (fraction[end - 1] === "0") end--;
  return sign === undefined ? undefined : [sign, whole.replace(/^0+/, ""), fraction.slice(0, end)];
}

function momentOf(text: string): readonly [time: number, hasZone: boolean] | undefined {
  const match = MOMENT.exec(text);
  if (!match) return undefined;
  const [, year = 2000, month = 1, day = 1, hours = 0, minutes = 0, seconds = 0, zone] = match;
  const offset =
    zone && zone !== "Z" ? Number(`${zone[0]}1`) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4))) : 0;
  const midnight = new Date(0).setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  return [
    midnight + ((Number(hours) * 60 + Number(minutes) - offset) * 60 + Number(seconds)) * 1000,
    zone !== undefined,
  ];
}

/** The least and the most that `value` may exceed `other` by, as far as the sign goes. They differ where only one has a zone. */
function difference(value: string, other: string): readonly [number, number] {
  const [mine, theirs] = [digitsOf(value), digitsOf(other)];
  if (mine && theirs) {
    const scale = Math.max(mine[2].length, theirs[2].length);
    const scaled = ([sign, whole, fraction]: typeof mine): bigint =>
      BigInt(`${sign}0${whole}${fraction.padEnd(scale, "0")}`);
    const exact = Number(scaled(mine) - scaled(theirs));
    return [exact, exact];
  }
  const [now, then] = [momentOf(value), momentOf(other)];
  if (now && then) {
    const doubt = now[1] === then[1] ? 0 : ANY_ZONE;
    return [now[0] - then[0] - doubt, now[0] - then[0] + doubt];
  }
  const [one, two] = [value, other].map((text) => Number(text.replace("INF", "Infinity"))) as [number, number];
  return Object.is(one, two) ? [0, 0] : [one - two, one - two];
}

/** See `xs.facets`. */
export function facetsRule(facets: XsFacets): (value: string | number | bigint) => string | undefined {
  const { minInclusive, minExclusive, maxInclusive, maxExclusive, totalDigits, fractionDigits, enumeration } = facets;
  const { spelling } = facets;
  return (value) => {
    const text = `${value}`;
    if (spelling && text.search(spelling[0]) < 0) return expected(spelling[1], value);
    if (minInclusive !== undefined && !(difference(text, minInclusive)[1] >= 0))
      return expected(`${minInclusive} or more`, value);
    if (minExclusive !== undefined && !(difference(text, minExclusive)[1] > 0))
      return expected(`more than ${minExclusive}`, value);
    if (maxInclusive !== undefined && !(difference(text, maxInclusive)[0] <= 0))
      return expected(`${maxInclusive} or less`, value);
    if (maxExclusive !== undefined && !(difference(text, maxExclusive)[0] < 0))
      return expected(`less than ${maxExclusive}`, value);
    if (enumeration?.every((each) => difference(text, each)[0] !== 0))
      return expected(`one of ${enumeration.join(", ")}`, value);
    const [, whole = "", fraction = ""] = digitsOf(text) ?? [];
    if (fraction.length > (fractionDigits ?? fraction.length))
      return expected(`${fractionDigits} or fewer digits after the point`, value);
    const count = whole.length + fraction.length;
    return count > (totalDigits ?? count) ? expected(`${totalDigits} or fewer digits`, value) : undefined;
  };
}
