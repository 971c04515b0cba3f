import { typeAndOptions } from "../model/options/type-argument.js";
import type { Type } from "../tokens/declared-type.js";
import { type CodecReader, NEEDS_INPUT } from "../tokens/reading/codec-reader.js";
import type { ReadEachOptions } from "./format.js";
import { refuseInto } from "./open.js";
import { pullChunks, type Source } from "./source.js";

/** Stands for the end of the records. */
export const FINISHED = Symbol("finished");

/** Records that are being read. */
export interface Records {
  readonly reader: CodecReader;
  /** The next record or a promise of it; `NEEDS_INPUT`; or `FINISHED`. */
  nextRecord(): unknown;
}

/** What every `readEach` does: takes its arguments, feeds the records that `open` gives, and lets go of `source`. */
export async function* streamRecords(
  source: Source,
  first: Type | ReadEachOptions | undefined,
  second: ReadEachOptions | undefined,
  checkOptions: (options: ReadEachOptions) => void,
  open: (type: Type | undefined, options: ReadEachOptions) => Records,
): AsyncGenerator<unknown, void> {
  const [type, options] = typeAndOptions(first, second);
  const { signal } = options;
  const chunks = pullChunks(source, signal);
  try {
    checkOptions(options);
    refuseInto("readEach", options);
    const { reader, nextRecord } = open(type, options);
    for (let value = nextRecord(); value !== FINISHED; value = nextRecord()) {
      if (value === NEEDS_INPUT) while (!reader.supply(await chunks.next()));
      else yield value;
      signal?.throwIfAborted();
    }
  } finally {
    await chunks.release();
  }
}
