import type { Naming } from "../model/options/types.js";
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
  readonly #generate: (type: Type, naming: Naming | undefined) => Code | undefined;
  readonly #ofValues = new WeakMap<object, Map<unknown, Account<Code>>>();
  /** By the type of their items, since `[T]` is a new array at each call. */
  readonly #ofLists = new WeakMap<object, Map<unknown, Account<Code>>>();

  constructor(generate: (type: Type, naming: Naming | undefined) => Code | undefined) {
    this.#generate = generate;
  }

  accountOf(type: Type | undefined, naming: Naming | undefined): Account<Code> | undefined {
    const isList = Array.isArray(type) && type.length === 1;
    const key = isList ? type[0] : type;
    if (typeof key !== "function" && (typeof key !== "object" || key === null)) return undefined;
    // A naming function may be made afresh for every call.
    if (naming !== undefined && typeof naming !== "string") return undefined;
    const accounts = isList ? this.#ofLists : this.#ofValues;
    return accounts.get(key)?.get(naming) ?? this.#open(accounts, key, isList ? [key] : key, naming);
  }

  #open(accounts: WeakMap<object, Map<unknown, Account<Code>>>, key: object, type: Type, naming: Naming | undefined) {
    const account = new Account(() => this.#generate(type, naming));
    accounts.set(key, (accounts.get(key) ?? new Map()).set(naming, account));
    return account;
  }
}
