import { Kind } from "../../tokens/kind.js";
import type { Value } from "../recording/recording.js";
import type { Span } from "../source/spans.js";
import { type Splice, spliced } from "../source/splice.js";
import { attributeAt, kindsIn, tagsWith } from "./attributes.js";
import type { Printer } from "./printer.js";
import type { Spelling } from "./spelling.js";
import { isDirective, Tags, tagsOf } from "./tags.js";

/** Gives attributes and elements other names. */
export class Renamer {
  readonly #printer: Printer;
  readonly #spelling: Spelling;
  readonly #isOwn: (element: Span) => boolean;

  constructor(printer: Printer, spelling: Spelling, isOwn: (element: Span) => boolean) {
    this.#printer = printer;
    this.#spelling = spelling;
    this.#isOwn = isOwn;
  }

  rename(span: Span, member: Value): Splice[] | undefined {
    if (span.kind === Kind.Text || isDirective(member.key)) return undefined;
    if (span.isAttribute) return this.#attribute(span, member);
    const tags = tagsOf(span);
    const renames = this.#isOwn(span) ? this.#ownElement(tags, member) : this.#element(span, tags, member);
    // As one splice, so that it is seen to clash with new content, which would bring an end tag with the old name.
    if (!renames || !tags.isEmptyTag) return renames;
    return [{ from: span.start, to: span.end, text: spliced(span.spans.text, renames, span.start, span.end) }];
  }

  #attribute(span: Span, member: Value): Splice[] | undefined {
    const tags = tagsOf(span.parent);
    const { name, from, space } = attributeAt(tags, span);
    const isOwn = this.#isOwn(span.parent);
    if (isOwn ? kindsIn(tags).has(name) : !hasSameForm(span, member)) return undefined;
    const printed = isOwn ? this.#printer.own(member, member.name, false) : this.#printer.nameAt(span, member);
    const [wanted, other] = tagsWith(printed.attributes).attributes;
    const start = from + space.length;
    return wanted && !other ? [{ from: start, to: start + name.length, text: wanted.name }] : undefined;
  }

  #ownElement(tags: Tags, member: Value): Splice[] | undefined {
    const { content } = this.#printer.own(member.withPlaceholders(new Map([[member.index, 0]])), member.name, true);
    const [id, wanted] = [tags.attribute("_id"), new Tags(content, 0, content.length).attribute("_id")];
    if (!id || !wanted) return undefined;
    return [{ from: id.to - id.value.length, to: id.to, text: this.#spelling.requoted(wanted.value, id.value[0]) }];
  }

  #element(span: Span, tags: Tags, member: Value): Splice[] | undefined {
    if (!hasSameForm(span, member) || breaksSequence(span, member)) return undefined;
    const { content } = this.#printer.nameAt(span, member);
    const wanted = new Tags(content, 0, content.length);
    if (wanted.name === "" || wanted.attributes.length > 0) return undefined;
    const starts = [span.start + "<".length, ...(tags.isEmptyTag ? [] : [tags.contentEnd + "</".length])];
    return starts.map((from) => ({ from, to: from + tags.name.length, text: wanted.name }));
  }
}

/** Whether the field of `member` is written as the one that `span` was read as. */
function hasSameForm({ field }: Span, { name }: Value): boolean {
  const { as, item, list } = name?.xml ?? {};
  if (as === "text" || as === "children") return false;
  return !field || (field.xml?.as !== "children" && field.xml?.item === item && field.xml?.list === list);
}

/** A class with a namespace most likely follows a schema, which fixes the order of its elements. */
function breaksSequence(span: Span, member: Value): boolean {
  const owner = member.parent as Value;
  if (!span.field || !(member.name?.xml?.namespace ?? owner.className?.xml?.namespace)) return false;
  const ranks = new Map(owner.children().map(({ key, index }) => [key, index]));
  return span.parent.children().some(({ isElement, key, index }) => {
    const rank = isElement ? ranks.get(key) : undefined;
    return rank !== undefined && rank < member.index !== index < span.index;
  });
}
