import type { Format } from "../../index.js";
import { isTerminal, type OutputStream, type Stdio } from "../stdio.js";

const STYLES = { bold: "1", faint: "2", fault: "1;31", string: "32", literal: "33", name: "34", class: "1;35" };

/** Gives text a style, or leaves it as it is. */
export type Paint = (style: keyof typeof STYLES, text: string) => string;

const withColour: Paint = (style, text) => `\x1b[${STYLES[style]}m${text}\x1b[0m`;

function wantsColour(stream: OutputStream, stdio: Stdio): boolean {
  return isTerminal(stream, stdio) && !stdio.env.NO_COLOR;
}

/** The way to style messages on standard error. */
export function messagePaint(stdio: Stdio): Paint {
  return wantsColour(stdio.stderr, stdio) ? withColour : (_, text) => text;
}

// Strings of many thousands of escapes would overflow the stack of the regular expression.
const STRING = /"[^"\\]*(?:\\[\s\S][^"\\]*){0,10000}"/.source;
const WORD = /[^\s"'/,:[\]{}]+/.source;
const NAME_OR_VALUE = new RegExp(`//.*|/\\*[^]*?\\*/|'\\\\?[^][^']*'|${STRING}|${WORD}(?:::${WORD})*`, "g");
const TAG_OR_ATTRIBUTE = /(<[/?]?)([^\s/>]+)|([^\s<>="]+)(?:=("[^"]*"))?|>[^<]*/g;

function highlightBrackets(text: string): string {
  return text.replace(NAME_OR_VALUE, (token, at: number) => {
    const next = text[at + token.length];
    if (token.startsWith("/")) return withColour("faint", token);
    if (next === ":" || next === "[") return withColour(next === ":" ? "name" : "class", token);
    return withColour(/^["']/.test(token) ? "string" : "literal", token);
  });
}

function highlightTags(text: string): string {
  return text.replace(TAG_OR_ATTRIBUTE, (whole, bracket?: string, tag?: string, name = "", value?: string) => {
    if (tag) return bracket + withColour("class", tag);
    return value ? `${withColour("name", name)}=${withColour("string", value)}` : whole;
  });
}

/** What colours `format` on standard output. Each piece of text must end between two tokens. */
export function highlighter(format: Format, stdio: Stdio): (text: string) => string {
  if (!wantsColour(stdio.stdout, stdio)) return (text) => text;
  return format.codec.isMarkup ? highlightTags : highlightBrackets;
}
