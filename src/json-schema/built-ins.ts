import type { Described } from "../model/types/description.js";
import type { JsonSchema } from "./parts.js";

// The patterns are spelt out, since a bundler keeps a template with a variable in it, even one that is not used.

/** A day with no time. */
export const DAY = "^(\\d{4}|[+-]\\d{6})-\\d\\d-\\d\\d$";

/** RFC 3339's date and time. */
export const DATE_TIME = "^\\d{4}-\\d\\d-\\d\\d[Tt]\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?([Zz]|[+-]\\d\\d:\\d\\d)$";

/** How the text of each class starts. A calendar other than ISO's adds to that of a month or a day. */
const PATTERNS: Readonly<Record<string, string>> = {
  URL: "^[A-Za-z][A-Za-z0-9+.-]*:",
  RegExp: "^/[\\s\\S]*/[a-z]*$",
  "Temporal.Duration": "^[+-]?P",
  "Temporal.Instant": "^(\\d{4}|[+-]\\d{6})-\\d\\d-\\d\\d[Tt ]\\d\\d",
  "Temporal.ZonedDateTime": "^(\\d{4}|[+-]\\d{6})-\\d\\d-\\d\\d.*\\[.+\\]$",
  "Temporal.PlainDateTime": "^(\\d{4}|[+-]\\d{6})-\\d\\d-\\d\\d",
  "Temporal.PlainDate": "^(\\d{4}|[+-]\\d{6})-\\d\\d-\\d\\d",
  "Temporal.PlainYearMonth": "^(\\d{4}|[+-]\\d{6})-\\d\\d",
  "Temporal.PlainMonthDay": "\\d\\d-\\d\\d",
  "Temporal.PlainTime": "^\\d\\d:\\d\\d",
};

/** The schema of one of our own converters, where it takes less than the type that it stores. */
export function builtInSchema({ converter, label, wrapper }: Described<"converter">): JsonSchema | undefined {
  if (label === undefined) return undefined;
  const epoch = new Date(0);
  if (converter.is?.(epoch)) return dateFormSchema(converter.write(epoch));
  const name = wrapper?.slice("js.".length) ?? "";
  if (Object.hasOwn(PATTERNS, name)) return { type: "string", pattern: PATTERNS[name] };
  if (name === "Error") {
    const properties = { name: { type: "string" }, message: { type: "string" } };
    return { type: "object", properties, required: Object.keys(properties), additionalProperties: true };
  }
  const [, kind, bits] = /^(Int|Uint)(\d+)/.exec(name) ?? [];
  if (!kind) return undefined;
  const count = 2 ** Number(bits);
  const minimum = kind === "Int" ? -count / 2 : 0;
  return { type: "array", items: { type: "integer", minimum, maximum: minimum + count - 1 } };
}

/** The form of `dateAs` that writes `sample`. */
function dateFormSchema(sample: unknown): JsonSchema {
  if (typeof sample === "number") return { type: "number" };
  const pattern = [DAY, DATE_TIME].find((each) => new RegExp(each).test(`${sample}`));
  return { type: "string", pattern: pattern ?? "\\d\\s+[A-Za-z]{3}\\s+-?\\d" };
}
