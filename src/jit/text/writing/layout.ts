import { codeAt } from "../../../text/strings.js";
import { bytesOf, copyInto } from "../../../text/units.js";
import { COLON, COMMA, QUOTE, SPACE } from "../lexer.js";

export const DEFAULT_WIDTH = 80;
/** A wider line would not be sure to fit in the buffer. */
export const WIDEST = 1 << 12;
const CAPACITY = 1 << 15;
const BACKSLASH = 92;
const NEWLINE = 10;
const TAB_WIDTH = 4;

/** Either kind of bracket: the two differ in one bit. */
const isOpener = (unit: number): boolean => (unit | 32) === 123;
const isCloser = (unit: number): boolean => (unit | 32) === 125;

/** Whether each ASCII unit is one that the layout looks at. */
const IS_MARK = Uint8Array.from({ length: 128 }, (_, unit) => Number('\0",:[]{}'.includes(String.fromCharCode(unit))));

/** Lays out compact KFOR as its indented writer would: a container stays on one line if it fits there. */
export class Layout {
  readonly #units = new Uint16Array(CAPACITY);
  readonly #bytes = bytesOf(this.#units);
  #length = 0;
  #flushed = "";
  /** The latest line ended with a bracket that is still open. */
  #isBroken = false;

  apply(text: string, indent: string, width: number): string {
    const indentWidth = indent.replaceAll("\t", " ".repeat(TAB_WIDTH)).length;
    // A zero stands after the text.
    const source = new Uint16Array(text.length + 1);
    copyInto(source, bytesOf(source), text);
    for (let at = 0, depth = 0; ; ) {
      if (this.#length > CAPACITY - 2 * WIDEST) this.#flush();
      at = this.#line(text, source, at, Math.floor(width) - depth * indentWidth);
      if (this.#isBroken) depth++;
      else {
        while (isCloser(source[at] as number)) {
          this.#margin(indent, --depth);
          this.#units[this.#length++] = source[at++] as number;
        }
        if (at === text.length) break;
        this.#units[this.#length++] = source[at++] as number;
      }
      this.#margin(indent, depth);
    }
    this.#flush();
    const result = this.#flushed;
    this.#flushed = "";
    return result;
  }

  /** Copies the child at `start` if it fits in `room`, and otherwise as far as its bracket. Gives the index after that. */
  #line(text: string, source: Uint16Array, start: number, room: number): number {
    const units = this.#units;
    const last = this.#length + room;
    let to = this.#length;
    let at = start;
    let open = 0;
    let afterBracket = -1;
    let toBracket = 0;
    while (to <= last) {
      const unit = source[at] as number;
      if (unit > 127 || IS_MARK[unit] === 0) {
        units[to++] = unit;
        at++;
        continue;
      }
      if (open === 0 && (unit === COMMA || unit === 0 || isCloser(unit))) {
        if (unit === COMMA && to === last) break;
        this.#length = to;
        this.#isBroken = false;
        return at;
      }
      units[to++] = unit;
      at++;
      if (unit === QUOTE) {
        for (let inner = 0; inner !== QUOTE && to <= last; ) {
          inner = units[to++] = source[at++] as number;
          if (inner === BACKSLASH) units[to++] = source[at++] as number;
        }
      } else if (unit === COMMA) units[to++] = SPACE;
      else if (unit === COLON) units[to++] = source[at] === COLON ? (source[at++] as number) : SPACE;
      else if (isCloser(unit)) open--;
      else if (isOpener(unit) && open++ === 0) {
        afterBracket = at;
        toBracket = to;
      }
    }
    if (afterBracket < 0) return this.#longHead(text, start);
    this.#length = toBracket;
    return this.#afterOpener(text, afterBracket);
  }

  /** For a scalar, or what comes before a bracket, that is longer than its line. */
  #longHead(text: string, start: number): number {
    let head = "";
    let from = start;
    let at = start;
    for (; at < text.length; at++) {
      const unit = codeAt(text, at);
      if (unit === COMMA || isCloser(unit) || isOpener(unit)) break;
      if (unit === QUOTE) for (at++; codeAt(text, at) !== QUOTE; ) at += codeAt(text, at) === BACKSLASH ? 2 : 1;
      else if (unit === COLON && codeAt(text, at + 1) === COLON) at++;
      else if (unit === COLON) {
        head = `${text.slice(start, at)}: `;
        from = at + 1;
      }
    }
    const opens = at < text.length && isOpener(codeAt(text, at));
    this.#flush();
    this.#flushed += head + text.slice(from, opens ? at + 1 : at);
    this.#isBroken = false;
    return opens ? this.#afterOpener(text, at + 1) : at;
  }

  /** An empty container has nothing to break. */
  #afterOpener(text: string, at: number): number {
    this.#isBroken = !isCloser(codeAt(text, at));
    if (this.#isBroken) return at;
    this.#units[this.#length++] = codeAt(text, at);
    return at + 1;
  }

  #margin(indent: string, depth: number): void {
    const size = indent.length * depth;
    if (this.#length + size > CAPACITY - WIDEST) {
      this.#flush();
      this.#flushed += `\n${indent.repeat(depth)}`;
      return;
    }
    const units = this.#units;
    let to = this.#length;
    units[to++] = NEWLINE;
    for (let level = 0; level < depth; level++) {
      for (let at = 0; at < indent.length; at++) units[to++] = codeAt(indent, at);
    }
    this.#length = to;
  }

  #flush(): void {
    this.#flushed += this.#bytes.toString("utf16le", 0, this.#length * 2);
    this.#length = 0;
  }
}
