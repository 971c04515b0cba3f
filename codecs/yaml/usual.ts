import { CST } from "yaml";
import type { Limits } from "../../src/codec.js";
import { mark, scalarToken, type Token } from "./token.js";

/** Thrown at the first thing that is not usual. */
const UNUSUAL = Symbol("unusual");

function need(condition: unknown): asserts condition {
  if (!condition) throw UNUSUAL;
}

const giveUp = (): never => {
  throw UNUSUAL;
};

/**
 * The tokens of a document that has only mappings, lists, scalars and comments, straight from its concrete syntax tree.
 * That saves composing it, which is a quarter of the work. For anything else, and for any fault, it gives `undefined`:
 * the composer then decides, and words every error.
 */
export function usualTokens(source: string, tree: readonly CST.Token[], limits: Limits): Token[] | undefined {
  if (source.includes("\t")) return undefined;
  const walker = new Walker(limits);
  try {
    const [document, other] = tree.filter(({ type }) => type !== "comment" && type !== "newline" && type !== "space");
    need(document?.type === "document" && !other);
    const { start, value, end } = document;
    const marker = start.findIndex(({ type }) => type === "doc-start");
    passBlank(start, 0, Math.max(marker, 0), true);
    need(passBlank(start, marker + 1, start.length, marker < 0) || marker < 0);
    need(value && "items" in value);
    if (end) passBlank(end, 0, end.length, true);
    walker.add(value, undefined, value.offset);
    return walker.tokens;
  } catch (thrown) {
    // The composer has its own answer to a stack that overflows.
    if (thrown === UNUSUAL || thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}

/** Passes space and comments, and says whether they have a line break. A comment must follow space. */
function passBlank(tokens: readonly CST.Token[], from: number, to: number, followsSpace: boolean): boolean {
  let hasBreak = false;
  for (let at = from; at < to; at++) {
    const { type } = tokens[at] as CST.Token;
    if (type === "newline") hasBreak = true;
    else need(type === "space" || (type === "comment" && (followsSpace || at > from)));
  }
  return hasBreak;
}

function indexOf(tokens: readonly CST.SourceToken[], type: string): number {
  for (let at = 0; at < tokens.length; at++) if (tokens[at]?.type === type) return at;
  return -1;
}

function textOf(token: CST.Token): string {
  if (token.type !== "scalar" || token.source.includes("\n")) {
    return (CST.resolveAsScalar(token, true, giveUp) ?? giveUp()).value;
  }
  need(token.source !== "" && !",%|>@`".includes(token.source.charAt(0)));
  if (token.end) passBlank(token.end, 0, token.end.length, false);
  return token.source;
}

class Walker {
  readonly tokens: Token[] = [];
  readonly #limits: Limits;
  /** Where the latest value ends. */
  #end = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  add(token: CST.Token, name: string | undefined, start: number): void {
    const { type, offset } = token;
    if (type === "block-map") this.#addBlockMap(token, name, start);
    else if (type === "block-seq") this.#addBlockList(token, name, start);
    else if (type === "flow-collection") this.#addFlow(token, name, start);
    else if (type === "block-scalar") {
      const { value, range } = CST.resolveAsScalar(token, true, giveUp);
      this.#addScalar(value, false, name, start, offset, range[1]);
    } else {
      const text = textOf(token);
      this.#addScalar(text, type === "scalar", name, start, offset, offset + (token as CST.FlowScalar).source.length);
    }
  }

  #addScalar(text: string, isPlain: boolean, name: string | undefined, start: number, from: number, to: number): void {
    this.tokens.push(scalarToken(text, isPlain, this.#limits, name, start, from, to, undefined));
    this.#end = to;
  }

  /** Adds the value after the colon or the dash `before[index]`. An empty one stands after the space that follows. */
  #addAfter(
    before: readonly CST.SourceToken[],
    index: number,
    value: CST.Token | undefined,
    name?: string,
    start?: number,
  ): void {
    if (value) this.add(value, name, start ?? value.offset);
    else {
      const last = (before[index + 1]?.type === "space" ? before[index + 1] : before[index]) as CST.SourceToken;
      const at = last.offset + last.source.length;
      this.#addScalar("", true, name, start ?? at, at, at);
    }
  }

  #addMember({ key, sep, value }: CST.CollectionItem, names: Set<string>): void {
    need(CST.isScalar(key) && key.type !== "block-scalar" && sep?.[0]?.type === "map-value-ind");
    need(key.source.length < 1000 && !key.source.includes("\n"));
    const name = textOf(key);
    need(name !== "<<" && name !== "$type" && names.size < names.add(name).size);
    const hasBreak = passBlank(sep, 1, sep.length, false);
    need(hasBreak || (value?.type !== "block-map" && value?.type !== "block-seq"));
    this.#addAfter(sep, 0, value, name, key.offset);
  }

  /** Adds a mapping of one member that stands in a list without braces, as in `[a: 1]`. */
  #addPair(item: CST.CollectionItem): void {
    const offset = item.key?.offset ?? giveUp();
    this.tokens.push(mark("object", undefined, offset, offset, offset, undefined));
    this.#addMember(item, new Set());
    this.tokens.push(mark("end", undefined, this.#end - 1, this.#end - 1, this.#end, undefined));
  }

  #addBlockMap({ items, indent, offset }: CST.BlockMap, name: string | undefined, start: number): void {
    this.tokens.push(mark("object", name, start, offset, offset, undefined));
    const names = new Set<string>();
    for (const item of items) {
      passBlank(item.start, 0, item.start.length, true);
      if (item.sep) {
        need((item.key as CST.FlowScalar | null)?.indent === indent);
        this.#addMember(item, names);
      } else need(item === items.at(-1) && !item.key && !item.value);
    }
    this.tokens.push(mark("end", undefined, this.#end, this.#end, this.#end, undefined));
  }

  #addBlockList({ items, offset }: CST.BlockSequence, name: string | undefined, start: number): void {
    this.tokens.push(mark("collection", name, start, offset, offset, undefined));
    for (const { start: before, value } of items) {
      const dash = indexOf(before, "seq-item-ind");
      passBlank(before, 0, dash < 0 ? before.length : dash, true);
      if (dash < 0) need(!value);
      else {
        passBlank(before, dash + 1, before.length, false);
        this.#addAfter(before, dash, value);
      }
    }
    this.tokens.push(mark("end", undefined, this.#end, this.#end, this.#end, undefined));
  }

  #addFlow({ items, offset, start: opener, end }: CST.FlowCollection, name: string | undefined, start: number): void {
    const names = opener.source === "{" ? new Set<string>() : undefined;
    const closer = end[0];
    need(closer?.source === (names ? "}" : "]"));
    passBlank(end, 1, end.length, false);
    this.tokens.push(mark(names ? "object" : "collection", name, start, offset, offset, undefined));
    for (const item of items) {
      const { start: before, key, sep, value } = item;
      const comma = indexOf(before, "comma");
      passBlank(before, 0, Math.max(comma, 0), false);
      passBlank(before, comma + 1, before.length, false);
      need(comma < 0 === (item === items[0]) && indexOf(before, "comment") < 0);
      if (!key && !sep && !value) need(item === items.at(-1));
      else {
        need(value && value.type !== "block-map" && value.type !== "block-seq" && value.type !== "block-scalar");
        if (names) this.#addMember(item, names);
        else if (key || sep) this.#addPair(item);
        else this.add(value, undefined, value.offset);
      }
    }
    this.#end = closer.offset + 1;
    this.tokens.push(mark("end", undefined, closer.offset, closer.offset, this.#end, undefined));
  }
}
