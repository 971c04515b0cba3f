import { type FileHandle, open } from "node:fs/promises";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { KforError } from "../../index.js";
import { failing, namingFile, systemCode } from "../../node/file-error.js";
import { Progress } from "../output/progress.js";
import { UsageError } from "../output/report.js";
import { STANDARD, type Stdio } from "../stdio.js";

const CHUNK_BYTES = 1 << 16;
const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);

/** Chunks of bytes. Those that were taken for a look can be put back. */
export class Chunks implements AsyncIterableIterator<Uint8Array> {
  readonly #rest: AsyncIterator<Uint8Array>;
  readonly #returned: Uint8Array[] = [];

  constructor(source: AsyncIterable<Uint8Array>) {
    this.#rest = source[Symbol.asyncIterator]();
  }

  async next(): Promise<IteratorResult<Uint8Array>> {
    const value = this.#returned.pop();
    return value ? { value } : this.#rest.next();
  }

  putBack(taken: readonly Uint8Array[]): void {
    for (const chunk of taken.toReversed()) this.#returned.push(chunk);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}

/** The name of an input in messages. */
export function nameOfInput(path: string): string {
  return path === STANDARD ? "<stdin>" : path;
}

/** The files to read. With none it is standard input, unless that would only wait for the keyboard. */
export function inputsOf(files: readonly string[], { stdin }: Stdio): readonly string[] {
  if (files.length > 0) return files;
  if (stdin.isTTY) throw new UsageError("Name a file, or pipe the input in. To type it, name the file -.");
  return [STANDARD];
}

/**
 * Runs `use` on the bytes of a file or of standard input, unzipped if need be. Its errors name the file.
 * For a regular file, `reread` gives the same bytes again.
 */
export async function withInput<T>(
  path: string,
  stdio: Stdio,
  { showsProgress }: { readonly showsProgress: boolean },
  use: (chunks: Chunks, reread?: () => AsyncIterable<Uint8Array>) => Promise<T>,
): Promise<T> {
  const name = nameOfInput(path);
  const fail = failing("read", name);
  const { stream, size, handle }: Opened =
    path === STANDARD ? { stream: stdio.stdin } : await openFile(path).catch(fail);
  const isTyped = path === STANDARD && stdio.stdin.isTTY;
  const progress = showsProgress && !isTyped ? new Progress(name, size, stdio) : undefined;
  async function* read(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    progress?.restart();
    try {
      for await (const chunk of bytes) {
        progress?.advance(chunk.length);
        yield chunk;
      }
    } catch (cause) {
      fail(cause);
    }
  }
  try {
    const first = new Chunks(read(stream));
    const isZipped = await isGzip(first);
    const unzipped = (chunks: Chunks): Chunks => (isZipped ? new Chunks(gunzip(chunks)) : chunks);
    return await use(unzipped(first), handle && (() => unzipped(new Chunks(read(fromStart(handle))))));
  } catch (thrown) {
    throw namingFile(name, thrown);
  } finally {
    progress?.end();
    stream.destroy();
  }
}

/** An input. Only a regular file has a `size` and a `handle`, which destroying the stream closes. */
interface Opened {
  readonly stream: Readable;
  readonly size?: number;
  readonly handle?: FileHandle;
}

async function openFile(path: string): Promise<Opened> {
  const handle = await open(path);
  const stats = await handle.stat();
  const stream = handle.createReadStream({ autoClose: false });
  return stats.isFile() ? { stream, size: stats.size, handle } : { stream };
}

/** Reads the file again by its handle, since its name may by now stand for another file. */
async function* fromStart(handle: FileHandle): AsyncGenerator<Uint8Array> {
  for (let position = 0; ; ) {
    const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, position);
    if (bytesRead === 0) return;
    position += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

async function isGzip(chunks: Chunks): Promise<boolean> {
  let head = Buffer.alloc(0);
  while (head.length === 0 || (head.length === 1 && head[0] === GZIP_MAGIC[0])) {
    const next = await chunks.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  chunks.putBack([head]);
  return GZIP_MAGIC.equals(head.subarray(0, GZIP_MAGIC.length));
}

async function* gunzip(chunks: Chunks): AsyncGenerator<Uint8Array> {
  try {
    // The pipeline hands any error to the stream that it returns.
    yield* pipeline(chunks, createGunzip({ chunkSize: 1 << 16 }), () => {});
  } catch (cause) {
    const code = systemCode(cause);
    if (code === "Z_BUF_ERROR") throw new KforError("unexpected-end", "The gzip data ends early. Is it cut off?");
    if (code?.startsWith("Z_")) {
      throw new KforError("encoding", `The gzip data is damaged: ${(cause as Error).message}.`);
    }
    throw cause;
  }
}
