import type { Settings } from "../model/classes/settings.js";
import { cached } from "../text/cached.js";
import type { Type } from "../tokens/declared-type.js";

/** How many characters of a type go through the binding before code is generated for it. Tests lower it. */
export const threshold = { characters: 1 << 18 };

/** The generated code of one type, and until there is any, how much the type has been used. */
export class CodeSlot<Code> {
  #characters = 0;
  #code: Code | undefined = undefined;
  #generate: (() => Code | undefined) | undefined;

  constructor(generate: () => Code | undefined) {
    this.#generate = generate;
  }

  /** Counts `characters` more, and gives the code if there is any by now. */
  count(characters: number): Code | undefined {
    const generate = this.#generate;
    if (!generate) return this.#code;
    this.#characters += characters;
    if (this.#characters < threshold.characters) return undefined;
    this.#generate = undefined;
    try {
      this.#code = generate();
    } catch {
      // Either this runtime forbids generated code, or the type has a mistake, which the binding reports if it gets there.
    }
    return this.#code;
  }
}

/** The generated code of one format and one direction. */
export class CodeCache<Code> {
  readonly #ofValues: (type: Type) => (settings: Settings) => CodeSlot<Code>;
  /** By the type of their items, since `[T]` is a new array at each call. */
  readonly #ofLists: (item: Type) => (settings: Settings) => CodeSlot<Code>;

  constructor(generate: (type: Type, settings: Settings) => Code | undefined) {
    const open = (type: Type) => cached((settings: Settings) => new CodeSlot(() => generate(type, settings)));
    this.#ofValues = cached(open);
    this.#ofLists = cached((item: Type) => open([item]));
  }

  slotFor(type: Type | undefined, settings: Settings): CodeSlot<Code> | undefined {
    const isList = Array.isArray(type) && type.length === 1;
    const key = isList ? type[0] : type;
    if (Object(key) !== key) return undefined;
    return (isList ? this.#ofLists : this.#ofValues)(key)(settings);
  }
}
