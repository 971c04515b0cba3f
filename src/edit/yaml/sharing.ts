import { CST, isAlias, isSeq, Lexer } from "yaml";
import { quote, type Reason } from "../../text/error.js";
import type { Span } from "../source/spans.js";
import { cached } from "../table.js";
import type { Entry } from "./entry.js";
import { withLineFeeds } from "./lines.js";
import type { YamlSpans } from "./spans.js";

/** One step from where a value is used to where it is written. */
export interface Link {
  /** The alias, or the mapping that has the merge key. */
  readonly user: Entry;
  /** The entry with the anchor, or the member that is merged. */
  readonly source: Entry;
  readonly isMerge: boolean;
}

/** Where a value is written, and the links that lead there. */
export interface Origin {
  readonly entry: Entry;
  readonly links: readonly Link[];
}

/** The origin of `span`, which may be an alias. */
export function originOf(spans: YamlSpans, span: Span): Origin {
  const entry = spans.entryOf(span) as Entry;
  if (span.parent.index === 0) return { entry, links: [] };
  const { entry: parent, links } = followed(originOf(spans, span.parent));
  // What has a tag is an object and its one field, with the same entry for both.
  const isOwn = entry.parent === parent || entry === parent;
  return { entry, links: isOwn ? links : [...links, { user: parent, source: entry, isMerge: true }] };
}

/** `origin`, or if it is an alias, that of its anchor. */
export function followed(origin: Origin): Origin {
  const { entry, links } = origin;
  const source = entry.target;
  return source ? { entry: source, links: [...links, { user: entry, source, isMerge: false }] } : origin;
}

/** The mappings that are merged into `mapping`. */
function mergedInto(mapping: Entry): Entry[] {
  const values = mapping.children.filter(({ isMerge }) => isMerge).map((entry) => entry.target ?? entry);
  return values.flatMap((value) => (isSeq(value.node) ? value.children : value)).map((entry) => entry.target ?? entry);
}

/** Whether a merge key of `mapping` brings a member of this name. */
export function inherits(mapping: Entry, name: string): boolean {
  const seen = new Set(mergedInto(mapping));
  for (const source of seen) {
    if (source.children.some((child) => child.name === name)) return true;
    for (const each of mergedInto(source)) seen.add(each);
  }
  return false;
}

/** Whether an alias in `text` has no anchor before it in its document. */
export function hasUnknownAlias(text: string): boolean {
  const anchors = new Set<string>();
  let isScalarNext = false;
  for (const lexeme of new Lexer().lex(withLineFeeds(text))) {
    const type: string | null = isScalarNext ? null : CST.tokenType(lexeme);
    isScalarNext = type === "scalar";
    if (type === "doc-start" || type === "doc-end") anchors.clear();
    else if (type === "anchor") anchors.add(lexeme.slice(1));
    else if (type === "alias" && !anchors.has(lexeme.slice(1))) return true;
  }
  return false;
}

/** A use of an anchor that would change with it, although the program has not changed it. */
export interface SideEffect {
  readonly user: Entry;
  readonly source: Entry;
  /** The anchor itself would be gone. */
  readonly isBroken: boolean;
}

/** Notes what an edit changes, to find what else would change through an alias or a merge key. */
export class ChangeLog {
  readonly #replaced = new Set<Entry>();
  /** The aliases that a change was made through. */
  readonly #followed = new Set<Entry>();
  readonly #removed = new Set<Entry>();
  /** The entries whose text has been put elsewhere. */
  readonly moved = new Set<Entry>();
  /** For each container with a change inside: the names of the members concerned. */
  readonly #names = new Map<Entry, Set<string>>();

  /** Notes a change of the value at `origin`: of all of it, or of its members with these `names`. */
  change({ entry, links: [link] }: Origin, names?: readonly string[]): void {
    if (link?.isMerge) this.#touch(link.user, link.source.name);
    else if (link || !names) {
      const changed = link?.user ?? entry;
      this.#replaced.add(changed);
      if (link) this.#followed.add(changed);
      this.#touch(changed.parent, changed.name);
    } else for (const name of names) this.#touch(entry, name);
  }

  remove(entry: Entry): void {
    this.#removed.add(entry);
  }

  sideEffects(): SideEffect[] {
    const roots = [...this.#names.keys()].filter(({ parent }) => !parent);
    return roots
      .flatMap((root) => root.all())
      .flatMap((user) => {
        const isReplaced = this.#followed.has(user) || (this.#replaced.has(user) && !this.moved.has(user));
        if (isReplaced || this.#isGone(user)) return [];
        const isMerged = user.isMerge || (user.parent?.isMerge === true && isSeq(user.parent.node));
        const sources = isAlias(user.node) && user.target ? [user.target] : [];
        const broken = sources.filter((source) => this.#isGone(source));
        const changed = [
          ...(isMerged ? [] : sources.filter((source) => this.#replaced.has(source) || this.#names.has(source))),
          ...mergedInto(user).filter((source) => this.#changesMerger(source, user)),
        ];
        return [...broken, ...changed].map((source) => ({ user, source, isBroken: broken.includes(source) }));
      });
  }

  #changesMerger(source: Entry, user: Entry): boolean {
    if (this.#replaced.has(source)) return !this.#names.has(user);
    const isCovered = (name: string): boolean =>
      this.#names.get(user)?.has(name) === true || user.children.some((child) => child.name === name);
    return ![...(this.#names.get(source) ?? [])].every(isCovered);
  }

  #isGone(entry: Entry): boolean {
    const { parent } = entry;
    if (this.moved.has(entry)) return false;
    return this.#removed.has(entry) || (parent !== undefined && (this.#replaced.has(parent) || this.#isGone(parent)));
  }

  #touch(container: Entry | undefined, name: string): void {
    if (!container) return;
    cached(this.#names, container, () => new Set()).add(name);
    this.#touch(container.parent, container.name);
  }
}

export function sideEffectReason({ user, source, isBroken }: SideEffect, text: string): Reason {
  const line = text.slice(0, user.start).split(/\r\n?|\n/).length;
  const anchor = `the anchor ${quote(source.node?.anchor ?? "")}`;
  if (isBroken) return `Nothing was changed: this would remove ${anchor}, which line ${line} uses.`;
  const reason = `Nothing was changed: through ${anchor}, this would also change the value on line ${line}.`;
  return [reason, "Make the same change in every place that uses the anchor."];
}
