import { fstatSync } from "node:fs";
import { constants } from "node:os";
import type { Writable } from "node:stream";
import { replaceFile } from "../../node/atomic-file.js";
import { failing } from "../../node/file-error.js";
import type { Stdio } from "../stdio.js";

/** Settles when `text` is written. */
type Write = (text: string | Uint8Array) => Promise<void>;

const ENDING_SIGNALS = ["SIGTERM", "SIGHUP"] as const;

function writerTo(stream: Writable): Write {
  return (text) =>
    new Promise((resolve, reject) => {
      stream.write(text, (error) => (error ? reject(stream.errored ?? error) : resolve()));
    });
}

/** Writes to standard output. */
export function print({ stdout }: Stdio, text: string | Uint8Array): Promise<void> {
  return writerTo(stdout)(text).catch(failing("write", "<stdout>"));
}

/** Prints what `produce` writes. If that fails, it ends the last line, so that the error stands on its own. */
export async function printAll(
  stdio: Stdio,
  highlight: (text: string) => string,
  produce: (write: (text: string) => Promise<void>) => Promise<void>,
): Promise<void> {
  let isInLine = false;
  try {
    await produce((text) => {
      isInLine = !text.endsWith("\n");
      return print(stdio, highlight(text));
    });
  } catch (thrown) {
    // The first fault is the one to report.
    if (isInLine) await print(stdio, "\n").catch(() => {});
    throw thrown;
  }
}

/** Whether standard output goes to a file or a device, and so to no screen or pager that a progress bar would spoil. */
export function isRedirected({ stdout }: Stdio): boolean {
  if (stdout.isTTY || stdout.fd === undefined) return false;
  const stats = fstatSync(stdout.fd);
  return stats.isFile() || stats.isCharacterDevice();
}

/** Replaces the file at `path` with what `produce` writes, wholly or not at all. */
export async function writeFile(path: string, produce: (write: Write) => Promise<void>): Promise<void> {
  // An orderly exit removes the temporary file.
  const exit = (signal: NodeJS.Signals): never => process.exit(128 + constants.signals[signal]);
  for (const signal of ENDING_SIGNALS) process.on(signal, exit);
  try {
    await replaceFile(path, (stream) => produce(writerTo(stream)));
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, exit);
  }
}
