import { Kind } from "../tokens/kind.js";
import type { Value } from "./recording.js";

const MIDNIGHT = "T00:00:00.000Z";

/** The text of `value`, in the manner in which the document has `spelt` for `old`: a day with no time, or XML's 1 and 0. */
export function respell(spelt: string, old: Value, value: Value): string {
  const { text } = value;
  if (old.text === spelt + MIDNIGHT && text.endsWith(MIDNIGHT)) return text.slice(0, -MIDNIGHT.length);
  const isBit = old.kind === Kind.Boolean && value.kind === Kind.Boolean && /^[01]$/.test(spelt);
  return isBit ? (text === "true" ? "1" : "0") : text;
}
