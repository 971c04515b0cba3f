import type { Settings } from "../model/classes/settings.js";
import { cached } from "../text/cached.js";
import type { Type } from "../tokens/declared-type.js";

/** How many characters of a type go through the binding before it has earned generated code. Tests lower it. */
export const price = { characters: 1 << 18 };

/** What one type has earned. */
export class Account<Code> {
  #credit = 0;
  #code: Code | undefined = undefined;
  #generate: (() => Code | undefined) | undefined;

  constructor(generate: () => Code | undefined) {
    this.#generate = generate;
  }

  /** Counts `characters` more, and gives the code if there is any by now. */
  earn(characters: number): Code | undefined {
    const generate = this.#generate;
    if (!generate) return this.#code;
    this.#credit += characters;
    if (this.#credit < price.characters) return undefined;
    this.#generate = undefined;
    try {
      this.#code = generate();
    } catch {
      // Either this runtime forbids generated code, or the type has a mistake, which the binding reports if it gets there.
    }
    return this.#code;
  }
}

/** The accounts of one format and one direction. */
export class Ledger<Code> {
  readonly #ofValues: (type: Type) => (settings: Settings) => Account<Code>;
  /** By the type of their items, since `[T]` is a new array at each call. */
  readonly #ofLists: (item: Type) => (settings: Settings) => Account<Code>;

  constructor(generate: (type: Type, settings: Settings) => Code | undefined) {
    const open = (type: Type) => cached((settings: Settings) => new Account(() => generate(type, settings)));
    this.#ofValues = cached(open);
    this.#ofLists = cached((item: Type) => open([item]));
  }

  accountOf(type: Type | undefined, settings: Settings): Account<Code> | undefined {
    const isList = Array.isArray(type) && type.length === 1;
    const key = isList ? type[0] : type;
    // A naming function may be made afresh for every call.
    if (Object(key) !== key || typeof settings.naming === "function") return undefined;
    return (isList ? this.#ofLists : this.#ofValues)(key)(settings);
  }
}
