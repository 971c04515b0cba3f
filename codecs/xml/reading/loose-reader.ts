import { decodeHTMLStrict } from "entities/decode";
import { XMLParser } from "fast-xml-parser";
import type { Codec } from "../../../src/codec.js";
import { referencedChar } from "../chars.js";
import type { XmlReadOptions } from "./element-reader.js";
import { prepare, START_TAG } from "./loose-source.js";
import { type XmlName, xmlName } from "./names.js";
import { XmlReader } from "./reader.js";

/** A node as fast-xml-parser gives it, in document order. */
type Node = Record<string | symbol, unknown>;

interface Span {
  readonly startIndex: number;
  readonly endIndex?: number;
}

/** An element being walked. `end` is the index after it in the window, or -1 if it is never closed. */
interface Open {
  readonly children: readonly Node[];
  readonly end: number;
  next: number;
}

const ATTRIBUTE = /([^\s=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'))?/g;
const SPAN = XMLParser.getMetaDataSymbol() as symbol;
/** An element that holds only a value is no level of its own. */
const DEPTH_TO_SPARE = 8;
const TEXT = "#text";
const CDATA = "#cdata";

const childrenOf = (node: Node): Node[] => Object.values(node).find(Array.isArray) ?? [];

/**
 * Reads the root element with fast-xml-parser, and the prolog strictly. That parser guesses at
 * tags that do not match and at input that is cut off, so its result is checked against the text.
 */
class LooseReader extends XmlReader {
  readonly #open: Open[] = [];
  /** Where in the window the root starts, which the parser's indexes count from. */
  #base = 0;
  #less = "<";

  protected override readOutside(isAfterRoot: boolean): void {
    super.readOutside(isAfterRoot);
    if (isAfterRoot || this.testEndOfStream()) return;
    this.awaitAllInput();
    // The parser builds the whole tree first. It gets just enough for the walk to meet the limit, and say where.
    const deepest = this.limits.depth + DEPTH_TO_SPARE;
    const source = prepare(this.text.slice(this.pos), deepest);
    if (source.misplacedDeclaration >= 0) {
      this.pos += source.misplacedDeclaration;
      this.expect(this.testSequence("<!-") ? "<!--" : "<![CDATA[");
    }
    this.#less = source.less;
    const parser = new XMLParser({
      preserveOrder: true,
      captureMetaData: true,
      cdataPropName: CDATA,
      ignorePiTags: true,
      parseTagValue: false,
      trimValues: false,
      processEntities: false,
      // For tags such as <link>, which may or may not nest, and which `prepare` does not count.
      maxNestedTags: 2 * deepest,
      jPath: false,
      unpairedTags: source.voidTags,
      // The parser refuses these names. Ours come from the text, so any other will do.
      transformTagName: (name) => (name in Object.prototype || name === "prototype" ? `-${name}` : name),
    });
    try {
      const children = (parser.parse(source.text) as Node[]).filter((node) => node[SPAN]);
      this.#open.push({ children, end: -1, next: 0 });
    } catch (thrown) {
      const detail = thrown instanceof Error ? thrown.message : "";
      if (thrown instanceof RangeError || /nested tags/.test(detail)) throw this.overLimit("depth", this.offset);
      const isCutOff = /not closed|returned undefined/.test(detail);
      if (!isCutOff) throw this.error(`The document is too damaged to read: ${this.show(detail)}.`);
      this.pos = this.text.length;
      throw this.unexpected("the end of a tag, a comment or a CDATA section");
    }
    this.#base = this.pos;
  }

  protected override readContent(): string {
    const open = this.#open.at(-1) as Open;
    const { offset } = this;
    let text = "";
    this.isTextExplicit = false;
    for (let node = open.children[open.next]; node && !node[SPAN]; node = open.children[++open.next]) {
      const raw = node[TEXT] as string | undefined;
      this.isTextExplicit ||= raw === undefined || raw.includes("&");
      text +=
        raw === undefined
          ? (childrenOf(node)[0]?.[TEXT] ?? "")
          : this.#decode(raw.replaceAll(this.#less, "<"), false, offset);
    }
    if (text.length > this.limits.stringLength) throw this.overLimit("stringLength", offset);
    const next = open.children[open.next]?.[SPAN] as Span | undefined;
    if (next) this.pos = this.#base + next.startIndex;
    else if (open.end < 0) this.pos = this.text.length;
    else if (open.end > this.pos) this.pos = this.text.lastIndexOf("<", open.end - 1);
    return text;
  }

  protected override passToTag(): boolean {
    return false;
  }

  protected override readLeaf(): undefined {
    return undefined;
  }

  protected override readWholeLeaf(): undefined {
    return undefined;
  }

  protected override isAtEndTag(): boolean {
    const open = this.#open.at(-1) as Open;
    return open.next === open.children.length;
  }

  protected override readStartTag(): void {
    const { tag, offset } = this;
    const parent = this.#open.at(-1) as Open;
    const node = parent.children[parent.next++];
    START_TAG.lastIndex = this.pos;
    const [whole, name, attributeText = "", slash] = START_TAG.exec(this.text) ?? [];
    if (!node || whole === undefined || name === undefined) {
      throw this.error('Expected a start tag, with its values in quotes. Write "<" in text as &lt;.');
    }
    if (name.length > this.limits.nameLength) throw this.overLimit("nameLength", offset);
    this.pos += whole.length;
    const { endIndex } = node[SPAN] as Span;
    const end = endIndex === undefined ? -1 : this.#base + endIndex;
    Object.assign(tag, {
      name: xmlName(name),
      count: 0,
      start: offset,
      end: this.offset,
      isEmpty: slash === "/" || end === this.pos,
    });
    this.#readAttributes(attributeText, offset + 1 + name.length);
    if (this.dtd) this.countExpansion(this.dtd.complete(tag), offset);
    if (!tag.isEmpty) this.#open.push({ children: childrenOf(node), end, next: 0 });
  }

  protected override readEndTag({ text: name }: XmlName): void {
    if (this.testEndOfStream()) throw this.unexpected(`</${name}>`);
    const { end } = this.#open.pop() as Open;
    const found = this.text.slice(this.pos, end).replace(/\s/g, "");
    if (found !== `</${name}>`) {
      throw this.error(`Expected </${name}>, found ${this.show(found)}. Is <${name}> not closed?`);
    }
    this.pos = end;
  }

  /** Reads attributes from the text, since the parser's result has no offsets and hides a repeated name. */
  #readAttributes(source: string, offset: number): void {
    const seen = new Set<string>();
    for (const { 0: whole, 1: name = "", 2: double, 3: single, index } of source.matchAll(ATTRIBUTE)) {
      const start = offset + index;
      const end = start + whole.length;
      if (seen.has(name)) throw this.errorAt(start, `The attribute ${name} comes twice.`);
      seen.add(name);
      const raw = double ?? single;
      const value = this.#decode(raw?.replace(/\r\n|[\t\n\r]/g, " ") ?? "", true, start);
      this.tag.add(xmlName(name), value, start, raw === undefined ? start : end - raw.length - 2, end);
    }
  }

  /** Resolves references, and leaves any other `&` as it is. */
  #decode(raw: string, inAttribute: boolean, offset: number): string {
    if (!raw.includes("&")) return raw;
    return raw.replace(/&(#?)([^\s&;#]+);/g, (whole, hash: string, name: string) => {
      if (hash) return referencedChar(name.replace("X", "x")) ?? whole;
      if (!this.dtd?.entities.has(name)) return decodeHTMLStrict(whole);
      const expansion = this.dtd.expand(name, inAttribute, (reason, code) => this.errorAt(offset, reason, code));
      this.countExpansion(expansion.length, offset);
      return expansion;
    });
  }
}

export const looseXmlCodec: Codec<XmlReadOptions> = {
  name: "Loose XML",
  singleRoot: true,
  isMarkup: true,
  createReader: (input, options) => new LooseReader(input, options),
};
