import { unescapeFormula } from "./formulas.js";

const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;

/** How a cell is written. */
export enum Quoting {
  None,
  Quoted,
  /** In quotes, with doubled ones inside. */
  Escaped,
}

/** What is wrong with a row's syntax, in the cell that it ends with. */
export interface RowFault {
  readonly kind: "unclosed" | "afterQuote" | "tooLong";
  readonly index: number;
}

/** Finds a character further and further on in one text. It remembers the answer, so a rare one costs no more than a common one. */
class Search {
  #found = -1;

  constructor(readonly char: string) {}

  /** The index of the next one, or the length of `text`. */
  from(text: string, index: number): number {
    if (this.#found < index) {
      const found = text.indexOf(this.char, index);
      this.#found = found < 0 ? text.length : found;
    }
    return this.#found;
  }

  forget(): void {
    this.#found = -1;
  }
}

/** The cells of one row, as places in the text. It is scanned again for each row, so that no cell is copied unasked. */
export class Row {
  text = "";
  count = 0;
  /** For each cell: where its content starts and ends, inside any quotes. */
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly quotings: Quoting[] = [];
  /** Where the row's line break, or the end of the input, is. */
  end = 0;
  fault: RowFault | undefined = undefined;
  /** Spaces around a cell that has no quotes only lay the table out. */
  isPadded = false;
  readonly #unit: number;
  #from = 0;
  readonly #nextLf = new Search("\n");
  readonly #nextCr = new Search("\r");
  readonly #nextDelimiter: Search;

  constructor(
    readonly delimiter: string,
    readonly longestCell: number,
    readonly unescapes: boolean,
  ) {
    this.#unit = delimiter.charCodeAt(0);
    this.#nextDelimiter = new Search(delimiter);
  }

  /** Scans the row at `from`. Gives false if it may go on after `text`, which it cannot if that `isLast`. */
  scan(text: string, from: number, isLast: boolean): boolean {
    const { starts, ends, quotings, longestCell } = this;
    const delimiter = this.#unit;
    const { length } = text;
    if (text !== this.text || from <= this.#from) {
      for (const search of [this.#nextLf, this.#nextCr, this.#nextDelimiter]) search.forget();
    }
    this.#from = from;
    this.text = text;
    this.fault = undefined;
    let count = 0;
    let lineEnd = -1;
    for (let at = from; ; at++) {
      let start = at;
      let unit = at < length ? text.charCodeAt(at) : LF;
      while (unit === SPACE && delimiter !== SPACE) unit = ++at < length ? text.charCodeAt(at) : LF;
      let end: number;
      let quoting = Quoting.None;
      if (unit === QUOTE) {
        start = at + 1;
        quoting = Quoting.Quoted;
        end = text.indexOf('"', start);
        while (end >= 0 && end + 1 < length && text.charCodeAt(end + 1) === QUOTE) {
          quoting = Quoting.Escaped;
          end = text.indexOf('"', end + 2);
        }
        if (end < 0) {
          if (length - start > longestCell) return this.#fail("tooLong", start, count);
          return isLast && this.#fail("unclosed", at, count);
        }
        at = end;
        do unit = ++at < length ? text.charCodeAt(at) : LF;
        while (unit === SPACE && delimiter !== SPACE);
      } else {
        if (lineEnd < at) lineEnd = Math.min(this.#nextLf.from(text, at), this.#nextCr.from(text, at));
        at = Math.min(this.#nextDelimiter.from(text, at), lineEnd);
        unit = at < lineEnd ? delimiter : LF;
        end = at;
      }
      if (end - start > longestCell) return this.#fail("tooLong", start, count);
      starts[count] = start;
      ends[count] = end;
      quotings[count] = quoting;
      count++;
      if (unit === delimiter) continue;
      if (unit !== LF && unit !== CR) return this.#fail("afterQuote", at, count - 1);
      this.count = count;
      this.end = at;
      if (this.isPadded) this.#trim();
      return at < length || isLast;
    }
  }

  /** The text of a cell. */
  cell(column: number): string {
    let text = this.text.slice(this.starts[column], this.ends[column]);
    if (this.quotings[column] === Quoting.Escaped) text = text.replaceAll('""', '"');
    return this.unescapes ? unescapeFormula(text) : text;
  }

  /** Whether a cell holds a value. Spaces, and `""`, are one only where it `isText`. */
  has(column: number, isText: boolean): boolean {
    if (column >= this.count) return false;
    const start = this.starts[column] as number;
    const end = this.ends[column] as number;
    if (isText) return end > start || this.quotings[column] !== Quoting.None;
    for (let at = start; at < end; at++) if (this.text.charCodeAt(at) > SPACE) return true;
    return false;
  }

  /** Whether no cell holds more than spaces. */
  get isBlank(): boolean {
    for (let column = 0; column < this.count; column++) if (this.has(column, false)) return false;
    return true;
  }

  #trim(): void {
    const { text, starts, ends } = this;
    for (let column = 0; column < this.count; column++) {
      if (this.quotings[column] !== Quoting.None) continue;
      let start = starts[column] as number;
      let end = ends[column] as number;
      while (start < end && text.charCodeAt(start) === SPACE) start++;
      while (end > start && text.charCodeAt(end - 1) === SPACE) end--;
      starts[column] = start;
      ends[column] = end;
    }
  }

  #fail(kind: RowFault["kind"], index: number, column: number): true {
    this.fault = { kind, index };
    this.count = column;
    this.end = index;
    return true;
  }
}
