import { openCursor } from "../format/open.js";
import type { Format } from "../index.js";
import { PUSHED } from "../text/scanner.js";
import { Kind } from "../tokens/kind.js";
import { NEEDS_INPUT, type ReaderOptions } from "../tokens/reading/codec-reader.js";
import type { Cursor } from "../tokens/reading/cursor.js";

/** Reads every token of the chunks that it is given, and builds nothing. Bad input gets the reader's error. */
export class Validator {
  readonly #cursor: Cursor;
  /** Whether an object or a collection has been read. */
  hasContainer = false;

  constructor(format: Format, options: ReaderOptions) {
    this.#cursor = openCursor(format.codec, PUSHED, options);
  }

  /** Takes the next chunk, or the end. */
  supply(next: IteratorResult<Uint8Array>): void {
    const cursor = this.#cursor;
    try {
      if (!cursor.reader.supply(next)) return;
      while (cursor.next() !== Kind.EndStream) this.hasContainer ||= cursor.kind >= Kind.Object;
    } catch (thrown) {
      if (thrown !== NEEDS_INPUT) throw cursor.explain(thrown);
    }
  }
}
