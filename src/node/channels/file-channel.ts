import { closeSync, mkdirSync, openSync, writeSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type Channel, type ChannelOptions, checkChannel } from "../../log/channel.js";

/**
 * Appends to a file, which is created with its folder at the first line. Each line is one write,
 * done before the call returns, so processes and workers can share the file.
 */
export function fileChannel(path: string | URL, options: ChannelOptions = {}): Channel {
  checkChannel(options);
  const file = typeof path === "string" ? resolve(path) : fileURLToPath(path);
  let descriptor: number | undefined;
  /** A full disk has cut the last line short, and the next must not run on from it. */
  let isMidLine = false;
  return {
    ...options,
    date: options.date ?? true,
    to(line: string): void {
      if (descriptor === undefined) {
        mkdirSync(dirname(file), { recursive: true });
        descriptor = openSync(file, "a");
      }
      const bytes = Buffer.from(isMidLine ? `\n${line}\n` : `${line}\n`);
      for (let at = 0; at < bytes.length; isMidLine = at < bytes.length) at += writeSync(descriptor, bytes, at);
    },
    close(): void {
      const open = descriptor;
      descriptor = undefined;
      if (open !== undefined) closeSync(open);
    },
  };
}
