import type { Limits } from "../../text/limits.js";
import { joinReasons } from "../../text/reason.js";
import { watchForQuote } from "../../text/retry-gate.js";
import { END } from "../../text/scanner.js";
import { plainNumberEnd } from "../../text/shortcuts/index.js";
import type { NameCache } from "../../text/shortcuts/name-cache.js";
import { TextBuilder } from "../../text/text-builder.js";
import { Kind, TYPE_FIELD } from "../kind.js";
import { CodecReader } from "./codec-reader.js";

const QUOTE = 34;
const DOLLAR = 36;
const PLUS = 43;
const MINUS = 45;
const DOT = 46;
const SLASH = 47;
const ZERO = 48;
const BACKSLASH = 92;

/** A reader with quick scanners for JSON's strings and numbers and for C's comments. */
export abstract class LiteralReader extends CodecReader {
  /** Comments count as space. */
  protected allowsComments = false;
  /** A string may hold a raw line break or tab. */
  protected allowsRawBreaks = false;
  /** A backslash is an ordinary character. */
  protected hasNoEscapes = false;
  /** A number may have a leading `+` and a trailing `.`. */
  protected allowsLooseNumbers = false;
  /** What to suggest for an unknown escape. */
  protected escapeAdvice = "Write a backslash as \\\\.";
  /** @internal The same for the programmer, in its place. */
  protected escapeHint: string | undefined = undefined;

  /** @internal See `Seekable`. */
  seek(index: number): void {
    this.pos = index;
  }

  /** Passes over space, and returns the unit after it, or -1. */
  protected skipBlank(): number {
    const { text, pos } = this;
    if (pos < text.length) {
      const unit = text.charCodeAt(pos);
      if (unit > SLASH || unit === QUOTE || unit === 44) return unit;
    }
    return this.#skipBlankRun();
  }

  /** Reads the string whose opening quote is at `pos`. */
  protected scanString(limit: "stringLength" | "nameLength" = "stringLength"): string {
    const { text } = this;
    const start = this.pos + 1;
    for (let at = start; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit === QUOTE) {
        if (at - start > (limit === "nameLength" ? this.limits.nameLength : this.limits.stringLength)) break;
        this.pos = at + 1;
        return text.slice(start, at);
      }
      if (unit === BACKSLASH || unit < 32) return this.#scanEscapedString(at, limit);
    }
    return this.#scanEscapedString(start, limit);
  }

  /** Reads the quoted name at `pos`, in place if `names` has seen it. */
  protected scanQuotedName(names: NameCache): string {
    const { text } = this;
    const start = this.pos + 1;
    const guess = names.guess(text, start);
    if (guess !== "" && text.charCodeAt(start + guess.length) === QUOTE && guess.length <= this.limits.nameLength) {
      this.pos = start + guess.length + 1;
      return guess;
    }
    const name = this.scanString("nameLength");
    return name.length === this.pos - start - 1 ? names.learn(name) : name;
  }

  /**
   * Call just inside an object that has no class. Reads a first field `$type` that holds a string,
   * and returns that string; otherwise consumes nothing.
   */
  protected scanTypeField(allowsBareName: boolean): string | undefined {
    if (this.cursor.isApi) return undefined;
    const start = this.pos;
    const first = this.skipBlank();
    let isTypeField = false;
    if (first === QUOTE) {
      const second = this.unitAt(this.pos + 1);
      isTypeField = (second === DOLLAR || second === BACKSLASH) && this.scanString("nameLength") === TYPE_FIELD;
    } else if (first === DOLLAR && allowsBareName) {
      isTypeField = [...TYPE_FIELD].every((char) => this.peek() === char.charCodeAt(0) && ++this.pos);
    }
    if (isTypeField && this.skipBlank() === 58) {
      this.pos++;
      if (this.skipBlank() === QUOTE) return this.scanString("nameLength");
    }
    this.pos = start;
    return undefined;
  }

  /** Reads the escape whose backslash is at `pos`. */
  protected scanEscape(): string {
    const unit = this.unitAt(this.pos + 1);
    const simple = '"\\/bfnrt'.indexOf(String.fromCharCode(unit));
    if (simple >= 0) {
      this.pos += 2;
      return '"\\/\b\f\n\r\t'.charAt(simple);
    }
    let length = unit === 117 ? 2 : 1;
    while (length > 1 && length < 6 && /[\da-f]/i.test(String.fromCharCode(this.peek(length)))) length++;
    if (length === 6) return String.fromCharCode(Number.parseInt(this.take(6).slice(2), 16));
    if (this.peek(length) === END) {
      this.pos += length;
      throw this.unexpected("the rest of an escape");
    }
    const found = this.cursor.hidesInput()
      ? ""
      : ` \\${this.show(this.text.slice(this.pos + 1, this.pos + length + 1)).slice(1, -1)}`;
    throw this.error(
      joinReasons(`Found the unknown escape${found}.`, this.escapeHint ? ["", this.escapeHint] : this.escapeAdvice),
    );
  }

  /** Reads the number at `pos`, and emits it. */
  protected scanNumber(): void {
    const { text, cursor } = this;
    const start = this.pos;
    const at = plainNumberEnd(text, start, cursor);
    if (at < 0 || at - start > this.limits.numberLength) {
      this.#scanAnyNumber();
      return;
    }
    cursor.text = text;
    cursor.from = start;
    cursor.to = at;
    this.pos = at;
    cursor.end = this.offset;
    cursor.accept(Kind.Number);
  }

  /** The whole grammar of numbers, with its errors. */
  #scanAnyNumber(): void {
    const start = this.pos;
    const loose = this.allowsLooseNumbers;
    const skipDigits = (required: boolean): void => {
      const from = this.pos;
      for (let unit = this.peek(); unit >= ZERO && unit <= 57; unit = this.peek()) {
        if (++this.pos - start > this.limits.numberLength) throw this.overLimit("numberLength");
      }
      if (required && this.pos === from) throw this.unexpected("a digit");
    };
    if (this.peek() === MINUS || (loose && this.peek() === PLUS)) this.pos++;
    if (this.peek() === ZERO) this.pos++;
    else skipDigits(true);
    if (this.peek() === DOT) {
      this.pos++;
      skipDigits(!loose);
    }
    if ((this.peek() | 32) === 101) {
      this.pos++;
      if (this.peek() === MINUS || this.peek() === PLUS) this.pos++;
      skipDigits(true);
    }
    // Inside a container, the input may have been cut in the middle of the digits.
    const next = this.peek();
    if (next === END ? this.container !== "root" : /[\w.+-]/.test(String.fromCharCode(next))) {
      throw this.unexpected("the end of the number", "Text, and digits with leading zeros, go in quotes.");
    }
    const spelling = this.text.slice(start, this.pos);
    this.emitNumber(loose ? spelling.replace(/^\+/, "").replace(/\.(?!\d)/, ".0") : spelling);
  }

  /** The whole grammar of strings, with its errors. All before `plainEnd` is known to be plain. */
  #scanEscapedString(plainEnd: number, limit: keyof Limits): string {
    const { text, offset } = this;
    const longest = this.limits[limit];
    const value = new TextBuilder();
    let from = this.pos + 1;
    for (let at = plainEnd; ; ) {
      const unit = at < text.length ? text.charCodeAt(at) : END;
      const isPlain =
        unit >= 32
          ? unit !== QUOTE && (unit !== BACKSLASH || this.hasNoEscapes)
          : this.allowsRawBreaks && (unit === 10 || unit === 13 || unit === 9);
      if (isPlain) {
        at++;
        continue;
      }
      if (value.length + at - from > longest) throw this.overLimit(limit, offset);
      this.pos = at;
      if (unit === QUOTE) {
        this.pos++;
        return value.finish(text.slice(from, at));
      }
      if (unit !== BACKSLASH) {
        if (unit === END && this.feed && !this.hasNoEscapes) this.watcher = watchForQuote();
        if (unit === END) this.pastWindow(this.hasNoEscapes ? '"' : undefined);
        throw this.unexpected("the closing quote", "Write a line break or a control character as an escape.");
      }
      if (at + 6 >= text.length && this.feed) this.watcher = watchForQuote(text.slice(at));
      value.add(text.slice(from, at) + this.scanEscape());
      this.watcher = undefined;
      at = this.pos;
      from = at;
    }
  }

  #skipBlankRun(): number {
    const { text } = this;
    // Space before a token is given up as it is passed, so any amount of it takes no memory.
    const isLeading = this.pos === this.restart;
    for (;;) {
      let at = this.pos;
      let unit = END;
      for (; at < text.length; at++) {
        unit = text.charCodeAt(at);
        if (unit !== 32 && unit !== 10 && unit !== 13 && unit !== 9) break;
      }
      this.pos = at;
      if (isLeading) this.restart = at;
      if (at === text.length) return this.pastWindow();
      if (unit !== SLASH || !this.allowsComments) return unit;
      this.skipComment();
    }
  }

  /** Passes over the comment whose slash is at `pos`. */
  protected skipComment(): void {
    const { text } = this;
    this.pos++;
    if (this.peek() === SLASH) {
      let at = this.pos;
      while (at < text.length && text.charCodeAt(at) !== 10 && text.charCodeAt(at) !== 13) at++;
      if (at === text.length) this.pastWindow("\n");
      this.pos = at;
      return;
    }
    if (this.peek() !== 42) throw this.unexpected('"/" or "*" to start a comment');
    const end = text.indexOf("*/", this.pos + 1);
    if (end < 0) {
      this.pastWindow("*/");
      this.pos = text.length;
      throw this.unexpected('"*/" to end the comment');
    }
    this.pos = end + 2;
  }
}
