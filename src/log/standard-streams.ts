import { textCoder } from "../text/platform.js";

/** As much of a writable stream of Node's as is used here. */
export interface TextStream {
  write(text: string): unknown;
  on?(event: "error", listener: (error: unknown) => void): unknown;
}

interface StandardStream extends TextStream {
  readonly isTTY?: boolean;
  readonly _handle?: { setBlocking?(isBlocking: boolean): void };
}

interface FileSystem {
  writeSync(descriptor: number, bytes: Uint8Array, offset: number): number;
}

/** As much of `process` as is used here. A browser has none, and a bundler's stand-in has only some. */
interface Host {
  readonly env?: Readonly<Record<string, string | undefined>>;
  readonly stdout?: StandardStream;
  readonly stderr?: StandardStream;
  getBuiltinModule?(name: "fs"): FileSystem;
}

export function host(): Host | undefined {
  return (globalThis as { process?: Host }).process;
}

export function environmentVariable(name: string): string | undefined {
  try {
    return host()?.env?.[name] || undefined;
  } catch {
    // Deno throws without the permission.
    return undefined;
  }
}

function writeFully(files: FileSystem, descriptor: number, text: string): void {
  const bytes = new (textCoder("TextEncoder"))().encode(text);
  for (let at = 0; at < bytes.length; ) {
    try {
      at += files.writeSync(descriptor, bytes, at);
    } catch (thrown) {
      if ((thrown as { code?: string }).code !== "EAGAIN") throw thrown;
      // The pipe is full: sleep for a millisecond while its reader catches up.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/**
 * How to write to `stream`. Standard output and error queue what a full pipe will not take, and
 * all that a worker writes; `process.exit` drops that queue. So they are written around it.
 */
export function writerTo(stream: TextStream): (text: string) => unknown {
  const process = host();
  const descriptor = stream === process?.stderr ? 2 : stream === process?.stdout ? 1 : undefined;
  const standard = stream as StandardStream;
  if (descriptor === undefined || standard.isTTY) return (text) => stream.write(text);
  const files = process?.getBuiltinModule?.("fs");
  // Before Node 20.16 this is the only way.
  if (!files) standard._handle?.setBlocking?.(true);
  // A `write` of its own is a test's or a tool's, which wants to see the text.
  return (text) =>
    files && !Object.hasOwn(stream, "write") ? writeFully(files, descriptor, text) : stream.write(text);
}
