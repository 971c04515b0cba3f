import { detach } from "../text/strings.js";
import type { Cursor } from "../tokens/reading/cursor.js";

/** An object's names are forgotten when there are this many, so that memory stays flat. */
const MOST_NAMES = 100_000;

/** Finds the objects of a class that are fields of one object under one name. */
export class MemberNames {
  /** The names in each open object, by its depth. */
  readonly #names: (Set<string> | undefined)[] = [];

  /** Call at every object that opens. Says whether it `counts`, and has the name of a sibling that did. */
  repeats({ name, className, frame: { depth } }: Cursor, counts: boolean): boolean {
    this.#names[depth] = undefined;
    if (!counts || name === undefined || className === undefined) return false;
    const names = this.#names[depth - 1] ?? new Set();
    if (names.has(name)) return true;
    this.#names[depth - 1] = names.add(detach(name)).size < MOST_NAMES ? names : undefined;
    return false;
  }
}
