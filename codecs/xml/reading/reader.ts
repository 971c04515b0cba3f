import { type Reason, splitReason, TextBuilder } from "../../../src/codec.js";
import {
  AMPERSAND,
  APOSTROPHE,
  CLOSE_BRACKET,
  EQUALS,
  GREATER,
  isAsciiNameUnit,
  isSpace,
  isVoidTag,
  LESS,
  predefinedEntity,
  QUOTE,
  referencedChar,
  SLASH,
} from "../chars.js";
import { Dtd } from "./dtd.js";
import { isAt, Lookahead, spaceEnd, textEnd, units, valueEnd } from "./lookahead.js";
import { knownAttributeAt, knownNameAt, learnName, type XmlName } from "./names.js";
import { PrologReader } from "./prolog-reader.js";
import { TRY_LOOSE } from "./syntax-reader.js";

/** Up to this many attributes, a repeated name is found by looking at each. */
const FEW_ATTRIBUTES = 16;
const BARE_AMPERSAND: Reason = ["Write an ampersand as &amp;.", TRY_LOOSE];
const BARE_LESS: Reason = ['Write "<" as &lt;.', TRY_LOOSE];

/** Whether the lookahead has `name` at `start`, and then the end of a tag. */
function isTagName(start: number, { spelling }: XmlName): boolean {
  return isAt(start, spelling) && units[start + spelling.length] === GREATER;
}

function isEndTag(start: number, name: XmlName): boolean {
  return units[start] === LESS && units[start + 1] === SLASH && isTagName(start + 2, name);
}

/** The strict, streaming reader of XML 1.0, but for markup in entities. */
export class XmlReader extends PrologReader {
  /** How much text entities have given, and the offset up to which that is counted. */
  protected expanded = 0;
  #countedTo = 0;
  readonly #lookahead = new Lookahead();

  /** The index of the next character in `units`, which the short cuts read. */
  #index(): number {
    return this.#lookahead.indexOf(this.offset, this.text, this.pos);
  }

  protected readContent(parent: string): string {
    const { text, offset } = this;
    this.isTextExplicit = false;
    let value: TextBuilder | undefined;
    for (let from = this.pos, at = from; ; ) {
      let unit = -1;
      for (; at < text.length; at++) {
        unit = text.charCodeAt(at);
        if (unit > CLOSE_BRACKET ? unit >= 0xd800 : unit === LESS || unit === AMPERSAND || unit === CLOSE_BRACKET) {
          break;
        }
        if (unit < 32 && unit !== 10 && unit !== 9) break;
      }
      if ((value?.length ?? 0) + at - from > this.limits.stringLength) throw this.overLimit("stringLength", offset);
      const run = text.slice(from, at);
      this.pos = at;
      if (at === text.length) {
        this.pastWindow("<");
        throw this.unexpected(`</${this.mention(parent)}>`);
      }
      const isTag = unit === LESS && this.unitAt(at + 1) !== 33 && this.unitAt(at + 1) !== 63;
      if (isTag || this.interruptsContent(unit)) return value ? value.finish(run) : run;
      value ??= new TextBuilder();
      value.add(run + this.#scanSpecialContent(unit));
      at = this.pos;
      from = at;
    }
  }

  /** Whether `readContent` is to stop before `unit`, which is at `pos` and is neither plain text nor a tag. */
  protected interruptsContent(_unit: number): boolean {
    return false;
  }

  protected passToTag(hasChild: boolean, dropsSpace: boolean): boolean {
    const start = this.#index();
    const at = dropsSpace ? spaceEnd(start) : start;
    if (units[at] !== LESS || at - start > this.limits.stringLength) return false;
    const next = units[at + 1];
    if (next === 0 || next === 33 || next === 63 || (next === SLASH && !hasChild && at > start)) return false;
    this.pos += at - start;
    return true;
  }

  protected isAtEndTag(): boolean {
    return this.unitAt(this.pos + 1) === SLASH;
  }

  protected readStartTag(): void {
    const { tag } = this;
    tag.start = this.offset;
    tag.count = 0;
    this.pos++;
    tag.name = this.#scanKnownName("the name of an element", BARE_LESS);
    const at = this.#readPlainAttributes();
    tag.isEmpty = units[at] === SLASH && units[at + 1] === GREATER;
    if (tag.isEmpty || units[at] === GREATER) this.pos += tag.isEmpty ? 2 : 1;
    else this.#readRestOfTag();
    tag.end = this.offset;
    if (this.dtd?.hasDeclarations) this.countExpansion(this.dtd.complete(tag), tag.start, tag.end);
  }

  #readRestOfTag(): void {
    const { tag } = this;
    let seen: Set<string> | undefined;
    for (;;) {
      const before = this.pos;
      const unit = this.skipSpace();
      if (unit === GREATER || unit === SLASH) {
        tag.isEmpty = unit === SLASH;
        this.pos++;
        if (tag.isEmpty) this.expect(">");
        break;
      }
      if (this.pos === before) throw this.unexpected('a space, ">" or "/>"');
      const start = this.offset;
      const name = this.#scanKnownName('the name of an attribute, ">" or "/>"', "");
      const { text } = name;
      if (tag.count === FEW_ATTRIBUTES)
        seen = new Set(Array.from({ length: tag.count }, (_, at) => tag.at(at).name.text));
      if ((seen ? seen.has(text) : tag.indexOf(text) >= 0) && !this.testEndOfStream()) {
        throw this.errorAt(start, `The attribute ${this.mention(text)} comes twice.`);
      }
      seen?.add(text);
      if (this.skipSpace() !== EQUALS)
        throw this.unexpected(`"=" after the attribute ${this.mention(text)}`, ["", TRY_LOOSE]);
      this.pos++;
      this.skipSpace();
      const valueStart = this.offset;
      tag.add(name, this.scanAttributeValue(), start, valueStart, this.offset);
    }
  }

  /** A short cut for the first attributes, as far as each is one space, a known name, `="`, plain text and `"`. Gives the index after them. */
  #readPlainAttributes(): number {
    const { text, tag, limits } = this;
    let at = this.#index();
    const toPos = this.pos - at;
    const toOffset = this.offset - at;
    // A bit for each name so far. Few share one, so a repeat is seldom looked for.
    let seen = 0;
    let previous = tag.name;
    while (units[at] === 32 && tag.count < FEW_ATTRIBUTES) {
      const name = knownAttributeAt(at + 1, previous);
      if (name === undefined || name.spelling.length > limits.nameLength) break;
      const quote = at + name.spelling.length + 2;
      if (units[quote] !== QUOTE) break;
      const end = valueEnd(quote + 1);
      if (units[end] !== QUOTE || end - quote - 1 > limits.stringLength) break;
      const bit = 1 << (name.slot & 31);
      if (seen & bit && tag.indexOf(name.text) >= 0) break;
      seen |= bit;
      previous = name;
      tag.add(
        name,
        text.slice(toPos + quote + 1, toPos + end),
        toOffset + at + 1,
        toOffset + quote,
        toOffset + end + 1,
      );
      at = end + 1;
    }
    this.pos = toPos + at;
    return at;
  }

  protected readEndTag(name: XmlName): void {
    if (isTagName(this.#index() + 2, name)) this.pos += name.spelling.length + "</>".length;
    else this.#readUnusualEndTag(name.text);
  }

  #readUnusualEndTag(name: string): void {
    const { offset } = this;
    this.pos += 2;
    const found = this.scanName(() => `the name ${this.mention(name)}`);
    if (found !== name && !this.testEndOfStream()) {
      const hint = isVoidTag(name) ? TRY_LOOSE : undefined;
      const [open, closed] = [this.mention(name), this.mention(found)];
      throw this.errorAt(offset, [`Expected </${open}>, found </${closed}>. Is <${open}> not closed?`, hint]);
    }
    this.skipSpace();
    this.expect(">");
  }

  protected override isAtPlainEndTag(name: XmlName): boolean {
    return !this.dtd?.hasDeclarations && isEndTag(this.#index(), name);
  }

  protected readLeaf(name: XmlName): string | undefined {
    return this.#readLeafAfter(this.#index(), 0, name);
  }

  protected override readWholeLeaf(name: XmlName, dropsSpace: boolean): string | undefined {
    const start = this.#index();
    const at = dropsSpace ? spaceEnd(start) : start;
    if (units[at] !== LESS || !isTagName(at + 1, name)) return undefined;
    const content = at + name.spelling.length + "<>".length;
    const first = units[content] as number;
    if (first <= 32 || first === LESS || at - start > this.limits.stringLength || this.dtd?.hasDeclarations)
      return undefined;
    return this.#readLeafAfter(start, content - start, name);
  }

  /** Reads plain text and its end tag, if they come `ahead` units after the next character, which is at `index`. */
  #readLeafAfter(index: number, ahead: number, name: XmlName): string | undefined {
    const end = textEnd(index + ahead);
    const length = end - index - ahead;
    if (!isEndTag(end, name) || length > this.limits.stringLength) return undefined;
    const from = this.pos + ahead;
    this.pos = from + length + name.spelling.length + "</>".length;
    return this.text.slice(from, from + length);
  }

  protected scanAttributeValue(): string {
    const { text, offset } = this;
    const quote = this.unitAt(this.pos);
    if (quote !== QUOTE && quote !== APOSTROPHE) throw this.unexpected("a value in quotes");
    let value: TextBuilder | undefined;
    for (let from = this.pos + 1, at = from; ; ) {
      let unit = -1;
      for (; at < text.length; at++) {
        unit = text.charCodeAt(at);
        if (unit > LESS ? unit >= 0xd800 : unit === quote || unit < 32 || unit === AMPERSAND || unit === LESS) break;
      }
      const length = (value?.length ?? 0) + at - from;
      if (length > this.limits.stringLength && !this.#isOwnMarkup(offset, length)) {
        throw this.overLimit("stringLength", offset);
      }
      const run = text.slice(from, at);
      this.pos = at;
      if (at === text.length) {
        // The tag can end no sooner than this value does; with many short values, look for its end.
        this.pastWindow(length > 4096 ? String.fromCharCode(quote) : ">");
        throw this.unexpected("the closing quote");
      }
      if (unit === quote) {
        this.pos++;
        return value ? value.finish(run) : run;
      }
      if (unit === LESS) throw this.unexpected("the closing quote", BARE_LESS);
      value ??= new TextBuilder();
      if (unit === AMPERSAND) value.add(run + this.#scanReference(true));
      else if (isSpace(unit)) {
        if (!this.normalizesLineEnds || this.readNewLine() === undefined) this.pos++;
        value.add(`${run} `);
      } else value.add(run + this.#scanRareChar(unit));
      at = this.pos;
      from = at;
    }
  }

  /**
   * Counts `length` characters that the entities at `offset` gave. A token that ran out of input is
   * scanned again, so they count only if the place where they `end` is new.
   */
  protected countExpansion(length: number, offset: number, end?: number): void {
    if (end !== undefined && end <= this.#countedTo) return;
    this.#countedTo = end ?? this.#countedTo;
    this.expanded += length;
    if (this.expanded > this.limits.entityExpansion) throw this.overLimit("entityExpansion", offset);
  }

  /** Reads the rest of a reference to an entity, from after its `&`. */
  protected scanEntityName(): string {
    const name = this.scanName("the name of an entity after &", BARE_AMPERSAND);
    this.expect(";", BARE_AMPERSAND);
    return name;
  }

  /** `_id` and `_kinds` hold names, so a low limit on strings is not meant for them. */
  #isOwnMarkup(valueStart: number, length: number): boolean {
    const index = valueStart - (this.offset - this.pos);
    return length <= this.limits.nameLength && /\s_(?:id|kinds)=$/.test(this.text.slice(Math.max(0, index - 8), index));
  }

  #scanSpecialContent(unit: number): string {
    if (unit === AMPERSAND) {
      this.isTextExplicit = true;
      return this.#scanReference(false);
    }
    if (unit === 13) {
      if (!this.normalizesLineEnds) return this.take(1);
      this.readNewLine();
      return "\n";
    }
    if (unit === CLOSE_BRACKET) {
      if (this.testSequence("]]>")) throw this.error(['Found "]]>" in text. Write its ">" as &gt;.', TRY_LOOSE]);
      return this.take(1);
    }
    if (unit !== LESS) return this.#scanRareChar(unit);
    if (this.skipCommentOrInstruction()) return "";
    this.expect(this.testSequence("<!-") ? "<!--" : "<![CDATA[");
    this.isTextExplicit = true;
    return this.scanUntil("]]>", "the CDATA section");
  }

  /** A control character, or one from U+D800 up. */
  #scanRareChar(unit: number): string {
    const point = this.text.codePointAt(this.pos) ?? unit;
    if (point < 0xe000 || point === 0xfffe || point === 0xffff) throw this.forbiddenChar();
    return this.take(point > 0xffff ? 2 : 1);
  }

  #scanReference(inAttribute: boolean): string {
    const { offset } = this;
    this.pos++;
    if (this.readChar("#") !== undefined) {
      const start = this.pos;
      while (this.peek() < 128 && isAsciiNameUnit(this.peek())) {
        if (++this.pos - start > this.limits.numberLength) throw this.overLimit("numberLength", offset);
      }
      const char = referencedChar(this.text.slice(start, this.pos));
      this.expect(";", BARE_AMPERSAND);
      if (char === undefined) throw this.errorAt(offset, "This reference is not to a character that XML allows.");
      return char;
    }
    const name = this.scanEntityName();
    return predefinedEntity(name) ?? this.#expand(name, inAttribute, offset);
  }

  #expand(name: string, inAttribute: boolean, offset: number): string {
    const dtd = this.dtd ?? new Dtd(this.limits);
    const text = dtd.expand(name, inAttribute, (given, code) => {
      const [reason, hint] = splitReason(given);
      return this.errorAt(offset, [reason.replace(`&${name};`, () => `&${this.mention(name)};`), hint], code);
    });
    this.countExpansion(text.length, offset, this.offset);
    return text;
  }

  #scanKnownName(expected: string, advice: Reason): XmlName {
    const name = knownNameAt(this.#index());
    if (name === undefined || name.spelling.length > this.limits.nameLength)
      return learnName(this.scanName(expected, advice));
    this.pos += name.spelling.length;
    return name;
  }
}
