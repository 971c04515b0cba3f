import type { KforError, Reason } from "../../../src/codec.js";
import { FORBIDDEN_CHAR, isAsciiNameUnit, isSpace, NAME_CHAR, NAME_START_CHAR } from "../chars.js";
import { ElementReader } from "./element-reader.js";

export const TRY_LOOSE = "For damaged documents there is looseXml, from `kfor/loose-xml`.";

/** A carriage return, or what may be part of a forbidden character. It is quicker to look for than those. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what XML forbids
const UNUSUAL_UNIT = /[\0-\x08\x0b-\x1f\ud800-\uffff]/;

/** The small productions of XML 1.0 that the document and its DTD share. */
export abstract class SyntaxReader extends ElementReader {
  /** Off in an entity's text, where a carriage return came from a reference and is no line end. */
  protected normalizesLineEnds = true;

  /** Passes over white space, and returns the unit after it. */
  protected skipSpace(): number {
    let unit = this.unitAt(this.pos);
    while (isSpace(unit)) unit = this.unitAt(++this.pos);
    return unit;
  }

  protected expectSpace(): void {
    if (!isSpace(this.peek())) throw this.unexpected("a space");
    this.skipSpace();
  }

  protected expect(sequence: string, advice?: Reason): void {
    for (let at = 0; at < sequence.length; at++) {
      if (this.unitAt(this.pos) !== sequence.charCodeAt(at)) throw this.unexpected(`"${sequence}"`, advice);
      this.pos++;
    }
  }

  /** Reads a name; with `anyStart`, a name token, which may start with a digit. A costly `expected` is a function. */
  protected scanName(expected: string | (() => string), advice?: Reason, anyStart = false): string {
    const { pos: start, offset } = this;
    for (;;) {
      const unit = this.unitAt(this.pos);
      const isFirst = this.pos === start && !anyStart;
      if (unit < 128) {
        if (!isAsciiNameUnit(unit) || (isFirst && unit < 58)) break;
        this.pos++;
      } else {
        const char = String.fromCodePoint(this.text.codePointAt(this.pos) ?? unit);
        if (!(isFirst ? NAME_START_CHAR : NAME_CHAR).test(char)) break;
        this.pos += char.length;
      }
      if (this.pos - start > this.limits.nameLength) throw this.overLimit("nameLength", offset);
    }
    if (this.pos === start) throw this.unexpected(typeof expected === "string" ? expected : expected(), advice);
    return this.text.slice(start, this.pos);
  }

  /** Reads up to `terminator` and passes it. Line ends are normalized. */
  protected scanUntil(terminator: string, what: string): string {
    const { text, pos, offset } = this;
    const found = text.indexOf(terminator, pos);
    const raw = text.slice(pos, found < 0 ? text.length : found);
    const isUsual = !UNUSUAL_UNIT.test(raw);
    const forbidden = isUsual ? -1 : raw.search(FORBIDDEN_CHAR);
    const allowed = forbidden < 0 ? raw : raw.slice(0, forbidden);
    const body = this.normalizesLineEnds && !isUsual ? allowed.replace(/\r\n?/g, "\n") : allowed;
    // What may be the start of the terminator does not count towards the limit.
    const slack = found < 0 && forbidden < 0 ? terminator.length - 1 : 0;
    if (body.length - slack > this.limits.stringLength) throw this.overLimit("stringLength", offset);
    if (forbidden >= 0) {
      this.pos += forbidden;
      throw this.forbiddenChar();
    }
    if (found < 0) {
      this.pastWindow(terminator);
      this.pos = text.length;
      throw this.unexpected(`"${terminator}" to end ${what}`);
    }
    this.pos = found + terminator.length;
    return body;
  }

  /** Reads text in quotes of either kind, as it stands. */
  protected scanLiteral(): string {
    const quote = this.readChar('"') ?? this.readChar("'");
    if (quote === undefined) throw this.unexpected("a quote");
    return this.scanUntil(quote, "the literal");
  }

  /** Passes over a comment or a processing instruction, and says whether one was there. */
  protected skipCommentOrInstruction(): boolean {
    if (this.readSequence("<!--") !== undefined) {
      this.scanUntil("--", "the comment");
      this.expect(">", 'A comment cannot hold "--".');
      return true;
    }
    if (this.readSequence("<?") === undefined) return false;
    const { offset } = this;
    if (/^xml$/i.test(this.scanName("the name of a processing instruction"))) {
      if (this.testEndOfStream()) throw this.unexpected("a space");
      throw this.errorAt(offset, 'An XML declaration is spelt "<?xml" and comes before anything else.');
    }
    if (this.testChar("?")) this.expect("?>");
    else {
      this.expectSpace();
      this.scanUntil("?>", "the processing instruction");
    }
    return true;
  }

  /** A name for a message. In a damaged document it may be part of a secret. */
  protected mention(name: string): string {
    return this.show(name).slice(1, -1);
  }

  protected forbiddenChar(): KforError {
    return this.unexpected("a character that XML allows", ["", TRY_LOOSE]);
  }
}
