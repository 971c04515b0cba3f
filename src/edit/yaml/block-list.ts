import { isMap } from "yaml";
import type { Splice } from "../source/splice.js";
import type { Entry } from "./entry.js";
import { lineEnd, lineStart, matchAt, spaces } from "./lines.js";

const COMMENT_LINE = /(?:\r\n?|\n)[ \t]*#[^\r\n]*/y;

const hasComment = (gap: string): boolean => gap.includes("#");
const breaksIn = (gap: string): number => gap.match(/\r\n?|\n/g)?.length ?? 0;

/** Where the comments directly above `entry` start, or else the entry itself. */
export function topOf(text: string, entry: Entry): number {
  const parent = entry.parent as Entry;
  // The comments above the first key are about the file.
  if (entry.index === 0 && !parent.parent && isMap(parent.node)) return entry.start;
  const previous = parent.children[entry.index - 1];
  const floor = previous ? bottomOf(text, previous) : parent.parent ? parent.lead : 0;
  let top = entry.start;
  for (let start = lineStart(text, top); start > floor && text.slice(start, top).trim() === ""; ) {
    const end = start - (text.startsWith("\r\n", start - 2) ? 2 : 1);
    start = lineStart(text, end);
    if (start < floor || text.slice(start, end).search(/[^ ]/) !== entry.column || text[start + entry.column] !== "#")
      break;
    top = start + entry.column;
  }
  return top;
}

/** The end of the last line of `entry`, or of the comments directly below it that are indented further. */
export function bottomOf(text: string, entry: Entry): number {
  let bottom = lineEnd(text, entry.end);
  for (;;) {
    const line = matchAt(COMMENT_LINE, text, bottom);
    if (line.replace(/^[\r\n]+/, "").indexOf("#") <= entry.column) return bottom;
    bottom += line.length;
  }
}

/** Takes entries out of a mapping or a list in block style, and puts others in. An entry's comments go with it. */
export class BlockList {
  readonly #text: string;
  readonly #entries: readonly Entry[];
  readonly #newLine: string;

  constructor(text: string, { children }: Entry) {
    this.#text = text;
    this.#entries = children;
    this.#newLine = `\n${spaces((children[0] as Entry).column)}`;
  }

  /** `added` has the texts that go before each entry, by its index. */
  rearrange(removed: ReadonlySet<number>, added: ReadonlyMap<number, readonly string[]>): Splice[] {
    const splices: Splice[] = [];
    let last = -1;
    for (const first of [...new Set([...removed, ...added.keys()])].sort((a, b) => a - b)) {
      if (first <= last) continue;
      const pieces = [added.get(first) ?? []];
      for (last = first; removed.has(last); ) pieces.push(added.get(++last) ?? []);
      splices.push(this.#rewrite(first, last, pieces.flat()));
    }
    return splices;
  }

  /** Puts `pieces` in place of the entries from `first` up to `next`. */
  #rewrite(first: number, next: number, pieces: readonly string[]): Splice {
    const text = this.#text;
    const [previous, following] = [this.#entries[first - 1], this.#entries[next]];
    const separator = this.#separator(first);
    const from = previous ? bottomOf(text, previous) : topOf(text, this.#entries[0] as Entry);
    if (first === next) {
      return { from, to: from, text: pieces.map((each) => (previous ? separator + each : each + separator)).join("") };
    }
    const gaps = Array.from({ length: next - first + 1 }, (_, step) => this.#gapBefore(first + step));
    const [before = "", after = ""] = [gaps.shift(), gaps.pop()];
    // A comment that stands apart from every entry stays.
    const comments = (pieces.length > 0 ? gaps : [before, ...gaps]).filter(hasComment).map((gap) => gap.trimEnd());
    const isWider = following && comments.length === 0 && !hasComment(after) && breaksIn(before) > breaksIn(after);
    const kept =
      pieces.length > 0
        ? before + pieces.join(separator) + comments.join("") + after
        : comments.join("") + (isWider ? before : after);
    const to = following ? topOf(text, following) : bottomOf(text, this.#entries[next - 1] as Entry);
    return { from, to, text: previous || pieces.length > 0 ? kept : kept.trimStart() };
  }

  #gapBefore(index: number): string {
    const [previous, entry] = [this.#entries[index - 1], this.#entries[index]];
    return previous && entry ? this.#text.slice(bottomOf(this.#text, previous), topOf(this.#text, entry)) : "";
  }

  /** A line break, after an empty line if the entries near `index` and at both ends have one between them. */
  #separator(index: number): string {
    const last = this.#entries.length - 1;
    const samples = [1, Math.min(Math.max(index, 1), last), last];
    const isSpaced = last > 0 && samples.every((each) => breaksIn(this.#gapBefore(each)) > 1);
    return isSpaced ? `\n${this.#newLine}` : this.#newLine;
  }
}
