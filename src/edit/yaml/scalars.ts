import type { Scalar } from "yaml";
import { canBeBlock, startsIndented, TIMESTAMP } from "../../../codecs/yaml/scalars.js";
import type { Entry } from "./entry.js";
import { matchAt, shifted, withLineFeeds } from "./lines.js";

const EMPTY_LINES = /(?:(?:\r\n|\r(?!\n)|\n) *(?=[\r\n]))*/y;

/** `printed`, a plain scalar, in the base or the case of `old`, which it replaces. */
export function likePlain(printed: string, old: string): string {
  if (/^(?:0|[1-9]\d*)$/.test(printed) && /^0[xo]/.test(old)) {
    const digits = BigInt(printed).toString(old[1] === "x" ? 16 : 8);
    return old.slice(0, 2) + (/[A-F]/.test(old) ? digits.toUpperCase() : digits);
  }
  if (!/^(?:true|false)$/.test(printed)) return printed;
  if (/^(?:TRUE|FALSE)$/.test(old)) return printed.toUpperCase();
  return /^(?:True|False)$/.test(old) ? printed.charAt(0).toUpperCase() + printed.slice(1) : printed;
}

/** Whether `text` is a date in place of a bare one, which a reader of YAML 1.1 should still take for a date. */
export function staysBareDate(text: string, old: Scalar.Parsed): boolean {
  return old.type === "PLAIN" && TIMESTAMP.test(old.source) && TIMESTAMP.test(text) && /^[\dTZ:.+-]+[\dZ]$/.test(text);
}

/** `value` as a block scalar like that of `entry`, with its indentation and its comment; `undefined` if none can hold it. */
export function likeBlock(text: string, entry: Entry, value: string): string | undefined {
  const [header = "", ...lines] = withLineFeeds(text.slice(entry.valueStart, entry.end)).split("\n");
  const [, style = "|", indicators = "", comment = ""] = /^([|>])([-+\d]*)(.*)$/s.exec(header) ?? [];
  const stated = /\d/.exec(indicators)?.[0];
  const detected = lines.find((line) => /[^ ]/.test(line))?.search(/[^ ]/) ?? entry.column + 2;
  const indent = stated ? entry.column + Number(stated) : detected;
  const step = stated || startsIndented(value) ? `${indent - entry.column}` : "";
  const keeps = value.endsWith("\n\n") || (value.endsWith("\n") && indicators.includes("+"));
  // With "+", the line breaks that follow count too, so there must be exactly one.
  const isMiscounted = keeps && (entry.end === text.length || matchAt(EMPTY_LINES, text, entry.end) !== "");
  if (!canBeBlock(value) || isMiscounted || indent === 0 || step.length > 1 || (step && !entry.parent))
    return undefined;
  const chomping = keeps ? "+" : value.endsWith("\n") ? "" : "-";
  const body = value.endsWith("\n") ? value.slice(0, -1) : value;
  const width = lines.length > 1 ? lines.reduce((most, line) => Math.max(most, line.length - indent), 0) : Infinity;
  const stays = [...indicators].sort().join("") === chomping + step;
  const content = style === ">" ? folded(body, width) : body;
  return `${style}${stays ? indicators : step + chomping}${comment}${shifted(`\n${content}`, indent)}`;
}

/** The lines of a folded scalar that reads as `text`. Lines that are indented are not folded. */
function folded(text: string, width: number): string {
  const spaced = text.replace(/(?<=^|\n)[^ \t\n][^\n]*\n(?=\n*[^ \t\n])/g, "$&\n");
  if (width === Infinity) return spaced;
  const wrapped = new RegExp(`(?=[^\\n]{${width + 1}})([^\\n]{1,${width}})(?<![ \\t]) (?=[^ \\t])`, "gy");
  return spaced
    .split("\n")
    .map((line) => (/^[ \t]/.test(line) ? line : line.replace(wrapped, "$1\n")))
    .join("\n");
}
