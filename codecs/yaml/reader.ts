import { CodecReader, type KforError, withStreamParser } from "../../src/codec.js";
import { composeRoot, Fault, parseSyntax } from "./syntax.js";
import type { Token } from "./token.js";
import { TokenList } from "./token-list.js";
import { usualTokens } from "./usual.js";

/** A line that comes before a document: blank, a comment or a directive. */
const PRELUDE_LINE = /(?:[ \t]*(?:#[^\r\n]*)?|%[^\r\n]*)(?:\r\n|\n|\r(?=[^\n]))/y;
/** A marker can be nothing else, even in quotes, so documents are told apart without parsing them. */
const MARKER = /[\r\n](?:\ufeff?---[ \t\r\n]|\ufeff[%#]|(\.\.\.)(?:[ \t][^\r\n]*)?[\r\n])/g;

const Base: typeof CodecReader = /* @__PURE__ */ withStreamParser(CodecReader);

/** Reads one document at a time, and then gives its tokens. */
export class YamlReader extends Base {
  /** @internal A class name is the field `$type`, which a schema sees as a key. */
  readonly hasTypeField = true;
  /** The token that was emitted last. */
  token: Token | undefined = undefined;
  /** The offsets of its document. */
  documentStart = 0;
  documentEnd = 0;
  /** Whether each token has its node, and each node its punctuation, which only an edit needs. */
  keepsSource = false;
  #tokens: readonly Token[] = [];
  #index = 0;
  /** What comes after the tokens. It waits for them, so that the error has a path. */
  #fault: Fault | undefined = undefined;

  protected scan(): void {
    while (this.#index === this.#tokens.length) {
      if (this.#fault) throw this.#errorOf(this.#fault);
      if (this.peek() < 0) {
        this.#scanEnd();
        return;
      }
      this.#readDocument();
    }
    this.#emitToken(this.#tokens[this.#index++] as Token);
  }

  #scanEnd(): void {
    this.token = undefined;
    if (this.allowsManyRoots || this.cursor.frame.count > 0) this.scanEndOfStream();
    else {
      this.beginToken();
      this.emitNull();
    }
  }

  #readDocument(): void {
    if (this.peek() === 0xfeff) this.pos++;
    const source = this.text.slice(this.pos, this.#findEnd());
    this.documentStart = this.offset;
    this.#tokens = this.#tokensOf(source);
    this.#index = 0;
    this.pos += source.length;
    this.documentEnd = this.offset;
    this.commit();
  }

  #tokensOf(source: string): readonly Token[] {
    const { limits, keepsSource } = this;
    const isSurplus = this.cursor.frame.count > 0 && !this.allowsManyRoots;
    let list: TokenList | undefined;
    try {
      const tree = parseSyntax(source, limits);
      const usual = keepsSource || isSurplus ? undefined : usualTokens(source, tree, limits);
      if (usual) return usual;
      const root = composeRoot(source, tree, keepsSource);
      if (root && isSurplus) {
        const hint = "To read one document after another, use the option `lines: true`.";
        throw new Fault(root.range[0], "syntax", ["Expected one document, found a second.", hint]);
      }
      list = new TokenList(limits, !this.cursor.isApi);
      if (root) list.add(root, undefined, root.range[0]);
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      this.#fault = thrown;
    }
    return list?.tokens ?? [];
  }

  /** The index in `text` at which the document at `pos` ends. */
  #findEnd(): number {
    const { text } = this;
    let content = this.pos;
    for (PRELUDE_LINE.lastIndex = content; PRELUDE_LINE.test(text); ) content = PRELUDE_LINE.lastIndex;
    MARKER.lastIndex = content;
    const marker = MARKER.exec(text);
    if (marker) return marker[1] ? MARKER.lastIndex : marker.index + 1;
    this.pastWindow();
    return /[\r\n]---$/.test(text.slice(Math.max(content, text.length - 4))) ? text.length - 3 : text.length;
  }

  #emitToken(token: Token): void {
    const base = this.documentStart;
    const end = base + token.end;
    const { kind, text } = token;
    this.token = token;
    if (token.name === undefined) this.beginToken(base + token.valueStart);
    else {
      this.beginToken(base + token.start);
      this.beginValue(token.name, base + token.valueStart);
    }
    if (token.untypedText !== undefined) this.setUntypedText(token.untypedText);
    if (kind === "string") this.emitString(text as string, end);
    else if (kind === "number") this.emitNumber(text as string, end);
    else if (kind === "end") this.emitEnd(end);
    else if (kind === "object") this.emitObject(text, end);
    else if (kind === "collection") this.emitCollection(end);
    else if (kind === "boolean") this.emitBoolean(text === "true", end);
    else this.emitNull(end);
  }

  #errorOf({ offset, code, reason, found }: Fault): KforError {
    const full = found === undefined ? reason : `${reason} ${this.show(found)}.`;
    return this.errorAt(this.documentStart + offset, full, code);
  }
}
