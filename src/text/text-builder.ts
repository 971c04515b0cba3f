/** Text built by `+` is a tree of its pieces. Flattened this often, the pieces die young. */
const FLATTEN_LENGTH = 8192;

/** Flattens `text` if it has grown long enough to be set aside, and says so. */
export function flattenIfLong(text: string): boolean {
  // Reading a character is what makes the engine flatten the text.
  return text.length > FLATTEN_LENGTH && text.charCodeAt(0) >= 0;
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
