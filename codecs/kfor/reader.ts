import {
  type KforError,
  LiteralReader,
  NameCache,
  type ReaderOptions,
  type TextInput,
  withStreamParser,
} from "../../src/codec.js";
import { isAsciiIdentifierUnit } from "./names.js";

/** What KFOR adds to the options for reading. */
export interface KforReadOptions {
  /** Read backslashes as they stand, as KFoundation writes them. */
  readonly rawStrings?: boolean | undefined;
}

const QUOTE = 34;
const APOSTROPHE = 39;
const COMMA = 44;
const COLON = 58;
const OPEN_OBJECT = 91;
const CLOSE_OBJECT = 93;
const OPEN_COLLECTION = 123;
const CLOSE_COLLECTION = 125;

const LOOKS_LIKE_JSON = "This looks like JSON: read it as JSON.";
const fieldNames = /* @__PURE__ */ new NameCache();
const classNames = /* @__PURE__ */ new NameCache();

const Base: typeof LiteralReader = /* @__PURE__ */ withStreamParser(LiteralReader);

export class KforReader extends Base {
  #needsComma = false;

  constructor(input: TextInput, options: ReaderOptions & KforReadOptions) {
    super(input, options);
    this.allowsComments = true;
    this.allowsRawBreaks = true;
    this.allowsLooseNumbers = true;
    this.hasNoEscapes = options.rawStrings === true;
    this.escapeHint = "Write a backslash as \\\\; or, for KFoundation's output, use the option `rawStrings: true`.";
  }

  protected scan(): void {
    const { container } = this;
    let unit = this.skipBlank();
    if (container === "root") {
      if (this.scanEndOfStream()) return;
    } else {
      const closer = container === "object" ? CLOSE_OBJECT : CLOSE_COLLECTION;
      if (unit !== closer && this.#needsComma) {
        if (unit !== COMMA) throw this.#missingComma(unit, closer);
        this.pos++;
        unit = this.skipBlank();
      }
      if (unit === closer) {
        this.beginToken();
        this.pos++;
        this.#needsComma = true;
        this.emitEnd();
        return;
      }
    }
    this.beginToken();
    if (container === "object") {
      const name = unit === QUOTE ? this.scanString("nameLength") : this.#scanFieldName();
      unit = this.skipBlank();
      if (unit !== COLON) throw this.unexpected('":"', unit === COMMA || unit === CLOSE_OBJECT ? LOOKS_LIKE_JSON : "");
      this.pos++;
      unit = this.skipBlank();
      this.beginValue(name);
    }
    this.#needsComma = this.#scanValue(unit);
  }

  /** Returns whether a comma must come before the next value. */
  #scanValue(unit: number): boolean {
    if (unit === QUOTE) {
      const text = this.scanString();
      if (!this.#passesOpenObject()) {
        this.emitString(text);
        return true;
      }
      this.emitObject(text);
    } else if (unit >= 48 && unit <= 57) {
      this.scanNumber();
      return true;
    } else if (unit === OPEN_COLLECTION) {
      this.pos++;
      this.emitCollection();
    } else if (unit === OPEN_OBJECT) {
      const inside = ++this.pos;
      let className = this.scanTypeField(true);
      // A string that a bracket follows is a class name, so that `$type` holds an object and is data.
      if (className !== undefined && this.#passesOpenObject()) {
        this.pos = inside;
        className = undefined;
      }
      this.emitObject(className);
      return className !== undefined;
    } else if (unit === 45 || unit === 43) {
      this.#scanSigned(unit);
      return true;
    } else if (unit === APOSTROPHE) {
      this.emitString(this.#scanCharacter());
      return true;
    } else return this.#scanWord();
    return false;
  }

  #scanSigned(sign: number): void {
    if (this.peek(1) !== 105) {
      this.scanNumber();
      return;
    }
    this.pos++;
    const start = this.pos;
    this.#passIdentifier("a digit", start);
    const word = this.text.slice(start, this.pos);
    if (word !== "inf") throw this.#unknownWord(word, start);
    this.emitNumber(sign === 45 ? "-inf" : "inf");
  }

  /** A class name with its bracket, or a keyword. */
  #scanWord(): boolean {
    const { text } = this;
    const start = this.pos;
    let word = classNames.guess(text, start);
    const after = word === "" || word.length > this.limits.nameLength ? 0 : text.charCodeAt(start + word.length);
    if (after === OPEN_OBJECT) {
      this.pos += word.length + 1;
      this.emitObject(word);
      return false;
    }
    if (after === COMMA) this.pos += word.length;
    else {
      do this.#passIdentifier("a value", start);
      while ((this.readSequence(".") ?? this.readSequence("::")) !== undefined);
      word = classNames.learn(text.slice(start, this.pos));
    }
    if (this.#passesOpenObject()) {
      this.emitObject(word);
      return false;
    }
    if (word === "true" || word === "false") this.emitBoolean(word === "true");
    else if (word === "null") this.emitNull();
    else if (word === "inf" || word === "nan") this.emitNumber(word);
    else throw this.#unknownWord(word, start);
    return true;
  }

  #unknownWord(word: string, start: number): KforError {
    this.skipSpaces();
    if (this.testEndOfStream() || (this.testChar(":") && this.peek(1) < 0)) {
      this.pos = this.text.length;
      return this.unexpected('a value, or "[" after a class name');
    }
    this.pos = start;
    return this.error(
      `Expected a value, found ${this.show(word)}. A string goes in quotes, and a class name has its "[" on the same line.`,
    );
  }

  #scanFieldName(): string {
    const { text } = this;
    const start = this.pos;
    const guess = fieldNames.guess(text, start);
    if (guess !== "" && guess.length <= this.limits.nameLength && text.charCodeAt(start + guess.length) === COLON) {
      this.pos += guess.length;
      return guess;
    }
    this.#passIdentifier("a field name", start);
    return fieldNames.learn(text.slice(start, this.pos));
  }

  /** Passes over an identifier that is part of the name at `nameStart`. */
  #passIdentifier(expected: string, nameStart: number): void {
    const start = this.pos;
    if (this.readIdentifierBeginChar() === undefined) {
      const isJsonItem = expected === "a field name" && !this.#needsComma && /[\d[{-]/.test(this.text.charAt(start));
      const advice = this.testChar("<") ? "This looks like XML." : isJsonItem ? LOOKS_LIKE_JSON : "";
      throw this.unexpected(expected, advice);
    }
    // A keyword is no name. A name that short is checked when its token is emitted.
    const longest = Math.max(this.limits.nameLength, expected === "a field name" ? 0 : "false".length);
    for (;;) {
      if (this.pos - nameStart > longest) throw this.overLimit("nameLength", this.offset - this.pos + nameStart);
      const unit = this.unitAt(this.pos);
      if (unit < 128 && isAsciiIdentifierUnit(unit)) this.pos++;
      else if (unit < 128 || this.readIdentifierChar() === undefined) return;
    }
  }

  /** Consumes a `[` that comes next on this line. */
  #passesOpenObject(): boolean {
    let at = this.pos;
    let unit = this.unitAt(at);
    while (unit === 32 || unit === 9) unit = this.unitAt(++at);
    if (unit !== OPEN_OBJECT) return false;
    this.pos = at + 1;
    return true;
  }

  #scanCharacter(): string {
    this.pos++;
    const isEscape = !this.hasNoEscapes && this.testChar("\\");
    const char = isEscape ? (this.readSequence("\\'") ? "'" : this.scanEscape()) : this.readAny();
    if (char !== undefined && this.readChar("'") !== undefined) return char;
    throw this.unexpected(`"'" after one character`, "A string goes in double quotes.");
  }

  #missingComma(unit: number, closer: number): KforError {
    const isJsonKey = unit === COLON && closer === CLOSE_COLLECTION;
    return this.unexpected(`"," or "${String.fromCharCode(closer)}"`, isJsonKey ? LOOKS_LIKE_JSON : "");
  }
}
