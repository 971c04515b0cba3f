import { isCollection } from "yaml";
import type { Value } from "../recording/recording.js";
import { type Splice, spliced } from "../source/splice.js";
import { cached } from "../table.js";
import { bottomOf } from "./block-list.js";
import type { Entry } from "./entry.js";
import { lineEnd, shifted, withLineFeeds } from "./lines.js";
import { compacted, refitted, slotOf } from "./printer.js";
import type { Link, Origin } from "./sharing.js";
import { putTail } from "./values.js";

/** A splice of the text at its origin. With links, it is meant for a copy of that text, to stand where it is used. */
export interface Change extends Splice, Origin {
  readonly value: Value;
  /** It takes away a merged member, which only the same removal at the anchor can do. */
  readonly removesSource?: boolean;
}

/** The tail of `entry`, after `splices`. It runs to `end` at least. */
export function tailOf(text: string, entry: Entry, splices: readonly Splice[], end: number): string {
  const to = splices.reduce((last, splice) => Math.max(last, splice.to), end);
  const inside = splices.filter(({ from }) => from >= entry.lead);
  const tail = shifted(withLineFeeds(spliced(text, inside, entry.lead, to)), -entry.column);
  return entry.isInFlow && !/^\s/.test(tail) ? ` ${tail}` : tail;
}

/** Turns changes that were made through aliases and merge keys into copies of the anchors' text. */
export class Copier {
  /** All the changes so far, by the entries that hold the places where they were made. */
  readonly #within = new Map<Entry, Change[]>();
  readonly #text: string;
  readonly #unitOf: (entry: Entry) => number;

  constructor(text: string, unitOf: (entry: Entry) => number) {
    this.#text = text;
    this.#unitOf = unitOf;
  }

  note(change: Change): void {
    for (let entry: Entry | undefined = change.links[0]?.user ?? change.entry; entry; entry = entry.parent) {
      cached(this.#within, entry, () => []).push(change);
    }
  }

  /** The splices for `changes`, in text that is reached by the first `depth` of their links. */
  resolve(changes: readonly (Splice | Change)[], depth = 0): Splice[] {
    const splices: Splice[] = [];
    const groups = new Map<Entry, Map<Entry, Change[]>>();
    for (const change of changes) {
      const link = "links" in change ? change.links[depth] : undefined;
      if (link)
        cached(
          cached(groups, link.user, () => new Map()),
          link.source,
          (): Change[] => [],
        ).push(change as Change);
      else splices.push(change);
    }
    for (const group of [...groups.values()].flatMap((bySource) => [...bySource.values()])) {
      const copy = this.#copy(group, depth);
      if (copy) splices.push(copy);
    }
    return splices;
  }

  /** Gives nothing if the anchor has had the same changes, so that the link can stay. */
  #copy(changes: readonly Change[], depth: number): Splice | undefined {
    const text = this.#text;
    const { links, value } = changes[0] as Change;
    const { user, source, isMerge } = links[depth] as Link;
    if (changes.some((change) => change.removesSource && change.links.length === depth + 1)) {
      const atAnchor = this.#within.get(source.parent as Entry) ?? [];
      if (atAnchor.some(({ from, to, links }) => links.length === 0 && from <= source.start && to > source.start))
        return undefined;
      throw value.error('Nothing was changed: a key that comes from the merge key "<<" cannot be removed here.');
    }
    const end = source.isBlock ? lineEnd(text, source.end) : source.end;
    const changed = tailOf(text, source, this.resolve(changes, depth + 1), end);
    if (changed === tailOf(text, source, this.resolve(this.#within.get(source) ?? []), end)) return undefined;
    const slot = isMerge ? { isMember: true, isInFlow: user.isFlow } : slotOf(user);
    const bare = changed.replace(/^((?:\s+!\S+)?)\s+&\S+/, "$1");
    const tail = refitted(bare, source, slot, this.#unitOf(user));
    // A second anchor of one name would take over the aliases that follow.
    if (
      tail === undefined ||
      (isCollection(source.node) && source.all().some((each) => each !== source && each.anchor))
    ) {
      throw value.error("Nothing was changed: this value comes from an anchor, whose text cannot be copied here.");
    }
    if (!isMerge) return putTail(text, user, source.isBlock && !user.pair ? compacted(tail) : tail);
    const merge = user.children.findLast((child) => child.isMerge) as Entry;
    const member = `${text.slice(source.key?.from, source.key?.to)}:${tail}`;
    const at = user.isFlow ? merge.end : bottomOf(text, merge);
    return { from: at, to: at, text: user.isFlow ? `, ${member}` : shifted(`\n${member}`, merge.column) };
  }
}
