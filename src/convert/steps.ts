import type { Chunk } from "../text/feed.js";
import { Kind } from "../tokens/kind.js";
import { NEEDS_INPUT } from "../tokens/reading/codec-reader.js";
import type { Cursor } from "../tokens/reading/cursor.js";

export const READ: unique symbol = Symbol("read");
export const REREAD: unique symbol = Symbol("reread");

type Next = IteratorResult<Chunk>;

/**
 * A conversion that does no input or output itself, so that it serves strings and streams alike. It yields
 * text to write, READ for the next chunk, or REREAD to go back to the start of the input.
 */
export type Steps<T = void> = Generator<string | typeof READ | typeof REREAD, T, Next | undefined>;

/** The input of a conversion. */
export class Input {
  readonly #peeked: Next[] = [];

  /** `text` is all of the input, where that is at hand. A reader that is given it has no chunks to wait for. */
  constructor(
    readonly canReread: boolean,
    readonly text?: string,
  ) {}

  *next(): Steps<Next> {
    return this.#peeked.shift() ?? ((yield READ) as Next);
  }

  /** One chunk further ahead than the last call gave. `next` still gives them all. */
  *peek(): Steps<Next> {
    const next = (yield READ) as Next;
    // A copy, because a source may reuse its buffer.
    this.#peeked.push(next.done ? next : { value: copyOf(next.value) });
    return next;
  }

  *reread(): Steps {
    this.#peeked.length = 0;
    yield REREAD;
  }

  /**
   * Calls `run` until it says that it has finished, and supplies `cursor` whenever that runs out of input.
   * After each call, what `take` gives is written.
   */
  *pump(cursor: Cursor, run: () => boolean, take: () => string): Steps {
    for (;;) {
      try {
        if (run()) return;
        continue;
      } catch (thrown) {
        if (thrown !== NEEDS_INPUT) throw cursor.explain(thrown);
      } finally {
        // Also before a fault, so that what is written does not depend on where the chunks were cut.
        yield take();
      }
      while (!cursor.reader.supply(yield* this.next()));
    }
  }

  /** `pump` to the end of the stream, with a call of `visit` at each token. */
  pumpTokens(cursor: Cursor, take: () => string, visit?: () => void): Steps {
    const run = (): boolean => {
      while (cursor.next() !== Kind.EndStream) visit?.();
      return true;
    };
    return this.pump(cursor, run, take);
  }
}

function copyOf(chunk: Chunk): Chunk {
  if (!ArrayBuffer.isView(chunk)) return chunk instanceof ArrayBuffer ? chunk.slice(0) : chunk;
  return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength).slice();
}
