import { ChildList, type NewChild } from "../source/child-list.js";
import { Span, type Spans } from "../source/spans.js";
import type { Splice } from "../source/splice.js";
import type { Entry } from "./entry.js";
import { lineStart, matchAt } from "./lines.js";

const COMMENTS = { pattern: /#[^\r\n]*/, attached: /^#/, line: "#" };
const MARGIN = /[ \t]*/y;

/** An entry as a child of a `ChildList`. Not every entry has a span of its own: a merge key has none. */
class EntrySpan extends Span {
  readonly #entry: Entry;

  constructor(spans: Spans, entry: Entry) {
    super(spans, entry.index);
    this.#entry = entry;
  }

  override get start(): number {
    return this.#entry.start;
  }

  override get end(): number {
    return this.#entry.end;
  }
}

/** A new entry in brackets, with the comments that it had if it has moved among them. */
export type FlowPiece = Omit<NewChild, "place">;

/** The entries of a mapping or a list in brackets. */
export class FlowList {
  readonly #text: string;
  readonly #parent: Entry;
  readonly #children: readonly Span[];
  readonly #list: ChildList;

  constructor(spans: Spans, parent: Entry) {
    this.#text = spans.text;
    this.#parent = parent;
    this.#children = parent.children.map((entry) => new EntrySpan(spans, entry));
    const range = { text: spans.text, from: parent.valueStart + 1, to: parent.end - 1 };
    this.#list = new ChildList({ ...range, children: this.#children, comments: COMMENTS, hasCommas: true });
  }

  commentsOf({ index }: Entry): Omit<FlowPiece, "text"> {
    return this.#list.commentsOf(this.#children[index] as Span, "", "");
  }

  /** `added` has what goes before each entry, by its index. */
  rearrange(removed: ReadonlySet<number>, added: ReadonlyMap<number, readonly FlowPiece[]>): Splice[] {
    const children = this.#children;
    const { valueStart, end } = this.#parent;
    const gone = [...removed].map((index) => children[index] as Span);
    if (added.size === 0 && this.#list.isEmptyWithout(gone)) return [{ from: valueStart + 1, to: end - 1, text: "" }];
    const pieces = [...added].flatMap(([index, group]) => {
      const place = index > 0 ? { after: children[index - 1] } : { before: children[0] };
      return group.map((piece) => ({ ...piece, place }));
    });
    const margin = matchAt(MARGIN, this.#text, lineStart(this.#text, valueStart));
    const column = Math.max(margin.length, this.#parent.column) + 2;
    return this.#list.rearrange(gone, pieces, { newLine: `\n${" ".repeat(column)}`, inline: " " });
  }
}
