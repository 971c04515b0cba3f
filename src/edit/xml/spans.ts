import { withoutPrefix } from "../../markup/fit.js";
import { spaceBefore } from "../../markup/reading/nodes.js";
import { groupBy } from "../../text/group-by.js";
import { Kind, TEXT_FIELD } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { spellingOf } from "../../tokens/reading/token-data.js";
import type { Value } from "../recording/recording.js";
import { type MemberFinder, type Span, Spans } from "../source/spans.js";
import { alternativeOf, isSpaceSeparated, isTagItem } from "./lists.js";
import { isDirective } from "./tags.js";

/** Relates attributes, elements and text to the members and items that they were read as. */
export class XmlSpans extends Spans {
  override readonly reordersMembers = false;
  override readonly isScalarList = isSpaceSeparated;
  override readonly standInFor = alternativeOf;

  /** Space between tags is no token, but mixed content has it as an item. */
  protected override skipped(parent: number, start: number, cursor: Cursor): void {
    if (!this.log.at(start)) return;
    const token = { kind: Kind.Text, name: TEXT_FIELD, start, valueStart: start, end: cursor.start };
    this.add(parent, token, spaceBefore(cursor));
  }

  protected override decoded(cursor: Cursor): string | undefined {
    if (cursor.kind === Kind.Number) return spellingOf(cursor);
    return cursor.kind === Kind.Boolean ? `${cursor.number === 1}` : super.decoded(cursor);
  }

  /** Leaves out the attributes that only a DTD gives. */
  override childrenOf(parent: Span): Span[] {
    const children = super.childrenOf(parent);
    return parent.index === 0
      ? children
      : children.filter(({ start }) => start !== parent.start || this.text[start] === "&");
  }

  override membersOf(object: Span, children = object.children()): MemberFinder {
    const byName = super.membersOf(object, children);
    const isDeclared = children.some(({ field }) => field);
    const isForeign = ({ markup }: Span): boolean =>
      markup?.namespace !== undefined && markup.namespace !== object.markup?.namespace;
    return (member) => {
      const { key, name, parent } = member;
      if (parent && alternativeOf(parent)) return [object];
      if (key === TEXT_FIELD || name?.xml?.as === "text") {
        const runs = children.filter(({ kind }) => kind === Kind.Text);
        if (runs.length > 0) return runs;
      }
      // The key `@name` is the attribute alone. Beside it, `name` is only the elements.
      if (name?.xml?.as === "attribute" && key === `@${name.xmlText}`)
        return children.filter((span) => span.isAttribute && span.name === name.xmlText);
      let named = byName(member);
      const isShared = named.length > 1 && named[0]?.isAttribute;
      if (isShared && member.parent?.children().some((other) => other.key === `@${key}`)) named = named.slice(1);
      // An attribute or an element may have a field's name and yet not have been read as that field.
      const read = named.filter(({ field }) => field !== undefined);
      if (read.length > 0 || name?.xml) return read;
      return isDeclared ? named.filter((span) => !isForeign(span)) : named;
    };
  }

  override namedLike(children: readonly Span[]): MemberFinder {
    const byName = groupBy(children, ({ name, kind }) => (kind === Kind.Text ? TEXT_FIELD : name));
    const byLocalName = groupBy(children, ({ name = "" }) => (isDirective(name) ? name : withoutPrefix(name)));
    return ({ key, name, isKept }) => {
      const tag = name?.xml?.as === "text" ? TEXT_FIELD : (name?.xmlText ?? key);
      return byName.get(tag) ?? (isKept ? undefined : byLocalName.get(withoutPrefix(tag))) ?? [];
    };
  }

  override itemsIn(span: Span, list: Value): Span[] | undefined {
    if (span.markup === undefined || span.kind === Kind.Collection) return super.itemsIn(span, list);
    if (span.markup.nil || isSpaceSeparated(list)) return undefined;
    const tag = list.name?.xml?.item?.replace(/^.*:/, "").toLowerCase();
    // A tag that differs only in case is an item under `ignoreCase`, and else an error.
    const hasTag = ({ markup, name }: Span): boolean =>
      tag === undefined || tag === (markup?.localName ?? name)?.toLowerCase();
    return span.children().filter((child) => isTagItem(child) || (child.isElement && hasTag(child)));
  }

  /** A QName loses its prefix, an empty element may have a default, and tokens and bytes lose white space and case. */
  override isRespelt(value: Value, { text }: Span): boolean {
    const { xml } = value.name ?? value.parent?.name ?? {};
    // Only a class that follows a schema, or a field that states as much, reads those.
    if (xml?.as === undefined && !xml?.holds) return false;
    const bare = (each: string): string => (xml.holds ? each.replace(/^.*[:}]/s, "") : each).replace(/\s/g, "");
    const [mine, theirs] = [bare(value.text), bare(text || (xml.default ?? ""))];
    return mine === theirs || (/^[\dA-F]+$/.test(mine) && mine === theirs.toUpperCase());
  }

  override isMetadata(span: Span): boolean {
    return super.isMetadata(span) || (span.isAttribute && isDirective(span.key));
  }

  override isRepeated(list: Value, spans: readonly Span[]): boolean {
    if (list.kind !== Kind.Collection || list.name?.xml?.item !== undefined || isSpaceSeparated(list)) return false;
    return spans.some((span) => span.isElement || isTagItem(span));
  }

  override isAttribute({ index, start, parent, kind }: Span): boolean {
    return index > 1 && start < parent.openEnd && kind < Kind.Text;
  }
}
