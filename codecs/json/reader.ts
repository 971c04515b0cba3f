import {
  type KforError,
  LiteralReader,
  NameCache,
  type ReaderOptions,
  type Reason,
  type TextInput,
} from "../../src/codec.js";

/** What JSON adds to the options for reading. */
export interface JsonReadOptions {
  /** Accept comments and trailing commas. */
  readonly lenient?: boolean | undefined;
}

const QUOTE = 34;
const COMMA = 44;
const COLON = 58;
const OPEN_ARRAY = 91;
const CLOSE_ARRAY = 93;
const OPEN_OBJECT = 123;
const CLOSE_OBJECT = 125;

const NON_FINITE: Readonly<Record<string, string>> = { NaN: "nan", Infinity: "inf", "-Infinity": "-inf" };
const names = /* @__PURE__ */ new NameCache();

export class JsonReader extends LiteralReader {
  /** @internal A class name is the field `$type`, which a schema sees as a key. */
  readonly hasTypeField = true;
  #needsComma = false;

  constructor(input: TextInput, options: ReaderOptions & JsonReadOptions) {
    super(input, options);
    this.allowsComments = options.lenient === true;
  }

  protected scan(): void {
    const { container } = this;
    let unit = this.skipBlank();
    if (container === "root") {
      if (unit !== 47 && this.scanEndOfStream()) return;
    } else {
      const closer = container === "object" ? CLOSE_OBJECT : CLOSE_ARRAY;
      if (unit !== closer && this.#needsComma) unit = this.#passComma(unit, closer);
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
      if (unit !== QUOTE) throw this.#syntaxError("a key in double quotes");
      const name = this.scanQuotedName(names);
      if (this.skipBlank() !== COLON) throw this.#syntaxError('":"');
      this.pos++;
      unit = this.skipBlank();
      this.beginValue(name);
    }
    this.#scanValue(unit);
  }

  #passComma(unit: number, closer: number): number {
    if (unit !== COMMA) throw this.#syntaxError(`"," or "${String.fromCharCode(closer)}"`);
    const comma = this.pos++;
    const next = this.skipBlank();
    if (next !== closer || this.allowsComments) return next;
    this.pos = comma;
    throw this.error(["Found a trailing comma, which JSON does not allow.", "The option `lenient: true` accepts it."]);
  }

  #scanValue(unit: number): void {
    if (unit === QUOTE) this.emitString(this.scanString());
    else if ((unit >= 48 && unit <= 57) || unit === 45) this.scanNumber();
    else if (unit === OPEN_OBJECT) {
      this.#scanObjectStart();
      return;
    } else if (unit === OPEN_ARRAY) {
      this.pos++;
      this.emitCollection();
    } else if (unit === 116 || unit === 102) {
      this.#passWord(unit === 116 ? "true" : "false");
      this.emitBoolean(unit === 116);
    } else {
      this.#passWord("null");
      this.emitNull();
    }
    this.#needsComma = unit !== OPEN_ARRAY;
  }

  #scanObjectStart(): void {
    this.pos++;
    const className = this.scanTypeField(false);
    const spelling = className === "js.Number" ? this.#scanNonFinite() : undefined;
    if (spelling === undefined) this.emitObject(className);
    else this.emitNumber(spelling);
    this.#needsComma = className !== undefined;
  }

  /** Reads the rest of `{"$type":"js.Number","value":"NaN"}`, if that is what this is. */
  #scanNonFinite(): string | undefined {
    const start = this.pos;
    const passes = (unit: number): boolean => this.skipBlank() === unit && ++this.pos > 0;
    const string = (): string => (this.skipBlank() === QUOTE ? this.scanString() : "");
    const value = passes(COMMA) && string() === "value" && passes(COLON) ? string() : "";
    if (Object.hasOwn(NON_FINITE, value) && passes(CLOSE_OBJECT)) return NON_FINITE[value];
    this.pos = start;
    return undefined;
  }

  #passWord(word: string): void {
    for (let at = 0; at < word.length; at++) {
      const unit = this.unitAt(this.pos + at);
      if (unit === word.charCodeAt(at)) continue;
      if (unit < 0) this.pos += at;
      throw this.#syntaxError("a value");
    }
    this.pos += word.length;
  }

  #syntaxError(expected: string): KforError {
    const rest = this.text.slice(this.pos, this.pos + 100);
    let advice: Reason = "";
    if (rest.startsWith("/")) advice = ["", "JSON has no comments; the option `lenient: true` accepts them."];
    else if (rest.startsWith("'")) advice = "JSON's strings are in double quotes.";
    else if (/^`{3}/.test(rest)) advice = "This looks like Markdown: take the fence off.";
    else if (/^(?:NaN|Infinity|undefined|None|True|False)\b/.test(rest)) {
      advice = "JSON's only words are true, false and null.";
    } else if (rest.startsWith("<")) advice = "This looks like XML or HTML.";
    else if (/^[\w.:]+\[/.test(rest) || (this.container === "collection" && /^\w+:/.test(rest))) {
      advice = "This looks like KFOR.";
    }
    return this.unexpected(expected, advice);
  }
}
