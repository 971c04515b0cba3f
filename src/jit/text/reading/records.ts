import type { Limits } from "../../../text/limits.js";
import type { TextWindow } from "../../../text/window.js";
import type { Codec } from "../../../tokens/codec.js";
import { Kind } from "../../../tokens/kind.js";
import type { Frame } from "../../../tokens/nesting.js";
import type { Punctuation, Seekable } from "../../../tokens/punctuation.js";
import type { CodecReader } from "../../../tokens/reading/codec-reader.js";
import type { Cursor } from "../../../tokens/reading/cursor.js";
import { DEEPEST, inside, limitsFor } from "../../bounds.js";
import type { CodeSlot } from "../../code-cache.js";
import { COMMA, LONGEST_TEXT } from "../lexer.js";
import { Scanner } from "./scanner.js";
import { type Code, FallbackReader, type Options, type Result, tryRead } from "./try-read.js";

/**
 * Reads the records of a stream that are whole in its window. They come in runs: the cursor opens the first, and is
 * moved only when the last has been read.
 */
export class Records {
  readonly #codec: Codec;
  readonly #punctuation: Punctuation;
  readonly #slot: CodeSlot<Code>;
  readonly #cursor: Cursor;
  readonly #options: Options;
  #counted = 0;
  #limits: Limits | undefined = undefined;
  /** Of the containers around the latest record. */
  #depth = 0;
  #code: Code | undefined = undefined;
  #loaded: TextWindow | undefined = undefined;
  #scanner: Scanner | undefined = undefined;
  #fallback: FallbackReader | undefined = undefined;
  /** The index after the latest record of a run; -1 outside one. */
  #end = -1;
  /** The offset of the record that ended a run, which is not worth a second try. */
  #refused = -1;

  constructor(codec: Codec, punctuation: Punctuation, slot: CodeSlot<Code>, cursor: Cursor, options: Options) {
    this.#codec = codec;
    this.#punctuation = punctuation;
    this.#slot = slot;
    this.#cursor = cursor;
    this.#options = options;
  }

  /** Starts a run with the record that the cursor has opened. */
  first(): Result | undefined {
    const { valueStart, frame, kind, reader } = this.#cursor;
    const { window } = reader;
    this.#code = this.#slot.count(valueStart - this.#counted);
    this.#counted = valueStart;
    const fits = kind >= Kind.Object && frame.depth <= DEEPEST && window.text.length <= LONGEST_TEXT;
    if (!this.#code || !fits || valueStart === this.#refused) return undefined;
    this.#limits ??= limitsFor(this.#options.limits, this.#code.longestName);
    if (!this.#limits) return undefined;
    if (this.#depth !== frame.depth - 1) this.#fallback = undefined;
    this.#depth = frame.depth - 1;
    this.#scanner ??= new Scanner(this.#punctuation);
    if (this.#loaded !== window) {
      this.#scanner.load(window.text);
      this.#loaded = window;
      this.#fallback = undefined;
    }
    return this.#take(valueStart - window.offset);
  }

  /** The next record of the run. If there is none, it ends the run, and leaves the cursor after the last. */
  next(): Result | undefined {
    if (this.#end < 0) return undefined;
    const cursor = this.#cursor;
    const scanner = this.#scanner as Scanner;
    const list = cursor.frame.parent as Frame;
    const comma = scanner.blank(this.#end);
    if (list.depth > 0 && !list.isObject && scanner.units[comma] === COMMA) {
      const start = scanner.blank(comma + 1);
      // The last record's bracket has to close what the first one opened.
      const isAlike = (scanner.units[start] === scanner.openCollection) === (cursor.kind === Kind.Collection);
      const taken = isAlike ? this.#take(start) : undefined;
      if (taken) {
        list.count++;
        return taken;
      }
      if (isAlike) this.#refused = cursor.reader.window.offset + start;
    }
    (cursor.reader as CodecReader & Seekable).seek(this.#end - 1);
    this.#end = -1;
    cursor.next();
    return undefined;
  }

  #take(start: number): Result | undefined {
    const scanner = this.#scanner as Scanner;
    this.#fallback ??= new FallbackReader(
      this.#codec,
      scanner,
      this.#options,
      inside(this.#limits as Limits, this.#depth),
      this.#loaded,
    );
    const taken = tryRead(this.#code as Code, scanner, start, false, this.#fallback, this.#options);
    if (taken) this.#end = taken.end;
    // Its reader may have stopped inside a value.
    else this.#fallback = undefined;
    return taken;
  }
}
