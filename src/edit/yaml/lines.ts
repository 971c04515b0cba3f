import { indented } from "../../../codecs/yaml/scalars.js";

const REST_OF_LINE = /[^\r\n]*/y;

/** What the sticky `pattern` matches at `offset`, or "". */
export function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? "";
}

export function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return start;
}

/** Where the line at `offset` ends, before its line break. */
export function lineEnd(text: string, offset: number): number {
  return offset + matchAt(REST_OF_LINE, text, offset).length;
}

export const spaces = (count: number): string => " ".repeat(Math.max(0, count));

/** `text` with line feeds for its line breaks. */
export const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, "\n");

/** `text`, with each line but the first moved right by `columns`, or left if that is negative. */
export function shifted(text: string, columns: number): string {
  return columns >= 0 ? indented(text, spaces(columns)) : text.replace(new RegExp(`\\n {0,${-columns}}`, "g"), "\n");
}
