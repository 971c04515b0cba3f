// How XML Schema 1.0 spells the values of its built-in types (part 2, sections 3.2 and 3.3).

const YEAR = "-?(?:[1-9]\\d{4,}|(?!0000)\\d{4})";
const MONTH = "(?:0[1-9]|1[0-2])";
const DAY = "(?:0[1-9]|[12]\\d|3[01])";
const TIME = "(?:(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?|24:00:00(?:\\.0+)?)";
const ZONE = "(?:Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?";

/** The source of a pattern for each type of date or time, and an example. */
export function temporalForms() {
  const seconds = "(?:(?:\\d+(?:\\.\\d*)?|\\.\\d+)S)?";
  return {
    date: [`${YEAR}-${MONTH}-${DAY}${ZONE}`, "2026-03-04"],
    dateTime: [`${YEAR}-${MONTH}-${DAY}T${TIME}${ZONE}`, "2026-03-04T10:30:00Z"],
    time: [TIME + ZONE, "10:30:00"],
    gYear: [YEAR + ZONE, "2026"],
    gYearMonth: [`${YEAR}-${MONTH}${ZONE}`, "2026-03"],
    gMonth: [`--${MONTH}${ZONE}`, "--03"],
    gMonthDay: [`--${MONTH}-${DAY}${ZONE}`, "--03-04"],
    gDay: [`---${DAY}${ZONE}`, "---04"],
    duration: [`-?P(?=[\\dT])(?:\\d+Y)?(?:\\d+M)?(?:\\d+D)?(?:T(?=[\\d.])(?:\\d+H)?(?:\\d+M)?${seconds})?`, "P1DT2H"],
  } as const;
}

/**
 * The source of a pattern for `xs:anyURI`, as libxml2 has it: a reference of RFC 3986, in which a character that would
 * need an escape counts as escaped. So only the delimiters and `%` can be wrong.
 */
export function uriForm(): string {
  const goodEscapes = "(?![^]*%(?![\\da-fA-F]{2}))";
  const scheme = "(?:[a-zA-Z][a-zA-Z\\d+.-]*:|(?![^/?#]*:))";
  const authority = "//(?:[^/?#[\\]@]*@)?(?:\\[[^\\]]*\\]|[^/?#[\\]@:]*)(?::\\d{1,9})?(?![^/?#])";
  return `${goodEscapes}${scheme}(?:${authority}|(?!//))[^#[\\]]*(?:#[^#]*)?`;
}

/** Whether the month in `text`, if it has one and a day, has that day. */
export function hasRealDay(text: string): boolean {
  const [, year = "2000", month, day] = /^(?:-?\d*(\d{4})|-)-(\d\d)-(\d\d)(?!:)/.exec(text) ?? [];
  if (day === undefined) return true;
  // The calendar repeats every 400 years.
  return Number(day) <= new Date(Date.UTC(2000 + (Number(year) % 400), Number(month), 0)).getUTCDate();
}

/** The white space that `collapse` changes. */
export const LOOSE_SPACE = /[\t\r\n]|^ | $| {2}/;

/** `text` with each run of white space as one space, and none at its ends. */
export function collapse(text: string): string {
  return LOOSE_SPACE.test(text) ? text.replace(/[ \t\r\n]+/g, " ").replace(/^ | $/g, "") : text;
}
