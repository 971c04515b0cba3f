/** Text built by `+` is a tree of its pieces. Flattening it at this length lets them be collected cheaply. */
const FLATTEN_LENGTH = 8192;

/** Reading a character makes the engine flatten a text. Engines skip a read that is not stored, and minifiers a store that is not read. */
let sink = 0;

/** Flattens `text` if it has grown long enough to be set aside, and says so. */
export function flattenIfLong(text: string): boolean {
  if (text.length <= FLATTEN_LENGTH) return false;
  sink ^= text.charCodeAt(0);
  return sink >= 0;
}

/** Joins any number of small pieces, such as the escapes of one string, in little memory. */
export class TextBuilder {
  /** The length of all that was added. */
  length = 0;
  #settled = "";
  #recent = "";

  /** Appends `piece`. */
  add(piece: string): void {
    this.length += piece.length;
    this.#recent += piece;
    if (!flattenIfLong(this.#recent)) return;
    this.#settled += this.#recent;
    this.#recent = "";
  }

  /** All that was added, and then `last`. */
  finish(last: string): string {
    return this.#settled + this.#recent + last;
  }
}
