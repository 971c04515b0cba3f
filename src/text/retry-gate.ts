import type { Limits } from "./limits.js";

/** Sees each new piece of text, and says whether it may finish the token being read. */
export type Watcher = (text: string) => boolean;

/** Below this length, scanning a token again costs less than watching for its end. */
const SHORT_TOKEN = 4096;
const FREE_RESCANS = 1 << 24;

/**
 * Decides when a token that ran out of input is worth scanning again. Trying at every chunk takes
 * quadratic time; waiting for the input to double would hold up a record that has arrived.
 */
export class RetryGate {
  #start = -1;
  #rescanned = 0;
  #enough = 0;
  #watcher: Watcher | undefined;
  #mayRescan = true;

  /** Notes that the token at offset `start` ran out after `length` characters. */
  close(start: number, length: number, watcher: Watcher | undefined, limits: Limits): void {
    this.#rescanned = start === this.#start ? this.#rescanned + length : length;
    this.#start = start;
    // A token that nears a limit, or has just passed it, is looked at sooner: input over a limit is refused at once.
    const nearing = (limit: number): number =>
      length <= limit ? limit - length + 1 : length < limit * 2 ? length >> 3 : length;
    this.#enough = Math.min(length, nearing(limits.stringLength), nearing(limits.nameLength));
    this.#watcher = length > SHORT_TOKEN ? watcher : undefined;
    this.#mayRescan = this.#rescanned <= FREE_RESCANS + 32 * length;
  }

  /** Whether to try again, now that `text` has come and `queued` characters wait in all. */
  opens(text: string, queued: number): boolean {
    return queued >= this.#enough || (this.#mayRescan && (this.#watcher?.(text) ?? true));
  }
}

/** Watches for `sequence`, which may have begun at the end of `seen`. */
export function watchFor(sequence: string, seen: string): Watcher {
  let recent = seen;
  return (text) => {
    recent = recent.slice(Math.max(0, recent.length - sequence.length + 1)) + text;
    return recent.includes(sequence);
  };
}

/** Watches for a double quote that no backslash escapes. `seen` is an escape that has begun. */
export function watchForQuote(seen = ""): Watcher {
  let escaped = seen === "\\";
  return (text) => {
    for (let at = 0; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit === 34 && !escaped) return true;
      escaped = unit === 92 && !escaped;
    }
    return false;
  };
}
