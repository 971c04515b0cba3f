/** A comment, as it is spelt. */
export interface Comment {
  readonly text: string;
  /** The line breaks just before it. */
  readonly breaks: number;
  readonly isBeforeComma: boolean;
}

/** What lies between two lexemes. */
export interface Gap {
  readonly comments: readonly Comment[];
  /** The line breaks after the last comment. */
  readonly breaks: number;
}

const NUMBER = /[+-]?\d+(?:\.\d*)?(?:e[+-]?\d+)?|[+-]inf/iy;
const WORD = /(?:[^\s"'+,/:[\]{}-]|::)+/y;
const BRACKET_ON_LINE = /[ \t]*\[/y;
const REST_OF_LINE = /[^\r\n]*/y;

/** Cuts KFOR into its pieces as they are spelt. It checks nothing: the text must be one that the reader accepts. */
export class Lexemes {
  readonly #text: string;
  readonly #hasEscapes: boolean;
  #pos = 0;

  constructor(text: string, hasEscapes: boolean) {
    this.#text = text;
    this.#hasEscapes = hasEscapes;
  }

  /** The next character; empty at the end. */
  peek(): string {
    return this.#text.charAt(this.#pos);
  }

  /** Reads white space, comments, and any comma or colon among them. */
  gap(): Gap {
    const comments: Comment[] = [];
    let breaks = 0;
    for (let char = this.peek(); ; char = this.peek()) {
      if (char === "/") {
        comments.push({ text: this.#comment(), breaks, isBeforeComma: false });
        breaks = 0;
        continue;
      }
      if (char === ",") {
        for (const [index, comment] of comments.entries()) comments[index] = { ...comment, isBeforeComma: true };
        // A comma on a line of its own does not make that a blank line.
        if (breaks === 1 && this.#isLastOnLine()) breaks = 0;
      } else if (char === "\n" || (char === "\r" && this.#text[this.#pos + 1] !== "\n")) breaks++;
      else if (char !== " " && char !== "\t" && char !== "\r" && char !== ":") return { comments, breaks };
      this.#pos++;
    }
  }

  /** Reads a field's name. */
  name(): string {
    return this.peek() === '"' ? this.#string() : this.#match(WORD);
  }

  /** Reads a scalar, a closing bracket, or an opening bracket with its class name. */
  value(): string {
    const char = this.peek();
    if ("[]{}".includes(char)) return this.#takeUpTo(this.#pos + 1);
    if (char === "'") {
      const isEscape = this.#hasEscapes && this.#text[this.#pos + 1] === "\\";
      return this.#takeUpTo(this.#text.indexOf("'", this.#pos + (isEscape ? 3 : 2)) + 1);
    }
    return this.#match(NUMBER) || this.name() + this.#match(BRACKET_ON_LINE).slice(-1);
  }

  #isLastOnLine(): boolean {
    let at = this.#pos + 1;
    while (this.#text[at] === " " || this.#text[at] === "\t") at++;
    return this.#text[at] === "\n" || this.#text[at] === "\r";
  }

  #string(): string {
    const text = this.#text;
    let at = this.#pos + 1;
    while (at < text.length && text[at] !== '"') at += this.#hasEscapes && text[at] === "\\" ? 2 : 1;
    return this.#takeUpTo(at + 1);
  }

  #comment(): string {
    if (this.#text[this.#pos + 1] === "/") return this.#match(REST_OF_LINE);
    return this.#takeUpTo(this.#text.indexOf("*/", this.#pos + 2) + 2);
  }

  #match(pattern: RegExp): string {
    pattern.lastIndex = this.#pos;
    return pattern.test(this.#text) ? this.#takeUpTo(pattern.lastIndex) : "";
  }

  #takeUpTo(end: number): string {
    const start = this.#pos;
    this.#pos = end;
    return this.#text.slice(start, end);
  }
}
