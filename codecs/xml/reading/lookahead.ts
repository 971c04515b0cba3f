// The next part of the input as an array of UTF-16 units, which a loop reads twice as fast as it does a string.

import { copierInto } from "../../../src/codec.js";
import { AMPERSAND, CLOSE_BRACKET, isSpace, LESS, QUOTE } from "../chars.js";

/** How many units are copied at a time, and how many of them are always still to come. */
const SIZE = 8192;
const MARGIN = 512;

/** All readers share the copy. A zero ends it, and stops every loop over it, since XML allows none. */
export const units: Uint16Array = /* @__PURE__ */ new Uint16Array(SIZE + 1);
const copy = /* @__PURE__ */ copierInto(units);
let copyCount = 0;

/** One reader's view of `units`. */
export class Lookahead {
  /** The number of this reader's latest copy, and the offsets in the input between which that lies. */
  #copy = -1;
  #start = 0;
  #end = 0;

  /** The index in `units` of the input at `offset`, which is at `pos` in `text`. It holds until the next call. */
  indexOf(offset: number, text: string, pos: number): number {
    const left = this.#end - offset;
    const isCopied =
      this.#copy === copyCount && offset >= this.#start && (left >= MARGIN || left === text.length - pos);
    if (!isCopied) this.#copyFrom(offset, text.slice(pos, pos + SIZE));
    return offset - this.#start;
  }

  #copyFrom(offset: number, text: string): void {
    copy(text);
    units[text.length] = 0;
    this.#copy = ++copyCount;
    this.#start = offset;
    this.#end = offset + text.length;
  }
}

// With `| 0`, V8 keeps the index of a loop as a bare integer.

/** Where the white space at `start` ends. */
export function spaceEnd(start: number): number {
  let at = start | 0;
  while (isSpace(units[at] as number)) at++;
  return at;
}

/** Where the text at `start` no longer stands for itself: at markup, a control character or a rare one. */
export function textEnd(start: number): number {
  for (let at = start | 0; ; at++) {
    const unit = units[at] as number;
    if (
      unit > CLOSE_BRACKET ? unit >= 0xd800 : unit < 32 || unit === LESS || unit === AMPERSAND || unit === CLOSE_BRACKET
    )
      return at;
  }
}

/** The same for a value in double quotes. */
export function valueEnd(start: number): number {
  for (let at = start | 0; ; at++) {
    const unit = units[at] as number;
    if (unit > LESS ? unit >= 0xd800 : unit === QUOTE || unit < 32 || unit === AMPERSAND || unit === LESS) return at;
  }
}

/** Whether `spelling` stands at `start`. */
export function isAt(start: number, spelling: readonly number[]): boolean {
  for (let at = 0; at < spelling.length; at++) if (units[start + at] !== spelling[at]) return false;
  return true;
}
