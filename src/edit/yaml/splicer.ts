import { isAlias, isCollection, isMap, isScalar } from "yaml";
import { groupBy } from "../../text/group-by.js";
import { Kind } from "../../tokens/kind.js";
import type { Value } from "../recording/recording.js";
import { placed } from "../source/child-list.js";
import type { Span } from "../source/spans.js";
import { type Splice, spliced } from "../source/splice.js";
import type { Addition, ChildChanges, EditingOptions, NewValue, Place, Splicer, SyntaxEditor } from "../splicer.js";
import { Attempt } from "./attempt.js";
import { BlockList, bottomOf } from "./block-list.js";
import { Composer } from "./composer.js";
import type { Change } from "./copies.js";
import { linesOf, rearrangeDocuments } from "./documents.js";
import type { Entry } from "./entry.js";
import { FlowList } from "./flow-list.js";
import { shifted, spaces } from "./lines.js";
import { paddingAfter, rootText } from "./printer.js";
import { followed, inherits, originOf } from "./sharing.js";
import { YamlSpans } from "./spans.js";
import { emptied, swallowsLines } from "./values.js";

/** Splices YAML. */
export const yamlSplicer: Splicer = {
  Spans: YamlSpans,
  createEditor: (spans, _codec, options) => new YamlEditor(spans as YamlSpans, options),
};

class YamlEditor implements SyntaxEditor {
  readonly #spans: YamlSpans;
  readonly #text: string;
  readonly #options: EditingOptions;
  readonly #composer: Composer;
  #attempt: Attempt;
  #hasSideEffects = false;

  constructor(spans: YamlSpans, options: EditingOptions) {
    this.#spans = spans;
    this.#text = spans.text;
    this.#options = options;
    this.#attempt = this.#newAttempt();
    this.#composer = new Composer(spans, options, () => this.#attempt);
  }

  canHold(span: Span, value: Value): boolean {
    return !this.#isTaggedContent(span) || value.kind === span.kind;
  }

  replace(span: Span, old: Value, incoming: NewValue): Splice[] {
    if (!this.#spans.entryOf(span)) return [this.#firstDocument(incoming)];
    const { value } = incoming;
    const own = originOf(this.#spans, span);
    const { node } = followed(own).entry;
    // A migration's value is compared with the text, where a declared string may look like a number or a boolean.
    const isUntyped = span.kind === Kind.Number || span.kind === Kind.Boolean;
    if (old === value && value.kind === Kind.String && isUntyped && isScalar(node) && node.source === value.text)
      return [];
    // A scalar may follow its anchor. Anything else that replaces an alias has no use for the anchor's text.
    const origin = value.isScalar && span.isScalar ? followed(own) : own;
    // A declared Date or Uint8Array is read from a scalar with a tag.
    const isUnwrapped = span.kind === Kind.Object && old.kind === Kind.String && value.kind === Kind.String;
    const keepsTag = this.#isTaggedContent(span) || (isUnwrapped && isScalar(origin.entry.node));
    this.#attempt.log.change(origin);
    return this.#attempt.note(this.#composer.replace(origin.entry, old, incoming, keepsTag), origin, value);
  }

  rename(span: Span, member: Value): Splice[] | undefined {
    const { entry, links } = originOf(this.#spans, span);
    const { key, parent, pair } = entry;
    const isMerged = links.at(-1)?.isMerge && links.at(-1)?.source === entry;
    if (
      !key ||
      !parent ||
      parent.isBarePair ||
      isMerged ||
      this.#isTaggedContent(span) ||
      !isScalar(pair?.key) ||
      pair.key.anchor
    )
      return undefined;
    if (key.from === key.to || pair.key.srcToken?.type === "block-scalar" || member.key.length > 900) return undefined;
    this.#checkRemoval(parent, entry.name, member);
    const origin = { entry: parent, links };
    this.#attempt.log.change(origin, [entry.name, member.key]);
    return this.#attempt.note([{ ...key, text: this.#composer.key(entry, member.key) }], origin, member);
  }

  rearrange(parent: Span, value: Value, { removed, order }: ChildChanges): Splice[] {
    const additions = placed(order);
    if (parent.index === 0) return this.#rearrangeDocuments(removed, additions);
    const origin = followed(originOf(this.#spans, parent));
    const { entry, links } = origin;
    // What has a tag and no mapping has no room for another member. A pair without braces can only be given them.
    const isSameKind = isCollection(entry.node) && isMap(entry.node) === (parent.kind === Kind.Object);
    const hasRoom = isSameKind && (!entry.isBarePair || removed.length === 0);
    if (!hasRoom) {
      this.#attempt.log.change(origin);
      this.#attempt.cancelInside(origin);
      return this.#attempt.note(this.#composer.replace(entry, value, { value }, false), origin, value);
    }
    const addedNames = new Set(additions.map(({ name, isItem }) => (isItem ? "" : (name?.text ?? ""))));
    const gone = new Set<number>();
    const unmerged: Change[] = [];
    for (const span of removed) {
      const child = this.#spans.entryOf(span) as Entry;
      const staysNamed = addedNames.has(span.name ?? "");
      if (child.parent === entry) {
        if (!staysNamed) this.#checkRemoval(entry, child.name, value);
        gone.add(child.index);
        if (links.length === 0) this.#attempt.log.remove(child);
      } else if (!staysNamed) {
        unmerged.push({ ...originOf(this.#spans, span), from: 0, to: 0, text: "", value, removesSource: true });
      }
    }
    this.#attempt.log.change(origin, [...addedNames, ...removed.map(({ name }) => name ?? "")]);
    const slots = groupBy(additions, ({ place }) => this.#indexOf(place, entry));
    const splices = entry.isFlow ? this.#rearrangeFlow(entry, gone, slots) : this.#rearrangeBlock(entry, gone, slots);
    return [...this.#attempt.note(splices, origin, value), ...unmerged];
  }

  finish(splices: readonly Splice[]): Splice[] {
    const attempt = this.#attempt;
    this.#attempt = this.#newAttempt();
    this.#hasSideEffects = attempt.checkSideEffects(this.#options.changesShared === true);
    return attempt.resolve(splices);
  }

  isSideEffect({ path }: Value): boolean {
    if (!this.#hasSideEffects) return false;
    const { whole } = this.#spans;
    let span: Span | undefined = this.#options.lines ? whole : whole.children()[0];
    for (const key of path.keys) {
      span = typeof key === "number" ? span?.children()[key] : span?.children().find(({ name }) => name === key);
      const origin = span && originOf(this.#spans, span);
      if (origin && (origin.links.length > 0 || isAlias(origin.entry.node))) return true;
    }
    return (
      span !== undefined &&
      span.index > 0 &&
      this.#spans.entryOf(span)?.children.some(({ isMerge }) => isMerge) === true
    );
  }

  #newAttempt(): Attempt {
    return new Attempt(this.#text, (entry) => this.#composer.unitOf(entry));
  }

  /** Whether `span` is the one field of the object that a scalar or a list with a tag is read as. */
  #isTaggedContent(span: Span): boolean {
    if (span.name === undefined) return false;
    const parent = this.#spans.entryOf(span.parent) as Entry;
    return !isMap((parent.target ?? parent).node);
  }

  #checkRemoval(mapping: Entry, name: string, value: Value): void {
    if (!inherits(mapping, name)) return;
    throw value.error('Nothing was changed: without its own key, this mapping would get one from the merge key "<<".');
  }

  /** The index of the entry of `parent` that something new goes before. */
  #indexOf({ after, before }: Place, parent: Entry): number {
    const sibling = after ?? before;
    if (!sibling) return parent.children.length;
    const entry = this.#spans.entryOf(sibling) as Entry;
    if (entry.parent !== parent) return parent.children.findLastIndex(({ isMerge }) => isMerge) + 1;
    return after ? entry.index + 1 : entry.index;
  }

  /** The text of a new entry of `parent` at `index`, in column 0. */
  #entryText(addition: Addition, parent: Entry, index: number, avoidsBlockScalars: boolean): string {
    const { children, isFlow } = parent;
    const peers = [index - 1, index, index - 2, index + 1].flatMap((at) => children[at] ?? []);
    const isMember = isMap(parent.node);
    const where = { isMember, isInFlow: isFlow, near: parent, peers, avoidsBlockScalars };
    const tail = this.#composer.tail(addition, where);
    const { name, moved } = addition;
    if (!isMember && isFlow) return tail.trimStart();
    const source = moved && this.#spans.entryOf(moved.span);
    const keepsKey = source?.pair && source.node && source.parent === parent && moved?.span.name === name?.text;
    const newLabel = (): string => (isMember && name ? this.#composer.label(name, where) : "-");
    const label = keepsKey ? shifted(this.#text.slice(source.start, source.lead), -source.column) : newLabel();
    const padding = moved || isFlow || !tail.startsWith(" ") ? 0 : Math.max(0, paddingAfter(label, peers, this.#text));
    const isCompact = !isMember && !addition.value.isScalar;
    return label + spaces(padding) + (isCompact ? shifted(tail, padding) : tail);
  }

  #rearrangeBlock(parent: Entry, gone: ReadonlySet<number>, slots: ReadonlyMap<number, Addition[]>): Splice[] {
    const text = this.#text;
    const { children } = parent;
    const { column } = children[0] as Entry;
    const added = new Map<number, string[]>();
    for (const [index, group] of slots) {
      let last = index - 1;
      while (gone.has(last + 1)) last++;
      const avoidsBlockScalars = last >= 0 && swallowsLines(text, bottomOf(text, children[last] as Entry), column);
      const textOf = (addition: Addition): string => {
        const comments = addition.moved ? this.#composer.commentsAbove(addition.moved) : "";
        return shifted(comments + this.#entryText(addition, parent, index, avoidsBlockScalars), column);
      };
      added.set(index, group.map(textOf));
    }
    const splices = new BlockList(text, parent).rearrange(gone, added);
    if (gone.size < children.length || added.size > 0) return splices;
    return emptied(text, parent, splices[0] as Splice, isMap(parent.node) ? "{}" : "[]");
  }

  #rearrangeFlow(parent: Entry, gone: ReadonlySet<number>, slots: ReadonlyMap<number, Addition[]>): Splice[] {
    if (parent.isBarePair) {
      const textsAt = (index: number): string[] =>
        (slots.get(index) ?? []).map((each) => this.#entryText(each, parent, index, true));
      const { valueStart, end } = parent;
      return [
        // It takes in a character, so that an item that is put before the pair stays outside the brace.
        { from: valueStart, to: valueStart + 1, text: `{${[...textsAt(0), this.#text[valueStart]].join(", ")}` },
        { from: end, to: end, text: `${["", ...textsAt(1)].join(", ")}}` },
      ];
    }
    const list = new FlowList(this.#spans, parent);
    const added = [...slots].map(([index, group]) => {
      const pieces = group.map((addition) => {
        const source = addition.moved && this.#spans.entryOf(addition.moved.span);
        const text = shifted(this.#entryText(addition, parent, index, true), parent.column);
        return { text, ...(source?.parent === parent && list.commentsOf(source)) };
      });
      return [index, pieces] as const;
    });
    return list.rearrange(gone, new Map(added));
  }

  #rearrangeDocuments(
    removed: readonly Span[],
    additions: readonly (Addition & { readonly place: Place })[],
  ): Splice[] {
    const spans = this.#spans;
    const added = additions.map((addition) => {
      const { moved, place, peer } = addition;
      if (moved?.span.parent.index !== 0)
        return { place, text: this.#documentText(addition, peer && spans.entryOf(peer)) };
      const { from, to } = linesOf(spans, moved.span);
      return { place, text: spliced(this.#text, this.#composer.splicesOf(moved), from, to) };
    });
    return rearrangeDocuments(spans, removed, added);
  }

  #documentText(incoming: NewValue, peer: Entry | undefined): string {
    const where = {
      isMember: false,
      isInFlow: false,
      near: peer,
      peers: peer ? [peer] : [],
      avoidsBlockScalars: false,
    };
    return rootText(this.#composer.tail(incoming, where));
  }

  /** Puts a document after the comments of a text that has none. */
  #firstDocument(incoming: NewValue): Splice {
    const { length } = this.#text;
    const lead = /[^\r\n]/.test(this.#text.slice(-1)) ? "\n" : "";
    return { from: length, to: length, text: `${lead}${this.#documentText(incoming, undefined)}\n` };
  }
}
