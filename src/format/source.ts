import { KforError } from "../text/error.js";
import { type Chunk, chunksOf, isChunk } from "../text/feed.js";

/** The part of a web ReadableStream that we use. */
interface WebReadable {
  /** Locks the stream until the call has ended. */
  getReader(): {
    read(): Promise<{ done: boolean; value?: Chunk | undefined }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** Input that may arrive over time: a Node stream, a web ReadableStream, any iterable of chunks, or one chunk. */
export type Source = Chunk | Iterable<Chunk> | AsyncIterable<Chunk> | WebReadable;

/** The options of every call that streams. */
export interface StreamOptions {
  /** Stops the work. The call then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

/** What `work` gives, unless `signal` aborts first. */
export function untilAborted<T>(work: T | Promise<T>, signal: AbortSignal | undefined): T | Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Takes values from an iterable of either kind, until a signal aborts, and lets go of it. */
export class Puller<T> {
  readonly isAsync: boolean;
  readonly #iterable: object;
  readonly #iterator: Iterator<T> | AsyncIterator<T>;
  readonly #signal: AbortSignal | undefined;
  #isWaiting = false;
  #isDone = false;

  constructor(iterable: Iterable<T> | AsyncIterable<T>, signal: AbortSignal | undefined) {
    this.isAsync = Symbol.asyncIterator in Object(iterable);
    if (!this.isAsync && !(Symbol.iterator in Object(iterable))) {
      throw new KforError("misuse", "Expected a stream or an iterable. A promise needs an await first.");
    }
    this.#iterable = iterable;
    this.#iterator = this.isAsync
      ? (iterable as AsyncIterable<T>)[Symbol.asyncIterator]()
      : (iterable as Iterable<T>)[Symbol.iterator]();
    this.#signal = signal;
  }

  /** Gives a promise only if the iterable is asynchronous. */
  next(): IteratorResult<T> | Promise<IteratorResult<T>> {
    this.#signal?.throwIfAborted();
    const next = this.#iterator.next();
    if (!this.isAsync) return this.#note(next as IteratorResult<T>);
    this.#isWaiting = true;
    const noted = Promise.resolve(next).then((result) => this.#note(result));
    return untilAborted(noted, this.#signal);
  }

  async release(): Promise<void> {
    if (this.#isDone) return;
    // A Node stream's iterator would wait for its next chunk before it let go.
    (this.#iterable as { destroy?(): void }).destroy?.();
    const returned = Promise.resolve(this.#iterator.return?.());
    // For the same reason, a generator that is still at work cannot be waited for.
    if (this.#isWaiting) returned.catch(() => {});
    else await returned;
  }

  #note(result: IteratorResult<T>): IteratorResult<T> {
    this.#isWaiting = false;
    this.#isDone = result.done === true;
    return result;
  }
}

export function pullChunks(source: Source, signal: AbortSignal | undefined): Puller<Chunk> {
  if (isChunk(source)) return new Puller({ [Symbol.iterator]: () => chunksOf(source) }, signal);
  if (typeof (source as Partial<WebReadable>)?.getReader !== "function") {
    return new Puller(source as Iterable<Chunk>, signal);
  }
  const reader = (source as WebReadable).getReader();
  const iterator: AsyncIterator<Chunk> = {
    async next() {
      const result = await reader.read();
      if (result.done) reader.releaseLock();
      return result as IteratorResult<Chunk>;
    },
    async return() {
      await reader.cancel().finally(() => reader.releaseLock());
      return { done: true, value: undefined };
    },
  };
  return new Puller({ [Symbol.asyncIterator]: () => iterator }, signal);
}
