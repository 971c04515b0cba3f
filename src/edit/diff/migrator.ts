import { groupBy } from "../../text/group-by.js";
import { Kind } from "../../tokens/kind.js";
import type { Value } from "../recording/recording.js";
import type { Span } from "../source/spans.js";
import type { Splice } from "../source/splice.js";
import { ChildChanges, type SyntaxEditor } from "../splicer.js";
import { longestIncreasing, NEW } from "./matching.js";
import { canonical, holdsMembers, isRepeated } from "./pairing.js";
import { canBeRenamed, findRenames, hasRelatedName, renameEach, renameMember, type Unpaired } from "./renames.js";

/** Something in the document or in the value, with all the scalars in it. */
interface Content extends Unpaired {
  readonly scalars: readonly string[];
}

/**
 * Brings the text of a migrated object up to date. Nothing was read from that text as it stands, so it is compared with
 * the value itself, by names and scalars.
 */
export class Migrator {
  readonly #editor: SyntaxEditor;

  constructor(editor: SyntaxEditor) {
    this.#editor = editor;
  }

  /** The splices that make `span` hold `value`, unknown fields and all. */
  splices(span: Span, value: Value): Splice[] {
    if (value.isScalar ? spells(span, value) : spellsList(span, value)) return [];
    const items = value.kind === Kind.Collection ? span.spans.itemsIn(span, value) : undefined;
    const hasMembers = value.kind === Kind.Object && holdsMembers(span) && showsClass(span, value);
    if (!items && !hasMembers) return this.#editor.replace(span, value, { value });
    const changes = new ChildChanges();
    const splices = items ? this.#items(items, value, changes) : this.#members(span, value, changes);
    if (items) {
      const read = new Set(items.map(({ index }) => index));
      for (const child of span.children())
        if (!read.has(child.index) && !span.spans.isMetadata(child)) changes.removed.push(child);
    }
    return changes.isEmpty ? splices : [...splices, ...this.#editor.rearrange(span, value, changes)];
  }

  #members(object: Span, value: Value, changes: ChildChanges): Splice[] {
    const children = object.children();
    const spansOf = object.spans.namedLike(children);
    const members = value.children(true).map((member) => ({ member, spans: spansOf(member) }));
    const named = new Set(members.flatMap(({ spans }) => spans));
    const others = children.filter((span) => !named.has(span) && !object.spans.isMetadata(span));
    const gone = [...groupBy(others, ({ name }) => name)]
      .filter(([name, [span]]) => canBeRenamed(name, (span as Span).kind))
      .map(([name = "", spans]) => ({ ...contentOf(name, spans.flatMap(scalarsAt)), spans }));
    const added = members
      .filter(({ member, spans }) => spans.length === 0 && canBeRenamed(member.key, member.kind))
      .map(({ member }) => ({ ...contentOf(member.key, scalarsOf(member)), member }));
    const renames = findRenames(gone, added, [resembles, hasRelatedName]);
    const origins = new Map([...renames].map(([{ member }, { spans }]) => [member, spans]));
    const renamed = new Set([...origins.values()].flat());
    for (const span of others) if (!renamed.has(span)) changes.removed.push(span);
    return members.flatMap(({ member, spans }) => {
      const origin = origins.get(member);
      return this.#member(origin ?? spans, member, origin !== undefined, changes);
    });
  }

  #member(spans: readonly Span[], member: Value, isRenamed: boolean, changes: ChildChanges): Splice[] {
    const editor = this.#editor;
    const [span, second] = spans;
    if (span && isRepeated(member, spans)) {
      const items = member.children(true);
      const isSame = spans.length === items.length && spans.every((each, at) => this.#holds(each, items[at] as Value));
      const renames = isRenamed ? (isSame ? renameEach(editor, spans, member) : undefined) : [];
      if (renames) {
        for (const each of spans) changes.order.push(each);
        return [...renames, ...this.#items(spans, member, changes)];
      }
    } else if (span && !second && this.#canBecome(span, member)) {
      const splices = this.splices(span, member);
      if (isRenamed) return renameMember(editor, { span, splices }, member, changes);
      changes.order.push(span);
      return splices;
    }
    changes.exchange(spans, { value: member, name: member.name });
    return [];
  }

  #items(spans: readonly Span[], list: Value, changes: ChildChanges): Splice[] {
    const items = list.children(true);
    const gone = spans.map((span, index) => ({ ...contentOf("", scalarsAt(span)), index }));
    const added = items.map((item) => contentOf("", scalarsOf(item)));
    const isAsLong = spans.length === items.length;
    const origins = findRenames(gone, added, isAsLong ? [] : [resembles]);
    const taken = new Set(origins.values());
    const matches = added.map((item, place) => {
      const inPlace = isAsLong && !taken.has(gone[place] as (typeof gone)[number]) ? place : NEW;
      const index = origins.get(item)?.index ?? inPlace;
      return index !== NEW && this.#canBecome(spans[index] as Span, items[place] as Value) ? index : NEW;
    });
    const staying = longestIncreasing(matches);
    const kept = new Set([...staying].map((place) => matches[place]));
    for (const [index, span] of spans.entries()) if (!kept.has(index)) changes.removed.push(span);
    let after: Span | undefined;
    return items.flatMap((value, place) => {
      const span = spans[matches[place] as number];
      const splices = span ? this.splices(span, value) : [];
      if (staying.has(place)) {
        after = span;
        return splices;
      }
      const [before] = spans;
      const position = { place: after ? { after } : { before }, peer: after ?? before };
      changes.order.push({ value, moved: span && { span, splices }, name: list.name, isItem: true, ...position });
      return [];
    });
  }

  #holds(span: Span, value: Value): boolean {
    return this.#canBecome(span, value) && this.splices(span, value).length === 0;
  }

  /** An editor would take an element with children for a scalar that has markup in it. */
  #canBecome(span: Span, value: Value): boolean {
    if (value.isScalar && span.markup && span.children().some(({ isScalar }) => !isScalar)) return false;
    return this.#editor.canHold(span, value);
  }
}

/** Whether the scalar `value` is what `span` reads as. */
function spells(span: Span, value: Value): boolean {
  const { kind, text } = value;
  if (!value.isScalar) return false;
  if (kind === Kind.Null || span.markup?.nil) return kind === Kind.Null && (span.kind === kind || !!span.markup?.nil);
  const isText = span.kind === Kind.Text || span.isElement || (span.isAttribute && span.kind === Kind.String);
  if (!isText && span.kind !== kind) return false;
  // A declared number or date may have another spelling. An unknown field is not read back, so it must be exact.
  const hasSpellings = !value.isKept && (kind < Kind.String || /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(text));
  return span.text === text || (hasSpellings && canonical(span.text) === canonical(text));
}

function spellsList(span: Span, list: Value): boolean {
  if (span.spans.isScalarList?.(list) !== true) return false;
  return `${span.text.trim().split(/\s+/).map(canonical)}` === `${scalarsOf(list)}`;
}

/** Whether the opener of `span` has the class name that `value` needs. A migration cannot change its own object's class. */
function showsClass(span: Span, { isTyped, className }: Value): boolean {
  if (span.isMigrated || !isTyped || !className) return true;
  return span.spans.namesClass(span, className.text);
}

function scalarsAt(span: Span): string[] {
  if (span.isScalar) return span.kind === Kind.Text && span.text.trim() === "" ? [] : [canonical(span.text)];
  return span.children().flatMap(scalarsAt);
}

function scalarsOf(value: Value): string[] {
  return value.isScalar ? [canonical(value.text)] : value.children(true).flatMap(scalarsOf);
}

function contentOf(key: string, scalars: string[]): Content {
  return { key, scalars, fingerprint: scalars.toSorted().join("\0") };
}

/** Whether `member` has more than half of the scalars of `old`, which is a container. */
function resembles(old: Content, member: Content): boolean {
  const known = new Set(member.scalars);
  return old.scalars.length > 1 && old.scalars.filter((text) => known.has(text)).length * 2 > old.scalars.length;
}
