import { CodecWriter, limitReason, type WriterOptions } from "../../../src/codec.js";

/** What XML adds to the options for writing. */
export interface XmlWriteOptions {
  /** `"elements"` names elements after fields and adds none of our markup, for other programs to read. */
  readonly style?: "own" | "elements" | undefined;
  /** With `style: "elements"`: the root's tag. Default: its class name. */
  readonly root?: string | undefined;
  /** With `style: "elements"`: the tag of a root list's items, or `"*"` to name each after its class. Default: `item`. */
  readonly item?: string | undefined;
  /** Start with an XML declaration. */
  readonly declaration?: boolean | undefined;
}

const MOST_HELD = 8192;

/** Some of an element's children, as text. */
interface Piece {
  readonly rank: number;
  text: string;
}

/** The children of the element at `depth`, which are put in order when it closes. */
interface Sorting {
  readonly depth: number;
  readonly pieces: Piece[];
  readonly outer: Sorting | undefined;
}

/** Writes tags in their places: it closes start tags, and indents wherever no text would be changed. */
export abstract class TagWriter extends CodecWriter {
  /** The latest start tag has no `>` yet, so it can take attributes. */
  protected isInStartTag = false;
  #depth = 0;
  /** The depth of the outermost open element that holds text, in which no space may be added. */
  #textDepth = Number.POSITIVE_INFINITY;
  /** Whole elements that wait for the open start tag to be finished. */
  #held = "";
  #sorting: Sorting | undefined;
  readonly #margins: string[] = [];

  constructor(options: WriterOptions & XmlWriteOptions) {
    super(options);
    if (options.declaration) this.out = `<?xml version="1.0" encoding="UTF-8"?>${this.indent && "\n"}`;
  }

  /** Attributes that go last in the start tag that is being finished. */
  protected lastAttributes(): string {
    return "";
  }

  protected put(text: string): void {
    if (this.#sorting) (this.#sorting.pieces.at(-1) as Piece).text += text;
    else this.out += text;
  }

  /** What comes next in the open element goes to this `rank` among its children; with none, after the latest. */
  protected placeAt(rank: number | undefined): void {
    if (rank === undefined) return;
    this.#finishStartTag();
    const depth = this.#depth;
    if (this.#sorting?.depth !== depth) this.#sorting = { depth, pieces: [], outer: this.#sorting };
    this.#sorting.pieces.push({ rank, text: "" });
  }

  /** `start` is a start tag without its `>`. */
  protected openTag(start: string): void {
    this.leaf(start);
    this.isInStartTag = true;
    this.#depth++;
  }

  protected closeTag(endTag: string): void {
    if (this.#held !== "") this.#finishStartTag();
    if (this.#sorting?.depth === this.#depth) {
      const { pieces, outer } = this.#sorting;
      this.#sorting = outer;
      for (const { text } of pieces.sort((one, other) => one.rank - other.rank)) this.put(text);
    }
    const isLaidOut = this.indent !== "" && this.#depth < this.#textDepth;
    if (this.#depth-- === this.#textDepth) this.#textDepth = Number.POSITIVE_INFINITY;
    if (this.isInStartTag) this.put(`${this.lastAttributes()}/>`);
    else this.put(isLaidOut ? this.#margin() + endTag : endTag);
    this.isInStartTag = false;
  }

  /** Writes a whole element. */
  protected leaf(element: string): void {
    this.#finishStartTag();
    this.put(this.#laidOut(element));
  }

  /** The same; but its parent's start tag, if it is open, stays so for a while. */
  protected heldLeaf(element: string): void {
    if (this.isInStartTag && this.#held.length < MOST_HELD) this.#held += this.#laidOut(element);
    else this.leaf(element);
  }

  protected content(escaped: string): void {
    this.stopLayout();
    this.#finishStartTag();
    this.put(escaped);
  }

  /** Adds no more space inside the open element. */
  protected stopLayout(): void {
    this.#textDepth = Math.min(this.#textDepth, this.#depth);
    if (this.#held !== "") this.#held = this.#held.replace(/(?<=^|>)\n[ \t]*(?=<[^/])/g, "");
  }

  /** Refuses a name that its escapes or its prefix have made too long to be read. */
  protected checkName(name: string): void {
    if (name.length > this.limits.nameLength) throw this.refuse(limitReason(this.limits, "nameLength"), "limit");
  }

  #finishStartTag(): void {
    if (!this.isInStartTag) return;
    this.put(`${this.lastAttributes()}>${this.#held}`);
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
