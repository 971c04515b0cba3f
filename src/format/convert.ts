import { KforError } from "../text/error.js";
import type { TextInput } from "../text/feed.js";
import { checkChoice } from "../text/option-checks.js";
import { PUSHED } from "../text/scanner.js";
import { type ReaderOptions, STARVED } from "../tokens/codec-reader.js";
import type { WriterOptions } from "../tokens/codec-writer.js";
import type { Cursor } from "../tokens/cursor.js";
import type { Emitter } from "../tokens/emitter.js";
import { Kind } from "../tokens/kind.js";
import { Pipe } from "../tokens/pipe.js";
import { RecordFinder, type RecordOptions } from "../tokens/record-finder.js";
import { Shape, type ShapeOptions } from "../tokens/shape.js";
import { type Destination, type DestinationOptions, writeTo } from "./destination.js";
import type { Format } from "./format.js";
import { openCursor, openEmitter } from "./open.js";
import { pullChunks, type Source, type StreamOptions } from "./source.js";

/** The options of a conversion. It also takes those that `from` adds for reading, and `to` for writing. */
export interface ConvertOptions<R = object, W = object>
  extends Omit<ReaderOptions & WriterOptions & RecordOptions, "lines">,
    ShapeOptions {
  /** The format of the input. */
  readonly from: Format<R, object>;
  /** The format of the output. */
  readonly to: Format<object, W>;
  /**
   * Which side is a record stream: `"from"`, `"to"`, or with `true` both. With this or `path`, the
   * records are converted; unless they go to a record stream, they make one collection.
   */
  readonly lines?: boolean | "from" | "to" | undefined;
}

/** A reader piped into a writer. It keeps its place between calls, so it can stop for more input. */
class Conversion {
  readonly cursor: Cursor;
  readonly out: Emitter;
  readonly #pipe: Pipe;
  readonly #finder: RecordFinder | undefined;
  readonly #wrapsRecords: boolean;
  #isInValue = false;

  constructor(input: TextInput, options: ConvertOptions) {
    const { from, to, lines, path } = options;
    if (!from?.codec || !to?.codec) {
      throw new KforError("misuse", "The options `from` and `to` take format objects, such as kfor, json and xml.");
    }
    checkChoice("lines", lines, [true, false, "from", "to"]);
    const readsLines = lines === true || lines === "from";
    const writesLines = lines === true || lines === "to";
    this.cursor = openCursor(from.codec, input, { ...options, lines: readsLines });
    this.out = openEmitter(to.codec, { ...options, lines: writesLines });
    this.#pipe = new Pipe(this.cursor, this.out, new Shape(options));
    // The output may replace the input, so a mistyped path must not pass for an empty list.
    this.#finder = lines || path !== undefined ? new RecordFinder(this.cursor, { path }, true) : undefined;
    this.#wrapsRecords = this.#finder !== undefined && !writesLines;
    if (this.#wrapsRecords) this.out.openCollection(undefined);
  }

  /** Converts as much as the input allows, and says whether that was all of it. */
  run(): boolean {
    try {
      while (this.#isInValue || (this.#finder?.next() ?? this.cursor.next() !== Kind.EndStream)) {
        if (!this.#isInValue) this.#pipe.begin();
        this.#isInValue = true;
        this.#pipe.finish();
        this.#isInValue = false;
      }
      if (this.#wrapsRecords) this.out.closeCollection();
      return true;
    } catch (thrown) {
      if (thrown === STARVED) return false;
      throw this.cursor.explain(thrown);
    }
  }
}

/** Converts a document from one format to another. It needs no classes, and keeps every name and digit. */
export function convert<R = object, W = object>(
  input: TextInput,
  options: ConvertOptions<R, W> & NoInfer<R & W>,
): string {
  const conversion = new Conversion(input, options as ConvertOptions);
  conversion.run();
  return conversion.out.take();
}

/** Converts a document of any size. Then ends `destination`, and waits for it. */
export function convertStream<R = object, W = object>(
  source: Source,
  destination: Destination,
  options: ConvertOptions<R, W> & NoInfer<R & W> & StreamOptions & DestinationOptions,
): Promise<void> {
  return writeTo(destination, options, async (write) => {
    const chunks = pullChunks(source, options.signal);
    try {
      const conversion = new Conversion(PUSHED, options as ConvertOptions);
      for (;;) {
        try {
          if (conversion.run()) return;
        } finally {
          // Also before a fault, so that what is written does not depend on where the chunks were cut.
          await write(conversion.out.take());
        }
        while (!conversion.cursor.reader.supply(await chunks.next()));
      }
    } finally {
      await chunks.release();
    }
  });
}
