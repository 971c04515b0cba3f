import { FORBIDDEN_CHAR } from "../../../codecs/xml/chars.js";
import { XSI } from "../../../codecs/xml/namespaces.js";
import type { Codec } from "../../tokens/codec.js";
import { Kind } from "../../tokens/kind.js";
import { Name } from "../../tokens/name.js";
import type { WriterOptions } from "../../tokens/writing/codec-writer.js";
import { Layout } from "../layout.js";
import type { Value } from "../recording.js";
import type { Piece, Spacing } from "../row.js";
import { Span, type Spans } from "../spans.js";
import type { Splice } from "../splice.js";
import { type Addition, type Incoming, type Place, placed, type Rearrangement, type Syntax } from "../syntax.js";
import { attributeAt, kindsIn, rearrangeAttributes, tagsWith } from "./attributes.js";
import { isMixed, isTagItem, isTagList, isWords } from "./lists.js";
import { Mover } from "./mover.js";
import { type Printed, Printer } from "./printer.js";
import { Spelling, scalarText } from "./spelling.js";
import { contentOf, isFromEntity, refuseEntity, scopeOf, type Tags, tagOf, tagsOf } from "./tags.js";

/** An addition that goes between its parent's tags. */
interface Content extends Addition {
  /** It is an element's own text, which has no place among the children. */
  readonly isText: boolean;
  /** Space beside it would be content. */
  readonly isMixed: boolean;
  print(value: Value): string;
}

/** Splices XML: our own, and other people's. */
export class XmlSyntax implements Syntax {
  readonly #text: string;
  readonly #isRootOwn: boolean;
  readonly #layout: Layout;
  readonly #spelling: Spelling;
  readonly #printer: Printer;
  readonly #mover: Mover;

  constructor(
    spans: Spans,
    codec: Codec,
    options: WriterOptions,
    isRootOwn: boolean,
    canEncode: (char: string) => boolean,
  ) {
    this.#text = spans.text;
    this.#isRootOwn = isRootOwn;
    this.#layout = new Layout(spans, options.indent);
    this.#spelling = new Spelling(spans, this.#layout, canEncode);
    this.#mover = new Mover(this.#layout, this.#spelling, (element) => this.#isOwn(element));
    this.#printer = new Printer(spans, codec, options);
  }

  canHold(span: Span, value: Value): boolean {
    if (!span.isAttribute && span.kind !== Kind.Text) return true;
    if (isWords(value)) return true;
    if (!value.isScalar || value.kind === Kind.Null) return false;
    if (!this.#isOwn(span.parent)) return true;
    if (span.kind === Kind.Text)
      return !FORBIDDEN_CHAR.test(value.text) && !this.#text.startsWith("<_text", span.start);
    const tags = tagsOf(span.parent);
    const kind = kindsIn(tags).get(attributeAt(tags, span).name);
    if (value.isMarked) return kind === undefined || span.kind === value.kind;
    const [wanted] = kindsIn(tagsWith(this.#printer.own(value, value.name, false).attributes)).values();
    return kind === wanted && kind !== "escaped";
  }

  replace(span: Span, old: Value, incoming: Incoming): Splice[] {
    const { value } = incoming;
    refuseEntity(span);
    const { start, valueStart, end } = span;
    if (span.isAttribute) {
      const text = scalarText(span.text, old, value, this.#isOwn(span.parent));
      return [{ from: valueStart, to: end, text: this.#spelling.quoted(text, this.#text.charAt(valueStart)) }];
    }
    if (span.kind === Kind.Text) {
      this.#refuseEntitiesBeside(span);
      return [{ from: start, to: end, text: this.#retext(span, this.#text.slice(start, end), old, value) }];
    }
    const isTagged = this.#isTagged(value, span.parent, span);
    if ([old, value].every((each) => each.isScalar || (isWords(each) && span.isElement)) && !isTagged) {
      const keepsTags = span.isScalar
        ? span.kind === value.kind && tagOf(span) !== "_escaped" && !FORBIDDEN_CHAR.test(value.text)
        : span.markup !== undefined;
      if (keepsTags) return this.#setContent(span, old, value);
    }
    const layout = this.#layout;
    const { parent, name } = span;
    const isOwn = this.#isOwn(span);
    const isBroken =
      ((old.isScalar ? undefined : layout.isBroken(span)) ?? layout.startsLine(span)) && layout.unit !== undefined;
    const { text } = this.#mover.bring(incoming, { parent, isOwn, margin: layout.marginAt(start), isBroken }, (each) =>
      isOwn
        ? this.#printer.own(each, name === undefined ? undefined : new Name(name), true).content
        : isTagged
          ? this.#printer.tagged(each, parent)
          : this.#printer.element(each, this.#nameLike(span, old, value), parent, old.isScalar ? undefined : span),
    );
    return [{ from: start, to: end, text }];
  }

  rearrange(parent: Span, value: Value, { removed, order }: Rearrangement): Splice[] {
    const tags = tagsOf(parent);
    for (const span of removed) {
      refuseEntity(span);
      if (span.kind === Kind.Text) this.#refuseEntitiesBeside(span);
    }
    // Where names are data, their order is; and no attribute can follow an element.
    const keepsOrder = !value.isInstance && order.every((entry) => !(entry instanceof Span && entry.claim));
    let followsElement = false;
    const attributes: ((Addition & { printed: string }) | Span)[] = [];
    const content: (Content | Span)[] = [];
    for (const entry of order) {
      const count = content.length;
      if (entry instanceof Span) (entry.isAttribute ? attributes : content).push(entry);
      else {
        const asElement = followsElement;
        const print = (each: Value): Printed => this.#print({ ...entry, value: each }, parent, value, asElement);
        const part = entry.value.kind === Kind.Object || entry.isItem ? undefined : print(entry.value);
        if (part?.attributes) attributes.push({ ...entry, printed: part.attributes });
        // An empty list may leave no trace.
        const list = entry.isItem ? (entry.value.parent as Value) : entry.value;
        const isChildren = list.name?.xml?.as === "children";
        if (part?.content !== "")
          content.push({
            ...entry,
            isText: part !== undefined && !isChildren && !/^<[^!]/.test(part.content),
            isMixed: (isChildren || entry.isItem === true) && isMixed(list),
            print: (each) => print(each).content,
          });
      }
      followsElement ||= keepsOrder && content.length > count;
    }
    const goneAttributes = removed.filter(({ isAttribute }) => isAttribute);
    const goneContent = removed.filter(({ isAttribute }) => !isAttribute);
    return [
      ...rearrangeAttributes(tags, goneAttributes, placed(attributes), this.#spelling, this.#isOwn(parent)),
      ...this.#rearrangeContent(parent, tags, goneContent, placed(content)),
    ];
  }

  #isOwn(element: Span): boolean {
    return element.markup === undefined || (element.index === 1 && this.#isRootOwn);
  }

  /** Whether `item` is named by its class, or is bare text: its list says so, or `peer` is. */
  #isTagged({ name, parent: list }: Value, parent: Span, peer: Span | undefined): boolean {
    return (
      !name &&
      list !== undefined &&
      parent.kind !== Kind.Collection &&
      (isTagList(list) || (peer !== undefined && isTagItem(peer)))
    );
  }

  #print({ value, name, isItem, peer }: Addition, parent: Span, owner: Value, asElement: boolean): Printed {
    if (!isItem) {
      return this.#isOwn(parent)
        ? this.#printer.own(value, name, asElement)
        : this.#printer.member(value, parent, owner);
    }
    if (parent.kind === Kind.Collection) return this.#printer.own(value, undefined, true);
    if (this.#isTagged(value, parent, peer)) return { attributes: "", content: this.#printer.tagged(value, parent) };
    const model = peer?.isAttribute
      ? new Name(peer.name as string)
      : peer
        ? elementName(peer)
        : this.#printer.itemName(owner, parent);
    const options = value.kind === Kind.Collection ? { item: "item" } : { cdata: name?.xml?.cdata === true };
    const itemName = new Name(model.text, { ...model.xml, ...options });
    return { attributes: "", content: this.#printer.element(value, itemName, parent, peer) };
  }

  /** The name of what takes the place of `element`. */
  #nameLike(element: Span, old: Value, value: Value): Name {
    const { className } = value;
    if (element.index === 1 && className && className.text !== old.className?.text) return className;
    const { text, xml } = elementName(element);
    const { item = value.name ? undefined : "item", list = false, cdata = false } = value.name?.xml ?? {};
    return new Name(text, { ...xml, list, cdata, ...(item !== undefined && { item }) });
  }

  #rearrangeContent(
    parent: Span,
    tags: Tags,
    removed: readonly Span[],
    additions: readonly (Content & { place: Place })[],
  ): Splice[] {
    if (removed.length + additions.length === 0) return [];
    const layout = this.#layout;
    const row = this.#mover.rowOf(parent);
    const children = contentOf(parent);
    const gone = removed.filter((span) => children.length > 0 || span.kind !== Kind.Text);
    if (additions.length === 0 && row.isEmptyWithout(gone)) {
      return [{ from: tags.attributesEnd, to: parent.end, text: this.#spelling.emptyTagEnd }];
    }
    const goes = new Set(gone.map(({ index }) => index));
    const [first] = children;
    const outer = layout.marginAt(parent.start);
    const inner = first && layout.isBroken(parent) ? layout.marginAt(first.start) : outer + (layout.unit ?? "");
    const hasText =
      children.some(({ kind, index }) => kind === Kind.Text && !goes.has(index)) ||
      additions.some((addition) => addition.isText || addition.isMixed);
    // With no element beside it, space is text; but not to a list, or to a class with no field for it.
    const isBare = additions.length === 0 && gone.length === children.length && parent.kind === Kind.Object;
    const isTight = hasText || (isBare && !parent.claim && !gone[0]?.claim);
    const opensUp = !first && layout.unit !== undefined && layout.startsLine(parent);
    const spacing: Spacing = {
      newLine: layout.lineEnd + inner,
      inline: "",
      closing: opensUp ? layout.lineEnd + outer : undefined,
      isTight,
    };
    const oneLiners = new Map<number, boolean>();
    const isOnOneLine = (peer: Span): boolean => {
      if (!oneLiners.has(peer.index))
        oneLiners.set(peer.index, !layout.isBroken(peer) && peer.children().some(({ isScalar }) => !isScalar));
      return oneLiners.get(peer.index) === true;
    };
    const pieces = additions.map((addition): Piece => {
      const { peer, place: wanted } = addition;
      const anchor = wanted.after ?? wanted.before;
      if (anchor) refuseEntity(anchor);
      const place = !first || addition.isText ? {} : anchor?.isAttribute ? { before: first } : wanted;
      const isOnOwnLine = !isTight && row.isBrokenAt(place, spacing);
      const isOwn = peer ? this.#isOwn(peer) && !peer.isAttribute : this.#isOwn(parent);
      const isBroken = isOnOwnLine && !(peer && isOnOneLine(peer));
      const spot = { parent, isOwn, margin: isOnOwnLine ? inner : outer, isBroken };
      return { place, ...this.#mover.bring(addition, spot, addition.print) };
    });
    const splices = row.rearrange(gone, pieces, spacing);
    return tags.isEmptyTag ? [opened(parent, tags, splices[0]?.text ?? "")] : splices;
  }

  /** Gives an element another scalar. Its attributes stay. */
  #setContent(element: Span, old: Value, value: Value): Splice[] {
    const tags = tagsOf(element);
    const { contentStart: from, contentEnd: to } = tags;
    const children = element.children();
    const content = children.some(({ isScalar }) => !isScalar) ? "" : this.#text.slice(from, to);
    const isNull = value.kind === Kind.Null;
    const text = isNull ? this.#spelling.retext(content, "", false) : this.#retext(element, content, old, value);
    const splices = !tags.isEmptyTag ? [{ from, to, text }] : text === "" ? [] : [opened(element, tags, text)];
    if (isNull === (element.markup?.nil === true)) return splices;
    const prefix = [...scopeOf(element)].find(([each, uri]) => each !== "" && uri === XSI)?.[0];
    const oldMarks = children.filter(({ name }) => name === `${prefix ?? "xsi"}:nil`);
    const printed = prefix ? ` ${prefix}:nil="true"` : ` xmlns:xsi="${XSI}" xsi:nil="true"`;
    return [
      ...rearrangeAttributes(tags, oldMarks, isNull ? [{ printed, place: {} }] : [], this.#spelling, false),
      ...splices,
    ];
  }

  #retext(span: Span, content: string, old: Value, value: Value): string {
    const spelt = span.text;
    const text = scalarText(spelt, old, value, span.isScalar && span.kind !== Kind.Text);
    // Space that the old value does not have is layout.
    const isWhole = span.kind !== Kind.Text || span.parent.text === spelt;
    const keepsPadding = isWhole && old.kind !== Kind.Null && old.text === old.text.trim() && spelt !== spelt.trim();
    const { xml } = value.name ?? value.parent?.name ?? {};
    return this.#spelling.retext(content, text, keepsPadding, xml?.cdata === true && span.markup !== undefined);
  }

  /** A run of text may begin or end inside an entity that also holds elements. */
  #refuseEntitiesBeside({ parent, start, end }: Span): void {
    if (!this.#text.slice(start, end).includes("&")) return;
    for (const child of parent.eachChild())
      if (isFromEntity(child) && child.start < end && child.end > start) refuseEntity(child);
  }
}

function elementName(element: Span): Name {
  const namespace = element.markup?.namespace;
  return new Name(tagOf(element), namespace === undefined ? {} : { namespace });
}

/** Gives an empty tag some content, and so an end tag. */
function opened(element: Span, { attributesEnd, name }: Tags, content: string): Splice {
  return { from: attributesEnd, to: element.end, text: `>${content}</${name}>` };
}
