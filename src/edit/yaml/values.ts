import { isScalar } from "yaml";
import { coreKindOf } from "../../../codecs/yaml/tags.js";
import type { Splice } from "../source/splice.js";
import type { Entry, Range } from "./entry.js";
import { lineEnd, lineStart, matchAt, shifted, spaces } from "./lines.js";
import { rootText } from "./printer.js";

const COMMENT = /[ \t]+#[^\r\n]*/y;
/** The space and the comment after the last anchor or tag of a line, and after a block scalar's header. */
const HEADER_COMMENT = /^(?:[ \t]+[&!|>]\S*)*([ \t]+#.*)?/;
const LINES_BELOW = /(?:(?:\r\n?|\n)[ \t]*(?:#[^\r\n]*|(?=[\r\n]|$)))*/y;

const textOf = (text: string, range: Range | undefined): string => (range ? text.slice(range.from, range.to) : "");

/** Whether a block scalar in `column` that ended on the line of `offset` would take in the lines below. */
export function swallowsLines(text: string, offset: number, column: number): boolean {
  const below = matchAt(LINES_BELOW, text, lineEnd(text, offset));
  return new RegExp(`[\\r\\n](?: {${column + 1}}| *\\t)`).test(below);
}

/** Puts `scalar`, which is one line, in place of the scalar or the alias of `entry`. All around it stays. */
export function putScalar(entry: Entry, scalar: string, keepsTag: boolean): Splice[] {
  const { valueStart, end, tag, lead } = entry;
  const isEmpty = valueStart === end;
  if (tag && !keepsTag && !(entry.anchor && entry.anchor.from > tag.from))
    return [{ from: tag.from, to: end, text: scalar }];
  const untagged = tag && !keepsTag ? [{ from: tag.from, to: (entry.anchor as Range).from, text: "" }] : [];
  const space = isEmpty && scalar !== "" && (valueStart > lead || entry.pair || !entry.isInFlow) ? " " : "";
  return [...untagged, { from: valueStart, to: end, text: space + scalar }];
}

/** Whether the tag of `entry` is one of the core schema, such as `!!str`, that is right for a value of `kind`. */
export function tagFits({ node }: Entry, kind: "str" | "bool" | "int" | "float" | "null"): boolean {
  const tagged = node?.tag === undefined ? undefined : coreKindOf(node.tag);
  return isScalar(node) && (tagged === kind || (tagged === "float" && kind === "int"));
}

/** Gives `entry` another tail. Its anchor stays, and so does the comment on its first line. */
export function putTail(text: string, entry: Entry, tail: string): Splice {
  const { lead, end, column, parent } = entry;
  const anchor = textOf(text, entry.anchor);
  let value = tail;
  if (anchor && !/^(?: +!\S+)? +&/.test(tail)) {
    // On the line of a dash, the anchor would belong to the first key.
    const isCompact =
      !entry.pair &&
      !entry.isInFlow &&
      /^ +(?:- |\? |(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*'|[^\s"'{[!|>][^\n]*?):(?:\s|$))/.test(tail);
    value = ` ${anchor}${isCompact ? `\n ${tail}` : tail}`;
  }
  if (!entry.node) value = `${entry.isInFlow ? "" : "\n"}:${value}`;
  if (entry.isInFlow) return { from: lead, to: end, text: entry.pair ? value : value.trimStart() };
  if (!parent) value = rootText(value);
  const startsLine = !parent && /^[ \t]*$/.test(text.slice(lineStart(text, lead), lead));
  const firstLine = (parent ? "" : " ") + text.slice(lead, lineEnd(text, lead));
  const isOpenEnded = entry.isBlock || entry.isBlockScalar;
  const trailing = isOpenEnded ? "" : matchAt(COMMENT, text, end);
  const header = lineEnd(text, lead) < end || entry.isBlockScalar ? (HEADER_COMMENT.exec(firstLine)?.[1] ?? "") : "";
  value = value.replace(/(?=\n)|$/, () => header + trailing);
  if (!parent && !startsLine) value = `\n${value}`;
  const to = lineEnd(text, end);
  const margin = parent ? column : startsLine ? lead - lineStart(text, lead) : 0;
  return { from: lead, to, text: shifted(value, margin) };
}

/** Splices that leave the block of `entry` empty, given those that remove all its children. */
export function emptied(text: string, entry: Entry, removal: Splice, brackets: string): Splice[] {
  const start = lineStart(text, removal.from);
  const headerEnd = Math.max(entry.lead, entry.anchor?.to ?? 0, entry.tag?.to ?? 0);
  if (!entry.parent || start <= headerEnd) {
    return [{ ...removal, text: brackets + (removal.text && `\n${spaces(removal.from - start)}${removal.text}`) }];
  }
  const breakStart = start - (text.startsWith("\r\n", start - 2) ? 2 : 1);
  return [
    { from: headerEnd, to: headerEnd, text: ` ${brackets}` },
    removal.text ? removal : { ...removal, from: breakStart },
  ];
}
