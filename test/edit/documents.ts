import { field, json, kfor, nullable, recordOf, serializable, xml } from "kfor";

/** Random choices from a seed. */
export class Random {
  #state: number;
  #count = 0;

  constructor(seed: number) {
    this.#state = seed * 2654435761 + 1;
  }

  below(bound: number): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * bound);
  }

  oneIn = (odds: number): boolean => this.below(odds) === 0;
  pick = <T>(options: readonly T[]): T => options[this.below(options.length)] as T;
  several = <T>(most: number, make: () => T): T[] => Array.from({ length: this.below(most + 1) }, make);
  /** A word that no other call gives, and that is part of no other. */
  word = (letter: string): string => `${letter}${++this.#count}${letter}`;
  text = (): string =>
    this.word("s") + this.pick(["", "", " a b", '"', "'", "<&>", "]]>", "//", "/*", "é😀", "\n", "\\"]);
  number = (): number => this.below(2000) / this.pick([1, 4]) - 100;
}

@serializable("Part")
export class Part {
  @field(String) id = "";
  @field(Number) size = 0;
  @field(Boolean, { optional: true }) on?: boolean;
  @field(nullable(String), { optional: true, aliases: ["caption"] }) label?: string | null;
  @field([String], { name: "tag" }) tags: string[] = [];
  @field([() => Part], { xml: { item: "part" } }) parts: Part[] = [];
  @field(() => Part, { optional: true }) spare?: Part;
  @field(recordOf(Number), { optional: true }) counts?: Record<string, number>;
  /** No document has it, and no edit may write it in. */
  @field(Number, { optional: true }) untouched = 7;
}

/** A Part as a program that knows one more field reads it. */
@serializable("Part")
export class NotedPart {
  @field(String) id = "";
  @field(String, { optional: true }) note?: string;
  @field([() => NotedPart], { xml: { item: "part" } }) parts: NotedPart[] = [];
  @field(() => NotedPart, { optional: true }) spare?: NotedPart;
}

export function allParts<P extends { parts: P[]; spare?: P }>(part: P): P[] {
  return [part, ...part.parts.flatMap(allParts), ...(part.spare ? allParts(part.spare) : [])];
}

export function randomPart(random: Random, depth: number): Part {
  const part = Object.assign(new Part(), { id: random.word("p"), size: random.number() });
  if (random.oneIn(2)) part.on = random.oneIn(2);
  if (random.oneIn(2)) part.label = random.oneIn(4) ? null : random.text();
  part.tags = random.several(3, random.text);
  if (depth > 0) part.parts = random.several(3, () => randomPart(random, depth - 1));
  if (depth > 0 && random.oneIn(3)) part.spare = randomPart(random, depth - 1);
  if (random.oneIn(3)) part.counts = Object.fromEntries(random.several(3, () => [random.word("k"), random.number()]));
  return part;
}

/** Each thing that a document spells, by a name that outlasts a move, with its value. */
export function factsOf(root: Part): Map<string, unknown> {
  const facts = new Map<string, unknown>();
  for (const part of allParts(root)) {
    facts.set(part.id, JSON.stringify(part));
    for (const key of ["id", "size", "on", "label"])
      if (part[key] !== undefined) facts.set(`${part.id}.${key}`, part[key]);
    for (const tag of part.tags) facts.set(tag, tag);
    for (const [key, count] of Object.entries(part.counts ?? {})) facts.set(key, count);
  }
  return facts;
}

/** How a document spells one fact. */
export interface Spelt {
  text: string;
  above?: string;
  beside?: string;
}

export const STYLES = ["kfor", "json", "own", "foreign"] as const;
export const FORMATS = { kfor, json, own: xml, foreign: xml };

/** Writes a Part as a person might: in any order and layout, with comments and unknown fields. It shares no code with our writers. */
export class Scribe {
  readonly spelt = new Map<string, Spelt>();
  readonly notes = new Map<string, string>();
  /** Comments that belong to nothing in an object, by its id. */
  readonly loose: [string, string][] = [];
  readonly #random: Random;
  readonly #style: (typeof STYLES)[number];
  readonly #isXml: boolean;
  readonly #lineEnd: string;
  readonly #unit: string;
  readonly #prefix: string;

  constructor(random: Random, style: (typeof STYLES)[number]) {
    this.#random = random;
    this.#style = style;
    this.#isXml = FORMATS[style] === xml;
    this.#lineEnd = random.pick(["\n", "\r\n"]);
    this.#unit = random.pick(["  ", "\t", "    ", ""]);
    this.#prefix = random.pick(["", "m:"]);
  }

  document(root: Part): string {
    const random = this.#random;
    const prolog = this.#isXml ? random.pick(["", '<?xml version="1.0"?>\n', "<!DOCTYPE Part>"]) : "";
    const top = random.oneIn(2) ? this.#comment(random.word("c"), true) + this.#lineEnd : "";
    return (
      random.pick(["", "\ufeff"]) +
      prolog +
      top +
      this.#part(root, undefined, "", true) +
      random.pick(["", this.#lineEnd])
    );
  }

  #comment(word: string, endsLine: boolean): string {
    if (this.#isXml) return `<!-- ${word} <a> -->`;
    return endsLine && this.#random.oneIn(2) ? `// ${word}, "` : `/* ${word}, ] */`;
  }

  /** Children with the space, the commas and the comments between them. */
  #row(children: [fact: string | undefined, text: string][], margin: string, owner?: string): string {
    const random = this.#random;
    const isBroken = !random.oneIn(3);
    const space = isBroken ? this.#lineEnd + margin + this.#unit : random.pick(["", " "]);
    const hasTrailingComma = random.oneIn(3);
    let row = "";
    children.forEach(([fact, text], index) => {
      const spelt: Spelt = { text };
      if (fact) this.spelt.set(fact, spelt);
      if (isBroken && owner && random.oneIn(8)) {
        const word = random.word("c");
        this.loose.push([owner, word]);
        row += space + this.#comment(word, true) + this.#lineEnd;
      }
      if (isBroken && random.oneIn(8)) row += this.#lineEnd;
      if (fact && random.oneIn(4)) spelt.above = this.#comment(random.word("c"), isBroken);
      if (fact && isBroken && random.oneIn(4)) spelt.beside = this.#comment(random.word("c"), true);
      const comma = !this.#isXml && (index < children.length - 1 || hasTrailingComma) ? "," : "";
      row += space + (spelt.above ? spelt.above + space : "") + text + comma + (spelt.beside ? ` ${spelt.beside}` : "");
    });
    return isBroken && (children.length > 0 || random.oneIn(4)) ? row + this.#lineEnd + margin : row;
  }

  #shuffled<T>(items: T[]): T[] {
    if (this.#random.oneIn(2)) return items;
    return items
      .map((item) => [this.#random.below(99), item] as const)
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  }

  #part(part: Part, name: string | undefined, margin: string, isRoot = false): string {
    const random = this.#random;
    const scalars = ["id", "size", "on", "label"]
      .filter((key) => part[key] !== undefined)
      .map((key) => [`${part.id}.${key}`, key === "label" ? random.pick(["label", "caption"]) : key, part[key]]);
    if (random.oneIn(2)) {
      this.notes.set(part.id, random.word("n"));
      scalars.push([undefined, "note", this.notes.get(part.id)]);
    }
    const counts = part.counts && Object.entries(part.counts).map(([key, count]) => [key, key, count]);
    const inner = margin + this.#unit;
    if (!this.#isXml) {
      const list = (items) =>
        this.#style === "json" ? `[${this.#row(items, inner)}]` : `{${this.#row(items, inner)}}`;
      const colon = random.pick([":", ": ", " : "]);
      const member = (key, text) => (this.#style === "json" || random.oneIn(5) ? `"${key}"` : key) + colon + text;
      const literals = (entries) => entries.map(([fact, key, value]) => [fact, member(key, this.#literal(value))]);
      const members = [
        ...literals(scalars),
        [undefined, member("tag", list(part.tags.map((tag) => [tag, this.#literal(tag)])))],
        [
          undefined,
          member("parts", list(part.parts.map((each) => [each.id, this.#part(each, undefined, inner + this.#unit)]))),
        ],
      ];
      const braced = (row) => (this.#style === "json" ? `{${row}}` : `[${row}]`);
      if (part.spare) members.push([undefined, member("spare", this.#part(part.spare, undefined, inner))]);
      if (counts) members.push([undefined, member("counts", braced(this.#row(literals(counts), inner)))]);
      const row = this.#row(this.#shuffled(members), margin, part.id);
      if (this.#style === "kfor") return `${random.pick(["Part", "Part ", ""])}[${row}]`;
      return braced((random.oneIn(5) ? '"$type": "Part",' : "") + row);
    }
    const isOwn = this.#style === "own";
    const items = part.parts.map((each) => [each.id, this.#part(each, isOwn ? undefined : "part", inner + this.#unit)]);
    const tags = part.tags.map((tag) => [tag, this.#leaf(isOwn ? undefined : "tag", tag)]);
    const groups = [[[undefined, this.#element("collection", "parts", "", this.#row(items, inner))]]];
    groups.push(isOwn ? [[undefined, this.#element("collection", "tag", "", this.#row(tags, inner))]] : tags);
    if (part.spare) groups.push([[undefined, this.#part(part.spare, "spare", inner)]]);
    if (counts) {
      const leaves = counts.map(([fact, key, value]) => [fact, this.#leaf(key, value, "")]);
      groups.push([[undefined, this.#element("_object", "counts", "", this.#row(leaves, inner))]]);
    }
    let attributes = "";
    for (const [fact, key, value] of this.#shuffled(scalars)) {
      if (value === null || random.oneIn(2)) groups.push([[fact, this.#leaf(key, value)]]);
      else {
        const quote = random.pick(['"', "'"]);
        const escaped = this.#escaped(value).replace(/["'\n]/g, (char) => `&#${char.charCodeAt(0)};`);
        const text = key + random.pick(["=", " = "]) + quote + escaped + quote;
        if (fact) this.spelt.set(fact, { text });
        attributes += random.pick([" ", this.#lineEnd + inner]) + text;
      }
    }
    if (isRoot && !isOwn) attributes += ' xmlns:m="urn:m" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
    return this.#element(
      "Part",
      isRoot && !isOwn ? "Part" : name,
      attributes,
      this.#row(this.#shuffled(groups).flat(), margin, part.id),
    );
  }

  #literal(value: unknown): string {
    if (typeof value !== "number") return JSON.stringify(value).replace("é", this.#random.pick(["é", "\\u00e9"]));
    const plus = this.#style === "kfor" && value > 0 ? "+" : "";
    return this.#random.pick([`${value}`, value.toFixed(2), `${plus}${value}e0`]);
  }

  #escaped(value: unknown): string {
    if (typeof value === "number") return this.#random.pick([`${value}`, value.toFixed(2)]);
    return `${value}`.replaceAll("&", "&amp;").replaceAll("<", "&#60;").replaceAll(">", "&gt;");
  }

  #leaf(name: string | undefined, value: unknown, prefix = this.#prefix): string {
    const isOwn = this.#style === "own";
    if (value === null) return this.#element("null", name, isOwn ? "" : ' xsi:nil="true"', "");
    const isCdata = typeof value === "string" && !value.includes("]]>") && this.#random.oneIn(4);
    const pad = typeof value === "string" ? "" : this.#random.pick(["", " "]);
    const attribute = isOwn || this.#random.oneIn(2) ? "" : ' unit="x"';
    return this.#element(
      `_${typeof value}`,
      name,
      attribute,
      isCdata ? `<![CDATA[${value}]]>` : pad + this.#escaped(value) + pad,
      prefix,
    );
  }

  #element(
    ownTag: string,
    name: string | undefined,
    attributes: string,
    content: string,
    prefix = this.#prefix,
  ): string {
    const isOwn = this.#style === "own";
    const tag = isOwn ? ownTag : prefix + name;
    const start = `<${tag}${isOwn && name ? ` _id="${name}"` : ""}${attributes}`;
    return content === "" && this.#random.oneIn(2)
      ? start + this.#random.pick(["/>", " />"])
      : `${start}>${content}</${tag}>`;
  }
}
