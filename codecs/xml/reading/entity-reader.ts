import { type ErrorCode, KforError, type Reason, reasonOf, splitReason } from "../../../src/codec.js";
import { AMPERSAND } from "../chars.js";
import type { Dtd } from "./dtd.js";
import type { XmlName } from "./names.js";
import { XmlReader } from "./reader.js";
import { StartTag } from "./start-tag.js";

/** A part of an entity that holds markup. `misc`, as XML calls it, is a comment or a processing instruction, as it is spelt. */
type Piece =
  | { readonly kind: "text"; readonly text: string; readonly isExplicit: boolean }
  | { readonly kind: "misc"; readonly text: string }
  | { readonly kind: "start"; readonly tag: StartTag }
  | { readonly kind: "end" };

interface Expansion {
  readonly pieces: readonly Piece[];
  /** What each use counts against the limit. */
  readonly length: number;
}

/** A reference whose pieces are being given out. `pos` stays just after it meanwhile. */
interface Reference {
  readonly pieces: readonly Piece[];
  readonly start: number;
}

/**
 * Adds the entities that hold markup. Each is read once, by a reader of its own, into pieces that
 * then stand in for the input. Their tokens lie where the whole reference does.
 */
export class EntityReader extends XmlReader {
  /** `readContent` stops at comments and processing instructions, for `readMisc` to take. */
  protected keepsMisc = false;
  #reference: Reference | undefined = undefined;
  #nextPiece = 0;
  #expansions: Map<string, Expansion> | undefined = undefined;
  /** The entities whose text this reader is inside. */
  #outer: readonly string[] = [];

  protected override scan(): void {
    if (this.dtd?.entities.size) this.#scanAmongEntities();
    else this.scanNext();
  }

  /** A scan that runs out of input starts again, and must then find the same place in an entity. */
  #scanAmongEntities(): void {
    const reference = this.#reference;
    const nextPiece = this.#nextPiece;
    try {
      this.scanNext();
    } catch (thrown) {
      this.#reference = reference;
      this.#nextPiece = nextPiece;
      throw thrown;
    }
  }

  protected scanNext(): void {
    super.scan();
  }

  protected override get contentStart(): number {
    return this.#reference?.start ?? this.offset;
  }

  protected override interruptsContent(unit: number): boolean {
    if (unit !== AMPERSAND) return this.keepsMisc && this.#isAtMisc();
    if (!this.dtd?.entities.size || this.testSequence("&#")) return false;
    const start = this.pos++;
    const name = this.scanEntityName();
    this.pos = start;
    return this.dtd.holdsMarkup(name);
  }

  protected override readContent(parent: string): string {
    if (!this.dtd?.entities.size) return super.readContent(parent);
    const start = this.contentStart;
    let text = "";
    let isExplicit = false;
    for (;;) {
      const piece = this.#piece;
      if (!piece) {
        text += super.readContent(parent);
        isExplicit ||= this.isTextExplicit;
        if (this.peek() !== AMPERSAND) break;
        this.#enterEntity(this.dtd);
      } else if (piece.kind === "text") {
        text += piece.text;
        isExplicit ||= piece.isExplicit;
        this.#takePiece();
      } else if (piece.kind === "misc" && !this.keepsMisc) this.#takePiece();
      else break;
    }
    if (text.length > this.limits.stringLength) throw this.overLimit("stringLength", start);
    this.isTextExplicit = isExplicit;
    return text;
  }

  protected override passToTag(hasChild: boolean, dropsSpace: boolean): boolean {
    return !this.#reference && super.passToTag(hasChild, dropsSpace);
  }

  protected override readLeaf(name: XmlName): string | undefined {
    return this.#reference ? undefined : super.readLeaf(name);
  }

  protected override isAtEndTag(): boolean {
    return this.#reference ? this.#piece?.kind === "end" : super.isAtEndTag();
  }

  protected override readStartTag(): void {
    const piece = this.#reference && this.#piece;
    if (piece?.kind === "start") {
      this.tag.copy(piece.tag, this.contentStart, this.offset);
      this.#takeTag();
    } else super.readStartTag();
  }

  protected override readEndTag(name: XmlName): void {
    if (this.#reference) this.#takeTag();
    else super.readEndTag(name);
  }

  #takeTag(): void {
    this.beginToken(this.contentStart);
    this.#takePiece();
  }

  /** Reads the comment or processing instruction that `readContent` stopped at, if it did, and gives its spelling. */
  protected readMisc(): string | undefined {
    const piece = this.#piece;
    if (!piece) {
      const start = this.pos;
      return this.skipCommentOrInstruction() ? this.text.slice(start, this.pos) : undefined;
    }
    if (piece.kind !== "misc") return undefined;
    this.#takePiece();
    return piece.text;
  }

  get #piece(): Piece | undefined {
    return this.#reference?.pieces[this.#nextPiece];
  }

  #takePiece(): void {
    if (++this.#nextPiece === this.#reference?.pieces.length) this.#reference = undefined;
  }

  #isAtMisc(): boolean {
    return this.testSequence("<!--") || this.testSequence("<?");
  }

  #enterEntity(dtd: Dtd): void {
    const start = this.offset;
    this.pos++;
    const name = this.scanEntityName();
    this.#expansions ??= new Map();
    const expansion = this.#expansions.get(name) ?? this.#expand(name, dtd, start);
    this.#expansions.set(name, expansion);
    this.countExpansion(expansion.length, start, this.offset);
    this.#reference = { pieces: expansion.pieces, start };
    this.#nextPiece = 0;
  }

  #expand(name: string, dtd: Dtd, start: number): Expansion {
    const fail = (reason: Reason, code?: ErrorCode): KforError => this.errorAt(start, reason, code);
    const replacement = dtd.replacementOf(name, fail, this.#outer);
    // "<>" keeps a first U+FEFF from being taken for a byte-order mark, and "</>" stops `readContent`.
    const inner = new EntityReader(`<>${replacement}</>`, { limits: this.limits });
    inner.pos = "<>".length;
    inner.dtd = dtd;
    inner.keepsMisc = true;
    inner.normalizesLineEnds = false;
    inner.expanded = this.expanded;
    inner.cursor.hidesInput = () => this.cursor.hidesInput();
    inner.#outer = [...this.#outer, name];
    try {
      inner.countExpansion(replacement.length, 0);
      return { pieces: inner.#readPieces(), length: inner.expanded - this.expanded };
    } catch (thrown) {
      if (!(thrown instanceof KforError)) throw thrown;
      const { code } = thrown;
      if (code === "unexpected-end") throw fail(`The entity &${this.mention(name)}; ends inside its markup.`);
      const [reason, hint] = splitReason(reasonOf(thrown));
      const place = code === "limit" || this.#outer.length > 0 ? "" : `In &${this.mention(name)};: `;
      throw fail([place + reason, hint], code);
    }
  }

  /** Reads all of an entity's text, in which every element must start and end. */
  #readPieces(): Piece[] {
    const pieces: Piece[] = [];
    const open: XmlName[] = [];
    for (;;) {
      const text = this.readContent("");
      const isExplicit = this.isTextExplicit;
      if (text !== "" || isExplicit) pieces.push({ kind: "text", text, isExplicit });
      const nested = this.#piece;
      const misc = this.readMisc();
      if (misc !== undefined) pieces.push({ kind: "misc", text: misc });
      else if (nested) {
        pieces.push(nested);
        this.#takePiece();
      } else if (!this.isAtEndTag()) {
        this.readStartTag();
        pieces.push({ kind: "start", tag: new StartTag().copy(this.tag, 0, 0) });
        if (!this.tag.isEmpty) open.push(this.tag.name);
      } else {
        const name = open.pop();
        const isLast = this.pos === this.text.length - "</>".length;
        if (isLast && name === undefined) return pieces;
        if (isLast || name === undefined) throw this.error("An element must start and end in the same entity.");
        this.readEndTag(name);
        pieces.push({ kind: "end" });
      }
    }
  }
}
