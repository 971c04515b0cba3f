import { isAlias, isCollection, isMap, isScalar, isSeq, type ParsedNode, type YAMLMap } from "yaml";
import { isMerge, type ParsedPair } from "../../../codecs/yaml/token-list.js";
import { lineEnd, lineStart, matchAt } from "./lines.js";

/** Space, commas and comments. */
const BETWEEN = /(?:[ \t\r\n,]|#[^\r\n]*)*/y;
const PROPERTY = /^%.*|#[^\r\n]*|[&!][^ \t\r\n]*/gm;

export interface Range {
  readonly from: number;
  readonly to: number;
}

/** A member, an item or a root, as it stands in the text. */
export class Entry {
  readonly parent: Entry | undefined;
  /** Its value. A key may have none. */
  readonly node: ParsedNode | undefined;
  readonly children: Entry[] = [];
  /** Its place among its parent's children. */
  readonly index: number;
  /** Where its key or its dash starts. */
  start: number;
  /** The offset after its colon or its dash. Its value, with any anchor and tag, is written from here on. */
  lead: number;
  valueStart = 0;
  /** The end of its value, before any comment or line break. */
  end = 0;
  /** The column of its key or dash; in brackets, that of the entry which holds them. */
  column = 0;
  pair: ParsedPair | undefined = undefined;
  key: Range | undefined = undefined;
  anchor: Range | undefined = undefined;
  tag: Range | undefined = undefined;
  /** For an alias: the entry with its anchor. */
  target: Entry | undefined = undefined;

  constructor(parent: Entry | undefined, node: ParsedNode | undefined, start: number) {
    this.parent = parent;
    this.node = node;
    this.index = parent ? parent.children.push(this) - 1 : 0;
    this.start = start;
    this.lead = start;
  }

  /** A member's name; empty for any other entry. */
  get name(): string {
    return isScalar(this.pair?.key) ? this.pair.key.source : "";
  }

  get isMerge(): boolean {
    return this.pair !== undefined && isMerge(this.pair);
  }

  /** Whether its value is a mapping or a list in flow style. */
  get isFlow(): boolean {
    return isCollection(this.node) && this.node.flow === true;
  }

  /** Whether its value is a mapping or a list in block style. */
  get isBlock(): boolean {
    return isCollection(this.node) && !this.node.flow;
  }

  /** Whether its value is a mapping with no braces, as in `[a: 1]`. */
  get isBarePair(): boolean {
    return this.isFlow && !this.node?.srcToken;
  }

  get isBlockScalar(): boolean {
    return this.node?.srcToken?.type === "block-scalar";
  }

  get isInFlow(): boolean {
    return this.parent?.isFlow === true;
  }

  /** Whether it is `other`, or inside it. */
  isWithin(other: Entry): boolean {
    return this === other || this.parent?.isWithin(other) === true;
  }

  /** It, and all that it holds, in the document's order. */
  all(found: Entry[] = []): Entry[] {
    found.push(this);
    for (const child of this.children) child.all(found);
    return found;
  }
}

/** The entries of one document, which lies at `range` in `text`. */
export class Outline {
  readonly root: Entry;
  readonly #text: string;
  readonly #base: number;
  readonly #entries = new Map<ParsedNode, Entry>();
  readonly #anchors = new Map<string, Entry | undefined>();

  constructor(text: string, range: Range, root: ParsedNode) {
    this.#text = text;
    this.#base = range.from;
    this.root = new Entry(undefined, root, range.from);
    this.#measure(this.root);
    this.root.lead = Math.min(
      this.root.valueStart,
      ...[this.root.anchor, this.root.tag].flatMap((each) => each?.from ?? []),
    );
    this.root.start = this.root.lead;
  }

  /** The entry whose value, or whose key without a value, is `node`. */
  entryOf(node: ParsedNode): Entry {
    return this.#entries.get(node) as Entry;
  }

  #measure(entry: Entry): void {
    const { node } = entry;
    this.#entries.set(node ?? (entry.pair as ParsedPair).key, entry);
    entry.valueStart = entry.lead;
    entry.end = entry.lead;
    if (!node) return;
    if (isAlias(node)) entry.target = this.#anchors.get(node.source);
    else if (node.anchor !== undefined) this.#anchors.set(node.anchor, entry);
    const [from, to] = [this.#base + node.range[0], this.#base + node.range[1]];
    if (isMap(node)) this.#addMembers(entry, node as YAMLMap.Parsed);
    else if (isSeq<ParsedNode>(node)) this.#addItems(entry, node.items, from);
    const hasBrackets = node.srcToken?.type === "flow-collection";
    const first = hasBrackets ? undefined : entry.children[0];
    entry.valueStart = first?.start ?? from;
    entry.end = first ? (entry.children.at(-1) as Entry).end : entry.isBlockScalar ? this.#blockEnd(from, to) : to;
    if (node.anchor !== undefined || node.tag !== undefined) this.#findProperties(entry);
    // An empty scalar stands right after what precedes it.
    if (from === to && !first && (entry.parent || entry.anchor || entry.tag)) {
      entry.valueStart = Math.max(entry.lead, entry.anchor?.to ?? 0, entry.tag?.to ?? 0);
      entry.end = entry.valueStart;
    }
  }

  #addMembers(parent: Entry, { items }: YAMLMap.Parsed): void {
    const base = this.#base;
    for (const pair of items) {
      const { key, value, srcToken } = pair;
      const first = srcToken?.start.find(
        ({ type }) => type === "anchor" || type === "tag" || type === "explicit-key-ind",
      );
      const colon = srcToken?.sep?.find(({ type }) => type === "map-value-ind");
      const entry = this.#add(parent, value ?? undefined, base + (first?.offset ?? key.range[0]));
      entry.pair = pair;
      entry.key = { from: base + key.range[0], to: base + key.range[1] };
      entry.lead = colon ? base + colon.offset + 1 : entry.key.to;
      if (key.anchor !== undefined) this.#anchors.set(key.anchor, undefined);
      this.#measure(entry);
    }
  }

  #addItems(parent: Entry, items: readonly ParsedNode[], from: number): void {
    let at = parent.isFlow ? from + 1 : from;
    for (const item of items) {
      const entry = this.#add(parent, item, at + matchAt(BETWEEN, this.#text, at).length);
      if (!parent.isFlow) entry.lead++;
      this.#measure(entry);
      at = entry.end;
    }
  }

  #add(parent: Entry, node: ParsedNode | undefined, start: number): Entry {
    const [first] = parent.children;
    const entry = new Entry(parent, node, start);
    entry.column = parent.isFlow ? parent.column : (first?.column ?? start - lineStart(this.#text, start));
    return entry;
  }

  #findProperties(entry: Entry): void {
    for (const { 0: property, index } of this.#text.slice(entry.lead, entry.valueStart).matchAll(PROPERTY)) {
      const range = { from: entry.lead + index, to: entry.lead + index + property.length };
      if (property.startsWith("&")) entry.anchor = range;
      else if (property.startsWith("!")) entry.tag = range;
    }
  }

  /** The empty lines after a block scalar are part of it only if its header has "+". */
  #blockEnd(from: number, to: number): number {
    const source = this.#text.slice(from, to);
    const keeps = /^[|>]\d?\+/.test(source);
    const body = keeps
      ? source.replace(/(?:\r\n?|\n) *$/, "")
      : source.slice(0, source.search(/[^ \r\n][ \r\n]*$/) + 1);
    return lineEnd(this.#text, from + body.length);
  }
}
