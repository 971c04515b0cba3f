import { InvalidArgumentError, Option } from "commander";
import { READABLE } from "../detect/syntaxes.js";
import type { Limits } from "../index.js";
import { decoderFor } from "../text/decoders.js";
import { resolveLimits } from "../text/limits.js";

const DIALECTS = ["own", "foreign"] as const;

/** The flag of each limit. */
export const LIMIT_FLAGS: Readonly<Record<keyof Limits, { flag: string; help: string }>> = {
  depth: { flag: "--max-depth", help: "deepest nesting" },
  stringLength: { flag: "--max-string-length", help: "longest string" },
  nameLength: { flag: "--max-name-length", help: "longest field or class name" },
  numberLength: { flag: "--max-number-length", help: "longest number" },
  entityExpansion: { flag: "--max-entity-expansion", help: "most text from XML entities" },
};

/** The values of the flags for reading. All but `from` are named as the library's options are. */
export interface ReadFlags {
  readonly from?: string;
  readonly lines?: boolean;
  readonly encoding?: string;
  readonly lenient?: boolean;
  readonly rawStrings?: boolean;
  readonly dialect?: (typeof DIALECTS)[number];
  readonly keepSpace?: boolean;
  readonly limits?: Partial<Limits>;
}

/** The values of the flags for layout. */
export interface LayoutFlags {
  readonly indent?: number;
  readonly tab?: boolean;
  readonly width?: number;
}

/** The white space of one level. */
export function indentOf({ tab, indent = 2 }: LayoutFlags): string {
  return tab ? "\t" : " ".repeat(indent);
}

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It takes a whole number from ${least} to ${most}.`);
  };
}

function bound(text: string): number {
  if (text === "none") return Number.POSITIVE_INFINITY;
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It takes a whole number, or "none".');
}

function encodingName(text: string): string {
  if (decoderFor(text)) return text;
  throw new InvalidArgumentError("It takes a name such as utf-8, utf-16le, windows-1252 or shift_jis.");
}

/** `options`, listed in the help under `heading`. */
export function under(heading: string, ...options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(`${heading}:`));
}

/** The flags for reading KFOR. */
export function kforReadOptions(): Option[] {
  return under(
    "Reading",
    new Option("--lines", "the input is one record after another"),
    new Option("--encoding <name>", "the encoding of input with no byte-order mark").argParser(encodingName),
    new Option("--raw-strings", "KFOR: a backslash is an ordinary character"),
  );
}

/** The flags for reading any format. */
export function readOptions(): Option[] {
  return under(
    "Reading",
    new Option("-f, --from <format>", "the input's format").choices(READABLE),
    ...kforReadOptions(),
    new Option("--lenient", "JSON: accept comments and trailing commas"),
    new Option("--dialect <name>", "XML: foreign turns off _id and the other special names").choices(DIALECTS),
    new Option("--keep-space", "XML: keep the white space between elements"),
    new Option("--delimiter <char>", "CSV: what stands between cells, in the input and the output"),
    new Option("--no-escape-formulas", "CSV: put no ' before text like =1+1, and take none off"),
  );
}

/** The flags for layout. `--indent` starts at `leastIndent`. */
export function layoutOptions(leastIndent: number): Option[] {
  return under(
    "Layout",
    new Option("--indent <n>", "spaces for each level (default: 2)").argParser(wholeNumber(leastIndent, 100)),
    new Option("--tab", "indent with tabs").conflicts("indent"),
    new Option("--width <n>", "KFOR: the columns of a line (default: 80)").argParser(bound),
  );
}

function limitOption(limit: keyof Limits): Option {
  const { flag, help } = LIMIT_FLAGS[limit];
  return new Option(`${flag} <n>`, `${help} (default: ${resolveLimits(undefined)[limit]})`).argParser(bound);
}

const LIMITS = Object.keys(LIMIT_FLAGS) as (keyof Limits)[];

/** The flags for limits, but for those in `omitted`. */
export function limitOptions(...omitted: (keyof Limits)[]): Option[] {
  return under('Limits (a number, or "none")', ...LIMITS.filter((limit) => !omitted.includes(limit)).map(limitOption));
}

/** `flags`, with the values of the limits' flags gathered as the library takes them. */
export function withLimits<F extends object>(flags: F): F & { limits: Partial<Limits> } {
  const values = LIMITS.map((limit) => [limit, Reflect.get(flags, limitOption(limit).attributeName())]);
  return { ...flags, limits: Object.fromEntries(values) };
}
