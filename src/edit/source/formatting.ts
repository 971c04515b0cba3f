import type { Value } from "../recording/recording.js";
import type { Span, Spans } from "./spans.js";

/** How far back the start of a line is looked for, so that a document of one line takes linear time. */
const LONGEST_LINE = 2000;
const MIDNIGHT = "T00:00:00.000Z";

/** The line ends and the indentation of a document. */
export class Formatting {
  readonly lineEnd: string;
  /** The white space of one level; `undefined` if the document breaks no container over lines. */
  readonly unit: string | undefined;
  readonly #text: string;

  /** `indent` is for a document that is too empty to show a layout. */
  constructor(spans: Spans, indent: number | string = 2) {
    this.#text = spans.text;
    this.lineEnd = /\r\n?|\n/.exec(spans.text)?.[0] ?? "\n";
    let hasChildren = false;
    let unit: string | undefined;
    for (const span of spans.all()) {
      const child = span.isScalar ? undefined : firstInside(span);
      hasChildren ||= child !== undefined;
      if (!child || !this.isMultiline(span)) continue;
      // A container that opens in mid-line may be aligned with something else, so it is only a fallback.
      const startsLine = this.startsLine(span);
      if (startsLine || unit === undefined) unit = this.marginAt(child.start).slice(this.marginAt(span.start).length);
      // A root's children may not be indented, as in a plist.
      if (startsLine && unit !== "") break;
    }
    this.unit = hasChildren || !indent ? unit : typeof indent === "number" ? " ".repeat(indent) : indent;
  }

  /** The margin at `offset`: the white space that starts its line. */
  marginAt(offset: number): string {
    const text = this.#text;
    let start = offset;
    while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") {
      if (offset - --start > LONGEST_LINE) return "";
    }
    return /^[ \t]*/.exec(text.slice(start, offset))?.[0] ?? "";
  }

  /** The margin of `parent`, and that of its children, whose first is `first`. */
  marginsOf(parent: Span, first: Span | undefined): [outer: string, inner: string] {
    const outer = this.marginAt(parent.start);
    return [outer, first && this.isMultiline(parent) ? this.marginAt(first.start) : outer + (this.unit ?? "")];
  }

  /** Whether the first child of `container` is on a later line; `undefined` if it has none. */
  isMultiline(container: Span): boolean | undefined {
    const child = container.isScalar ? undefined : firstInside(container);
    return child && /[\r\n]/.test(this.#text.slice(container.openEnd, child.start));
  }

  /** Whether only white space comes before `span` on its line. */
  startsLine({ start }: Span): boolean {
    let at = start;
    while (this.#text[at - 1] === " " || this.#text[at - 1] === "\t") at--;
    return /^[\r\n]?$/.test(this.#text.charAt(at - 1));
  }
}

function firstInside(container: Span): Span | undefined {
  for (const child of container.eachChild()) if (!child.isAttribute) return child;
  return undefined;
}

/** The text of `value`. A date at midnight is written with no time if `old` was spelt so. */
export function respell(spelt: string, old: Value, { text }: Value): string {
  return old.text === spelt + MIDNIGHT && text.endsWith(MIDNIGHT) ? text.slice(0, -MIDNIGHT.length) : text;
}

/** `text`, moved from one margin to another. What `verbatim` matches is data, and stays as it is. */
export function reindent(text: string, from: string, to: string, verbatim: RegExp): string {
  if (from === to) return text;
  return text.replace(new RegExp(`${verbatim.source}|(\\r\\n?|\\n)${from}(?![\\r\\n])`, "g"), (match, lineEnd) =>
    lineEnd === undefined ? match : lineEnd + to,
  );
}
