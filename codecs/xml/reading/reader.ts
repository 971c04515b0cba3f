import { NameCache, type Reason, splitReason, TextBuilder } from "../../../src/codec.js";
import { isAsciiNameUnit, isSpace, isVoidTag, predefinedEntity, referencedChar } from "../chars.js";
import { Dtd } from "./dtd.js";
import { PrologReader } from "./prolog-reader.js";
import { TRY_LOOSE } from "./syntax-reader.js";

const QUOTE = 34;
const AMPERSAND = 38;
const APOSTROPHE = 39;
const SLASH = 47;
const LESS = 60;
const EQUALS = 61;
const GREATER = 62;
const CLOSE_BRACKET = 93;

/** Up to this many attributes, a repeated name is found by looking at each. */
const FEW_ATTRIBUTES = 16;
const BARE_AMPERSAND: Reason = ["Write an ampersand as &amp;.", TRY_LOOSE];
const BARE_LESS: Reason = ['Write "<" as &lt;.', TRY_LOOSE];
const names = /* @__PURE__ */ new NameCache();
const tags = /* @__PURE__ */ new NameCache();

/** Whether `text` has `name` at `start`, and then the end of a tag. */
function isTagName(text: string, start: number, name: string): boolean {
  const { length } = name;
  if (start + length >= text.length || text.charCodeAt(start + length) !== GREATER) return false;
  for (let at = 0; at < length; at++) if (text.charCodeAt(start + at) !== name.charCodeAt(at)) return false;
  return true;
}

/** The strict, streaming reader of XML 1.0, but for markup in entities. */
export class XmlReader extends PrologReader {
  /** How much text entities have given, and the offset up to which that is counted. */
  protected expanded = 0;
  #countedTo = 0;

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
    const { text, pos } = this;
    const last = text.length - 1;
    let at = pos;
    if (dropsSpace) while (at < last && isSpace(text.charCodeAt(at))) at++;
    if (at >= last || text.charCodeAt(at) !== LESS || at - pos > this.limits.stringLength) return false;
    const next = text.charCodeAt(at + 1);
    if (next === 33 || next === 63 || (next === SLASH && !hasChild && at > pos)) return false;
    this.pos = at;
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
    tag.name = this.#scanKnownName(tags, "the name of an element", BARE_LESS);
    this.#readPlainAttributes();
    const { text, pos } = this;
    const unit = pos + 1 < text.length ? text.charCodeAt(pos) : -1;
    tag.isEmpty = unit === SLASH && text.charCodeAt(pos + 1) === GREATER;
    if (tag.isEmpty || unit === GREATER) this.pos += tag.isEmpty ? 2 : 1;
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
      const name = this.#scanKnownName(names, 'the name of an attribute, ">" or "/>"', "");
      if (tag.count === FEW_ATTRIBUTES) seen = new Set(Array.from({ length: tag.count }, (_, at) => tag.at(at).name));
      if ((seen ? seen.has(name) : tag.indexOf(name) >= 0) && !this.testEndOfStream()) {
        throw this.errorAt(start, `The attribute ${this.mention(name)} comes twice.`);
      }
      seen?.add(name);
      if (this.skipSpace() !== EQUALS)
        throw this.unexpected(`"=" after the attribute ${this.mention(name)}`, ["", TRY_LOOSE]);
      this.pos++;
      this.skipSpace();
      const valueStart = this.offset;
      tag.add(name, this.scanAttributeValue(), start, valueStart, this.offset);
    }
  }

  /** A short cut for the first attributes, as far as each is one space, a known name, `="`, plain text and `"`. */
  #readPlainAttributes(): void {
    const { text, tag, limits } = this;
    const base = this.offset - this.pos;
    let { pos } = this;
    while (pos < text.length && text.charCodeAt(pos) === 32 && tag.count < FEW_ATTRIBUTES) {
      const name = names.guess(text, pos + 1);
      const quote = pos + name.length + 2;
      if (name === "" || quote >= text.length || name.length > limits.nameLength) break;
      if (text.charCodeAt(quote - 1) !== EQUALS || text.charCodeAt(quote) !== QUOTE) break;
      let end = quote + 1;
      let unit = -1;
      for (; end < text.length; end++) {
        unit = text.charCodeAt(end);
        if (unit > LESS ? unit >= 0xd800 : unit === QUOTE || unit < 32 || unit === AMPERSAND || unit === LESS) break;
      }
      if (unit !== QUOTE || end - quote - 1 > limits.stringLength || tag.indexOf(name) >= 0) break;
      tag.add(name, text.slice(quote + 1, end), base + pos + 1, base + quote, base + end + 1);
      pos = end + 1;
    }
    this.pos = pos;
  }

  protected readEndTag(name: string): void {
    const { offset } = this;
    this.pos += 2;
    if (isTagName(this.text, this.pos, name)) {
      this.pos += name.length + 1;
      return;
    }
    const found = this.scanName(() => `the name ${this.mention(name)}`);
    if (found !== name && !this.testEndOfStream()) {
      const hint = isVoidTag(name) ? TRY_LOOSE : undefined;
      const [open, closed] = [this.mention(name), this.mention(found)];
      throw this.errorAt(offset, [`Expected </${open}>, found </${closed}>. Is <${open}> not closed?`, hint]);
    }
    this.skipSpace();
    this.expect(">");
  }

  protected override isAtPlainEndTag(name: string): boolean {
    const { text, pos } = this;
    return !this.dtd?.hasDeclarations && text.startsWith("</", pos) && isTagName(text, pos + 2, name);
  }

  protected readLeaf(name: string): string | undefined {
    const { text, pos } = this;
    const last = text.length - name.length - "</>".length;
    let at = pos;
    for (; at < last; at++) {
      const unit = text.charCodeAt(at);
      if (
        unit > CLOSE_BRACKET
          ? unit >= 0xd800
          : unit < 32 || unit === LESS || unit === AMPERSAND || unit === CLOSE_BRACKET
      )
        break;
    }
    if (at > last || text.charCodeAt(at) !== LESS || text.charCodeAt(at + 1) !== SLASH) return undefined;
    if (!isTagName(text, at + 2, name) || at - pos > this.limits.stringLength) return undefined;
    this.pos = at + name.length + "</>".length;
    return text.slice(pos, at);
  }

  protected override readWholeLeaf(name: string, dropsSpace: boolean): string | undefined {
    const { text, pos } = this;
    const last = text.length - name.length - "<>x".length;
    let at = pos;
    if (dropsSpace) while (at < last && isSpace(text.charCodeAt(at))) at++;
    const start = at + name.length + 2;
    if (at >= last || text.charCodeAt(at) !== LESS || !isTagName(text, at + 1, name)) return undefined;
    const first = text.charCodeAt(start);
    if (first <= 32 || first === LESS || at - pos > this.limits.stringLength || this.dtd?.hasDeclarations)
      return undefined;
    this.pos = start;
    const leaf = this.readLeaf(name);
    if (leaf === undefined) this.pos = pos;
    return leaf;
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

  #scanKnownName(known: NameCache, expected: string, advice: Reason): string {
    const guess = known.guess(this.text, this.pos);
    if (guess !== "" && guess.length <= this.limits.nameLength) {
      const after = this.text.charCodeAt(this.pos + guess.length);
      if (after < 128 && !isAsciiNameUnit(after)) {
        this.pos += guess.length;
        return guess;
      }
    }
    const name = known.learn(this.scanName(expected, advice));
    // Tags that have prefixes all begin alike.
    if (known === tags) tags.telling = Math.max(1, name.indexOf(":") + 1);
    return name;
  }
}
