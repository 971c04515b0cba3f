/**
 * A format of S-expressions: `(Order :id 7 :tags #("new") :paid #t :note nil)`.
 * An object with no class starts with its first key, and a name that is no symbol goes in quotes.
 */
import { defineFormat } from "kfor";
import { CodecReader, CodecWriter, escapeString, type Name } from "kfor/codec";

const SYMBOL = /^[\p{L}_$][\p{L}\d_$.-]*$/u;
const DELIMITER = /[ \t\r\n()";]/;

class SExpressionReader extends CodecReader {
  protected scan(): void {
    this.#skipBlank();
    // However much space there was, it need not be read again.
    this.commit();
    if (this.container === "root" && this.scanEndOfStream()) return;
    this.beginToken();
    if (this.container !== "root" && this.readChar(")")) {
      this.emitEnd();
      return;
    }
    if (this.container === "object") {
      if (!this.readChar(":")) throw this.unexpected('a key such as :name, or ")"');
      const name = this.#readName();
      this.#skipBlank();
      this.beginValue(name);
    }
    if (this.readSequence("#(")) this.emitCollection();
    else if (this.readChar("(")) this.emitObject(this.#readClassName());
    else if (this.testChar('"')) this.emitString(this.#readString("stringLength"));
    else this.#scanAtom();
  }

  #scanAtom(): void {
    const atom = this.#readWord("a value", "numberLength");
    if (atom === "nil") this.emitNull();
    else if (atom === "#t" || atom === "#f") this.emitBoolean(atom === "#t");
    else this.emitNumber(atom);
  }

  #readClassName(): string | undefined {
    this.#skipBlank();
    if (this.testChar(")")) return undefined;
    if (!this.testChar(":")) return this.#readName();
    // In every format, a first field `$type` that holds a string is the class name.
    this.mark();
    this.readChar(":");
    const isType = this.#readName() === "$type";
    this.#skipBlank();
    if (isType && this.testChar('"')) {
      this.unmark();
      return this.#readString("nameLength");
    }
    this.reset();
    return undefined;
  }

  #readName(): string {
    return this.testChar('"') ? this.#readString("nameLength") : this.#readWord("a name", "nameLength");
  }

  #readWord(expected: string, limit: "nameLength" | "numberLength"): string {
    const start = this.offset;
    let length = 0;
    while (this.peek(length) >= 0 && !DELIMITER.test(String.fromCharCode(this.peek(length)))) {
      if (++length > Math.max(this.limits[limit], "nil".length)) throw this.overLimit(limit, start);
    }
    const word = this.take(length);
    // Inside a list, a word that ends with the input may have been cut short.
    if (word === "" || (this.container !== "root" && this.testEndOfStream())) throw this.unexpected(expected);
    return word;
  }

  #readString(limit: "stringLength" | "nameLength"): string {
    const start = this.offset;
    let value = "";
    for (this.readChar('"'); !this.readChar('"'); ) {
      const char = this.readChar("\\") ? this.#readEscape() : this.readAny();
      if (char === undefined) throw this.unexpected("the closing quote");
      value += char;
      if (value.length > this.limits[limit]) throw this.overLimit(limit, start);
    }
    return value;
  }

  #readEscape(): string {
    for (const [index, letter] of [...'"\\bfnrt'].entries()) {
      if (this.readChar(letter)) return '"\\\b\f\n\r\t'.charAt(index);
    }
    if (!this.readChar("u")) throw this.unexpected("an escape");
    let digits = "";
    while (digits.length < 4 && /[\da-f]/i.test(String.fromCharCode(this.peek()))) digits += this.take(1);
    if (digits.length < 4) throw this.unexpected("a hexadecimal digit");
    return String.fromCharCode(Number.parseInt(digits, 16));
  }

  #skipBlank(): void {
    for (this.skipSpacesAndNewLines(); this.readChar(";"); this.skipSpacesAndNewLines()) this.readAllBeforeNewLine();
  }
}

const spellName = (text: string): string => (SYMBOL.test(text) ? text : `"${escapeString(text)}"`);

class SExpressionWriter extends CodecWriter {
  #depth = 0;
  #isAfterBracket = false;

  openObject(name: Name | undefined, className: Name | undefined): void {
    this.#write(name, `(${className?.encode(spellName) ?? ""}`);
    this.#depth++;
    this.#isAfterBracket = className === undefined;
  }

  openCollection(name: Name | undefined): void {
    this.#write(name, "#(");
    this.#depth++;
    this.#isAfterBracket = true;
  }

  closeObject(): void {
    this.out += ")";
    this.#depth--;
    this.#isAfterBracket = false;
  }

  closeCollection(): void {
    this.closeObject();
  }

  string(name: Name | undefined, value: string): void {
    this.#write(name, `"${escapeString(value)}"`);
  }

  number(name: Name | undefined, spelling: string): void {
    this.#write(name, spelling);
  }

  boolean(name: Name | undefined, value: boolean): void {
    this.#write(name, value ? "#t" : "#f");
  }

  null(name: Name | undefined): void {
    this.#write(name, "nil");
  }

  #write(name: Name | undefined, text: string): void {
    if (this.#depth > 0 && this.indent) this.out += `\n${this.indent.repeat(this.#depth)}`;
    else if (this.#depth > 0 && !this.#isAfterBracket) this.out += " ";
    this.out += name ? `:${name.encode(spellName)} ${text}` : text;
    this.#isAfterBracket = false;
  }
}

/** S-expressions, with all the methods of `kfor`, `json` and `xml`. */
export const sExpression = defineFormat({
  name: "S-expression",
  isMarkup: false,
  createReader: (input, options) => new SExpressionReader(input, options),
  createWriter: (options) => new SExpressionWriter(options),
});
