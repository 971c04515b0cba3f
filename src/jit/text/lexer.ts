import type { Limits } from "../../text/limits.js";
import { bytesOf, copyInto, isAt, unitsOf } from "../../text/units.js";
import type { Punctuation } from "../../tokens/punctuation.js";
import { DEEPEST, small } from "../bounds.js";
import type { Key } from "./keys.js";

/** Thrown at anything unusual. It says nothing: the binding will read the text, and word any error. */
export const BAIL_OUT: unique symbol = Symbol("bail out");

/** A longer text would need too large a copy. */
export const LONGEST_TEXT = 1 << 26;

export const SPACE = 32;
export const QUOTE = 34;
const DOLLAR = 36;
export const COMMA = 44;
export const MINUS = 45;
export const DOT = 46;
export const ZERO = 48;
export const COLON = 58;
const BACKSLASH = 92;

export const TRUE: Uint16Array = unitsOf("true");
export const FALSE: Uint16Array = unitsOf("false");
export const NULL: Uint16Array = unitsOf("null");
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
/** Up to this many digits, and the power of ten under them, are exact in a double. */
const EXACT_DIGITS = 15;

export const isDigit = (unit: number): boolean => unit >= ZERO && unit <= 57;
/** Whether `value` is an integer that the engine can hold unboxed, once it is made one with `| 0`. */
export const isSmall = (value: number): boolean => (value << 1) >> 1 === value && (value !== 0 || 1 / value > 0);
const startsName = (unit: number): boolean =>
  ((unit | 32) >= 97 && (unit | 32) <= 122) || unit === 95 || unit === DOLLAR;

/**
 * Passes over the strict core of a format: no comments, no trailing commas, no loose spellings. Each method takes the
 * index where something starts, checks it, and gives the index after it.
 */
export class Lexer {
  text = "";
  /** The text, and a zero after it, at which every loop stops. */
  units = new Uint16Array(1024);
  /** Whether the latest string had any. */
  hasEscapes = false;
  latestNumber = Number.NaN;
  /** What passes these is left to the binding. */
  deepest = 0;
  longestName = 0;
  longestString = 0;
  longestNumber = 0;
  readonly openObject: number;
  readonly closeObject: number;
  readonly openCollection: number;
  readonly closeCollection: number;
  readonly #hasBareNames: boolean;
  #limits: Limits | undefined = undefined;
  #bytes = bytesOf(this.units);
  #view = new DataView(this.units.buffer);

  constructor({ object, collection, hasBareNames }: Punctuation) {
    this.openObject = object.charCodeAt(0);
    this.closeObject = object.charCodeAt(1);
    this.openCollection = collection.charCodeAt(0);
    this.closeCollection = collection.charCodeAt(1);
    this.#hasBareNames = hasBareNames;
  }

  keepTo(limits: Limits): void {
    if (limits === this.#limits) return;
    this.#limits = limits;
    const { depth, nameLength, stringLength, numberLength } = limits;
    this.deepest = small(Math.min(depth, DEEPEST));
    this.longestName = small(nameLength);
    this.longestString = small(stringLength);
    this.longestNumber = small(numberLength);
  }

  load(text: string): void {
    if (text.length + 4 > this.units.length) {
      this.units = new Uint16Array(text.length + (text.length >> 2));
      this.#bytes = bytesOf(this.units);
      this.#view = new DataView(this.units.buffer);
    }
    copyInto(this.units, this.#bytes, text);
    this.units[text.length] = 0;
    this.text = text;
  }

  blank(start: number): number {
    return (this.units[start] as number) > 32 ? start : this.#spaces(start);
  }

  #spaces(start: number): number {
    const { units } = this;
    let at = start;
    for (let unit = units[at]; unit === 32 || unit === 10 || unit === 13 || unit === 9; ) unit = units[++at];
    return at;
  }

  word(at: number, word: Uint16Array): number {
    if (!isAt(this.units, at, word)) throw BAIL_OUT;
    return at + word.length;
  }

  /** Whether `key` stands at `at`. It may miss one whose units make a NaN, so it is only for a guess. */
  hasKey(at: number, { spelling, doubles }: Key): boolean {
    const last = doubles.length - 1;
    if (last < 0) return isAt(this.units, at, spelling);
    const view = this.#view;
    for (let index = 0; index < last; index++)
      if (view.getFloat64(2 * at + 8 * index, true) !== doubles[index]) return false;
    return view.getFloat64(2 * (at + spelling.length - 4), true) === doubles[last];
  }

  /** Passes over `unit`, which must be there. */
  mark(at: number, unit: number): number {
    if (this.units[at] !== unit) throw BAIL_OUT;
    return at + 1;
  }

  string(start: number): number {
    const { units } = this;
    let at = this.mark(start, QUOTE);
    this.hasEscapes = false;
    for (;;) {
      let unit = units[at] as number;
      while (unit > QUOTE ? unit !== BACKSLASH : unit >= 32 && unit !== QUOTE) unit = units[++at] as number;
      if (unit === QUOTE) break;
      at = this.#escape(at);
    }
    if (at - start - 1 > this.longestString) throw BAIL_OUT;
    return at + 1;
  }

  /** A number, whose nearest double goes to `latestNumber`. */
  decimal(start: number): number {
    const { units } = this;
    const first = units[start] === MINUS ? start + 1 : start;
    let at = first;
    let digits = 0;
    let scale = 1;
    let unit = units[at] as number;
    for (; isDigit(unit); unit = units[++at] as number) digits = digits * 10 + (unit - ZERO);
    if (at === first || (at > first + 1 && units[first] === ZERO)) throw BAIL_OUT;
    if (unit === DOT) {
      for (unit = units[++at] as number; isDigit(unit); unit = units[++at] as number) {
        digits = digits * 10 + (unit - ZERO);
        scale *= 10;
      }
      if (scale === 1) throw BAIL_OUT;
    }
    if (at - first > EXACT_DIGITS || (unit | 32) === 101) return this.#longDecimal(start, at);
    this.latestNumber = (first === start ? digits : -digits) / scale;
    return at;
  }

  /** A number with no fraction and no exponent. */
  integer(start: number): number {
    const { units } = this;
    const first = units[start] === MINUS ? start + 1 : start;
    let at = first;
    while (isDigit(units[at] as number)) at++;
    if (at === first || (at > first + 1 && units[first] === ZERO) || at - start > this.longestNumber) throw BAIL_OUT;
    return at;
  }

  /** A field's name, bare or in quotes. */
  name(start: number): number {
    const isQuoted = this.units[start] === QUOTE;
    const end = isQuoted ? this.string(start) : this.#identifier(start);
    if (end - start - (isQuoted ? 2 : 0) > this.longestName) throw BAIL_OUT;
    return end;
  }

  /** Whether the name at `at` may start with `$`, as those do that say which class an object is. */
  mayBeOwnName(at: number): boolean {
    const { units } = this;
    const first = units[at] === QUOTE ? at + 1 : at;
    return units[first] === DOLLAR || (units[first] === BACKSLASH && units[first + 1] === 117);
  }

  /** The text of the name or the string that was just passed over. */
  textBetween(start: number, end: number): string {
    if (this.units[start] !== QUOTE) return this.text.slice(start, end);
    return this.hasEscapes ? JSON.parse(this.text.slice(start, end)) : this.text.slice(start + 1, end - 1);
  }

  isCloser(at: number): boolean {
    return this.units[at] === this.closeObject || this.units[at] === this.closeCollection;
  }

  colon(at: number): number {
    return this.mark(this.blank(at), COLON);
  }

  /** Where the object that starts at `at` has its bracket, after any bare class name; -1 if it is no such object. */
  bracketAt(at: number): number {
    let end = at;
    if (this.#hasBareNames && startsName(this.units[at] as number)) {
      end = this.#identifier(at);
      while (this.units[end] === DOT) end = this.#identifier(end + 1);
    }
    return this.units[end] === this.openObject && end - at <= this.longestName ? end : -1;
  }

  /** A value of any kind, which stands inside `depth` containers. */
  value(at: number, depth: number): number {
    const unit = this.units[at] as number;
    if (unit === QUOTE) return this.string(at);
    if (unit === MINUS || isDigit(unit)) return this.decimal(at);
    if (unit === this.openCollection) return this.#container(at, depth, false);
    const bracket = this.bracketAt(at);
    if (bracket >= 0) return this.#container(bracket, depth, true);
    return this.word(at, unit === 116 ? TRUE : unit === 102 ? FALSE : NULL);
  }

  #container(start: number, depth: number, isObject: boolean): number {
    if (depth >= this.deepest) throw BAIL_OUT;
    const { units } = this;
    const closer = isObject ? this.closeObject : this.closeCollection;
    let at = this.blank(start + 1);
    if (units[at] === closer) return at + 1;
    for (let isFirst = isObject; ; isFirst = false) {
      const mayBeType = isFirst && this.mayBeOwnName(at);
      if (isObject) at = this.blank(this.colon(this.name(at)));
      const end = this.value(at, depth + 1);
      // A first field may be `$type`, whose string counts as a name.
      if (mayBeType && units[at] === QUOTE && end - at > this.longestName) throw BAIL_OUT;
      at = this.blank(end);
      if (units[at] !== COMMA) return this.mark(at, closer);
      at = this.blank(at + 1);
    }
  }

  #escape(at: number): number {
    this.hasEscapes = true;
    ESCAPE.lastIndex = at;
    if (!ESCAPE.test(this.text)) throw BAIL_OUT;
    return ESCAPE.lastIndex;
  }

  /** The rest of a number, from the end of its fraction. */
  #longDecimal(start: number, fractionEnd: number): number {
    const { units } = this;
    let at = fractionEnd;
    if (((units[at] as number) | 32) === 101) {
      at += units[at + 1] === MINUS || units[at + 1] === 43 ? 2 : 1;
      if (!isDigit(units[at] as number)) throw BAIL_OUT;
      while (isDigit(units[at] as number)) at++;
    }
    if (at - start > this.longestNumber) throw BAIL_OUT;
    this.latestNumber = Number(this.text.slice(start, at));
    return at;
  }

  #identifier(start: number): number {
    const { units } = this;
    if (!this.#hasBareNames || !startsName(units[start] as number)) throw BAIL_OUT;
    let at = start + 1;
    while (startsName(units[at] as number) || isDigit(units[at] as number)) at++;
    return at;
  }
}
