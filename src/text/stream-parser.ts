import { END, Scanner } from "./scanner.js";

const isLetter = (char: string): boolean => /[\p{L}\p{M}]/u.test(char);
const isNumeric = (char: string): boolean => /\p{Nd}/u.test(char);
const isAlphanumeric = (char: string): boolean => isLetter(char) || isNumeric(char);
const isDigit = (char: string): boolean => char >= "0" && char <= "9";
const isNewLine = (char: string): boolean => char === "\n" || char === "\r";

type CharTest = (char: string) => boolean;

/**
 * A toolkit for predictive parsers, over a string, bytes or an iterator of chunks. It keeps only
 * a window of the input. A character is a code point, held in a string.
 *
 * `test…` never consumes. `read…` returns what it consumed; if it fails it consumes nothing and
 * returns `undefined`. `readAll…` cannot fail: it may return `""`, and stops at the end of input.
 */
export class StreamParser extends Scanner {
  /** Whether an identifier may start with `char`: a letter, `_` or `$`. */
  isValidIdentifierBeginChar(char: string): boolean {
    return /[\p{L}_$]/u.test(char);
  }

  /** Whether an identifier may go on with `char`: a letter, a digit, `_` or `$`. */
  isValidIdentifierChar(char: string): boolean {
    return isAlphanumeric(char) || char === "_" || char === "$";
  }

  /** Whether `char` is space within a line: a blank or a tab. */
  isSpace(char: string): boolean {
    return char === " " || char === "\t";
  }

  /** Whether the next character is `char`. */
  testChar(char: string): boolean {
    return this.#test((next) => next === char);
  }

  /** Whether a letter is next. A combining mark counts as one. */
  testAlphabet(): boolean {
    return this.#test(isLetter);
  }

  /** Whether a letter or a digit of any script is next. */
  testAlphanumeric(): boolean {
    return this.#test(isAlphanumeric);
  }

  /** Whether `isSpace` holds for the next character. */
  testSpace(): boolean {
    return this.#test((char) => this.isSpace(char));
  }

  /** Whether LF or CR is next. */
  testNewLine(): boolean {
    return this.#test(isNewLine);
  }

  /** Whether the input has ended. */
  testEndOfStream(): boolean {
    return this.peek() === END;
  }

  /** Whether `sequence` is next. */
  testSequence(sequence: string): boolean {
    return this.#startsWith(sequence, 0);
  }

  /** Reads `char`. */
  readChar(char: string): string | undefined {
    return this.#read((next) => next === char);
  }

  /** Reads one letter. */
  readAlphabet(): string | undefined {
    return this.#read(isLetter);
  }

  /** Reads one decimal digit of any script. */
  readNumeric(): string | undefined {
    return this.#read(isNumeric);
  }

  /** Reads one of 0 to 9. */
  readDigit(): string | undefined {
    return this.#read(isDigit);
  }

  /** Reads one letter or digit. */
  readAlphanumeric(): string | undefined {
    return this.#read(isAlphanumeric);
  }

  /** Reads one character that may start an identifier. */
  readIdentifierBeginChar(): string | undefined {
    return this.#read((char) => this.isValidIdentifierBeginChar(char));
  }

  /** Reads one character that may continue an identifier. */
  readIdentifierChar(): string | undefined {
    return this.#read((char) => this.isValidIdentifierChar(char));
  }

  /** Reads one space. */
  readSpace(): string | undefined {
    return this.#read((char) => this.isSpace(char));
  }

  /** Reads one line break: LF, CRLF or CR. */
  readNewLine(): string | undefined {
    return this.readSequence("\r\n") ?? this.#read(isNewLine);
  }

  /** Reads one character, whatever it is. */
  readAny(): string | undefined {
    return this.#read(() => true);
  }

  /** Reads `sequence`. */
  readSequence(sequence: string): string | undefined {
    return this.testSequence(sequence) ? this.take(sequence.length) : undefined;
  }

  /** Reads a run of letters. */
  readAllAlphabet(): string {
    return this.#readAll(isLetter);
  }

  /** Reads a run of letters and digits. */
  readAllAlphanumeric(): string {
    return this.#readAll(isAlphanumeric);
  }

  /** Reads a run of digits of any script. */
  readAllNumeric(): string {
    return this.#readAll(isNumeric);
  }

  /** Reads an identifier. */
  readIdentifier(): string | undefined {
    const first = this.#charAt(0);
    if (first === "" || !this.isValidIdentifierBeginChar(first)) return undefined;
    return this.take(this.#runEnd(first.length, (char) => this.isValidIdentifierChar(char)));
  }

  /** Reads a decimal number as it is spelt: a sign, digits, then perhaps a fraction and an exponent. */
  readNumberText(): string | undefined {
    let end = this.#integerEnd(0);
    if (end === 0) return undefined;
    if (this.#charAt(end) === "." && isDigit(this.#charAt(end + 1))) end = this.#runEnd(end + 1, isDigit);
    if (/e/i.test(this.#charAt(end))) end = this.#integerEnd(end + 1) || end;
    return this.take(end);
  }

  /** Reads what `readNumberText` does, as the nearest number. */
  readNumber(): number | undefined {
    const text = this.readNumberText();
    return text === undefined ? undefined : Number(text);
  }

  /** Reads a sign and digits, exactly. */
  readInteger(): bigint | undefined {
    const end = this.#integerEnd(0);
    return end === 0 ? undefined : BigInt(this.take(end));
  }

  /** Reads up to the next space. */
  readAllBeforeSpace(): string {
    return this.#readAll((char) => !this.isSpace(char));
  }

  /** Reads the rest of the line, without its line break. */
  readAllBeforeNewLine(): string {
    return this.#readAll((char) => !isNewLine(char));
  }

  /** Reads up to the next space or line break. */
  readAllBeforeSpaceOrNewLine(): string {
    return this.#readAll((char) => !this.isSpace(char) && !isNewLine(char));
  }

  /** Reads up to the next `char`. */
  readAllBeforeChar(char: string): string {
    return this.#readAll((next) => next !== char);
  }

  /** Reads up to the next `char` that does not follow `escapeChar`. Escapes are returned as they stand. */
  readAllBeforeCharSkipEscaped(char: string, escapeChar = "\\"): string {
    let escaped = false;
    return this.#readAll((next) => {
      if (!escaped && next === char) return false;
      escaped = !escaped && next === escapeChar;
      return true;
    });
  }

  /** Reads up to the next `sequence`. */
  readAllBeforeSequence(sequence: string): string {
    let length = 0;
    while (this.peek(length) !== END && !this.#startsWith(sequence, length)) length++;
    return this.take(length);
  }

  /** Passes over spaces, and returns how many. */
  skipSpaces(): number {
    let count = 0;
    while (this.readSpace() !== undefined) count++;
    return count;
  }

  /** Passes over spaces and line breaks, and returns how many characters. */
  skipSpacesAndNewLines(): number {
    let count = 0;
    while (this.#read((char) => this.isSpace(char) || isNewLine(char)) !== undefined) count++;
    return count;
  }

  #charAt(ahead: number): string {
    const unit = this.peek(ahead);
    if (unit === END) return "";
    // A window never ends inside a surrogate pair.
    return String.fromCodePoint(this.text.codePointAt(this.pos + ahead) ?? unit);
  }

  #test(test: CharTest): boolean {
    const char = this.#charAt(0);
    return char !== "" && test(char);
  }

  #read(test: CharTest): string | undefined {
    const char = this.#charAt(0);
    return char !== "" && test(char) ? this.take(char.length) : undefined;
  }

  #readAll(test: CharTest): string {
    return this.take(this.#runEnd(0, test));
  }

  #runEnd(from: number, test: CharTest): number {
    let end = from;
    for (let char = this.#charAt(end); char !== "" && test(char); char = this.#charAt(end)) end += char.length;
    return end;
  }

  /** The end of a sign and digits that start at `from`, or 0 if there are no digits. */
  #integerEnd(from: number): number {
    const start = /[+-]/.test(this.#charAt(from)) ? from + 1 : from;
    const end = this.#runEnd(start, isDigit);
    return end > start ? end : 0;
  }

  #startsWith(sequence: string, ahead: number): boolean {
    for (let at = 0; at < sequence.length; at++) {
      if (this.peek(ahead + at) !== sequence.charCodeAt(at)) return false;
    }
    return true;
  }
}
