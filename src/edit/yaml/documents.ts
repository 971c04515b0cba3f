import type { Span } from "../source/spans.js";
import type { Splice } from "../source/splice.js";
import type { Place } from "../splicer.js";
import type { Range } from "./entry.js";
import { matchAt } from "./lines.js";
import type { YamlSpans } from "./spans.js";

/** The comments and the empty lines before a marker or a directive. */
const PRELUDE = /(?:[ \t]*(?:#[^\r\n]*)?(?:\r\n?|\n))*(?=---(?:\s|$)|%)/y;

/** A document to put in. */
export interface NewDocument {
  readonly place: Place;
  readonly text: string;
}

/** The lines of the document of `root`. Comments before its marker are about the file. */
export function linesOf(spans: YamlSpans, root: Span): Range {
  const { from, to } = spans.documentOf(root);
  return { from: from + matchAt(PRELUDE, spans.text, from).length, to };
}

const hasMarker = (text: string): boolean => /^(?:---(?:\s|$)|%)/.test(text);

/** Takes documents out of a stream, and puts others in. */
export function rearrangeDocuments(
  spans: YamlSpans,
  removed: readonly Span[],
  added: readonly NewDocument[],
): Splice[] {
  const { text } = spans;
  const gone = new Set(removed.map(({ index }) => index));
  const splices: Splice[] = removed.map((root) => ({ ...linesOf(spans, root), text: "" }));
  const opened = new Set<number>();
  const insert = (at: number, lines: string): number => splices.push({ from: at, to: at, text: lines });
  for (const { place, text: document } of added) {
    const { after, before } = place;
    const at = after ? linesOf(spans, after).to : before ? linesOf(spans, before).from : text.length;
    const lacksBreak = !opened.has(at) && /[^\r\n]/.test(text.charAt(at - 1));
    // A directive may follow only the end of a document.
    const marker = document.startsWith("%") ? "...\n" : hasMarker(document) ? "" : "---\n";
    insert(
      at,
      `${lacksBreak ? "\n" : ""}${at === 0 && marker === "...\n" ? "" : marker}${document}${document.endsWith("\n") ? "" : "\n"}`,
    );
    opened.add(at);
  }
  let followsNew = false;
  for (const root of spans.whole.eachChild()) {
    const { from, to } = linesOf(spans, root);
    followsNew ||= opened.has(from);
    const start = text.slice(from, from + 4);
    if (followsNew && !gone.has(root.index) && !start.startsWith("---"))
      insert(from, hasMarker(start) ? "...\n" : "---\n");
    followsNew = opened.has(to) || (followsNew && gone.has(root.index));
  }
  return splices;
}
