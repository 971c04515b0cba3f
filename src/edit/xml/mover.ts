import { withoutPrefix } from "../../markup/fit.js";
import { Kind } from "../../tokens/kind.js";
import { isBlank } from "../../tokens/reading/scalars.js";
import { PLACEHOLDER, Value } from "../recording/recording.js";
import { ChildList, fillPlaceholders, type NewChild } from "../source/child-list.js";
import { type Formatting, reindent } from "../source/formatting.js";
import type { Span } from "../source/spans.js";
import { type Splice, spliced } from "../source/splice.js";
import type { Moved, NewValue } from "../splicer.js";
import { cached } from "../table.js";
import type { Spelling } from "./spelling.js";
import { contentOf, refuseEntity, scopeOf, Tags, tagsOf } from "./tags.js";

const COMMENTS = { pattern: /<!--[\s\S]*?-->|<\?[\s\S]*?\?>/, attached: /^<!--/ };
/** CDATA, attributes' values, and text that is more than space. */
const VERBATIM = /<!\[CDATA\[[\s\S]*?\]\]>|=\s*(?:"[^"]*"|'[^']*')|>\s*[^\s<][^<]*/;

/** Whether a string in `value` looks like indentation. */
function holdsBlankLines({ recording, index, next }: Value): boolean {
  const contents = recording.contents.slice(index, next);
  return contents.some((each) => typeof each === "string" && each.includes("\n") && isBlank(each));
}

/** Where new text is to stand. */
export interface Destination {
  readonly parent: Span;
  readonly isOwn: boolean;
  readonly margin: string;
  readonly isMultiline: boolean;
}

/** Makes the text of added and moved elements. It reuses the document's text for those that it already has. */
export class Mover {
  readonly #formatting: Formatting;
  readonly #spelling: Spelling;
  readonly #isOwn: (element: Span) => boolean;
  readonly #childLists = new Map<number, ChildList>();

  constructor(formatting: Formatting, spelling: Spelling, isOwn: (element: Span) => boolean) {
    this.#formatting = formatting;
    this.#spelling = spelling;
    this.#isOwn = isOwn;
  }

  childListOf(parent: Span): ChildList {
    return cached(this.#childLists, parent.index, () => {
      const { contentStart: from, contentEnd: to } = tagsOf(parent);
      const { text } = parent.spans;
      return new ChildList({ text, from, to, children: contentOf(parent), comments: COMMENTS, hasCommas: false });
    });
  }

  /** `print` gives a value's text with no layout. */
  textFor(incoming: NewValue, destination: Destination, print: (value: Value) => string): Omit<NewChild, "place"> {
    const { value, moved, movedParts } = incoming;
    const { margin, isMultiline } = destination;
    if (moved && this.#canMove(moved, destination)) {
      return this.#move(moved, value, print(value.withPlaceholders(new Map([[value.index, moved]]))), margin);
    }
    const placeholders = new Map([...(movedParts ?? [])].filter(([, part]) => this.#canMove(part, destination)));
    const text = this.#spelling.format(print(value.withPlaceholders(placeholders)), isMultiline ? margin : undefined);
    if (placeholders.size === 0) return { text };
    const placeholder = new RegExp(`<[^<>]*${PLACEHOLDER}(\\d+)[^<>]*>()`);
    const { lineEnd } = this.#formatting;
    const filled = fillPlaceholders(text, placeholder, COMMENTS, lineEnd, margin, (index, partMargin, printed) => {
      const part = placeholders.get(index);
      return part && this.#move(part, new Value(value.recording, index), printed, partMargin);
    });
    return { text: filled };
  }

  /** Whether the element would mean the same at `destination`. */
  #canMove({ span }: Moved, { parent, isOwn }: Destination): boolean {
    refuseEntity(span);
    if (span.isAttribute || span.kind === Kind.Text || this.#isOwn(span) !== isOwn) return false;
    return span.parent.index === parent.index || `${[...scopeOf(span.parent)]}` === `${[...scopeOf(parent)]}`;
  }

  /** The element with its comments, under the name that `printed` has. */
  #move({ span, splices }: Moved, value: Value, printed: string, margin: string): Omit<NewChild, "place"> {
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
    const oldMargin = this.#formatting.marginAt(span.start);
    const comments = this.childListOf(span.parent).commentsOf(span, oldMargin, margin);
    const keepsSpace = renamed.includes("xml:space") || holdsBlankLines(value);
    return { text: keepsSpace ? renamed : reindent(renamed, oldMargin, margin, VERBATIM), ...comments };
  }
}
