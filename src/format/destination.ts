import { KforError } from "../text/error.js";
import { textCoder } from "../text/platform.js";
import { untilAborted } from "./source.js";

/** The part of a web WritableStream that we use. It is given bytes, in UTF-8. */
interface WebWritable {
  /** Locks the stream until the call has ended. */
  getWriter(): {
    write(chunk: Uint8Array): Promise<void>;
    close(): Promise<void>;
    abort(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
}

/** The part of a Node stream that we use. */
interface NodeWritable {
  readonly destroyed?: boolean;
  readonly errored?: unknown;
  write(text: string, done: (error?: unknown) => void): boolean;
  end(done: (error?: unknown) => void): unknown;
  destroy?(): unknown;
  on(event: string, listener: (error?: unknown) => void): unknown;
  off(event: string, listener: (error?: unknown) => void): unknown;
}

/** Anything else that takes text. A promise that it returns is waited for. */
interface PlainWritable {
  /** Takes the next piece of the output. */
  write(text: string): unknown;
  /** Called after the last piece, unless the option `end` is false. */
  end?(): unknown;
}

/** Where a stream's output goes: a Node stream, a web WritableStream, or any object with `write`. */
export type Destination = WebWritable | PlainWritable;

/** The options of whatever writes to a destination. */
export interface DestinationOptions {
  /** `false` leaves the destination open, after success or failure. */
  readonly end?: boolean | undefined;
}

interface Sink {
  /** Settles when the destination wants more. */
  write(text: string): unknown;
  /** Settles when all is written and, if `ends`, the destination has ended. */
  finish(ends: boolean): unknown;
  /** Lets go after a failure. If `ends`, it breaks the destination, so that the output does not look whole. */
  abandon(ends: boolean, reason: unknown): void;
}

/** Runs `produce`, which writes to `destination`, and then ends or abandons that. */
export async function writeTo(
  destination: Destination,
  { end = true, signal }: DestinationOptions & { readonly signal?: AbortSignal | undefined },
  produce: (write: (text: string) => unknown) => Promise<void>,
): Promise<void> {
  const sink = sinkFor(destination);
  try {
    await produce((text) => (text === "" ? undefined : untilAborted(sink.write(text), signal)));
    await untilAborted(sink.finish(end), signal);
  } catch (thrown) {
    sink.abandon(end, thrown);
    throw thrown;
  }
}

function sinkFor(destination: Destination): Sink {
  const has = (method: string): boolean => typeof Reflect.get(Object(destination), method) === "function";
  if (has("getWriter")) return webSink(destination as WebWritable);
  if (!has("write")) throw new KforError("misuse", "Expected a stream, or an object with a write method, to write to.");
  if (has("on") && has("end")) return nodeSink(destination as unknown as NodeWritable);
  const plain = destination as PlainWritable;
  return { write: (text) => plain.write(text), finish: (ends) => ends && plain.end?.(), abandon() {} };
}

function webSink(stream: WebWritable): Sink {
  const writer = stream.getWriter();
  const encoder = new (textCoder("TextEncoder"))();
  return {
    write: (text) => writer.write(encoder.encode(text)),
    async finish(ends) {
      if (ends) await writer.close();
      writer.releaseLock();
    },
    abandon(ends, reason) {
      if (ends) writer.abort(reason).catch(() => {});
      writer.releaseLock();
    },
  };
}

function nodeSink(stream: NodeWritable): Sink {
  let failure: unknown;
  let unwritten = 0;
  let hasFinished = false;
  let wake = (): void => {};
  const fail = (error?: unknown): void => {
    failure ??=
      stream.errored ?? error ?? new KforError("unexpected-end", "The destination closed before all was written.");
    wake();
  };
  const settle = (error?: unknown): void => (error ? fail(error) : wake());
  const onWritten = (error?: unknown): void => {
    unwritten--;
    settle(error);
  };
  const onClose = (): void => (hasFinished ? undefined : fail());
  const until = async (isReady: () => boolean): Promise<void> => {
    while (failure === undefined && !isReady()) await new Promise<void>((resolve) => (wake = resolve));
    if (failure !== undefined) throw failure;
  };
  stream.on("error", fail);
  stream.on("close", onClose);
  if (stream.destroyed) fail();
  return {
    write(text) {
      if (failure !== undefined) throw failure;
      unwritten++;
      return stream.write(text, onWritten) ? undefined : until(() => unwritten === 0);
    },
    async finish(ends) {
      await until(() => unwritten === 0);
      if (ends) {
        stream.end((error) => {
          hasFinished = !error;
          settle(error);
        });
        await until(() => hasFinished);
      }
      stream.off("error", fail);
      stream.off("close", onClose);
    },
    abandon(ends) {
      stream.off("close", onClose);
      // A stream that has failed may emit its error later, which must not go unheard.
      if (!ends && failure === undefined) stream.off("error", fail);
      if (ends) stream.destroy?.();
    },
  };
}
