import { CST, Lexer } from "yaml";
import type { FormatName } from "./formats.js";

/** Something in the input that the outputs lack, and where its first occurrence is. */
export interface Loss {
  readonly offset: number;
  readonly text: string;
}

type Occurrence = readonly [what: string, offset: number];

/** Strings are matched only so that nothing in them starts a comment. */
const SLASH_COMMENTS = /"[^"\\]*(?:\\[\s\S][^"\\]*)*"|'\\?[\s\S]'|(\/\/.*|\/\*[\s\S]*?\*\/)/g;
const XML_NODES = /<!\[CDATA\[[\s\S]*?\]\]>|(<!--[\s\S]*?-->)|(<\?(?!xml\s)[\s\S]*?\?>)|(<!DOCTYPE)/g;

function* matchesOf(text: string, pattern: RegExp, names: readonly string[]): Generator<Occurrence> {
  for (const match of text.matchAll(pattern)) {
    const what = names.find((_, group) => match[group + 1] !== undefined);
    if (what) yield [what, match.index];
  }
}

function* yamlComments(text: string): Generator<Occurrence> {
  let [offset, previous] = [0, ""];
  for (const token of new Lexer().lex(text)) {
    if (token.startsWith("#") && previous !== CST.SCALAR) yield ["comment", offset];
    // The lexer's markers are not in the text.
    if (token !== CST.SCALAR && token !== CST.DOCUMENT && token !== CST.FLOW_END) offset += token.length;
    previous = token;
  }
}

function occurrences(text: string, format: FormatName): Iterable<Occurrence> {
  if (format === "XML") return matchesOf(text, XML_NODES, ["comment", "processing instruction", "DOCTYPE"]);
  if (format === "YAML") return text.includes("#") ? yamlComments(text) : [];
  return format === "KFOR" || format === "JSON" ? matchesOf(text, SLASH_COMMENTS, ["comment"]) : [];
}

/** The comments and the like in a valid `text`. No token stands for them, so a conversion drops them unseen. */
export function droppedFrom(text: string, format: FormatName): Loss[] {
  const kinds = new Map<string, { offset: number; count: number }>();
  for (const [what, offset] of occurrences(text, format)) {
    const kind = kinds.get(what) ?? { offset, count: 0 };
    kinds.set(what, { ...kind, count: kind.count + 1 });
  }
  return [...kinds].map(([what, { offset, count }]) => ({
    offset,
    text: count === 1 ? `This ${what} is lost.` : `This ${what} is lost, and ${count - 1} more after it.`,
  }));
}
