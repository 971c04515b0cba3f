import type { Random } from "../../../src/testing/random.js";

const SCALARS = ["x", "two words", "1", "0x1F", "1.50", "true", "~", "'it''s'", '"a\\tb"', "!!str 5"];

/** Writes a document as a person might, with a number in each comment. */
export class Author {
  #count = 0;
  readonly #anchors: { name: string; isMap: boolean }[] = [];

  constructor(
    readonly random: Random,
    readonly hasAliases: boolean,
  ) {}

  comment(): string {
    return this.random.oneIn(3) ? ` # c${this.#count++}` : "";
  }

  flow(depth: number, margin: string): string {
    const { random } = this;
    if (depth === 0 || random.oneIn(2)) return random.pick(SCALARS);
    const isMap = random.oneIn(2);
    const items = random.several(
      3,
      (at) => (isMap || random.oneIn(6) ? `f${at}: ` : "") + this.flow(depth - 1, margin),
    );
    const lines = (): string => `${items.map((item) => `\n${margin}  ${item},${this.comment()}`).join("")}\n${margin} `;
    const inside = random.oneIn(4) ? lines() : items.join(", ");
    return isMap ? `{${inside}}` : `[${inside}]`;
  }

  block(isMap: boolean, depth: number, margin: string): string {
    const { random } = this;
    const base = isMap && random.oneIn(2) && this.#anchors.findLast((anchor) => anchor.isMap);
    const entries = [0, ...random.several(3, (at) => at + 1)].map((at) => {
      const gap = at === 0 ? "" : random.pick(["", "", `\n${margin}`, `# c${this.#count++}\n${margin}`]);
      return `${gap}${isMap ? `k${at}:` : "-"}${this.tail(isMap, depth, margin)}`;
    });
    return [...(base ? [`<<: *${base.name}`] : []), ...entries].join(`\n${margin}`);
  }

  tail(isMember: boolean, depth: number, margin: string): string {
    const { random } = this;
    if (this.#anchors.length > 0 && random.oneIn(4)) return ` *${random.pick(this.#anchors).name}${this.comment()}`;
    const name = this.hasAliases && random.oneIn(3) ? `a${this.#count++}` : "";
    const anchor = name && ` &${name}`;
    const kind = random.below(depth > 0 ? 7 : 4);
    const isMap = kind > 4;
    const inner = margin + random.pick(isMember && kind === 4 ? ["  ", ""] : ["  ", "    "]);
    let text: string;
    if (kind < 2) text = `${anchor} ${this.flow(kind * 2, margin)}${this.comment()}`;
    else if (kind === 2) text = anchor + this.comment();
    else if (kind === 3)
      text = `${anchor} ${random.pick(["|", ">", "|-", ">-"])}${this.comment()}\n${inner}a b\n${inner}c`;
    else if (!isMember && !anchor && !random.oneIn(4))
      text = inner.slice(margin.length + 1) + this.block(isMap, depth - 1, inner);
    else text = `${anchor}${this.comment()}\n${inner}${this.block(isMap, depth - 1, inner)}`;
    if (name) this.#anchors.push({ name, isMap });
    return text;
  }

  document(): string {
    const { random } = this;
    const text =
      random.pick(["", "---\n", "# top\n\n"]) +
      this.block(!random.oneIn(3), 2, "") +
      random.pick(["\n", "", "\n# end\n"]);
    return random.oneIn(4) ? text.replaceAll("\n", "\r\n") : text;
  }
}
