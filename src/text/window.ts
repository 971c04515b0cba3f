import { type CodeLocation, printable } from "./error.js";
import { detach, joinFlat } from "./strings.js";

const EXCERPT_REACH = 60;
const LOW_SURROGATES = /[\udc00-\udfff]/g;

/** A stretch of decoded input that knows where it starts, so places are worked out on demand. */
export class TextWindow {
  readonly text: string;
  /** How much input lies before `text`. */
  readonly offset: number;
  /** The window before this one, while someone may still ask for a place in it. */
  previous: TextWindow | undefined = undefined;
  readonly #start: CodeLocation;
  // The last answer, so that asking for every token in turn takes linear time.
  #knownIndex = 0;
  #known: CodeLocation;

  constructor(text: string, offset = 0, start: CodeLocation = { line: 1, column: 1 }) {
    this.text = text;
    this.offset = offset;
    this.#start = start;
    this.#known = start;
  }

  /** The next window: this one from `index` on, then `added`. Places from `pinned` on stay known. */
  slide(index: number, added: readonly string[], pinned: number): TextWindow {
    // Some of what was read stays, for the excerpt of an error.
    const from = Math.max(0, index - EXCERPT_REACH);
    const offset = this.offset + from;
    const text = joinFlat([this.text.slice(from), ...added]);
    const next = new TextWindow(text, offset, this.locate(offset));
    if (pinned >= this.offset) this.previous = undefined;
    if (pinned < offset) next.previous = from === 0 ? this.previous : this;
    return next;
  }

  /** The latest window that holds `offset`. */
  holding(offset: number): TextWindow {
    let window: TextWindow = this;
    while (offset < window.offset && window.previous) window = window.previous;
    return window;
  }

  locate(offset: number): CodeLocation {
    const index = Math.max(0, offset - this.offset);
    const resumes = index >= this.#knownIndex;
    const from = resumes ? this.#knownIndex : 0;
    let { line, column } = resumes ? this.#known : this.#start;
    const passed = this.text.slice(from, index);
    let lineStart = 0;
    for (let at = passed.indexOf("\n"); at >= 0; at = passed.indexOf("\n", at + 1)) {
      line++;
      lineStart = at + 1;
    }
    for (let at = passed.indexOf("\r"); at >= 0; at = passed.indexOf("\r", at + 1)) {
      if (this.text[from + at + 1] === "\n") continue;
      line++;
      lineStart = Math.max(lineStart, at + 1);
    }
    const rest = passed.slice(lineStart);
    column = (lineStart > 0 ? 1 : column) + rest.length - (rest.match(LOW_SURROGATES)?.length ?? 0);
    const location = { line, column };
    this.#knownIndex = index;
    this.#known = location;
    return location;
  }

  /** The line around `offset`, and a caret under that place. */
  excerpt(offset: number): string {
    const index = Math.max(0, offset - this.offset);
    const before = this.text.slice(Math.max(0, index - EXCERPT_REACH), index).replace(/.*[\r\n]/s, "");
    const after = this.text.slice(index, index + EXCERPT_REACH).replace(/[\r\n].*/s, "");
    const { line, column } = this.locate(offset);
    const width = [...before].length;
    const cut = width < column - 1 ? "…" : "";
    const gutter = " ".repeat(String(line).length);
    return `  ${line} | ${cut}${detach(printable(before + after))}\n  ${gutter} | ${" ".repeat(width + cut.length)}^`;
  }
}
