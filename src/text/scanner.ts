import { type CodeLocation, type ErrorCode, KforError, type Reason } from "./error.js";
import { type Chunk, chunksOf, type EncodingSniffer, Feed, isChunk, type TextInput } from "./feed.js";
import { joinFlat } from "./strings.js";
import { TextWindow } from "./window.js";

/** How to read bytes. */
export interface DecodeOptions {
  /** The encoding of bytes that have no byte-order mark. Default: what an XML declaration says, else UTF-8. */
  readonly encoding?: string | undefined;
}

/** What `peek` gives at the end of the input. */
export const END = -1;

/** A position in a sliding window of decoded input: the machinery under StreamParser. */
export class Scanner {
  // Every field is set at the start: V8 slows shared code once it has seen more than four object shapes.
  /** The window: the part of the input that is in memory. It may change at any `peek`. */
  protected text = "";
  /** The index in `text` of the next character. */
  protected pos = 0;
  /** @internal */
  window: TextWindow;
  /** @internal Places from this offset on can still be located. */
  pinned = Number.POSITIVE_INFINITY;
  /** @internal Undefined when the window holds all that is left of the input. */
  protected feed: Feed | undefined = undefined;
  /** @internal */
  protected readonly chunks: Iterator<Chunk> | undefined = undefined;
  /** @internal */
  protected marks: number[] | undefined = undefined;

  constructor(input: TextInput, options?: DecodeOptions, sniff?: EncodingSniffer) {
    if (typeof input === "string") {
      this.text = joinFlat([input.charCodeAt(0) === 0xfeff ? input.slice(1) : input]);
    } else {
      this.feed = new Feed(options?.encoding, sniff);
      this.chunks = input === PUSHED ? undefined : chunksOf(input);
    }
    this.window = new TextWindow(this.text);
    // Bytes that are all here are decoded at once, so that reading them never has to start over.
    if (this.feed && isChunk(input)) {
      this.pull();
      this.pull();
      this.slide();
    }
  }

  /** The line and column of the next character. */
  getCodeLocation(): CodeLocation {
    return this.window.locate(this.offset);
  }

  /** Remembers the position. The input from here on is kept until `reset` or `unmark`. Marks nest. */
  mark(): void {
    this.marks ??= [];
    this.marks.push(this.offset);
  }

  /** Goes back to the latest mark, and forgets it. */
  reset(): void {
    this.pos = this.#popMark() - this.window.offset;
  }

  /** Forgets the latest mark, and stays. */
  unmark(): void {
    this.#popMark();
  }

  /** An error located at the next character, for the caller to throw. */
  error(reason: Reason, code: ErrorCode = "syntax"): KforError {
    const { window, offset } = this;
    return new KforError(code, reason, { location: window.locate(offset), excerpt: window.excerpt(offset) });
  }

  /** How much of the input has been consumed, in UTF-16 units. */
  protected get offset(): number {
    return this.window.offset + this.pos;
  }

  /** The UTF-16 unit that is `ahead` units on, or -1 past the end of the input. */
  protected peek(ahead = 0): number {
    while (this.pos + ahead >= this.text.length) if (!this.more()) return END;
    return this.text.charCodeAt(this.pos + ahead);
  }

  /** Consumes `length` units that were peeked at. */
  protected take(length: number): string {
    const start = this.pos;
    this.pos += length;
    return this.text.slice(start, this.pos);
  }

  /** @internal Lengthens the window, or says that the input has ended. */
  protected more(): boolean {
    const { feed } = this;
    if (!feed) return false;
    // A long run doubles the window each time, so copying it takes linear time in all.
    const kept = this.text.length - this.#keepFrom();
    const wanted = kept > 4096 ? kept : 1;
    while (feed.queued < wanted && !feed.ended) this.pull();
    if (feed.queued === 0) return this.checkFault();
    this.slide();
    return true;
  }

  /** @internal At the end of the text: throws if that is not the end of the input. */
  protected checkFault(): false {
    const fault = this.feed?.fault;
    if (fault === undefined) return false;
    this.pos = this.text.length;
    throw this.error(fault, "encoding");
  }

  /** @internal Queues the next chunk. */
  protected pull(): void {
    const { feed, chunks } = this;
    if (!feed || !chunks || feed.ended) return;
    const next = chunks.next();
    if (next.done) feed.end();
    else feed.push(next.value);
  }

  /** @internal Drops what is consumed from the window, and adds what is queued. */
  protected slide(): void {
    const { feed, offset } = this;
    if (!feed) return;
    try {
      this.window = this.window.slide(this.#keepFrom(), feed.take(), this.pinned);
    } catch {
      throw this.error("One token is longer than the longest string this runtime can hold.", "limit");
    }
    this.text = this.window.text;
    this.pos = offset - this.window.offset;
    if (feed.ended && feed.fault === undefined) this.feed = undefined;
  }

  #keepFrom(): number {
    const oldest = this.marks?.[0];
    return oldest === undefined ? this.pos : oldest - this.window.offset;
  }

  #popMark(): number {
    const offset = this.marks?.pop();
    if (offset === undefined) throw this.error("There is no mark: call mark() first.", "misuse");
    return offset;
  }
}

/** @internal Stands for input that someone else will push, chunk by chunk. */
export const PUSHED: TextInput = [];
