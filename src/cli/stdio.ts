import type { Readable, Writable } from "node:stream";

/** Standard output or standard error. */
export type OutputStream = Writable & { readonly isTTY?: boolean; readonly fd?: number };

/** The part of `process` that the command uses. */
export interface Stdio {
  readonly stdin: Readable & { readonly isTTY?: boolean };
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  readonly env: Readonly<Record<string, string | undefined>>;
}

/** The file name that stands for standard input, or for standard output. */
export const STANDARD = "-";

/** Whether `stream` is a terminal that takes escape sequences. */
export function isTerminal(stream: OutputStream, { env }: Stdio): boolean {
  return stream.isTTY === true && env.TERM !== "dumb";
}
