import { breach, CodecWriter, type WriterOptions } from "../../src/codec.js";

/** What XML adds to the options for writing. */
export interface XmlWriteOptions {
  /** `"elements"` names elements after fields and adds none of our markup, for other programs to read. */
  readonly style?: "own" | "elements" | undefined;
  /** With `style: "elements"`: the root's tag. Default: its class name. */
  readonly root?: string | undefined;
  /** Start with an XML declaration. */
  readonly declaration?: boolean | undefined;
}

const MOST_HELD = 8192;

/** Writes tags in their places: it closes start tags, and indents wherever no text would be changed. */
export abstract class TagWriter extends CodecWriter {
  /** The latest start tag has no `>` yet, so it can take attributes. */
  protected isInStartTag = false;
  #depth = 0;
  /** The depth of the outermost open element that holds text, in which no space may be added. */
  #textDepth = Number.POSITIVE_INFINITY;
  /** Whole elements that wait for the open start tag to be finished. */
  #held = "";
  readonly #margins: string[] = [];

  constructor(options: WriterOptions & XmlWriteOptions) {
    super(options);
    if (options.declaration) this.out = `<?xml version="1.0" encoding="UTF-8"?>${this.indent && "\n"}`;
  }

  /** Attributes that go last in the start tag that is being finished. */
  protected lastAttributes(): string {
    return "";
  }

  /** `start` is a start tag without its `>`. */
  protected openTag(start: string): void {
    this.leaf(start);
    this.isInStartTag = true;
    this.#depth++;
  }

  protected closeTag(endTag: string): void {
    if (this.#held !== "") this.#finishStartTag();
    const isLaidOut = this.indent !== "" && this.#depth < this.#textDepth;
    if (this.#depth-- === this.#textDepth) this.#textDepth = Number.POSITIVE_INFINITY;
    if (this.isInStartTag) this.out += `${this.lastAttributes()}/>`;
    else this.out += isLaidOut ? this.#margin() + endTag : endTag;
    this.isInStartTag = false;
  }

  /** Writes a whole element. */
  protected leaf(element: string): void {
    this.#finishStartTag();
    this.out += this.#laidOut(element);
  }

  /** The same; but its parent's start tag, if it is open, stays so for a while. */
  protected heldLeaf(element: string): void {
    if (this.isInStartTag && this.#held.length < MOST_HELD) this.#held += this.#laidOut(element);
    else this.leaf(element);
  }

  protected content(escaped: string): void {
    this.stopLayout();
    this.#finishStartTag();
    this.out += escaped;
  }

  /** Adds no more space inside the open element. */
  protected stopLayout(): void {
    this.#textDepth = Math.min(this.#textDepth, this.#depth);
    if (this.#held !== "") this.#held = this.#held.replace(/(?<=^|>)\n[ \t]*(?=<[^/])/g, "");
  }

  /** Refuses a name that its escapes or its prefix have made too long to be read. */
  protected checkName(name: string): void {
    if (name.length > this.limits.nameLength) throw this.refuse(breach(this.limits, "nameLength"), "limit");
  }

  #finishStartTag(): void {
    if (!this.isInStartTag) return;
    this.out += `${this.lastAttributes()}>${this.#held}`;
    this.#held = "";
    this.isInStartTag = false;
  }

  #laidOut(element: string): string {
    return this.indent !== "" && this.#depth > 0 && this.#depth < this.#textDepth ? this.#margin() + element : element;
  }

  #margin(): string {
    this.#margins[this.#depth] ??= `\n${this.indent.repeat(this.#depth)}`;
    return this.#margins[this.#depth] as string;
  }
}
