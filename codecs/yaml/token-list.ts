import { isAlias, isMap, isScalar, isSeq, type Pair, type ParsedNode, type Scalar, type YAMLMap } from "yaml";
import { type Limits, limitReason } from "../../src/codec.js";
import { Fault } from "./syntax.js";
import { classNameOf, coreKindOf, VALUE_FIELD, WRAPPERS } from "./tags.js";
import { mark, scalarToken, type Token } from "./token.js";

export type ParsedPair = Pair<ParsedNode, ParsedNode | null>;

/** The tokens of one value, as indexes. */
interface Range {
  readonly from: number;
  to: number;
}

const isEmpty = (node: ParsedNode): boolean => node.range[0] === node.range[1];
const hasForeignTag = ({ tag }: ParsedNode): boolean => tag !== undefined && coreKindOf(tag) === undefined;

/** Whether `pair` merges other mappings into its own. What `<<: !include a.yaml` means is not ours to say. */
export function isMerge({ key, value }: ParsedPair): boolean {
  if ((key as Scalar).source !== "<<" || !isScalar(key) || (value && hasForeignTag(value))) return false;
  return key.tag === undefined ? key.type === "PLAIN" : coreKindOf(key.tag) === "merge";
}

/** Lists the tokens of one document, with aliases and merge keys expanded. After a `Fault`, it has those before it. */
export class TokenList {
  readonly tokens: Token[] = [];
  readonly #limits: Limits;
  readonly #takesTypeField: boolean;
  /** An anchor's value; of one that is still open, `to` is -1. */
  readonly #anchors = new Map<string, { readonly tokens: readonly Token[] } & Range>();
  #out = this.tokens;
  #expanded = 0;
  /** Where the latest value ends. */
  #end = 0;

  constructor(limits: Limits, takesTypeField = true) {
    this.#takesTypeField = takesTypeField;
    this.#limits = limits;
  }

  /** Adds the value `node`, which stands at `start` with its name. */
  add(node: ParsedNode, name: string | undefined, start: number): void {
    if (isAlias(node)) {
      this.#addAlias(node, node.source, name, start);
      return;
    }
    const anchor = node.anchor === undefined ? undefined : { tokens: this.#out, from: this.#out.length, to: -1 };
    if (anchor) this.#anchors.set(node.anchor as string, anchor);
    const kind = node.tag === undefined ? undefined : coreKindOf(node.tag);
    if (kind !== undefined && !isScalar(node) && kind !== (isMap(node) ? "map" : "seq")) throw wrongTag(node, kind);
    const className = node.tag !== undefined && kind === undefined ? classNameOf(node.tag) : undefined;
    if (isMap(node)) this.#addMap(node as YAMLMap.Parsed, className, name, start);
    else if (className !== undefined) this.#addTagged(node, className, name, start);
    else if (isScalar(node)) this.#addScalar(node, kind, name, start);
    else this.#addList(node, name, start);
    if (anchor) anchor.to = this.#out.length;
  }

  #push(token: Token): Token {
    this.#out.push(token);
    this.#end = token.end;
    return token;
  }

  #open(kind: "object" | "collection", node: ParsedNode, name: string | undefined, start: number): Token {
    const at = node.range[0];
    return this.#push(mark(kind, name, start, at, at, node));
  }

  #close(node: ParsedNode): void {
    const isBracketed = (node as YAMLMap).flow === true;
    const end = isBracketed ? node.range[1] : this.#end;
    const start = isBracketed ? end - 1 : end;
    this.#push(mark("end", undefined, start, start, end, undefined));
  }

  #addScalar(node: Scalar.Parsed, tagged: string | undefined, name: string | undefined, start: number): void {
    const { source, range } = node;
    const isPlain = tagged === undefined ? node.type === "PLAIN" : tagged !== "str";
    const token = scalarToken(source, isPlain, this.#limits, name, start, range[0], range[1], node);
    if (tagged !== undefined && isPlain && TAGGED_KINDS[tagged] !== token.kind) throw wrongTag(node, tagged);
    this.#push(tagged === undefined ? token : { ...token, untypedText: undefined });
  }

  #addList(node: ParsedNode, name: string | undefined, start: number): void {
    this.#open("collection", node, name, start);
    if (isSeq<ParsedNode>(node)) for (const item of node.items) this.add(item, undefined, item.range[0]);
    this.#close(node);
  }

  /** A scalar or a list with a tag is an object of that class, with one field. */
  #addTagged(node: ParsedNode, className: string, name: string | undefined, start: number): void {
    const opener = this.#open("object", node, name, start);
    opener.text = className;
    const [from, to] = node.range;
    if (isScalar(node)) {
      const text = className === "!!binary" ? node.source.replace(/\s+/g, "") : node.source;
      const wrapper = WRAPPERS.find((each) => each.tag === className && each.text.test(text));
      if (wrapper) opener.text = wrapper.className;
      this.#push(scalarToken(text, false, this.#limits, wrapper ? "value" : VALUE_FIELD, from, from, to, node));
    } else this.#addList(node, VALUE_FIELD, from);
    this.#close(node);
  }

  #addMap(node: YAMLMap.Parsed, className: string | undefined, name: string | undefined, start: number): void {
    const opener = this.#open("object", node, name, start);
    opener.text = className;
    const pairs = node.items;
    const first = this.#out.length;
    const seen = new Set<string>();
    let own: Set<string> | undefined;
    for (const pair of pairs) {
      const { 0: keyStart, 1: keyEnd } = pair.key.range;
      if (isMerge(pair)) {
        own ??= new Set(pairs.flatMap(({ key }) => (isScalar(key) ? key.source : [])));
        this.#merge(pair, own, seen);
      } else {
        const key = this.#nameOf(pair.key);
        if (pair.key.anchor !== undefined) this.#aside(pair.key);
        if (seen.size === seen.add(key).size)
          throw new Fault(keyStart, "syntax", "This mapping already has the key", key);
        if (pair.value) this.add(pair.value, key, keyStart);
        else this.#push(scalarToken("", true, this.#limits, key, keyStart, keyEnd, keyEnd, pair.key));
      }
      const typeField = this.#takesTypeField && opener.text === undefined ? this.#out[first] : undefined;
      if (typeField?.name === "$type" && typeField.kind === "string") this.#takeClassName(opener, first, pair);
    }
    this.#close(node);
  }

  /** A first field `$type` is the class name. Its token goes, so an anchor on it gets a list of its own. */
  #takeClassName(opener: Token, index: number, { value }: ParsedPair): void {
    const tokens = this.#out.splice(index, 1);
    opener.text = tokens[0]?.text;
    if (value?.anchor !== undefined && isScalar(value)) this.#anchors.set(value.anchor, { tokens, from: 0, to: 1 });
  }

  /** A key's name is its text, so `1.10` and `on` stay as they are. */
  #nameOf(key: ParsedNode): string {
    if (isScalar(key) && !hasForeignTag(key)) return key.source;
    const anchor = isAlias(key) ? this.#anchors.get(key.source) : undefined;
    const token = anchor && anchor.to === anchor.from + 1 ? anchor.tokens[anchor.from] : undefined;
    if (token) return token.untypedText ?? token.text ?? "";
    const advice = isMap(key) && key.flow ? ' A value that starts with "{{" needs quotes.' : "";
    throw new Fault(key.range[0], "unsupported", `Expected a scalar with no tag as a key.${advice}`);
  }

  /** The tokens of a value that is no part of the document's own. */
  #aside(node: ParsedNode | null): Token[] {
    const outer = this.#out;
    const tokens: Token[] = [];
    this.#out = tokens;
    if (node) this.add(node, undefined, node.range[0]);
    this.#out = outer;
    return tokens;
  }

  /** Adds the members of the mappings that `pair` names. A mapping's own keys win, and then the earlier ones. */
  #merge(pair: ParsedPair, own: ReadonlySet<string>, seen: Set<string>): void {
    const tokens = this.#aside(pair.value);
    const sources = tokens[0]?.kind === "collection" ? childrenOf(tokens, 0) : [{ from: 0 }];
    for (const source of sources) {
      if (tokens[source.from]?.kind !== "object" || tokens[source.from + 1]?.name === VALUE_FIELD) {
        const offset = pair.value && !isEmpty(pair.value) ? pair.value.range[0] : pair.key.range[0];
        throw new Fault(offset, "syntax", 'Expected a mapping, or a list of them, after the merge key "<<".');
      }
      for (const { from, to } of childrenOf(tokens, source.from)) {
        const name = tokens[from]?.name as string;
        if (own.has(name) || seen.has(name)) continue;
        seen.add(name);
        for (const token of tokens.slice(from, to)) this.#out.push(token);
      }
    }
  }

  #addAlias(node: ParsedNode, anchorName: string, name: string | undefined, start: number): void {
    const [valueStart, end] = node.range;
    const anchor = this.#anchors.get(anchorName);
    if (!anchor) throw new Fault(valueStart, "syntax", "No anchor before this alias has the name", anchorName);
    if (anchor.to < 0)
      throw new Fault(valueStart, "unsupported", "This alias is inside its own anchor, so it has no end.");
    const { tokens, from, to } = anchor;
    for (let at = from; at < to; at++) {
      const token = tokens[at] as Token;
      // Each token counts, so that empty ones cannot multiply for nothing.
      this.#expanded += 1 + (token.text?.length ?? 0) + (token.name?.length ?? 0);
    }
    if (this.#expanded > this.#limits.entityExpansion) {
      throw new Fault(valueStart, "limit", limitReason(this.#limits, "entityExpansion"));
    }
    for (let at = from; at < to; at++) {
      const token = tokens[at] as Token;
      if (at === from) this.#out.push({ ...token, name, start, valueStart, end, node });
      else if (at === to - 1) this.#out.push({ ...token, start: end, valueStart: end, end });
      else this.#out.push(token);
    }
    this.#end = end;
  }
}

const TAGGED_KINDS: Readonly<Record<string, Token["kind"]>> = {
  int: "number",
  float: "number",
  bool: "boolean",
  null: "null",
};

function wrongTag(node: ParsedNode, kind: string): Fault {
  return new Fault(node.range[0], "syntax", `This value does not fit its tag, !!${kind}.`);
}

/** The children of the container that opens at `index`. */
function childrenOf(tokens: readonly Token[], index: number): Range[] {
  const children: Range[] = [];
  for (let at = index + 1, depth = 0; depth >= 0; at++) {
    const { kind } = tokens[at] as Token;
    if (depth === 0 && kind !== "end") children.push({ from: at, to: at });
    depth += kind === "end" ? -1 : kind === "object" || kind === "collection" ? 1 : 0;
    if (depth === 0) (children.at(-1) as Range).to = at + 1;
  }
  return children;
}
