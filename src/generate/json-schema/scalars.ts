// Strings and numbers, with their bounds and patterns.
import { Code, type ConstantDefinition, dateIn, type Facets, type Shape, type Test } from "../model.js";
import type { Conjunction } from "./conjunction.js";
import type { Node } from "./node.js";
import type { Place, Report } from "./report.js";

const DATE_TIME = dateIn("rfc3339");
const FULL_DATE = dateIn("rfc3339-date");

const IS_MULTIPLE: ConstantDefinition = {
  kind: "constant",
  name: "isMultiple",
  doc: "A decimal fraction is not exact in binary, so this allows for rounding.",
  value: new Code(
    "(value: number, step: number): boolean =>\n",
    "  Math.abs(value - Math.round(value / step) * step) <= Math.abs(value) * 1e-15",
  ),
};

/** The regular expression of a `pattern`, or of a key of `patternProperties`, if JavaScript can read it. */
export function regExpOf(source: string): RegExp | undefined {
  // Many patterns have escapes that only the older syntax allows.
  for (const flags of ["u", ""]) {
    try {
      // Other dialects' anchors and classes would read as plain letters.
      if (!/\\[AZzpP]|\[:\w+:\]/.test(source.replaceAll("\\\\", "")) || flags) return new RegExp(source, flags);
    } catch {}
  }
  return undefined;
}

/** The tightest of the keywords `min<unit>` and `max<unit>`. */
export function lengthsOf(schemas: Conjunction, unit: "Length" | "Items" | "Properties"): Facets {
  const [least, most] = [schemas.numbers(`min${unit}`).map(Number), schemas.numbers(`max${unit}`).map(Number)];
  return { minLength: Math.max(0, ...least) || undefined, maxLength: most.length > 0 ? Math.min(...most) : undefined };
}

export function patternsOf(schemas: Conjunction, place: Place, report: Report): RegExp[] {
  return schemas.all("pattern").flatMap((keyword) => {
    const pattern = regExpOf(`${keyword.value}`);
    if (!pattern) report.unchecked(keyword, place, "it is no regular expression of JavaScript");
    return pattern ?? [];
  });
}

export function stringOf(schemas: Conjunction, place: Place, report: Report): Shape {
  const facets = { ...lengthsOf(schemas, "Length"), patterns: patternsOf(schemas, place, report) };
  const formats = schemas.all("format");
  // A Date is written in one spelling, which a pattern or a length might not allow.
  if (schemas.all("pattern").length === 0 && facets.maxLength === undefined && (facets.minLength ?? 0) <= 10) {
    if (formats.some(({ value }) => value === "date-time")) return DATE_TIME;
    if (formats.some(({ value }) => value === "date")) {
      place.notes.push('A day is its midnight in UTC, as `new Date("2026-03-04")` gives.');
      return FULL_DATE;
    }
  }
  // A password has no form to check.
  for (const format of formats) if (format.value !== "password") report.format(format);
  return { kind: "string", facets };
}

type Bound = number | bigint;

/** The bound `minimum` or `maximum`, and its exclusive form. In draft 4, that is a flag on the other. */
function boundsOf(
  schemas: Conjunction,
  name: string,
  exclusiveName: string,
  isTighter: (a: Bound, b: Bound) => boolean,
): (Bound | undefined)[] {
  const tightest = (values: unknown[]): Bound | undefined =>
    values
      .filter((value) => typeof value === "number" || typeof value === "bigint")
      .reduce<Bound | undefined>(
        (best, each) => (best === undefined || isTighter(each, best) ? each : best),
        undefined,
      );
  const isFlagged = (part: Node): boolean => part.get(exclusiveName) === true;
  return [
    tightest(schemas.parts.map((part) => !isFlagged(part) && part.get(name))),
    tightest(schemas.parts.map((part) => part.get(isFlagged(part) ? name : exclusiveName))),
  ];
}

function multipleTest(step: Bound, isBig: boolean): Test {
  const message = `Expected a multiple of ${step}`;
  if (!Number.isInteger(Number(step))) {
    return {
      accepts: new Code("(value) => ", IS_MULTIPLE, `(${isBig ? "Number(value)" : "value"}, ${step})`),
      message,
    };
  }
  return {
    accepts: new Code(isBig ? `(value) => value % ${BigInt(step)}n === 0n` : `(value) => value % ${step} === 0`),
    message,
  };
}

/** What a `format` such as `int32` holds. Only OpenAPI gives those a meaning. */
function rangeOf(schemas: Conjunction): bigint[] {
  const [, unsigned, bits] = /^(u?)int(8|16|32|64)$/.exec(`${schemas.all("format")[0]?.value}`) ?? [];
  if (!bits || !schemas.nodes[0]?.file.dialect.isOpenApi) return [];
  const count = 2n ** BigInt(bits);
  return unsigned ? [0n, count - 1n] : [-count / 2n, count / 2n - 1n];
}

export function numberOf(schemas: Conjunction): Shape {
  const integer = !schemas.kinds.includes("number");
  const [least, most] = rangeOf(schemas);
  const [minimum = least, exclusiveMinimum] = boundsOf(schemas, "minimum", "exclusiveMinimum", (a, b) => a > b);
  const [maximum = most, exclusiveMaximum] = boundsOf(schemas, "maximum", "exclusiveMaximum", (a, b) => a < b);
  const isLong = (bound: Bound | undefined): boolean => Math.abs(Number(bound)) > Number.MAX_SAFE_INTEGER;
  const isBig =
    integer &&
    (schemas.all("format").some(({ value }) => /^u?int(?:64|128)$/.test(`${value}`)) ||
      [minimum, maximum, exclusiveMinimum, exclusiveMaximum].some(isLong));
  const exact = (bound: Bound | undefined, round: (value: number) => number): Bound | undefined => {
    if (bound === undefined || !Number.isFinite(Number(bound))) return undefined;
    return isBig ? BigInt(typeof bound === "number" ? round(bound) : bound) : Number(bound);
  };
  const facets: Facets = {
    integer,
    minimum: exact(minimum, Math.ceil),
    exclusiveMinimum: exact(exclusiveMinimum, Math.floor),
    maximum: exact(maximum, Math.floor),
    exclusiveMaximum: exact(exclusiveMaximum, Math.ceil),
    tests: schemas.numbers("multipleOf").map((step) => multipleTest(step, isBig)),
  };
  return { kind: isBig ? "bigint" : "number", isNumeric: true, facets };
}
