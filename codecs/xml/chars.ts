import { codeAt } from "../../src/codec.js";

export const QUOTE = 34;
export const AMPERSAND = 38;
export const APOSTROPHE = 39;
export const SLASH = 47;
export const LESS = 60;
export const EQUALS = 61;
export const GREATER = 62;
export const CLOSE_BRACKET = 93;

// The productions Char, NameStartChar and NameChar of XML 1.0, fifth edition.
export const NAME_START: string =
  "A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c\\u200d\\u2070-\\u218f" +
  "\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}";

/** `S` and `R` in `pattern` stand for a name's first character and any later one. A call, so that a bundler can drop it. */
function namePattern(pattern: string): RegExp {
  const rest = `[\\u0300-\\u036f${NAME_START}.0-9\\xb7\\u203f\\u2040-]`;
  return new RegExp(
    pattern.replace(/[SR]/g, (part) => (part === "S" ? `[${NAME_START}]` : rest)),
    "u",
  );
}

/** A character that may start a name, the colon aside. */
export const NAME_START_CHAR: RegExp = /* @__PURE__ */ namePattern("S");
/** A character that may go on with a name, the colon aside. */
export const NAME_CHAR: RegExp = /* @__PURE__ */ namePattern("R");
/** A name without a prefix. */
export const LOCAL_NAME: RegExp = /* @__PURE__ */ namePattern("^SR*$");

/** A character that no XML document can hold, not even as a reference. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what XML forbids
export const FORBIDDEN_CHAR: RegExp = /[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/u;

/** Why `text`, which holds a `FORBIDDEN_CHAR`, cannot be written. Those are invisible, so it gives the code point. */
export function forbiddenReason(text: string): string {
  const point = text.charCodeAt(text.search(FORBIDDEN_CHAR)).toString(16).toUpperCase().padStart(4, "0");
  return `This string holds the character U+${point}, which XML cannot.`;
}

export function isSpace(unit: number): boolean {
  return unit === 32 || unit === 10 || unit === 9 || unit === 13;
}

export function isBlank(text: string): boolean {
  for (let at = 0, { length } = text; at < length; at++) if (!isSpace(codeAt(text, at))) return false;
  return true;
}

/** Whether the ASCII character `unit` may stand in a name. */
export function isAsciiNameUnit(unit: number): boolean {
  const lower = unit | 32;
  return (lower >= 97 && lower <= 122) || (unit >= 48 && unit <= 58) || unit === 95 || unit === 45 || unit === 46;
}

/** The character that `&name;` stands for, if XML predefines it. */
export function predefinedEntity(name: string): string | undefined {
  const index = ["amp", "lt", "gt", "quot", "apos"].indexOf(name);
  return index < 0 ? undefined : "&<>\"'".charAt(index);
}

/** The character that `&#digits;` stands for, if it is one that XML allows. */
export function referencedChar(digits: string): string | undefined {
  if (!/^(?:\d+|x[\da-fA-F]+)$/.test(digits)) return undefined;
  const point = Number(`0${digits}`);
  const char = point <= 0x10ffff ? String.fromCodePoint(point) : "\0";
  return FORBIDDEN_CHAR.test(char) ? undefined : char;
}

/** Whether `tag` is one of HTML's elements that have no end tag. */
export function isVoidTag(tag: string): boolean {
  return /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/i.test(tag);
}
