import type { KforError } from "../text/error.js";
import type { TagReader } from "../tokens/nodes.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { MemberNames } from "./member-names.js";

/** How much more of a document is read for a sign that it is ours. */
const LOOK_AHEAD = 1 << 16;

const HINT =
  'For a repeated field, use the option `dialect: "own"`. For someone else\'s XML, use the option `dialect: "foreign"`.';

/** Refuses siblings with the same `_id` as another program's records, unless our own marks show a repeated field. */
export class RepeatedIds {
  readonly #names = new MemberNames();
  #first: { readonly error: KforError; readonly offset: number } | undefined;

  /** Call at every object that opens. */
  readonly inspect = (cursor: Cursor): void => {
    const { hasOwnMarks, isNamedByTag } = cursor.reader as TagReader;
    if (hasOwnMarks) return;
    if (this.#first) {
      if (cursor.start > this.#first.offset + LOOK_AHEAD) throw this.#first.error;
    } else if (this.#names.repeats(cursor, isNamedByTag === true)) {
      const reason = `Two elements have the _id ${cursor.show(cursor.name ?? "")}, which would make one field twice.`;
      this.#first = { error: cursor.fail("duplicate-field", [reason, HINT]), offset: cursor.start };
    }
  };

  /** Call at the end of the document. */
  finish(cursor: Cursor): void {
    if (this.#first && !(cursor.reader as TagReader).hasOwnMarks) throw this.#first.error;
  }
}
