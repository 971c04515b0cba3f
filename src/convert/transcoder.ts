import type { Limits } from "../text/limits.js";
import { codeAt, escapeString } from "../text/strings.js";
import { bytesOf, copyInto } from "../text/units.js";
import { TYPE_FIELD } from "../tokens/kind.js";
import type { Punctuation } from "../tokens/punctuation.js";

const QUOTE = 34;
const DOLLAR = 36;
const COMMA = 44;
const MINUS = 45;
const DOT = 46;
const ZERO = 48;
const COLON = 58;
const BACKSLASH = 92;

/** In place of an index: the text is not of the usual kind. */
const UNUSUAL = -1;
/** How many units are loaded at once, and how many are written before they are made a string. */
const BLOCK = 16_384;
/** The next block is loaded when fewer units than this are left. It also bounds a name, and a string that is respelt. */
const MARGIN = 1024;

/** A block of the input. A zero follows it, which ends every loop. */
const input = /* @__PURE__ */ new Uint16Array(BLOCK + 8);
/** It has room for one more member when it is full, even with a name that is all escapes. */
const output = /* @__PURE__ */ new Uint16Array(2 * BLOCK + 10 * MARGIN);
let bytes: Record<"read" | "written", ReturnType<typeof bytesOf>> | undefined;
/** Counts the blocks that were loaded, so that a transcoder can tell whether `input` still holds its own. */
let loads = 0;

const isDigit = (unit: number): boolean => unit >= ZERO && unit <= 57;
const isLetter = (unit: number): boolean => ((unit | 32) >= 97 && (unit | 32) <= 122) || unit === 95 || unit === DOLLAR;

/** Class names that need no quotes, and that no reader takes for anything else. */
const USUAL_CLASS = /^(?!(?:true|false|null|inf|nan|js\.Number)$)[a-z_$][\w$]*(?:\.[a-z_$][\w$]*)*$/i;
const TYPE_KEY = '"$type":';

/**
 * Respells an object or a collection from one punctuation to another, with no token for each value. It takes only
 * what is complete, valid, within the limits and of the usual kind. A reader and a writer do the rest, and find the errors.
 */
export class Transcoder {
  /** Where the last `transcode` stopped: at the closing bracket, or at what it did not take. */
  stoppedAt = 0;
  readonly #from: Punctuation;
  readonly #to: Punctuation;
  readonly #longestString: number;
  /** The longest token of any kind that needs no closer look. */
  readonly #longest: number;
  /** The brackets of an object and then of a collection, as they are read and as they are written. */
  readonly #read: readonly number[];
  readonly #written: readonly number[];
  /** For each container around the current one, whether it is an object. */
  readonly #outer: boolean[] = [];
  #text = "";
  /** Where the block starts in the text, its number among `loads`, and the index in it after which to load the next. */
  #base = 0;
  #load = -1;
  #reloadAt = 0;
  /** What is written is `#done`, and then `#length` units of `output`. */
  #done = "";
  #length = 0;

  constructor(from: Punctuation, to: Punctuation, limits: Limits) {
    const brackets = ({ object, collection }: Punctuation) =>
      Array.from(object + collection, (char) => char.charCodeAt(0));
    this.#from = from;
    this.#to = to;
    this.#longestString = limits.stringLength;
    this.#longest = Math.floor(Math.min(MARGIN, limits.nameLength, limits.numberLength, limits.stringLength));
    this.#read = brackets(from);
    this.#written = brackets(to);
  }

  /** Takes the text that later calls of `transcode` go forward through. */
  open(text: string): void {
    this.#text = text;
    this.#load = -1;
  }

  /** The container that starts at `start`, on one line. It may be `levels` deep. */
  transcode(start: number, levels: number): string | undefined {
    if (this.#load !== loads) this.#loadFrom(start);
    this.#length = 0;
    const result = this.#copyContainer(this.#makeRoom(start - this.#base), levels) ? this.#flush() : undefined;
    this.#done = "";
    return result;
  }

  #copyContainer(start: number, levels: number): boolean {
    const read = this.#read;
    const written = this.#written;
    const outer = this.#outer;
    let at = start;
    let depth = 0;
    let isObject = false;
    for (;;) {
      const value = isObject ? this.#copyName(at) : at;
      if (value === UNUSUAL) break;
      let unit = input[value] as number;
      let end = UNUSUAL;
      /** Whether the container has something before what comes next, in the input and in the output. */
      let readsComma = true;
      let writesComma = true;
      if (unit === QUOTE) end = this.#copyString(value);
      else if (isDigit(unit) || unit === MINUS) end = this.#copyNumber(value);
      else if (isLetter(unit)) end = this.#copyKeyword(value);
      if (end === UNUSUAL) {
        if (depth + 1 > levels) break;
        outer[depth++] = isObject;
        isObject = unit !== read[2];
        if (isObject) end = this.#copyObjectStart(value);
        else {
          output[this.#length++] = written[2] as number;
          end = value + 1;
        }
        if (end === UNUSUAL) break;
        readsComma = input[end - 1] === QUOTE;
        writesComma = output[this.#length - 1] === QUOTE;
      }
      for (;;) {
        at = skipSpace(this.#makeRoom(end));
        unit = input[at] as number;
        if (unit !== read[isObject ? 1 : 3]) break;
        output[this.#length++] = written[isObject ? 1 : 3] as number;
        if (--depth === 0) {
          this.stoppedAt = this.#base + at;
          return true;
        }
        isObject = outer[depth] as boolean;
        readsComma = true;
        writesComma = true;
        end = at + 1;
      }
      if (readsComma) {
        if (unit !== COMMA) break;
        at = skipSpace(at + 1);
      }
      if (writesComma) output[this.#length++] = COMMA;
    }
    this.stoppedAt = this.#base + at;
    return false;
  }

  // Each of these copies what starts at `start` in the block, and gives the index after it, or UNUSUAL.

  /** A class name stands before the bracket where names may be bare, and otherwise in a first field. */
  #copyObjectStart(start: number): number {
    const opener = this.#read[0];
    if (input[start] !== opener) {
      const end = skipClassName(start);
      return this.#from.hasBareNames && input[end] === opener ? this.#copyClassName(start, end) : UNUSUAL;
    }
    const key = skipSpace(start + 1);
    if (input[key + 1] === DOLLAR && !this.#from.hasBareNames && this.#hasAt(key, TYPE_KEY)) {
      const value = skipSpace(key + TYPE_KEY.length);
      if (input[value] !== QUOTE) return UNUSUAL;
      const end = skipClassName(value + 1);
      return input[end] === QUOTE ? this.#copyClassName(value + 1, end) : UNUSUAL;
    }
    output[this.#length++] = this.#written[0] as number;
    return key;
  }

  /** With the bracket that opens its object. */
  #copyClassName(start: number, end: number): number {
    if (Math.max(end - start, TYPE_FIELD.length) > this.#longest) return UNUSUAL;
    const name = this.#text.slice(this.#base + start, this.#base + end);
    if (!USUAL_CLASS.test(name)) return UNUSUAL;
    if (this.#to.hasBareNames) this.#add(name);
    output[this.#length++] = this.#written[0] as number;
    if (!this.#to.hasBareNames) {
      this.#add(TYPE_KEY);
      this.#addString(name);
    }
    return end + 1;
  }

  /** With its colon, and the space after that. */
  #copyName(start: number): number {
    const isQuoted = input[start] === QUOTE;
    const needsQuotes = !this.#to.hasBareNames;
    const first = isQuoted ? start + 1 : start;
    let length = this.#length;
    let at = first;
    let unit = input[at] as number;
    if (unit === DOLLAR && this.#hasAt(first, TYPE_FIELD)) return UNUSUAL;
    if (needsQuotes) output[length++] = QUOTE;
    if (!isDigit(unit)) for (; isLetter(unit) || isDigit(unit); unit = input[++at] as number) output[length++] = unit;
    if (needsQuotes) output[length++] = QUOTE;
    if (at > first && (isQuoted ? unit === QUOTE : this.#from.hasBareNames)) this.#length = length;
    else {
      if (!isQuoted) return UNUSUAL;
      for (; unit !== QUOTE; unit = input[++at] as number) if (unit < 32 || unit === BACKSLASH) return UNUSUAL;
      if (at - first <= this.#longest)
        this.#add(this.#to.spellFieldName(this.#text.slice(this.#base + first, this.#base + at)));
    }
    if (at - first > this.#longest) return UNUSUAL;
    at = skipSpace(isQuoted ? at + 1 : at);
    output[this.#length++] = COLON;
    return input[at] === COLON ? skipSpace(at + 1) : UNUSUAL;
  }

  #copyString(start: number): number {
    let length = this.#length;
    output[length++] = QUOTE;
    for (let at = start + 1; ; at++) {
      const unit = input[at] as number;
      output[length++] = unit;
      if (unit > QUOTE && unit < 0xd800 && unit !== BACKSLASH) continue;
      if (unit === QUOTE) {
        if (at - start > this.#longestString) break;
        this.#length = length;
        return at + 1;
      }
      if (unit === BACKSLASH || (unit & 0xfc00) === 0xd800) {
        const next = input[++at] as number;
        const isKept =
          unit === BACKSLASH
            ? next === QUOTE || next === BACKSLASH || next === 110 || next === 114 || next === 116
            : (next & 0xfc00) === 0xdc00;
        if (!isKept) break;
        output[length++] = next;
      } else if (unit < 32 || (unit & 0xfc00) === 0xdc00) break;
    }
    return this.#respellString(this.#base + start);
  }

  /** For a string that runs past the block, or is not escaped as a writer would. `start` is its index in the text. */
  #respellString(start: number): number {
    const text = this.#text;
    let end = text.indexOf('"', start + 1);
    while (end >= 0 && isEscaped(text, end)) end = text.indexOf('"', end + 1);
    if (end < 0) return UNUSUAL;
    let value: string;
    try {
      value = JSON.parse(text.slice(start, end + 1));
    } catch {
      return UNUSUAL;
    }
    if (value.length > this.#longestString) return UNUSUAL;
    this.#addString(escapeString(value));
    return end + 1 - this.#base;
  }

  #copyNumber(start: number): number {
    const shift = this.#length - start;
    let at = start;
    if (input[at] === MINUS) output[shift + at++] = MINUS;
    const first = at;
    at = copyDigits(at, shift);
    if (at === UNUSUAL || (at > first + 1 && input[first] === ZERO)) return UNUSUAL;
    if (input[at] === DOT) {
      output[shift + at] = DOT;
      at = copyDigits(at + 1, shift);
      if (at === UNUSUAL) return UNUSUAL;
    }
    const letter = input[at] as number;
    if ((letter | 32) === 101) {
      output[shift + at++] = letter;
      const sign = input[at] as number;
      if (sign === MINUS || sign === 43) output[shift + at++] = sign;
      at = copyDigits(at, shift);
    }
    if (at === UNUSUAL || at - start > this.#longest) return UNUSUAL;
    this.#length = shift + at;
    return at;
  }

  #copyKeyword(start: number): number {
    const first = input[start];
    const word = first === 116 ? "true" : first === 102 ? "false" : "null";
    const length = this.#length;
    for (let at = 0; at < word.length; at++) {
      const unit = input[start + at] as number;
      if (unit !== word.charCodeAt(at)) return UNUSUAL;
      output[length + at] = unit;
    }
    this.#length += word.length;
    return start + word.length;
  }

  #hasAt(at: number, expected: string): boolean {
    return this.#text.startsWith(expected, this.#base + at);
  }

  #add(text: string): void {
    const length = this.#length;
    const count = text.length;
    for (let at = 0; at < count; at++) output[length + at] = codeAt(text, at);
    this.#length += count;
  }

  #addString(escaped: string): void {
    output[this.#length++] = QUOTE;
    if (escaped.length <= MARGIN) this.#add(escaped);
    else this.#done = this.#flush() + escaped;
    output[this.#length++] = QUOTE;
  }

  /** Prepares both buffers for the next member. Gives the index that `at` then has. */
  #makeRoom(at: number): number {
    if (this.#length > BLOCK) this.#flush();
    if (at <= this.#reloadAt) return at;
    this.#loadFrom(this.#base + at);
    return 0;
  }

  #loadFrom(start: number): void {
    const block = this.#text.slice(start, start + BLOCK);
    bytes ??= { read: bytesOf(input), written: bytesOf(output) };
    copyInto(input, bytes.read, block);
    input[block.length] = 0;
    this.#base = start;
    this.#load = ++loads;
    this.#reloadAt = block.length < BLOCK ? BLOCK : BLOCK - MARGIN;
  }

  /** Gives all that is written. */
  #flush(): string {
    this.#done += bytes?.written.toString("utf16le", 0, 2 * this.#length);
    this.#length = 0;
    return this.#done;
  }
}

function skipSpace(start: number): number {
  for (let at = start; ; at++) {
    const unit = input[at] as number;
    if (unit !== 32 && (unit > 32 || (unit !== 10 && unit !== 13 && unit !== 9))) return at;
  }
}

function skipClassName(start: number): number {
  for (let at = start; ; at++) {
    const unit = input[at] as number;
    if (!isLetter(unit) && !isDigit(unit) && unit !== DOT) return at;
  }
}

/** Copies one digit or more, each to its index plus `shift`. */
function copyDigits(start: number, shift: number): number {
  for (let at = start; ; at++) {
    const unit = input[at] as number;
    if (!isDigit(unit)) return at > start ? at : UNUSUAL;
    output[shift + at] = unit;
  }
}

function isEscaped(text: string, index: number): boolean {
  let at = index;
  while (text.charCodeAt(at - 1) === BACKSLASH) at--;
  return (index - at) % 2 === 1;
}
