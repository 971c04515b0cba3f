import { codeAt } from "../../src/codec.js";
import { FORBIDDEN_CHAR, NAME_CHAR, NAME_START_CHAR } from "./chars.js";

const EMPTY_NAME = "_x_";

/** The model's own fields, which would be ugly if they were escaped like any other name. */
const SHORT_NAMES: readonly (readonly [string, string])[] = [
  ["$version", "_version"],
  ["$id", "_anchor"],
  ["$ref", "_ref"],
];

function escapeUnits(char: string): string {
  return char.replace(/./gs, (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`);
}

/** Any text, in characters that XML can hold. */
export function escapeChars(text: string): string {
  return text.replace(/_(?=x[\dA-F]{4})|[^ -\ud7ff]/gu, (char) =>
    char === "_" || FORBIDDEN_CHAR.test(char) ? escapeUnits(char) : char,
  );
}

export function unescapeChars(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([\dA-F]{4})_/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** Any text as a name that has no prefix and is none of our own. */
export function escapeName(name: string): string {
  if (name === "") return EMPTY_NAME;
  const short = SHORT_NAMES.find(([long]) => long === name);
  if (short) return short[1];
  return name.replace(/./gsu, (char, at: number) => {
    const isSafe =
      at === 0
        ? NAME_START_CHAR.test(char) && char !== "_" && name !== "xmlns"
        : NAME_CHAR.test(char) && !/^_x[\dA-F]{4}/.test(name.slice(at, at + 6));
    return isSafe ? char : escapeUnits(char);
  });
}

export function escapeClassName(name: string): string {
  return name === "collection" || name === "null" ? escapeUnits(name.charAt(0)) + name.slice(1) : escapeName(name);
}

export function unescapeName(name: string): string {
  if (name === EMPTY_NAME) return "";
  return SHORT_NAMES.find(([, short]) => short === name)?.[0] ?? unescapeChars(name);
}

const REFERENCES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function reference(char: string): string {
  return REFERENCES[char] ?? `&#${char.charCodeAt(0)};`;
}

/** Whether `text` can stand in content or between double quotes as it is. */
export function isPlain(text: string): boolean {
  for (let at = 0, { length } = text; at < length; at++) {
    const unit = codeAt(text, at);
    if (unit > 62 ? unit >= 0xd800 : unit < 32 || unit === 34 || unit === 38 || unit === 60 || unit === 62) {
      return false;
    }
  }
  return true;
}

/** A reader would turn a raw tab or line break in an attribute into a space. */
export function asAttributeValue(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, reference);
}

export function asContent(text: string): string {
  return text.replace(/[&<>\r]/g, reference);
}
