import type { ParsedNode } from "yaml";
import type { YamlReader } from "../../../codecs/yaml/reader.js";
import type { Token } from "../../../codecs/yaml/token.js";
import type { Markup } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { type ReadLog, type Span, Spans } from "../source/spans.js";
import { cached } from "../table.js";
import { type Entry, Outline, type Range } from "./entry.js";

/** Spans that know the syntax which each was read from. What an alias or a merge key brings has that of its anchor. */
export class YamlSpans extends Spans {
  // The base class's constructor fills these, and an initializer would run after it.
  declare private tokens: (Token | undefined)[];
  declare private documents: Map<number, Range>;
  readonly #outlines = new Map<number, Outline>();

  constructor(text: string, cursor: Cursor, log: ReadLog) {
    (cursor.reader as YamlReader).keepsSource = true;
    super(text, cursor, log);
  }

  protected override add(parent: number, cursor: Cursor, detail?: string | Markup): number {
    const index = super.add(parent, cursor, detail);
    const { token, documentStart, documentEnd } = cursor.reader as YamlReader;
    this.tokens ??= [undefined];
    this.documents ??= new Map();
    this.tokens.push(token);
    if (parent === 0) this.documents.set(index, { from: documentStart, to: documentEnd });
    return index;
  }

  protected override decoded({ reader }: Cursor): string {
    return (reader as YamlReader).token?.text ?? "null";
  }

  override namesClass(span: Span, className: string): boolean {
    return this.tokens[span.index]?.text === className;
  }

  /** The lines of the document whose root is `root`. */
  documentOf(root: Span): Range {
    return this.documents.get(root.index) as Range;
  }

  /** Where the text of `span` is. A text with no document has no entry for its null. */
  entryOf(span: Span): Entry | undefined {
    let root = span;
    while (root.parent.index !== 0) root = root.parent;
    const node = this.tokens[span.index]?.node;
    const outline = (): Outline =>
      new Outline(this.text, this.documentOf(root), this.tokens[root.index]?.node as ParsedNode);
    return node && cached(this.#outlines, root.index, outline).entryOf(node);
  }
}
