import type { Literal } from "../../../model/plain-objects.js";
import { formatDate } from "../../../model/types/dates.js";
import type { Limits } from "../../../text/limits.js";
import { codeAt, escapeString } from "../../../text/strings.js";
import { bytesOf, unitsOf } from "../../../text/units.js";
import { spellNumber } from "../../../tokens/numbers.js";
import { DEEPEST, small } from "../../bounds.js";
import { BAIL_OUT, DOT, MINUS, QUOTE, ZERO } from "../lexer.js";

const CAPACITY = 1 << 15;
/** A longer string is quicker joined than copied. */
const LONGEST_COPY = 200;

/** Collects text as units, so that a field costs no string of its own. */
export class Output {
  /** What passes these is left to the binding. */
  deepest = 0;
  longestName = 0;
  #longestString = 0;
  #longestNumber = 0;
  #longestCopy = 0;
  isIndented = false;
  #indent = "";
  #outerDepth = 0;
  /** The line break and the indentation of each depth: without a comma before it, and with one. */
  #margins: Uint16Array[] = [];
  readonly #units = new Uint16Array(CAPACITY);
  readonly #bytes = bytesOf(this.#units);
  #at = 0;
  #flushed = "";

  /** Readies it for values that stand inside `outerDepth` collections. */
  restyle(limits: Limits, indent: string, outerDepth: number): void {
    this.deepest = small(Math.min(limits.depth, DEEPEST));
    this.longestName = small(limits.nameLength);
    this.#longestString = small(limits.stringLength);
    this.#longestNumber = small(limits.numberLength);
    this.#longestCopy = Math.min(this.#longestString, LONGEST_COPY);
    this.isIndented = indent !== "";
    this.#indent = indent;
    this.#outerDepth = outerDepth;
    this.#margins = [];
  }

  margin(depth: number): string {
    return `\n${this.#indent.repeat(this.#outerDepth + depth)}`;
  }

  /** Starts a line inside `depth` containers, after a comma if it `isLater`. */
  line(depth: number, isLater = false): void {
    const at = 2 * depth + (isLater ? 1 : 0);
    this.#margins[at] ??= unitsOf((isLater ? "," : "") + this.margin(depth));
    this.word(this.#margins[at]);
  }

  /** Gives all that was added, and starts again. */
  take(): string {
    this.#flush();
    const text = this.#flushed;
    this.#flushed = "";
    return text;
  }

  unit(unit: number): void {
    const at = this.#room(1);
    this.#units[at] = unit;
    this.#at = at + 1;
  }

  /** Adds a name or a word, which is short. */
  word(word: Uint16Array): void {
    const units = this.#units;
    const at = this.#room(word.length);
    for (let index = 0; index < word.length; index++) units[at + index] = word[index] as number;
    this.#at = at + word.length;
  }

  /** Adds `text` as it is. */
  text(text: string): void {
    const { length } = text;
    if (length > LONGEST_COPY) {
      this.#flush();
      this.#flushed += text;
      return;
    }
    const units = this.#units;
    const at = this.#room(length);
    for (let index = 0; index < length; index++) units[at + index] = codeAt(text, index);
    this.#at = at + length;
  }

  string(text: string): void {
    const { length } = text;
    if (length <= this.#longestCopy) {
      const units = this.#units;
      let at = this.#room(length + 2);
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
    const units = this.#units;
    let at = this.#room(16);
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
    if (this.#at + length > CAPACITY) this.#flush();
    return this.#at;
  }

  #flush(): void {
    if (this.#at === 0) return;
    const end = this.#at;
    this.#at = 0;
    this.#flushed += this.#bytes.toString("utf16le", 0, end * 2);
  }
}
