import { intern } from "../intern.js";
import { memoize } from "../strings.js";

const SLOTS = 1024;
const LONGEST_NAME = 47;

const interned = /* @__PURE__ */ memoize(intern);

/**
 * Predicts the next name from the one before it and its first characters, so that a reader
 * compares names in place and allocates none. A wrong guess costs time and changes no result.
 */
export class NameCache {
  readonly #names: string[] = new Array(SLOTS).fill("");
  /** Each slot's length and characters, which are quicker to compare from here than from a string. */
  readonly #units = new Uint16Array(SLOTS * (LONGEST_NAME + 1));
  readonly #hashes = new Int32Array(SLOTS);
  #previous = 0;
  #slot = 0;

  /**
   * A learnt name that `text` spells at `start`, with at least one character after it, or `""`.
   * The caller checks that the name ends there.
   */
  guess(text: string, start: number): string {
    const second = start + 1;
    if (second >= text.length) return "";
    const slot = (this.#previous + text.charCodeAt(start) * 67 + text.charCodeAt(second)) & (SLOTS - 1);
    this.#slot = slot;
    const units = this.#units;
    const first = slot * (LONGEST_NAME + 1) + 1;
    const length = units[first - 1] as number;
    // An empty slot is a miss, and must not move on: the next guess here has to find the same slot, to learn it.
    if (length === 0 || start + length >= text.length) return "";
    for (let at = 0; at < length; at++) {
      if (text.charCodeAt(start + at) !== units[first + at]) return "";
    }
    this.#previous = this.#hashes[slot] as number;
    return this.#names[slot] as string;
  }

  /** Takes the name that stood where the last guess failed, and returns the copy to use. */
  learn(name: string): string {
    if (name.length > LONGEST_NAME) return name;
    let hash = 0;
    const first = this.#slot * (LONGEST_NAME + 1) + 1;
    this.#units[first - 1] = name.length;
    for (let at = 0; at < name.length; at++) {
      this.#units[first + at] = name.charCodeAt(at);
      hash = (hash * 31 + name.charCodeAt(at)) & 0xfffff;
    }
    const known = interned(name);
    this.#names[this.#slot] = known;
    this.#hashes[this.#slot] = hash;
    this.#previous = hash;
    return known;
  }
}
