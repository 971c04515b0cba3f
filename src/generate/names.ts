// Identifiers from any text.

const WORD_BREAK = /[^\p{L}\p{Nd}\p{Mn}\p{Mc}]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u;

/** Names that are only a sign, or that a sign alone tells apart, as GitHub's `+1` and `-1`. */
const SIGNS: Readonly<Record<string, string>> = { "+": "plus", "-": "minus", "*": "all" };

function wordsOf(text: string): string[] {
  const spelt = text.replace(/^[-+](?=\d)|^[-+*]$/, (sign) => `${SIGNS[sign]} `);
  // Letters of newer Unicode versions, and a few modifiers, are in no compiler's identifiers.
  const safe = spelt.normalize("NFC").replace(/[^\p{ID_Continue}]|[\u{10000}-\u{10ffff}]/gu, " ");
  return safe.split(WORD_BREAK).filter(Boolean);
}

const capitalized = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
const identifier = (name: string): string => (/^\p{ID_Start}/u.test(name) ? name : `_${name}`);

/** A class's name. An acronym keeps its capitals, unless the whole text is in capitals. */
export function pascalCase(text: string): string {
  const words = wordsOf(text);
  const isShouted = words.length > 1 && text === text.toUpperCase();
  return identifier(words.map((word) => capitalized(isShouted ? word.toLowerCase() : word)).join("") || "Value");
}

/** A property's name. */
export function camelCase(text: string): string {
  const words = wordsOf(text).map((word) => word.toLowerCase());
  return identifier(words.map((word, at) => (at === 0 ? word : capitalized(word))).join("") || "value");
}

/** The name of one item of a list that is called `name`. */
export function singular(name: string): string {
  if (/(?:ss|us|is|ias|news|series|\b[a-z]{1,2}s)$/i.test(name) || !name.endsWith("s")) {
    return /children$/i.test(name) ? name.slice(0, -3) : `${name} item`;
  }
  if (/[^aeiou]ies$/.test(name) && !/(?:cook|mov)ies$/i.test(name)) return `${name.slice(0, -3)}y`;
  return name.slice(0, /(?:ss|x|sh|[^a]ch|tus|ias)es$/.test(name) ? -2 : -1);
}

/** Gives out names, each once. */
export class Names {
  readonly #taken: Set<string>;
  readonly #counts = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.#taken = new Set(taken);
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  /** `wish`, with a number after it if it is taken. */
  take(wish: string): string {
    let name = wish;
    let count = this.#counts.get(wish) ?? 1;
    while (this.#taken.has(name)) name = `${wish}${/\d$/.test(wish) ? "_" : ""}${++count}`;
    this.#counts.set(wish, count);
    this.#taken.add(name);
    return name;
  }
}
