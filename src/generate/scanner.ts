import { parseDate, timeOf } from "../model/dates.js";
import { roundedInteger } from "../tokens/numbers.js";
import { type Key, type Layout, UNDECLARED } from "./layout.js";
import {
  COLON,
  COMMA,
  DEEPEST,
  DOLLAR,
  DOT,
  FALSE,
  GIVE_UP,
  isDigit,
  Lexer,
  MINUS,
  NULL,
  QUOTE,
  TRUE,
  ZERO,
} from "./lexer.js";
import { Form, type Shape } from "./shape.js";
import { END_OF_FIELDS, NATIVE, Tape } from "./tape.js";
import { isAt } from "./units.js";

/** Up to this many digits, and the power of ten under them, are exact in a double. */
const EXACT_DIGITS = 15;
/** Of what `toISOString` gives, with its quotes. */
const ISO_LENGTH = 26;

/**
 * Checks a text against a shape, and puts its values on a tape. It runs none of the user's code, so it can give up at
 * any point and leave no trace.
 */
export class Scanner extends Lexer {
  readonly tape: Tape = new Tape();
  /** The call's option, which goes before a class's. */
  #unknownFields: string | undefined = undefined;

  /** Scans the value at `start`, and gives the index after it; or -1, for the binding to read it. */
  scan(start: number, shape: Shape, unknownFields: string | undefined): number {
    const { tape } = this;
    this.#unknownFields = unknownFields;
    tape.text = this.text;
    tape.rewind();
    try {
      return this.#value(start, shape, 0);
    } catch (thrown) {
      if (thrown === GIVE_UP) return -1;
      throw thrown;
    } finally {
      tape.rewind();
    }
  }

  /** Lets go of the text. */
  release(): void {
    this.text = "";
    this.tape.text = "";
  }

  #value(at: number, shape: Shape, depth: number): number {
    switch (shape.form) {
      case Form.String: {
        const end = this.string(at);
        this.tape.putString(at + 1, end - 1, this.hasEscapes);
        return end;
      }
      case Form.Number:
        return this.#number(at);
      case Form.Object:
        return this.#object(at, shape.layout as Layout, depth);
      case Form.List:
        return this.#list(at, shape.inner as Shape, depth);
      case Form.Date:
        return this.#date(at);
      case Form.Boolean: {
        const isTrue = this.units[at] === TRUE[0];
        this.tape.putInt(isTrue ? 1 : 0);
        return this.word(at, isTrue ? TRUE : FALSE);
      }
      case Form.Nullable: {
        // In KFOR, a class's name may start with "null".
        const end = this.units[at] === NULL[0] ? this.value(at, depth) : at;
        const isNull = end === at + NULL.length && isAt(this.units, at, NULL);
        this.tape.putInt(isNull ? 1 : 0);
        return isNull ? end : this.#value(at, shape.inner as Shape, depth);
      }
      case Form.Enum:
        return this.#choice(at, shape.spellings, depth);
      case Form.Checked:
        return this.#value(at, shape.inner as Shape, depth);
      case Form.Handed:
        return this.#handOver(at, depth);
    }
  }

  /** Notes where a value is that the binding will read. */
  #handOver(at: number, depth: number): number {
    this.tape.putInt(at);
    return this.value(at, depth);
  }

  #choice(at: number, spellings: readonly Uint16Array[], depth: number): number {
    const end = this.value(at, depth);
    for (let index = 0; index < spellings.length; index++) {
      const spelling = spellings[index] as Uint16Array;
      if (spelling.length !== end - at || !isAt(this.units, at, spelling)) continue;
      this.tape.putInt(index);
      return end;
    }
    throw GIVE_UP;
  }

  #number(start: number): number {
    const { units } = this;
    const first = units[start] === MINUS ? start + 1 : start;
    let at = first;
    let digits = 0;
    let scale = 1;
    let unit = units[at] as number;
    for (; isDigit(unit); unit = units[++at] as number) digits = digits * 10 + (unit - ZERO);
    if (at === first || (at > first + 1 && units[first] === ZERO)) throw GIVE_UP;
    if (unit === DOT) {
      for (unit = units[++at] as number; isDigit(unit); unit = units[++at] as number) {
        digits = digits * 10 + (unit - ZERO);
        scale *= 10;
      }
      if (scale === 1) throw GIVE_UP;
    }
    if (at - first > EXACT_DIGITS || (unit | 32) === 101) return this.#longNumber(start);
    const value = first === start ? digits : -digits;
    if (scale === 1 && digits < 2 ** 31 && (digits > 0 || first === start)) this.tape.putInt(value);
    else this.tape.putDouble(value / scale);
    return at;
  }

  #longNumber(start: number): number {
    const end = this.number(start);
    const spelling = this.text.slice(start, end);
    const value = Number(spelling);
    const isSafe = Math.abs(value) <= Number.MAX_SAFE_INTEGER;
    if (!isSafe && (!Number.isFinite(value) || roundedInteger(spelling, value) !== undefined)) throw GIVE_UP;
    this.tape.putDouble(value);
    return end;
  }

  #date(start: number): number {
    let end = start + ISO_LENGTH;
    let time = start + ISO_LENGTH <= this.text.length ? isoTimeAt(this.units, start) : Number.NaN;
    if (Number.isNaN(time)) {
      end = this.string(start);
      time = parseDate(this.text.slice(start + 1, end - 1)).getTime();
      if (Number.isNaN(time)) throw GIVE_UP;
    }
    this.tape.putDouble(time);
    return end;
  }

  /** On the tape: the length, then the items. */
  #list(start: number, item: Shape, depth: number): number {
    if (depth >= DEEPEST) throw GIVE_UP;
    const { units, tape } = this;
    const lengthAt = tape.at;
    tape.putInt(0);
    let at = this.blank(this.mark(start, this.openCollection));
    if (units[at] === this.closeCollection) return at + 1;
    for (let length = 1; ; length++) {
      at = this.blank(this.#value(at, item, depth + 1));
      if (units[at] !== COMMA) {
        tape.ints[lengthAt] = length;
        return this.mark(at, this.closeCollection);
      }
      at = this.blank(at + 1);
    }
  }

  /** On the tape: NATIVE, a bit for each field that came, each field's index and value, and END_OF_FIELDS. */
  #object(start: number, layout: Layout, depth: number): number {
    if (depth >= DEEPEST) throw GIVE_UP;
    const { units, tape } = this;
    const isUnnamed = units[start] === this.openObject;
    if (!isUnnamed && !isAt(units, start, layout.opener)) return this.#handOver(start, depth);
    let at = this.blank(start + (isUnnamed ? 1 : layout.opener.length));
    // A name that starts with `$` may say which class this is.
    if (units[units[at] === QUOTE ? at + 1 : at] === DOLLAR) return this.#handOver(start, depth);
    tape.putInt(NATIVE);
    const bitsAt = tape.at;
    for (let word = 0; word < layout.words; word++) tape.putInt(0);
    let missing = layout.requiredCount;
    let key = layout.start;
    while (key !== layout.start || units[at] !== this.closeObject) {
      // Objects mostly have their keys in the order of the one before.
      if (isAt(units, at, key.next.spelling)) {
        key = key.next;
        at += key.spelling.length;
      } else {
        const end = this.name(at);
        key.next = layout.keyOf(this.nameBetween(at, end));
        key = key.next;
        at = this.colon(end);
      }
      at = this.blank(this.#field(this.blank(at), key, layout, bitsAt, depth + 1));
      if (key.isRequired) missing--;
      if (units[at] !== COMMA) break;
      at = this.blank(at + 1);
    }
    if (missing > 0) throw GIVE_UP;
    tape.putInt(END_OF_FIELDS);
    return this.mark(at, this.closeObject);
  }

  #field(at: number, { index, shape }: Key, layout: Layout, bitsAt: number, depth: number): number {
    if (index === UNDECLARED) {
      const { rest, unknownFields = "ignore" } = layout.plan.rules;
      if (rest || (this.#unknownFields ?? unknownFields) !== "ignore") throw GIVE_UP;
      return this.value(at, depth);
    }
    const { tape } = this;
    const wordAt = bitsAt + (index >> 5);
    const bits = tape.ints[wordAt] as number;
    if (bits & (1 << index)) throw GIVE_UP;
    tape.ints[wordAt] = bits | (1 << index);
    tape.putInt(index);
    return this.#value(at, shape as Shape, depth);
  }
}

/** So far below zero that any number with it as a digit is too. */
const NO_DIGIT = -100_000;

function digit(units: Uint16Array, at: number): number {
  const unit = units[at] as number;
  return isDigit(unit) ? unit - ZERO : NO_DIGIT;
}

function twoDigits(units: Uint16Array, at: number): number {
  return digit(units, at) * 10 + digit(units, at + 1);
}

/** The time of the string at `at`, if it is as `toISOString` writes it; else NaN. */
function isoTimeAt(units: Uint16Array, at: number): number {
  const year = twoDigits(units, at + 1) * 100 + twoDigits(units, at + 3);
  const hour = twoDigits(units, at + 12);
  const minute = twoDigits(units, at + 15);
  const second = twoDigits(units, at + 18);
  const ms = twoDigits(units, at + 21) * 10 + digit(units, at + 23);
  // biome-ignore format: a line for each part of "2026-03-04T12:30:00.000Z"
  const isIso =
    units[at] === QUOTE && units[at + 5] === MINUS && units[at + 8] === MINUS &&
    units[at + 11] === 84 && units[at + 14] === COLON && units[at + 17] === COLON &&
    units[at + 20] === DOT && units[at + 24] === 90 && units[at + 25] === QUOTE;
  if (!isIso || (year | hour | minute | second | ms) < 0) return Number.NaN;
  return timeOf(year, twoDigits(units, at + 6), twoDigits(units, at + 9), hour, minute, second, ms);
}
