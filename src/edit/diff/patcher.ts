import { isMap } from "../../model/plain-objects.js";
import { Kind } from "../../tokens/kind.js";
import type { Value } from "../recording/recording.js";
import type { MemberFinder, Span } from "../source/spans.js";
import type { Splice } from "../source/splice.js";
import { ChildChanges, type Moved, type NewValue, type SyntaxEditor } from "../splicer.js";
import { cached, holdsAny } from "../table.js";
import { type Located, Locator } from "./locator.js";
import { copyFinder, isSameItem, longestIncreasing, matchItems, NEW } from "./matching.js";
import { Migrator } from "./migrator.js";
import { canonical, holdsMembers, holdsUnknown, Items, isRepeated } from "./pairing.js";
import { canBeRenamed, findRenames, renameEach, renameMember } from "./renames.js";

interface PatchOptions {
  /** A default that was changed in part is written whole. */
  readonly fillsDefaults: boolean;
  /** The values to write anew, by their sorted indexes in the recording. */
  readonly rewritten: readonly number[];
  readonly dropsUnknown: boolean;
  /** A migrated object is changed where it differs, and not written anew. The value must be as it was read. */
  readonly migratesInPlace?: boolean;
}

/** Turns the differences between a value as it was read and as it is now into splices of the document. */
export class Patcher {
  readonly #editor: SyntaxEditor;
  readonly #options: PatchOptions;
  readonly #old: Located;
  readonly #root: Value;
  readonly #locator: Locator;
  readonly #migrations: readonly number[];
  #splices: Splice[] = [];

  constructor(editor: SyntaxEditor, old: Located, root: Value, options: PatchOptions) {
    this.#editor = editor;
    this.#options = options;
    this.#old = old;
    this.#root = root;
    this.#locator = new Locator(old);
    this.#migrations = [...old.span.spans.log.migrations].sort((a, b) => a - b);
  }

  splices(): readonly Splice[] {
    const { splices } = this.#moved(this.#old, this.#root);
    return this.#editor.finish?.(splices) ?? splices;
  }

  #moved({ span, value: old }: Located, value: Value): Moved {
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
      holdsAny(this.#options.rewritten, value.index, value.next)
    );
  }

  #patch(span: Span, old: Value, value: Value): void {
    if (old.equals(value) && !this.#needsVisit(span, value)) return;
    if (span.isMigrated && this.#options.migratesInPlace) {
      this.#add(new Migrator(this.#editor).splices(span, value));
      return;
    }
    const [was, now] = [span.spans.standInFor?.(old), span.spans.standInFor?.(value)];
    if (was || now) {
      if (was && was.key === now?.key) this.#patch(span, was, now);
      else {
        const isRenamed = was?.identity !== undefined && was.identity === now?.identity && was.kind === Kind.Object;
        const incoming = isRenamed ? { value, moved: this.#moved({ span, value: was }, now) } : this.#incoming(value);
        this.#add(this.#editor.replace(span, old, incoming));
      }
      return;
    }
    const isRewritten = holdsAny(this.#options.rewritten, value.index, value.index + 1) || span.isMigrated;
    const isOther = !isRewritten && value.kind === Kind.Object && value.identity !== old.identity && value.index > 0;
    const moved = isOther ? this.#movedHere(value) : undefined;
    // An object that has gone elsewhere has taken its comments and unknown fields with it.
    const staysHere = !isRewritten && !moved && !(isOther && this.#isInNewValue(old)) && isSameShape(old, value);
    if (staysHere && (value.isScalar ? old.text === value.text : this.#patchInside(span, old, value))) return;
    this.#add(this.#editor.replace(span, old, moved ? { value, moved } : this.#printed(value)));
  }

  /** Says whether `span` has the form that lets its children be changed one by one. */
  #patchInside(span: Span, old: Value, value: Value): boolean {
    const changes = new ChildChanges();
    if (value.kind === Kind.Collection) {
      const spans = span.spans.itemsIn(span, old);
      if (!spans) return span.spans.isScalarList?.(value) === true && old.equals(value);
      this.#patchItems(new Items(old.children(), spans), old, value, changes);
    } else if (!holdsMembers(span) || !this.#patchMembers(span, old, value, changes)) return false;
    if (!changes.isEmpty) this.#add(this.#editor.rearrange(span, value, changes));
    return true;
  }

  #patchMembers(object: Span, old: Value, value: Value, changes: ChildChanges): boolean {
    const children = object.children();
    const spansOf = object.spans.membersOf(object, children);
    const [olds, news] = [old.children(), value.children()];
    const indexes = new Map(olds.map(({ key }, index) => [key, index]));
    const keys = new Set(news.map(({ key }) => key));
    if (indexes.size < olds.length || keys.size < news.length) return this.#patchByPosition(spansOf, olds, news);
    if (indexes.has("$ref") !== keys.has("$ref") && (indexes.has("$id") || keys.has("$id"))) return false;
    const gone = new Set(olds.filter(({ key }) => !keys.has(key)));
    const isAdded = (member: Value): boolean =>
      spansOf(member).length === 0 && !olds[indexes.get(member.key) ?? NEW]?.equals(member);
    const renames = gone.size > 0 ? this.#renames([...gone], news.filter(isAdded), spansOf) : undefined;
    // A renamed key comes last in an object, only because it is new there. But the order of a Map is part of its value.
    const isOrdered = renames !== undefined && isMap(value.identity);
    const matches = news.map((member) => indexes.get(((isOrdered && renames.get(member)) || member).key) ?? NEW);
    const staying = object.spans.reordersMembers || isOrdered ? longestIncreasing(matches) : undefined;
    for (const [place, member] of news.entries()) {
      const origin = renames?.get(member);
      if (
        origin &&
        this.#rename(spansOf(origin), origin, member, !isOrdered || staying?.has(place) === true, changes)
      ) {
        gone.delete(origin);
        continue;
      }
      const was = olds[indexes.get(member.key) ?? NEW];
      const spans = spansOf(was ?? member);
      const [span, last] = [spans[0], spans.at(-1)];
      const { name } = member;
      if (!span || !last) {
        if (was?.equals(member)) continue;
        const added = this.#options.fillsDefaults || !was ? member : member.without(was);
        changes.order.push({ ...this.#incoming(added), name });
      } else if (!was) {
        // The document has the member, but it was read as absent, as a null can be.
        if (spans.length === 1 && this.#editor.canHold(span, member) && !isRepeated(member, spans)) {
          changes.order.push(span);
          this.#add(this.#editor.replace(span, member, this.#incoming(member)));
        } else changes.exchange(spans, { ...this.#incoming(member), name });
      } else if (isRepeated(was, spans) || isRepeated(member, spans)) {
        for (const each of spans) changes.order.push(each);
        this.#patchItems(new Items(was.items(), spans), was, member, changes);
      } else if (object.spans.reordersMembers && staying?.has(place) === false) {
        changes.removed.push(...spans);
        changes.order.push({ value: member, name, moved: this.#moved({ span: last, value: was }, member) });
      } else if (!was.equals(member) && !this.#editor.canHold(last, member)) {
        changes.exchange(spans, { ...this.#incoming(member), name });
      } else {
        // Of a repeated key the last one counts; runs of text count together.
        const isText = span.kind === Kind.Text;
        if (isText && !was.equals(member)) for (const run of spans.slice(1)) changes.removed.push(run);
        changes.order.push(last);
        this.#patch(isText ? span : last, was, member);
      }
    }
    for (const span of [...gone].flatMap(spansOf)) changes.removed.push(span);
    if (this.#options.dropsUnknown) {
      const known = new Set(olds.flatMap(spansOf));
      for (const span of children) if (!known.has(span) && !span.spans.isMetadata(span)) changes.removed.push(span);
    }
    return true;
  }

  /** The old member of each of `added` that has only been renamed. */
  #renames(gone: readonly Value[], added: readonly Value[], spansOf: MemberFinder): Map<Value, Value> {
    const unpaired = (values: readonly Value[]) =>
      values
        .filter(({ key, kind }) => canBeRenamed(key, kind))
        .map((value) => ({ value, key: value.key, identity: value.identity, fingerprint: value.fingerprint() }));
    const olds = added.length > 0 ? unpaired(gone.filter((old) => spansOf(old).length > 0)) : [];
    const pairs = [...findRenames(olds, olds.length > 0 ? unpaired(added) : [])];
    return new Map(pairs.map(([member, old]) => [member.value, old.value]));
  }

  /** Says whether the text at `spans` could be kept for `member`. */
  #rename(spans: readonly Span[], old: Value, member: Value, staysInPlace: boolean, changes: ChildChanges): boolean {
    const span = spans.at(-1) as Span;
    if (isRepeated(old, spans) || isRepeated(member, spans)) {
      const isSame = staysInPlace && old.equals(member) && !spans.some((each) => this.#needsVisit(each, member));
      const renames = isSame ? renameEach(this.#editor, spans, member) : undefined;
      if (!renames) return false;
      for (const each of spans) changes.order.push(each);
      this.#add(renames);
      return true;
    }
    if (span.kind === Kind.Text || !this.#editor.canHold(span, member)) return false;
    const moved = this.#moved({ span, value: old }, member);
    if (staysInPlace) this.#add(renameMember(this.#editor, moved, member, changes));
    else changes.order.push({ value: member, name: member.name, moved });
    // Of a repeated key the last one counts.
    changes.removed.push(...(staysInPlace ? spans.slice(0, -1) : spans));
    return true;
  }

  /** Pairs members by position, for a class that writes a name more than once. */
  #patchByPosition(spansOf: MemberFinder, olds: readonly Value[], news: readonly Value[]): boolean {
    const turns = new Map<string, { spans: Span[]; count: number }>();
    const spans = olds.map((member) => {
      const turn = cached(turns, member.key, () => ({ spans: spansOf(member), count: 0 }));
      return turn.spans[turn.count++];
    });
    const fits = (member: Value, index: number): boolean => {
      const span = spans[index];
      return member.key === olds[index]?.key && span !== undefined && this.#editor.canHold(span, member);
    };
    if (olds.length !== news.length || !news.every(fits)) return false;
    for (const [index, member] of news.entries()) this.#patch(spans[index] as Span, olds[index] as Value, member);
    return true;
  }

  #patchItems(items: Items, old: Value, list: Value, changes: ChildChanges): void {
    const olds = items.values;
    const news = list.items();
    const isSame = (index: number, place: number): boolean => isSameItem(olds[index] as Value, news[place] as Value);
    let head = 0;
    let tail = 0;
    const shortest = Math.min(olds.length, news.length);
    while (head < shortest && isSame(head, head)) head++;
    while (head + tail < shortest && isSame(olds.length - 1 - tail, news.length - 1 - tail)) tail++;
    const findOriginal = copyFinder(olds, (index, member) => {
      const span = items.of(index);
      return span !== undefined && holdsMembers(span) && span.spans.membersOf(span)(member).length > 0;
    });
    const matches = matchItems(olds.slice(head, olds.length - tail), news.slice(head, news.length - tail), {
      isSameList: old.identity === list.identity,
      isInNewValue: (item) => this.#isInNewValue(item),
      isInOldValue: (item) => this.#old.value.recording.indexOf(item) !== undefined,
      originalOf(item) {
        const index = findOriginal(item);
        return index === undefined ? undefined : index - head;
      },
      holdsUnknown(index) {
        const span = items.of(head + index);
        return span !== undefined && holdsUnknown(olds[head + index] as Value, span);
      },
    });
    const staying = longestIncreasing(matches);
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
      const canStay = span ? was?.equals(item) || this.#editor.canHold(span, item) : was?.equals(item);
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
      const anchor = after ? { after } : { before };
      changes.order.push({ ...incoming, name: list.name, place: anchor, peer: after ?? before, isItem: true });
    }

    const gone = new Set<string>();
    for (const [index, was] of olds.entries()) {
      const span = isKept[index] ? undefined : items.of(index);
      if (span) changes.removed.push(span);
      if (span && was.isScalar) gone.add(canonical(was.text));
    }
    // A Set has read only the first of equal items.
    for (const span of gone.size > 0 ? items.unread() : [])
      if (gone.has(canonical(span.text))) changes.removed.push(span);
  }

  #isInNewValue(old: Value): boolean {
    return this.#root.recording.indexOf(old) !== undefined;
  }

  #incoming(value: Value): NewValue {
    const moved = this.#movedHere(value);
    return moved ? { value, moved } : this.#printed(value);
  }

  /** A value to write anew. Objects in it that the document already has keep their text. */
  #printed(value: Value): NewValue {
    const movedParts = new Map<number, Moved>();
    const search = (container: Value): void => {
      for (const child of container.children()) {
        const moved = this.#movedHere(child);
        if (moved) movedParts.set(child.index, moved);
        else search(child);
      }
    };
    search(value);
    return { value, movedParts };
  }

  /** The text of an object that the document has in another place. */
  #movedHere(value: Value): Moved | undefined {
    const index = value.kind === Kind.Object ? this.#old.value.recording.indexOf(value) : undefined;
    const origin = index === undefined || index === 0 ? undefined : this.#locator.find(index);
    return origin && isSameShape(origin.value, value) ? this.#moved(origin, value) : undefined;
  }
}

function isSameShape(old: Value, value: Value): boolean {
  const gainsName = value.kind === Kind.Object && value.isTyped && !old.isTyped;
  return old.kind === value.kind && old.className?.text === value.className?.text && !gainsName;
}
