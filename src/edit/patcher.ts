import { Kind } from "../tokens/kind.js";
import { Locator, type Placed } from "./locator.js";
import { copyFinder, isSameItem, matchItems, NEW, stayers } from "./matching.js";
import { canonical, holdsMembers, holdsUnknown, Items, isRepeated, itemsIn, Members } from "./pairing.js";
import type { Value } from "./recording.js";
import type { Span } from "./spans.js";
import type { Splice } from "./splice.js";
import { type Incoming, type Moved, Rearrangement, type Syntax } from "./syntax.js";
import { holdsAny } from "./table.js";
import { isWords } from "./xml/lists.js";
import { isDirective } from "./xml/tags.js";

export interface PatchOptions {
  /** A default that was changed in part is written whole. */
  readonly fillsDefaults: boolean;
  /** The values to write afresh, by their first tokens. */
  readonly afresh: ReadonlySet<number>;
  readonly dropsUnknown: boolean;
}

/** Turns the differences between a value as it was read and as it is now into splices of the document. */
export class Patcher {
  readonly #syntax: Syntax;
  readonly #options: PatchOptions;
  readonly #old: Placed;
  readonly #root: Value;
  readonly #locator: Locator;
  readonly #migrations: readonly number[];
  readonly #afresh: readonly number[];
  #oldIdentities: Map<unknown, number> | undefined;
  #identities: Map<unknown, number> | undefined;
  #splices: Splice[] = [];

  constructor(syntax: Syntax, old: Placed, root: Value, options: PatchOptions) {
    this.#syntax = syntax;
    this.#options = options;
    this.#old = old;
    this.#root = root;
    this.#locator = new Locator(old);
    this.#migrations = [...old.span.spans.claims.migrations].sort((a, b) => a - b);
    this.#afresh = [...options.afresh].sort((a, b) => a - b);
  }

  splices(): readonly Splice[] {
    return this.#moved(this.#old, this.#root).splices;
  }

  #moved({ span, value: old }: Placed, value: Value): Moved {
    const outer = this.#splices;
    const splices: Splice[] = [];
    this.#splices = splices;
    this.#patch(span, old, value);
    this.#splices = outer;
    return { span, splices };
  }

  #add(splices: readonly Splice[]): void {
    for (const splice of splices) this.#splices.push(splice);
  }

  /** Whether there is work inside `span` even if its value is the same. */
  #needsVisit(span: Span, value: Value): boolean {
    return (
      (this.#options.dropsUnknown && !value.isScalar) ||
      holdsAny(this.#migrations, span.valueStart, span.end) ||
      holdsAny(this.#afresh, value.index, value.next)
    );
  }

  #patch(span: Span, old: Value, value: Value): void {
    if (old.equals(value) && !this.#needsVisit(span, value)) return;
    const isAfresh = this.#options.afresh.has(value.index) || span.isMigrated;
    const isOther = !isAfresh && value.kind === Kind.Object && value.identity !== old.identity && value.index > 0;
    const moved = isOther ? this.#movedHere(value) : undefined;
    // An object that has gone elsewhere has taken its comments and unknown fields with it.
    const staysHere = !isAfresh && !moved && !(isOther && this.#livesOn(old)) && isSameShape(old, value);
    if (staysHere && (value.isScalar ? old.text === value.text : this.#patchInside(span, old, value))) return;
    this.#add(this.#syntax.replace(span, old, moved ? { value, moved } : this.#printed(value)));
  }

  /** Says whether `span` has the form that lets its children be changed one by one. */
  #patchInside(span: Span, old: Value, value: Value): boolean {
    const changes = new Rearrangement();
    if (value.kind === Kind.Collection) {
      const spans = itemsIn(span, old);
      if (!spans) return isWords(value) && old.equals(value);
      this.#patchItems(new Items(old.children(), spans), old, value, changes);
    } else if (!holdsMembers(span) || !this.#patchMembers(new Members(span), old, value, changes)) return false;
    if (!changes.isEmpty) this.#add(this.#syntax.rearrange(span, value, changes));
    return true;
  }

  #patchMembers(members: Members, old: Value, value: Value, changes: Rearrangement): boolean {
    const [olds, news] = [old.children(), value.children()];
    const indexes = new Map(olds.map(({ key }, index) => [key, index]));
    const keys = new Set(news.map(({ key }) => key));
    if (indexes.size < olds.length || keys.size < news.length) return this.#patchInTurn(members, olds, news);
    if (indexes.has("$ref") !== keys.has("$ref") && (indexes.has("$id") || keys.has("$id"))) return false;
    const matches = news.map(({ key }) => indexes.get(key) ?? NEW);
    // In XML, the order of elements is the document's own affair.
    const staying = members.isMarkup ? undefined : stayers(matches);
    for (const [place, member] of news.entries()) {
      const was = olds[matches[place] as number];
      const spans = members.of(was ?? member);
      const [span, last] = [spans[0], spans.at(-1)];
      const { name } = member;
      if (!span || !last) {
        if (was?.equals(member)) continue;
        changes.order.push({
          ...this.#incoming(this.#options.fillsDefaults || !was ? member : member.without(was)),
          name,
        });
      } else if (!was) {
        // What the document has there was read as absence, as null may be.
        if (spans.length === 1 && this.#syntax.canHold(span, member) && !isRepeated(member, spans)) {
          changes.order.push(span);
          this.#add(this.#syntax.replace(span, member, this.#incoming(member)));
        } else changes.exchange(spans, { ...this.#incoming(member), name });
      } else if (isRepeated(was, spans) || isRepeated(member, spans)) {
        for (const each of spans) changes.order.push(each);
        this.#patchItems(new Items(itemsOf(was), spans), was, member, changes);
      } else if (staying?.has(place) === false) {
        changes.removed.push(...spans);
        changes.order.push({ value: member, name, moved: this.#moved({ span: last, value: was }, member) });
      } else if (!was.equals(member) && !this.#syntax.canHold(last, member)) {
        changes.exchange(spans, { ...this.#incoming(member), name });
      } else {
        // Of a repeated key the last one counts; runs of text count together.
        const isText = span.kind === Kind.Text;
        if (isText && !was.equals(member)) for (const run of spans.slice(1)) changes.removed.push(run);
        changes.order.push(last);
        this.#patch(isText ? span : last, was, member);
      }
    }
    const gone = olds.filter(({ key }) => !keys.has(key)).flatMap((member) => members.of(member));
    for (const span of gone) changes.removed.push(span);
    if (this.#options.dropsUnknown) {
      const known = new Set(olds.flatMap((member) => members.of(member)));
      const unknown = members.children.filter((span) => !known.has(span) && !isMarkup(span));
      for (const span of unknown) changes.removed.push(span);
    }
    return true;
  }

  /** For a class that writes a name more than once. */
  #patchInTurn(members: Members, olds: readonly Value[], news: readonly Value[]): boolean {
    const turns = new Map<string, { spans: Span[]; count: number }>();
    const spans = olds.map((member) => {
      const turn = turns.get(member.key) ?? { spans: members.of(member), count: 0 };
      turns.set(member.key, turn);
      return turn.spans[turn.count++];
    });
    const fits = (member: Value, index: number): boolean => {
      const span = spans[index];
      return member.key === olds[index]?.key && span !== undefined && this.#syntax.canHold(span, member);
    };
    if (olds.length !== news.length || !news.every(fits)) return false;
    for (const [index, member] of news.entries()) this.#patch(spans[index] as Span, olds[index] as Value, member);
    return true;
  }

  #patchItems(items: Items, old: Value, list: Value, changes: Rearrangement): void {
    const olds = items.values;
    const news = itemsOf(list);
    const isSame = (index: number, place: number): boolean => isSameItem(olds[index] as Value, news[place] as Value);
    let head = 0;
    let tail = 0;
    const shortest = Math.min(olds.length, news.length);
    while (head < shortest && isSame(head, head)) head++;
    while (head + tail < shortest && isSame(olds.length - 1 - tail, news.length - 1 - tail)) tail++;
    const findOriginal = copyFinder(olds, (index, member) => {
      const span = items.of(index);
      return span !== undefined && holdsMembers(span) && new Members(span).of(member).length > 0;
    });
    const matches = matchItems(olds.slice(head, olds.length - tail), news.slice(head, news.length - tail), {
      isSameList: old.identity === list.identity,
      livesOn: (item) => this.#livesOn(item),
      wasThere: (item) => this.#oldIndexOf(item) !== undefined,
      originalOf(item) {
        const index = findOriginal(item);
        return index === undefined ? undefined : index - head;
      },
      holdsUnknown(index) {
        const span = items.of(head + index);
        return span !== undefined && holdsUnknown(olds[head + index] as Value, span);
      },
    });
    const staying = stayers(matches);
    const indexAt = (place: number): number => {
      if (place < head) return place;
      if (place >= news.length - tail) return place - news.length + olds.length;
      return matches[place - head] === NEW ? NEW : head + (matches[place - head] as number);
    };
    const stays = (place: number): boolean => place < head || place >= news.length - tail || staying.has(place - head);
    const visitsAll = items.spans.some((span, index) => index === 0 && this.#needsVisit(span.parent, list));

    let previous = NEW;
    const isKept = new Uint8Array(olds.length);
    for (const [place, item] of news.entries()) {
      const index = indexAt(place);
      const was = olds[index];
      const isUntouched = stays(place) && !visitsAll && was?.equals(item);
      const span = was && !isUntouched ? items.of(index) : undefined;
      const canStay = span ? was?.equals(item) || this.#syntax.canHold(span, item) : was?.equals(item);
      if (was && stays(place) && canStay) {
        isKept[index] = 1;
        previous = index;
        if (span) this.#patch(span, was, item);
        continue;
      }
      const after = previous === NEW ? undefined : items.of(previous);
      const before = items.spans[0];
      const incoming =
        was && span && canStay ? { value: item, moved: this.#moved({ span, value: was }, item) } : this.#incoming(item);
      const peer = after ?? before;
      changes.order.push({
        ...incoming,
        name: list.name,
        place: after ? { after } : { before },
        peer,
        isItem: true,
      });
    }

    const gone = new Set<string>();
    for (const [index, was] of olds.entries()) {
      const span = isKept[index] ? undefined : items.of(index);
      if (span) changes.removed.push(span);
      if (span && was.isScalar) gone.add(canonical(was.text));
    }
    // A Set has read only the first of equal items.
    if (gone.size > 0)
      for (const span of items.unread()) if (gone.has(canonical(span.text))) changes.removed.push(span);
  }

  #oldIndexOf({ identity }: Value): number | undefined {
    if (identity === undefined) return undefined;
    this.#oldIdentities ??= this.#old.value.recording.identities();
    return this.#oldIdentities.get(identity);
  }

  #livesOn({ identity }: Value): boolean {
    if (identity === undefined) return false;
    this.#identities ??= this.#root.recording.identities();
    return this.#identities.has(identity);
  }

  #incoming(value: Value): Incoming {
    const moved = this.#movedHere(value);
    return moved ? { value, moved } : this.#printed(value);
  }

  /** A value to write afresh, but for the objects in it that the document has. */
  #printed(value: Value): Incoming {
    const grafts = new Map<number, Moved>();
    const search = (container: Value): void => {
      for (const child of container.children()) {
        const moved = this.#movedHere(child);
        if (moved) grafts.set(child.index, moved);
        else search(child);
      }
    };
    search(value);
    return { value, grafts };
  }

  /** The text of an object that the document has in another place. */
  #movedHere(value: Value): Moved | undefined {
    const index = value.kind === Kind.Object ? this.#oldIndexOf(value) : undefined;
    const origin = index === undefined || index === 0 ? undefined : this.#locator.find(index);
    return origin && isSameShape(origin.value, value) ? this.#moved(origin, value) : undefined;
  }
}

function isSameShape(old: Value, value: Value): boolean {
  const gainsName = value.kind === Kind.Object && value.isMarked && !old.isMarked;
  return old.kind === value.kind && old.className?.text === value.className?.text && !gainsName;
}

function itemsOf(value: Value): Value[] {
  return value.kind === Kind.Collection ? value.children() : [value];
}

/** Whether a child speaks to the reader, and is no field. */
function isMarkup(span: Span): boolean {
  if (span.kind === Kind.Text) return span.text.trim() === "";
  return span.key === "$type" || (span.isAttribute && isDirective(span.key));
}
