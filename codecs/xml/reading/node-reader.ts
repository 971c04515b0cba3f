import type { Codec, ReaderOptions, TextInput } from "../../../src/codec.js";
import { EntityReader } from "./entity-reader.js";
import type { XmlName } from "./names.js";

export type NodeCodec = NonNullable<Codec["nodes"]>;
export type NodeHandler = Parameters<NodeCodec["createReader"]>[2];

const MISC = /^<(?:!--(.*)--|(!DOCTYPE)[ \t\n]+(.*)|(\?[^ \t\n?]+)[ \t\n]*(.*)\?)>$/s;

/** Reads every node as it stands, with none of our special names. Its tokens only keep the path and the depth. */
export class NodeReader extends EntityReader {
  protected override keepsMisc = true;
  readonly #handler: NodeHandler;
  readonly #open: XmlName[] = [];
  #hasRoot = false;
  /** Outside the root: where the next piece starts, and the pieces of a DOCTYPE that has not ended. */
  #pieceStart = 0;
  #doctype = "";

  constructor(input: TextInput, options: ReaderOptions, handler: NodeHandler) {
    super(input, options);
    this.#handler = handler;
  }

  protected override scanNext(): void {
    const parent = this.#open.at(-1);
    if (parent !== undefined) this.#scanIn(parent);
    else {
      this.#pieceStart = this.pos;
      this.readOutside(this.#hasRoot);
      if (!this.scanEndOfStream()) this.#scanStartTag();
    }
  }

  /** `readOutside` calls this after each piece, and after each space between them. */
  protected override commit(): void {
    const spelling = this.#doctype + this.text.slice(this.#pieceStart, this.pos);
    this.#pieceStart = this.pos;
    this.#doctype = this.isInSubset ? spelling : "";
    if (!this.isInSubset && spelling.length > 1) this.#giveMisc(spelling);
    super.commit();
  }

  #scanIn(parent: XmlName): void {
    const text = this.readContent(parent.text);
    const misc = text === "" ? this.readMisc() : undefined;
    if (text !== "") this.#handler.text(text);
    else if (misc !== undefined) this.#giveMisc(misc);
    else if (this.isAtEndTag()) {
      this.readEndTag(parent);
      this.#close();
    } else this.#scanStartTag();
  }

  #scanStartTag(): void {
    const { tag } = this;
    this.beginToken();
    this.readStartTag();
    if (this.#hasRoot) this.beginValue(tag.name.text, tag.start);
    this.emitObject(tag.name.text);
    this.#hasRoot = true;
    this.#open.push(tag.name);
    this.#handler.open(tag.name.text);
    for (let at = 0; at < tag.count; at++) this.#handler.attribute(tag.at(at).name.text, tag.at(at).value);
    if (tag.isEmpty) this.#close();
  }

  #close(): void {
    this.#open.pop();
    this.emitEnd();
    this.#handler.close();
  }

  #giveMisc(spelling: string): void {
    const [, comment, doctype, subset, target, data] = MISC.exec(spelling.replace(/\r\n?/g, "\n")) ?? [];
    this.#handler.misc(doctype ?? target ?? "!", comment ?? subset ?? data ?? "");
  }
}
