import type { Punctuation } from "../../../tokens/punctuation.js";
import { type Key, Keys } from "../keys.js";
import { BAIL_OUT } from "../lexer.js";
import type { Output } from "./output.js";

/** Writes the keys that nothing declares. It remembers their spellings and their order. */
export class KeyWriter {
  readonly #punctuation: Punctuation;
  readonly #keys: Keys;
  #previous: Key;

  constructor(punctuation: Punctuation) {
    this.#punctuation = punctuation;
    this.#keys = new Keys(punctuation, 2000);
    this.#previous = this.#keys.first;
  }

  /** Writes `name` and its colon. */
  write(name: string, out: Output): void {
    if (name.length > out.longestName) throw BAIL_OUT;
    const previous = this.#previous;
    const key = previous.next.name === name ? previous.next : this.#keys.named(name, previous);
    if (key) {
      out.word(key.spelling);
      this.#previous = key;
    } else out.text(`${this.#punctuation.spellFieldName(name)}:`);
  }
}
