/** Line breaks, terminal control codes and bidirectional overrides. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
/** Those of them that a string in KFOR or JSON may hold as they are. */
const UNSAFE_IN_STRINGS = /[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const SHORT: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function spell(char: string): string {
  return SHORT[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** `text` as it can safely stand in a line. */
export function escapeText(text: string): string {
  return text.replace(UNSAFE, spell);
}

/** KFOR or JSON that means the same, and is safe on a terminal. */
export function escapeDocument(text: string): string {
  return text.replace(UNSAFE_IN_STRINGS, spell);
}

/** At most `length` units of `text`, and how many more there are. */
export function clip(text: string, length: number): string {
  if (text.length <= length) return text;
  const splitsPair = (text.charCodeAt(length - 1) & 0xfc00) === 0xd800;
  const kept = splitsPair ? length - 1 : length;
  return `${text.slice(0, kept)}… (${text.length - kept} more)`;
}
