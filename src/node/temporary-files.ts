import { randomBytes } from "node:crypto";
import { rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";

/** Even at four bytes a character, this leaves room for the rest within the usual 255 bytes of a name. */
const STEM_LENGTH = 50;

const inUse = new Set<string>();

/** A fresh, hidden name in the folder of `target`. */
export function temporaryNameBeside(target: string): string {
  const stem = [...basename(target)].slice(0, STEM_LENGTH).join("");
  return join(dirname(target), `.${stem}.${randomBytes(6).toString("hex")}.tmp`);
}

/** Runs `work`, and removes the file at `path` if the process exits or is interrupted meanwhile. */
export async function removingOnExit(path: string, work: () => Promise<void>): Promise<void> {
  inUse.add(path);
  listen();
  try {
    await work();
  } finally {
    // Node drops a signal that is caught but not yet delivered when its last listener goes.
    await nextTurn();
    await nextTurn();
    inUse.delete(path);
    listen();
  }
}

/** Listens for as long as there is something to remove, and no longer. */
function listen(): void {
  const isNeeded = inUse.size > 0;
  if (!isNeeded) process.off("exit", removeAll).off("SIGINT", onInterrupt);
  if (isNeeded && !process.listeners("exit").includes(removeAll)) process.on("exit", removeAll);
  if (isNeeded && !process.listeners("SIGINT").includes(onInterrupt)) process.prependListener("SIGINT", onInterrupt);
}

function onInterrupt(): void {
  // Stop listening first, since another listener may also act only if it is the last.
  process.off("SIGINT", onInterrupt);
  if (process.listenerCount("SIGINT") > 0) {
    // The program handles the signal, and may well let the write finish.
    process.nextTick(listen);
    return;
  }
  removeAll();
  process.kill(process.pid, "SIGINT");
}

function removeAll(): void {
  for (const path of inUse) {
    try {
      rmSync(path, { force: true });
    } catch {
      // The process is ending, and must do so with its own status.
    }
  }
}
