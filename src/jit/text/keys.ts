import { detach } from "../../text/strings.js";
import { unitsOf } from "../../text/units.js";
import type { Punctuation } from "../../tokens/punctuation.js";
import type { Lexer } from "./lexer.js";
import type { TypeNode } from "./type-node.js";

/** In place of a field's index: no field has the name, the field that has it is passed over, or it is `$id`. */
export const UNDECLARED = -1;
export const NOT_READ = -2;
export const IDENTITY = -3;

const LONGEST_LEARNT = 100;

export function spellKey(name: string, punctuation: Punctuation): Uint16Array {
  return unitsOf(`${punctuation.spellFieldName(name)}:`);
}

/** A name that an object may have. */
export class Key {
  readonly name: string;
  /** The name as the format writes it, with its colon. */
  readonly spelling: Uint16Array;
  /** The same, four units to a double, which takes one step to compare. The last may overlap the one before. */
  readonly doubles: number[] = [];
  readonly index: number;
  readonly node: TypeNode | undefined;
  readonly isRequired: boolean;
  /** The key that came after this one last time. */
  next: Key = this;

  constructor(name: string, spelling: Uint16Array, index = UNDECLARED, node?: TypeNode, isRequired = false) {
    this.name = name;
    this.spelling = spelling;
    const view = new DataView(spelling.buffer);
    for (let at = 0, last = spelling.length - 4; last >= 0 && at < last + 4; at += 4) {
      this.doubles.push(view.getFloat64(2 * Math.min(at, last), true));
    }
    this.index = index;
    this.node = node;
    this.isRequired = isRequired;
  }
}

/** A key that is never guessed, as it is no other's `next`, and so needs no spelling of its own. */
function placeholder(name: string, next: Key): Key {
  const key = new Key(name, next.spelling);
  key.next = next;
  return key;
}

/** Known names. Objects mostly have theirs in the order of the one before, so a key's `next` is tried first. */
export class Keys {
  /** The index after the colon of the latest key that was read. */
  end = 0;
  /** Stands before the first key of an object. */
  first: Key;
  readonly #byName = new Map<string, Key>();
  readonly #punctuation: Punctuation;
  #room: number;

  /** It has `room` to learn so many names that nothing declares. */
  constructor(punctuation: Punctuation, room: number) {
    this.#punctuation = punctuation;
    this.#room = room;
    this.first = placeholder("", this.add(""));
  }

  add(name: string, index?: number, node?: TypeNode, isRequired?: boolean): Key {
    const key = new Key(name, spellKey(name, this.#punctuation), index, node, isRequired);
    this.#byName.set(name, key);
    // The empty name is the first guess, and may be declared.
    if (name === "" && index !== undefined) this.first.next = key;
    return key;
  }

  /** The key at `at`, where `previous.next` is not. */
  read(lexer: Lexer, at: number, previous: Key): Key {
    const end = lexer.name(at);
    const name = lexer.textBetween(at, end);
    this.end = lexer.colon(end);
    return this.named(name, previous) ?? placeholder(detach(name), previous.next);
  }

  /** The key of `name`, unless there is no room to learn it. It is the next guess after `previous`. */
  named(name: string, previous: Key): Key | undefined {
    let key = this.#byName.get(name);
    if (!key) {
      if (this.#room === 0 || name.length > LONGEST_LEARNT) return undefined;
      this.#room--;
      key = this.add(detach(name));
    }
    previous.next = key;
    return key;
  }
}
