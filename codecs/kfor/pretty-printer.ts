/** The columns that a line may take, unless an option says otherwise. */
export const DEFAULT_WIDTH = 80;
const TAB_WIDTH = 4;

/** A container whose layout is not decided, because so far it fits on its line. */
interface Group {
  readonly opener: string;
  /** The children that have ended. */
  readonly children: (string | Group)[];
  closer: string;
  /** Its width on one line; while it is open, without the child that is open. */
  width: number;
}

function onOneLine(child: string | Group): string {
  return typeof child === "string" ? child : child.opener + child.children.map(onOneLine).join(", ") + child.closer;
}

/**
 * Lays out nested brackets: a container stays on one line if it fits there, and otherwise has a
 * line for each child. It holds back no more than a line.
 */
export class PrettyPrinter {
  readonly #indent: string;
  readonly #indentWidth: number;
  readonly #width: number;
  readonly #sink: { out: string };
  /** How many containers are open and broken over lines. */
  #depth = 0;
  #isFirstChild = true;
  /** The open, undecided containers, outermost first, and their width together. */
  readonly #undecided: Group[] = [];
  #undecidedWidth = 0;
  /** A container that fills its line, so that it fits only if no comma follows. */
  #exactFit: Group | undefined;
  /** What is to follow the latest child and its comma. */
  #trailer = "";

  constructor(indent: string, width: number, sink: { out: string }) {
    this.#indent = indent;
    this.#indentWidth = indent.replaceAll("\t", " ".repeat(TAB_WIDTH)).length;
    this.#width = width;
    this.#sink = sink;
  }

  atom(text: string): void {
    this.#resolveExactFit(true);
    const parent = this.#undecided.at(-1);
    if (parent) {
      this.#grow(parent, text.length + (parent.children.length > 0 ? 2 : 0));
      parent.children.push(text);
      this.#breakOverflow();
    } else this.#line(text);
  }

  open(opener: string): void {
    this.#resolveExactFit(true);
    const parent = this.#undecided.at(-1);
    if (parent && parent.children.length > 0) this.#grow(parent, 2);
    const group: Group = { opener, children: [], closer: "", width: 0 };
    this.#undecided.push(group);
    // The closing bracket is sure to come, so it counts from the start.
    this.#grow(group, opener.length + 1);
    this.#breakOverflow();
  }

  close(closer: string): void {
    this.#resolveExactFit(false);
    const group = this.#undecided.pop();
    if (!group) {
      this.#endBroken(closer);
      return;
    }
    group.closer = closer;
    const parent = this.#undecided.at(-1);
    if (parent) {
      parent.children.push(group);
      parent.width += group.width;
      return;
    }
    this.#undecidedWidth = 0;
    if (group.width === this.#room() && this.#depth > 0) this.#exactFit = group;
    else this.#line(onOneLine(group));
  }

  /**
   * Puts `text`, such as a comment, after the latest child and its comma, or else after the opening
   * bracket. A line break follows it, so every open container gets a line for each child.
   */
  addTrailer(text: string, childFollows: boolean): void {
    this.#resolveExactFit(childFollows);
    const groups = this.#undecided.splice(0);
    this.#undecidedWidth = 0;
    for (const group of groups) this.#break(group, childFollows || group !== groups.at(-1));
    this.#trailer = text;
  }

  #room(): number {
    return this.#width - this.#depth * this.#indentWidth;
  }

  #grow(group: Group, width: number): void {
    group.width += width;
    this.#undecidedWidth += width;
  }

  #breakOverflow(): void {
    while (this.#undecidedWidth > this.#room()) {
      const group = this.#undecided[0];
      // A container with nothing in it yet may stay empty, and then has nothing to break.
      if (!group || (group.children.length === 0 && this.#undecided.length === 1)) return;
      this.#undecided.shift();
      this.#undecidedWidth -= group.width;
      this.#break(group, true);
    }
  }

  #resolveExactFit(hasComma: boolean): void {
    const group = this.#exactFit;
    this.#exactFit = undefined;
    if (group) this.#place(group, hasComma);
  }

  #place(child: string | Group, hasComma: boolean): void {
    if (typeof child === "string" || child.children.length === 0 || child.width + (hasComma ? 1 : 0) <= this.#room()) {
      this.#line(onOneLine(child));
      return;
    }
    this.#break(child, false);
    this.#endBroken(child.closer);
  }

  /** Writes the opener of `group`, and its children so far on a line each. */
  #break({ opener, children }: Group, childFollows: boolean): void {
    this.#line(opener);
    this.#depth++;
    this.#isFirstChild = true;
    children.forEach((child, index) => {
      this.#place(child, childFollows || index < children.length - 1);
    });
  }

  #line(text: string): void {
    if (this.#depth === 0) this.#sink.out += text;
    else this.#sink.out += (this.#isFirstChild ? "" : ",") + this.#newLine() + text;
    this.#isFirstChild = false;
  }

  #newLine(): string {
    const trailer = this.#trailer;
    this.#trailer = "";
    return `${trailer}\n${this.#indent.repeat(this.#depth)}`;
  }

  #endBroken(closer: string): void {
    this.#depth--;
    this.#sink.out += this.#newLine() + closer;
    this.#isFirstChild = false;
  }
}
