import { withoutPrefix } from "../../markup/fit.js";
import { Kind } from "../../tokens/kind.js";
import { isBlank } from "../../tokens/reading/scalars.js";
import { type Layout, reindent } from "../layout.js";
import { HOLE, Value } from "../recording.js";
import { fillHoles, type Piece, Row } from "../row.js";
import type { Span } from "../spans.js";
import { type Splice, spliced } from "../splice.js";
import type { Incoming, Moved } from "../syntax.js";
import type { Spelling } from "./spelling.js";
import { contentOf, refuseEntity, scopeOf, Tags, tagsOf } from "./tags.js";

const COMMENT = /<!--[\s\S]*?-->|<\?[\s\S]*?\?>/;
/** CDATA, attributes' values, and text that is more than space. */
const VERBATIM = /<!\[CDATA\[[\s\S]*?\]\]>|=\s*(?:"[^"]*"|'[^']*')|>\s*[^\s<][^<]*/;

/** Whether a string in `value` looks like indentation. */
function holdsBlankLines({ recording, index, next }: Value): boolean {
  return recording.contents
    .slice(index, next)
    .some((each) => typeof each === "string" && each.includes("\n") && isBlank(each));
}

/** Where new text is to stand. */
export interface Spot {
  readonly parent: Span;
  readonly isOwn: boolean;
  readonly margin: string;
  readonly isBroken: boolean;
}

/** Makes the text of elements that come to a new place: the document's own text wherever it has them. */
export class Mover {
  readonly #layout: Layout;
  readonly #spelling: Spelling;
  readonly #isOwn: (element: Span) => boolean;
  readonly #rows = new Map<number, Row>();

  constructor(layout: Layout, spelling: Spelling, isOwn: (element: Span) => boolean) {
    this.#layout = layout;
    this.#spelling = spelling;
    this.#isOwn = isOwn;
  }

  rowOf(parent: Span): Row {
    let row = this.#rows.get(parent.index);
    if (row) return row;
    const { contentStart: from, contentEnd: to } = tagsOf(parent);
    row = new Row({
      text: parent.spans.text,
      from,
      to,
      children: contentOf(parent),
      comment: COMMENT,
      hasCommas: false,
    });
    this.#rows.set(parent.index, row);
    return row;
  }

  /** `print` gives a value's text with no layout. */
  bring({ value, moved, grafts }: Incoming, spot: Spot, print: (value: Value) => string): Omit<Piece, "place"> {
    const { margin, isBroken } = spot;
    if (moved && this.#canMove(moved, spot)) {
      return this.#move(moved, value, print(value.withHoles(new Map([[value.index, moved]]))), margin);
    }
    const holes = new Map([...(grafts ?? [])].filter(([, graft]) => this.#canMove(graft, spot)));
    const text = this.#spelling.laidOut(print(value.withHoles(holes)), isBroken ? margin : undefined);
    if (holes.size === 0) return { text };
    const hole = new RegExp(`<[^<>]*${HOLE}(\\d+)[^<>]*>()`);
    return {
      text: fillHoles(text, hole, this.#layout.lineEnd, margin, (index, holeMargin, printed) => {
        const graft = holes.get(index);
        return graft && this.#move(graft, new Value(value.recording, index), printed, holeMargin);
      }),
    };
  }

  /** Whether the element would mean the same at `spot`. */
  #canMove({ span }: Moved, { parent, isOwn }: Spot): boolean {
    refuseEntity(span);
    if (span.isAttribute || span.kind === Kind.Text || this.#isOwn(span) !== isOwn) return false;
    return span.parent.index === parent.index || `${[...scopeOf(span.parent)]}` === `${[...scopeOf(parent)]}`;
  }

  /** The element with its comments, under the name that `printed` has. */
  #move({ span, splices }: Moved, value: Value, printed: string, margin: string): Omit<Piece, "place"> {
    const text = spliced(span.spans.text, splices, span.start, span.end);
    const [tags, wanted] = [new Tags(text, 0, text.length), new Tags(printed, 0, printed.length)];
    const renames: Splice[] = [];
    const nameEnd = tags.name.length + 1;
    if (this.#isOwn(span)) {
      const [id, wantedId] = [tags.attribute("_id"), wanted.attribute("_id")];
      const spelt = wantedId && `${id?.space ?? " "}_id=${this.#spelling.requoted(wantedId.value, id?.value[0])}`;
      renames.push({ from: id?.from ?? nameEnd, to: id?.to ?? nameEnd, text: spelt ?? "" });
    } else if (withoutPrefix(tags.name) !== withoutPrefix(wanted.name)) {
      renames.push({ from: 1, to: nameEnd, text: wanted.name });
      if (!tags.isEmptyTag) renames.push({ from: tags.contentEnd, to: text.length, text: `</${wanted.name}>` });
    }
    const renamed = spliced(text, renames);
    const oldMargin = this.#layout.marginAt(span.start);
    return {
      text:
        renamed.includes("xml:space") || holdsBlankLines(value)
          ? renamed
          : reindent(renamed, oldMargin, margin, VERBATIM),
      ...this.rowOf(span.parent).commentsOf(span, oldMargin, margin),
    };
  }
}
