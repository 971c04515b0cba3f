import { FORBIDDEN_CHAR } from "../../../codecs/xml/chars.js";
import type { XmlReadOptions, XmlWriteOptions } from "../../../codecs/xml/index.js";
import { XSI } from "../../../codecs/xml/namespaces.js";
import type { Codec } from "../../tokens/codec.js";
import { Kind } from "../../tokens/kind.js";
import { Name } from "../../tokens/name.js";
import type { Value } from "../recording/recording.js";
import { type NewChild, placed } from "../source/child-list.js";
import { Formatting } from "../source/formatting.js";
import { Span, type Spans } from "../source/spans.js";
import type { Splice } from "../source/splice.js";
import type { Addition, ChildChanges, EditingOptions, NewValue, Place, SyntaxEditor } from "../splicer.js";
import { cached } from "../table.js";
import { attributeAt, kindsIn, rearrangeAttributes, tagsWith } from "./attributes.js";
import { holdsQNames, isSpaceSeparated, isTagItem, isTagList, isTagMember } from "./lists.js";
import { Mover } from "./mover.js";
import { type Printed, Printer } from "./printer.js";
import { Renamer } from "./renamer.js";
import { Spelling, scalarText } from "./spelling.js";
import { contentOf, isFromEntity, refuseEntity, scopeOf, type Tags, tagOf, tagsOf } from "./tags.js";

export type XmlOptions = EditingOptions & XmlReadOptions & XmlWriteOptions;

/** An addition that goes between its parent's tags. */
interface Content extends Addition {
  /** It is an element's own text, which has no place among the children. */
  readonly isText: boolean;
  /** Space beside it would be content. */
  readonly isMixed: boolean;
  print(value: Value): string;
}

/** Splices XML: our own, and other people's. */
export class XmlEditor implements SyntaxEditor {
  readonly #text: string;
  readonly #isRootOwn: boolean;
  readonly #formatting: Formatting;
  readonly #spelling: Spelling;
  readonly #printer: Printer;
  readonly #mover: Mover;
  readonly #renamer: Renamer;

  constructor(spans: Spans, codec: Codec, options: XmlOptions, canEncode: (char: string) => boolean) {
    this.#text = spans.text;
    this.#isRootOwn = options.style === "own";
    this.#formatting = new Formatting(spans, options.indent);
    this.#spelling = new Spelling(spans, this.#formatting, canEncode);
    this.#mover = new Mover(this.#formatting, this.#spelling, (element) => this.#isOwn(element));
    this.#printer = new Printer(spans, codec, options);
    this.#renamer = new Renamer(this.#printer, this.#spelling, (element) => this.#isOwn(element));
  }

  canHold(span: Span, value: Value): boolean {
    if (!span.isAttribute && span.kind !== Kind.Text) return true;
    if (holdsQNames(value) && !this.#isOwn(span.parent)) return false;
    if (isSpaceSeparated(value)) return true;
    if (!value.isScalar || value.kind === Kind.Null) return false;
    if (!this.#isOwn(span.parent)) return true;
    if (span.kind === Kind.Text)
      return !FORBIDDEN_CHAR.test(value.text) && !this.#text.startsWith("<_text", span.start);
    const tags = tagsOf(span.parent);
    const kind = kindsIn(tags).get(attributeAt(tags, span).name);
    if (value.isTyped) return kind === undefined || span.kind === value.kind;
    const [wanted] = kindsIn(tagsWith(this.#printer.own(value, value.name, false).attributes)).values();
    return kind === wanted && kind !== "escaped";
  }

  replace(span: Span, old: Value, incoming: NewValue): Splice[] {
    const { value } = incoming;
    refuseEntity(span);
    const { start, valueStart, end } = span;
    if (span.isAttribute) {
      const text = scalarText(span.text, old, value, this.#isOwn(span.parent));
      return [{ from: valueStart, to: end, text: this.#spelling.quoted(text, this.#text.charAt(valueStart)) }];
    }
    if (span.kind === Kind.Text) {
      this.#refuseEntitiesBeside(span);
      return [{ from: start, to: end, text: this.#withText(span, this.#text.slice(start, end), old, value) }];
    }
    const isTagged = this.#isTagged(value, span.parent, span);
    if ([old, value].every((each) => each.isScalar || (isSpaceSeparated(each) && span.isElement)) && !isTagged) {
      const keepsTags = span.isScalar
        ? span.kind === value.kind && tagOf(span) !== "_escaped" && !FORBIDDEN_CHAR.test(value.text)
        : span.markup !== undefined && !holdsQNames(value);
      if (keepsTags) return this.#setContent(span, old, value);
    }
    const formatting = this.#formatting;
    const { parent, name } = span;
    const isOwn = this.#isOwn(span);
    const wasMultiline = (old.isScalar ? undefined : formatting.isMultiline(span)) ?? formatting.startsLine(span);
    const isMultiline = wasMultiline && formatting.unit !== undefined;
    const destination = { parent, isOwn, margin: formatting.marginAt(start), isMultiline };
    const { text } = this.#mover.textFor(incoming, destination, (each) => {
      if (isOwn) return this.#printer.own(each, name === undefined ? undefined : new Name(name), true).content;
      if (isTagged) return this.#printer.tagged(each, parent);
      return this.#printer.element(each, this.#nameLike(span, old, value), parent, old.isScalar ? undefined : span);
    });
    return [{ from: start, to: end, text }];
  }

  rename(span: Span, member: Value): Splice[] | undefined {
    return this.#renamer.rename(span, member);
  }

  rearrange(parent: Span, value: Value, { removed, order }: ChildChanges): Splice[] {
    const tags = tagsOf(parent);
    for (const span of removed) {
      refuseEntity(span);
      if (span.kind === Kind.Text) this.#refuseEntitiesBeside(span);
    }
    // In a map or a plain object the order of keys matters, so what follows an element must be an element too.
    const keepsOrder = !value.isInstance && order.every((entry) => !(entry instanceof Span && entry.field));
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
        // An empty list may print nothing.
        const list = entry.isItem ? (entry.value.parent as Value) : entry.value;
        const isChildren = list.name?.xml?.as === "children";
        if (part?.content !== "")
          content.push({
            ...entry,
            isText: part !== undefined && !isChildren && !/^<[^!]/.test(part.content),
            isMixed: (isChildren || entry.isItem === true) && list.isMixed,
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
  #isTagged(item: Value, parent: Span, peer: Span | undefined): boolean {
    const { name, parent: list } = item;
    if (isTagMember(item)) return !this.#isOwn(parent);
    if (name || !list || parent.kind === Kind.Collection) return false;
    return isTagList(list) || (peer !== undefined && isTagItem(peer));
  }

  #print({ value, name, isItem, peer }: Addition, parent: Span, owner: Value, asElement: boolean): Printed {
    if (!isItem && this.#isOwn(parent)) return this.#printer.own(value, name, asElement);
    if (!isItem) return this.#printer.member(value, parent, owner);
    if (parent.kind === Kind.Collection) return this.#printer.own(value, undefined, true);
    if (this.#isTagged(value, parent, peer)) return { attributes: "", content: this.#printer.tagged(value, parent) };
    const peerName = peer && (peer.isAttribute ? new Name(peer.name as string) : elementName(peer));
    const model = peerName ?? this.#printer.itemName(owner, parent);
    const options = value.kind === Kind.Collection ? { item: "item" } : { cdata: name?.xml?.cdata === true };
    const itemName = new Name(model.text, { ...model.xml, ...options, ...(holdsQNames(value) && { holds: "qNames" }) });
    return { attributes: "", content: this.#printer.element(value, itemName, parent, peer) };
  }

  /** The name of what takes the place of `element`. */
  #nameLike(element: Span, old: Value, value: Value): Name {
    const { className } = value;
    if (element.index === 1 && className && className.text !== old.className?.text) return className;
    const { text, xml } = elementName(element);
    const { item = value.name ? undefined : "item", list = false, cdata = false } = value.name?.xml ?? {};
    return new Name(text, {
      ...xml,
      list,
      cdata,
      ...(holdsQNames(value) && { holds: "qNames" }),
      ...(item !== undefined && { item }),
    });
  }

  #rearrangeContent(parent: Span, tags: Tags, removed: Span[], additions: (Content & { place: Place })[]): Splice[] {
    if (removed.length + additions.length === 0) return [];
    const formatting = this.#formatting;
    const childList = this.#mover.childListOf(parent);
    const children = contentOf(parent);
    const gone = removed.filter((span) => children.length > 0 || span.kind !== Kind.Text);
    if (additions.length === 0 && childList.isEmptyWithout(gone)) {
      return [{ from: tags.attributesEnd, to: parent.end, text: this.#spelling.emptyTagEnd }];
    }
    const goes = new Set(gone.map(({ index }) => index));
    const [first] = children;
    const [outer, inner] = formatting.marginsOf(parent, first);
    const hasText =
      children.some(({ kind, index }) => kind === Kind.Text && !goes.has(index)) ||
      additions.some((addition) => addition.isText || addition.isMixed);
    // Space left alone in an element would be read as text, except by a list or by a class with no text field.
    const isBare = additions.length === 0 && gone.length === children.length && parent.kind === Kind.Object;
    const isSpaceSignificant = hasText || (isBare && !parent.field && !gone[0]?.field);
    const expands = !first && formatting.unit !== undefined && formatting.startsLine(parent);
    const closing = expands ? formatting.lineEnd + outer : undefined;
    const spacing = { newLine: formatting.lineEnd + inner, inline: "", closing, isSpaceSignificant };
    const oneLiners = new Map<number, boolean>();
    const holdsElements = (peer: Span): boolean => peer.children().some(({ isScalar }) => !isScalar);
    const isOnOneLine = (peer: Span): boolean =>
      cached(oneLiners, peer.index, () => !formatting.isMultiline(peer) && holdsElements(peer));
    const pieces = additions.map((addition): NewChild => {
      const { peer, place: wanted } = addition;
      const anchor = wanted.after ?? wanted.before;
      if (anchor) refuseEntity(anchor);
      const place = !first || addition.isText ? {} : anchor?.isAttribute ? { before: first } : wanted;
      const isOnOwnLine = !isSpaceSignificant && childList.hasOwnLineAt(place, spacing);
      const isOwn = peer ? this.#isOwn(peer) && !peer.isAttribute : this.#isOwn(parent);
      const isMultiline = isOnOwnLine && !(peer && isOnOneLine(peer));
      const destination = { parent, isOwn, margin: isOnOwnLine ? inner : outer, isMultiline };
      return { place, ...this.#mover.textFor(addition, destination, addition.print) };
    });
    const splices = childList.rearrange(gone, pieces, spacing);
    return tags.isEmptyTag ? [opened(parent, tags, splices[0]?.text ?? "")] : splices;
  }

  /** Gives an element another scalar. Its attributes stay. */
  #setContent(element: Span, old: Value, value: Value): Splice[] {
    const tags = tagsOf(element);
    const { contentStart: from, contentEnd: to } = tags;
    const children = element.children();
    if (children.some(({ isScalar }) => !isScalar)) return [this.#changeAmongElements(element, old, value)];
    const content = this.#text.slice(from, to);
    const isNull = value.kind === Kind.Null;
    const text = isNull ? this.#spelling.withText(content, "", false) : this.#withText(element, content, old, value);
    const splices = !tags.isEmptyTag ? [{ from, to, text }] : text === "" ? [] : [opened(element, tags, text)];
    if (isNull === (element.markup?.nil === true)) return splices;
    const prefix = [...scopeOf(element)].find(([each, uri]) => each !== "" && uri === XSI)?.[0];
    const oldMarks = children.filter(({ name }) => name === `${prefix ?? "xsi"}:nil`);
    const printed = prefix ? ` ${prefix}:nil="true"` : ` xmlns:xsi="${XSI}" xsi:nil="true"`;
    const newMarks = isNull ? [{ printed, place: {} }] : [];
    return [...rearrangeAttributes(tags, oldMarks, newMarks, this.#spelling, false), ...splices];
  }

  /** A scalar that was read from text with elements in it can change only where one run of that text does. */
  #changeAmongElements(element: Span, old: Value, value: Value): Splice {
    const runs = element.children().filter(({ kind }) => kind === Kind.Text);
    const [before, after] = [element.text, scalarText(element.text, old, value, false)];
    let start = 0;
    for (const run of value.kind === Kind.String && old.text === before ? runs : []) {
      const [head, tail] = [before.slice(0, start), before.slice(start + run.text.length)];
      start += run.text.length;
      if (head.length + tail.length > after.length || !after.startsWith(head) || !after.endsWith(tail)) continue;
      this.#refuseEntitiesBeside(run);
      const text = after.slice(head.length, after.length - tail.length);
      return {
        from: run.start,
        to: run.end,
        text: this.#spelling.withText(this.#text.slice(run.start, run.end), text, false),
      };
    }
    throw value.error([
      "Nothing was changed: this text has elements in it, and the new text does not show where they go.",
      'To read and change them too, declare a list with `xml: { as: "children" }`.',
    ]);
  }

  #withText(span: Span, content: string, old: Value, value: Value): string {
    const spelt = span.text;
    const text = scalarText(spelt, old, value, span.isScalar && span.kind !== Kind.Text);
    // Space around the old value that was trimmed on reading is formatting, and stays.
    const isWhole = span.kind !== Kind.Text || span.parent.text === spelt;
    const keepsPadding = isWhole && old.kind !== Kind.Null && old.text === old.text.trim() && spelt !== spelt.trim();
    const { xml } = value.name ?? value.parent?.name ?? {};
    return this.#spelling.withText(content, text, keepsPadding, xml?.cdata === true && span.markup !== undefined);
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
