import { KforError } from "../../index.js";
import { systemCode } from "../../node/file-error.js";
import { printable } from "../../text/error.js";
import type { Stdio } from "../stdio.js";
import { messagePaint, type Paint } from "./colour.js";
import { reword } from "./wording.js";

/** The exit statuses. Of several, the highest is given. */
export const Status = { ok: 0, badInput: 1, badUsage: 2 } as const;

/** A mistake in the command line. */
export class UsageError extends Error {}

/** Tells the user of a fault, and gives the exit status for it. Any other error is a bug, and is thrown again. */
export function report(thrown: unknown, stdio: Stdio): number {
  const paint = messagePaint(stdio);
  if (thrown instanceof UsageError) {
    stdio.stderr.write(`${paint("fault", "kfor:")} ${printable(thrown.message)}\n`);
    return Status.badUsage;
  }
  if (!(thrown instanceof KforError)) throw thrown;
  // The reader of the output has closed the pipe, as `head` does.
  if (systemCode(thrown.cause) === "EPIPE") return Status.ok;
  stdio.stderr.write(describe(thrown, paint));
  return thrown.code === "file" || thrown.code === "misuse" ? Status.badUsage : Status.badInput;
}

/** Runs `work` on every file, whichever of them fail, and gives the worst status. */
export async function forEachFile(
  paths: readonly string[],
  stdio: Stdio,
  work: (path: string) => Promise<number>,
): Promise<number> {
  let worst: number = Status.ok;
  for (const path of paths) worst = Math.max(worst, await work(path).catch((thrown) => report(thrown, stdio)));
  return worst;
}

/** The text of an error or a warning: its place, its reason, its excerpt and its path. */
export function describe({ file = "kfor", location, reason, path, excerpt }: KforError, paint: Paint): string {
  const place = printable(location ? `${file}:${location.line}:${location.column}:` : `${file}:`);
  const lines = [`${paint("bold", place)} ${printable(reword(reason))}`];
  for (const line of excerpt?.split("\n") ?? []) {
    const gutter = line.indexOf("|") + 1;
    lines.push(paint("faint", line.slice(0, gutter)) + line.slice(gutter).replace(/(?<=^ +)\^$/, paint("fault", "^")));
  }
  if (path) lines.push(paint("faint", `  at ${printable(path)}`));
  return `${lines.join("\n")}\n`;
}
