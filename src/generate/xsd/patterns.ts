// XML Schema's regular expressions (part 2, appendix F), as JavaScript's. They are anchored, `^` and `$` are ordinary
// characters, `\d` and `\w` cover all of Unicode, `\s` and `.` cover less, and classes can be subtracted.
import { NAME_START } from "../../../codecs/xml/chars.js";
import { BLOCKS } from "./blocks.js";

/** What may stand in a class of JavaScript's; with `isNegated`, all else. */
interface CharSet {
  readonly body: string;
  readonly isNegated?: boolean;
}

export const NAME_REST = `${NAME_START}\\-.0-9\\xb7\\u0300-\\u036f\\u203f\\u2040`;

/** By the letter of the escape. Its capital is the opposite. */
const ESCAPES: Readonly<Record<string, CharSet>> = {
  s: { body: " \\t\\n\\r" },
  d: { body: "\\p{Nd}" },
  w: { body: "\\p{L}\\p{M}\\p{N}\\p{S}" },
  i: { body: `:${NAME_START}` },
  c: { body: `:${NAME_REST}` },
};
const CONTROLS: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };
const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

/** `text` as a pattern that matches just that. */
export function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&").replace(/[\n\r\t]/g, (each) => JSON.stringify(each).slice(1, -1));
}

const inClass = (character: string): string =>
  character === "-" ? "\\-" : /[\\^[\]/\n\r\t]/.test(character) ? literal(character) : character;

function spell({ body, isNegated }: CharSet): string {
  if (/^\\p\{\w+\}$/.test(body)) return isNegated ? body.replace("p", "P") : body;
  return `[${isNegated ? "^" : ""}${body}]`;
}

class Translator {
  readonly #characters: string[];
  #at = 0;

  constructor(pattern: string) {
    this.#characters = [...pattern];
  }

  translate(): string {
    let source = "";
    while (this.#at < this.#characters.length) source += this.#piece();
    return source;
  }

  #peek(ahead = 0): string | undefined {
    return this.#characters[this.#at + ahead];
  }

  #next(): string {
    const character = this.#characters[this.#at++];
    if (character === undefined) throw new SyntaxError("it ends too soon");
    return character;
  }

  #piece(): string {
    const quantifier = /^\{\d+(?:,\d*)?\}/.exec(
      this.#peek() === "{" ? this.#characters.slice(this.#at).join("") : "",
    )?.[0];
    if (quantifier) {
      this.#at += quantifier.length;
      return quantifier;
    }
    const character = this.#next();
    if (character === "(") return "(?:";
    if (character === ".") return "[^\\n\\r]";
    if (character === "[") return this.#class();
    if (")|?*+".includes(character)) return character;
    const meant = character === "\\" ? this.#escape() : character;
    return typeof meant === "string" ? literal(meant) : spell(meant);
  }

  /** What follows a backslash: one character, or a set of them. */
  #escape(): string | CharSet {
    const letter = this.#next();
    const lower = letter.toLowerCase();
    if (Object.hasOwn(CONTROLS, letter)) return CONTROLS[letter] as string;
    if (!/[a-z\d]/i.test(letter)) return letter;
    const set = lower === "p" ? this.#property() : ESCAPES[lower];
    if (!set) throw new SyntaxError(`it has the escape \\${letter}`);
    return { ...set, isNegated: letter !== lower };
  }

  #property(): CharSet {
    let name = "";
    if (this.#next() === "{") while (this.#peek() !== "}") name += this.#next();
    this.#at++;
    if (CATEGORY.test(name)) return { body: `\\p{${name}}` };
    const block = name.startsWith("Is") ? BLOCKS.get(name.slice(2)) : undefined;
    if (!block) throw new SyntaxError(`the property ${name} is not known`);
    return { body: block };
  }

  /** A class, from after its `[`. */
  #class(): string {
    const isNegated = this.#peek() === "^" && this.#next() === "^";
    let body = "";
    const opposites: string[] = [];
    let subtracted = "";
    while (this.#peek() !== "]") {
      if (this.#peek() === "-" && this.#peek(1) === "[") {
        this.#at += 2;
        subtracted = `(?!${this.#class()})`;
        continue;
      }
      const first = this.#member();
      if (typeof first !== "string") {
        if (first.isNegated) opposites.push(spell(first));
        else body += first.body;
      } else if (this.#peek() === "-" && !/[[\]]/.test(this.#peek(1) ?? "]")) {
        this.#at++;
        const last = this.#member();
        body += typeof last === "string" ? `${inClass(first)}-${inClass(last)}` : `${inClass(first)}\\-${last.body}`;
      } else body += inClass(first);
    }
    this.#at++;
    const any = [...(body ? [`[${body}]`] : []), ...opposites].join("|");
    // Lookaheads match a character in one way only, where alternatives that overlap would backtrack without end.
    const whole = opposites.length === 0 ? spell({ body, isNegated }) : `(?${isNegated ? "!" : "="}${any})[^]`;
    return subtracted || opposites.length > 0 ? `(?:${subtracted}${whole})` : whole;
  }

  #member(): string | CharSet {
    const character = this.#next();
    return character === "\\" ? this.#escape() : character;
  }
}

/** The source, without anchors, of a JavaScript pattern for the flag `u`. Throws a SyntaxError if there is none. */
export function translatePattern(pattern: string): string {
  const source = new Translator(pattern).translate();
  new RegExp(source, "u");
  return source;
}

/** A pattern for a whole string. */
export function anchored(source: string): RegExp {
  return new RegExp(source.includes("|") ? `^(?:${source})$` : `^${source}$`, "u");
}
