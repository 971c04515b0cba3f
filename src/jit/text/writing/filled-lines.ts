import { COMMA, SPACE } from "../lexer.js";
import { Lines } from "./lines.js";
import type { Output } from "./output.js";

export const DEFAULT_WIDTH = 80;
/** The latest line is held in memory, and moved when it breaks. */
export const WIDEST = 1 << 12;
const TAB_WIDTH = 4;

/** A place is one integer. Its bits hold its index in the output, its depth, and what it comes before. */
const INDEX_SHIFT = 16;
const DEPTH_SHIFT = 2;

/** What a place where a line may break comes before. */
enum Before {
  FirstChild,
  LaterChild,
  Closer,
}

/**
 * Indents as KFOR does: a container stays on one line if it fits there. Each is written so, with a note of where it may
 * break. When the line grows too long, its outermost container is written again with a line for each child.
 */
export class FilledLines extends Lines {
  readonly #width: number;
  readonly #indentWidth: number;
  /** The depth of the latest line. The containers around it are broken. */
  #depth = 0;
  /** The length of the output at which that line is full. */
  #full: number;
  /** Where lines may break. */
  readonly #places: number[] = [];
  /** Those of the latest line lie between these. Any before them are being written again. */
  #firstPlace = 0;
  #placeCount = 0;
  /** The text that is being written again. */
  #saved = new Uint16Array(256);
  #savedLength = 0;

  constructor(out: Output, indent: string, width: number) {
    super(out, indent, 0);
    this.#width = Math.floor(width);
    this.#indentWidth = indent.replaceAll("\t", " ".repeat(TAB_WIDTH)).length;
    this.#full = this.#width;
  }

  override child(depth: number, isLater: boolean): void {
    if (!this.#staysOnLine(depth)) this.#endLine(depth, isLater);
    else if (isLater) {
      this.#note(depth, Before.LaterChild);
      this.out.pair(COMMA, SPACE);
    } else this.#note(depth, Before.FirstChild);
  }

  override close(depth: number): void {
    if (this.#staysOnLine(depth)) this.#note(depth, Before.Closer);
    else this.#endLine(depth - 1, false);
  }

  override reserve(depth: number, length: number): void {
    if (depth === this.#depth + 1 && this.out.length + length > this.#full) this.#depth = depth;
  }

  override value(text: string, depth: number): void {
    const [first = "", ...lines] = text.split("\n");
    let previous = first;
    for (const line of lines) {
      const content = line.trimStart();
      const inner = depth + (line.length - content.length) / this.indent.length;
      const isLater = previous.endsWith(",");
      this.out.text(isLater ? previous.slice(0, -1) : previous);
      if (/^[\]}]/.test(content)) this.close(inner + 1);
      else this.child(inner, isLater);
      previous = content;
    }
    this.out.text(previous);
  }

  override end(): void {
    this.#fit(0);
    this.#full = this.#width;
  }

  /** Whether the open container whose children stand at `depth` is still not broken. */
  #staysOnLine(depth: number): boolean {
    return depth > this.#depth && (this.out.length <= this.#full || this.#staysAfterBreaking(depth));
  }

  #staysAfterBreaking(depth: number): boolean {
    if (this.#placeCount > this.#firstPlace) this.#break();
    else this.#depth = depth;
    return this.#staysOnLine(depth);
  }

  #note(depth: number, before: Before): void {
    this.#places[this.#placeCount++] = (this.out.length << INDEX_SHIFT) | (depth << DEPTH_SHIFT) | before;
  }

  /** Makes the latest line final, with room for so many `more` units. */
  #fit(more: number): void {
    if (this.#placeCount > this.#firstPlace && this.out.length + more > this.#full) this.#break();
    this.#placeCount = this.#firstPlace;
  }

  #endLine(depth: number, hasComma: boolean): void {
    const { out } = this;
    this.#fit(hasComma ? 1 : 0);
    out.mayFlush();
    this.newLine(depth, hasComma);
    this.#depth = depth;
    this.#full = out.length + this.#width - depth * this.#indentWidth;
  }

  #break(): void {
    const { out } = this;
    const places = this.#places;
    const first = this.#firstPlace;
    const last = this.#placeCount;
    const start = (places[first] as number) >> INDEX_SHIFT;
    const end = out.length;
    const savedAt = this.#savedLength;
    this.#savedLength += end - start;
    if (this.#savedLength > this.#saved.length) {
      const longer = new Uint16Array(2 * this.#savedLength);
      longer.set(this.#saved);
      this.#saved = longer;
    }
    out.cut(start, this.#saved, savedAt);
    this.#firstPlace = last;
    this.#depth++;
    for (let at = first; at < last; at++) {
      const place = places[at] as number;
      const depth = (place % (1 << INDEX_SHIFT)) >> DEPTH_SHIFT;
      const before = place % (1 << DEPTH_SHIFT);
      if (before === Before.Closer) this.close(depth);
      else this.child(depth, before === Before.LaterChild);
      const from = (place >> INDEX_SHIFT) + (before === Before.LaterChild ? 2 : 0);
      const to = at + 1 < last ? (places[at + 1] as number) >> INDEX_SHIFT : end;
      out.paste(this.#saved, savedAt + from - start, savedAt + to - start);
    }
    const count = this.#placeCount - last;
    for (let at = 0; at < count; at++) places[first + at] = places[last + at] as number;
    this.#firstPlace = first;
    this.#placeCount = first + count;
    this.#savedLength = savedAt;
  }
}
