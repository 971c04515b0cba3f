import type { Literal } from "../../../model/plain-objects.js";
import { formatDate } from "../../../model/types/dates.js";
import type { Limits } from "../../../text/limits.js";
import { codeAt, escapeString } from "../../../text/strings.js";
import { bytesOf, unitsOf } from "../../../text/units.js";
import { spellNumber } from "../../../tokens/numbers.js";
import { DEEPEST, small } from "../../bounds.js";
import { BAIL_OUT, COMMA, DOT, MINUS, QUOTE, ZERO } from "../lexer.js";

const NEWLINE = 10;
const CAPACITY = 1 << 15;
/** A longer string is quicker joined than copied. */
const LONGEST_COPY = 200;

/** ASCII text that is often written. It is held as doubles, so that one step copies four units. */
export class Packed {
  readonly length: number;
  readonly doubles: Float64Array;

  constructor(text: string) {
    this.length = text.length;
    this.doubles = new Float64Array(unitsOf(text.padEnd(4 * Math.ceil(text.length / 4))).buffer);
  }
}

/** Collects text as units, so that a field costs no string of its own. */
export class Output {
  /** What passes these is left to the binding. */
  deepest = 0;
  longestName = 0;
  #longestString = 0;
  #longestNumber = 0;
  #longestCopy = 0;
  /** Text stays in the buffer, where it can be cut, until `mayFlush`. */
  #isHeld = false;
  #units = new Uint16Array(CAPACITY);
  #view = new DataView(this.#units.buffer);
  #bytes = bytesOf(this.#units);
  #at = 0;
  #flushed = "";

  restyle(limits: Limits, isHeld: boolean): void {
    this.deepest = small(Math.min(limits.depth, DEEPEST));
    this.longestName = small(limits.nameLength);
    this.#longestString = small(limits.stringLength);
    this.#longestNumber = small(limits.numberLength);
    this.#longestCopy = Math.min(this.#longestString, LONGEST_COPY);
    this.#isHeld = isHeld;
  }

  /** Of the text that is in the buffer. */
  get length(): number {
    return this.#at;
  }

  /** Gives all that was added, and starts again. */
  take(): string {
    this.#flush();
    const text = this.#flushed;
    this.#flushed = "";
    if (this.#units.length > CAPACITY) this.#resize(CAPACITY);
    return text;
  }

  mayFlush(): void {
    if (this.#at > CAPACITY / 2) this.#flush();
  }

  /** Moves the buffer's text from `start` on to the index `at` of `target`. */
  cut(start: number, target: Uint16Array, at: number): void {
    const units = this.#units;
    for (let from = start, to = at; from < this.#at; ) target[to++] = units[from++] as number;
    this.#at = start;
  }

  paste(source: Uint16Array, start: number, end: number): void {
    let at = this.#room(end - start);
    const units = this.#units;
    for (let from = start; from < end; ) units[at++] = source[from++] as number;
    this.#at = at;
  }

  packed({ doubles, length }: Packed): void {
    const at = this.#room(length + 3);
    const view = this.#view;
    for (let index = 0; index < doubles.length; index++)
      view.setFloat64(2 * at + 8 * index, doubles[index] as number, true);
    this.#at = at + length;
  }

  unit(unit: number): void {
    const at = this.#room(1);
    this.#units[at] = unit;
    this.#at = at + 1;
  }

  /** Ends a line, and starts the next with `count` of the unit that `blanks` has four of. */
  newLine(hasComma: boolean, blanks: number, count: number): void {
    let at = this.#room(count + 5);
    const view = this.#view;
    view.setInt32(2 * at, hasComma ? COMMA | (NEWLINE << 16) : NEWLINE, true);
    at += hasComma ? 2 : 1;
    this.#at = at + count;
    for (const end = at + count; at < end; at += 4) view.setFloat64(2 * at, blanks, true);
  }

  pair(first: number, second: number): void {
    const at = this.#room(2);
    this.#view.setInt32(2 * at, first | (second << 16), true);
    this.#at = at + 2;
  }

  /** Adds a name or a word, which is short. */
  word(word: Uint16Array): void {
    this.paste(word, 0, word.length);
  }

  /** Adds `text` as it is. */
  text(text: string): void {
    const { length } = text;
    if (length > LONGEST_COPY && !this.#isHeld) {
      this.#flush();
      this.#flushed += text;
      return;
    }
    const at = this.#room(length);
    const units = this.#units;
    for (let index = 0; index < length; index++) units[at + index] = codeAt(text, index);
    this.#at = at + length;
  }

  string(text: string): void {
    const { length } = text;
    if (length <= this.#longestCopy) {
      let at = this.#room(length + 2);
      const units = this.#units;
      let index = 0;
      units[at++] = QUOTE;
      for (; index < length; index++) {
        const unit = codeAt(text, index);
        if (unit < 32 || unit === QUOTE || unit === 92 || (unit & 0xf800) === 0xd800) break;
        units[at++] = unit;
      }
      if (index === length) {
        units[at] = QUOTE;
        this.#at = at + 1;
        return;
      }
    }
    if (length > this.#longestString) throw BAIL_OUT;
    this.text(`"${escapeString(text)}"`);
  }

  /** Adds a finite number, as `spellNumber` spells it. */
  number(value: number): void {
    const size = Math.abs(value);
    const thousandths = Math.round(size * 1000);
    if (size >= 1e9 || thousandths / 1000 !== size || Object.is(value, -0)) {
      this.digits(spellNumber(value));
      return;
    }
    let at = this.#room(16);
    const units = this.#units;
    if (value < 0) units[at++] = MINUS;
    const whole = size | 0;
    for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) at++;
    for (let rest = whole, place = at++; ; rest = (rest / 10) | 0) {
      units[place--] = ZERO + (rest % 10);
      if (rest < 10) break;
    }
    let fraction = (thousandths - whole * 1000) | 0;
    if (fraction > 0) units[at++] = DOT;
    for (; fraction > 0; fraction = (fraction % 100) * 10) units[at++] = ZERO + ((fraction / 100) | 0);
    this.#at = at;
  }

  /** Adds a number that is spelt already. */
  digits(spelling: string): void {
    if (spelling.length > this.#longestNumber) throw BAIL_OUT;
    this.text(spelling);
  }

  literal(value: Literal): void {
    if (typeof value === "string") this.string(value);
    else if (typeof value === "number") this.number(value);
    else this.text(`${value}`);
  }

  date(date: Date): void {
    const time = date.getTime();
    if (Number.isNaN(time)) throw BAIL_OUT;
    this.string(formatDate(time));
  }

  /** Where `length` more units can go. */
  #room(length: number): number {
    if (this.#at + length > CAPACITY) this.#makeRoom(length);
    return this.#at;
  }

  #makeRoom(length: number): void {
    if (!this.#isHeld) this.#flush();
    if (this.#at + length > this.#units.length) this.#resize(2 * (this.#at + length));
  }

  #resize(capacity: number): void {
    const units = new Uint16Array(capacity);
    units.set(this.#units.subarray(0, this.#at));
    this.#units = units;
    this.#view = new DataView(units.buffer);
    this.#bytes = bytesOf(units);
  }

  #flush(): void {
    if (this.#at === 0) return;
    const end = this.#at;
    this.#at = 0;
    this.#flushed += this.#bytes.toString("utf16le", 0, end * 2);
  }
}
