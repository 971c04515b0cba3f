import type { Notation } from "./shape.js";

const FINITE = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const NON_FINITE = new Map([
  ["NaN", "nan"],
  ["Infinity", "inf"],
  ["-Infinity", "-inf"],
]);

/** The boolean that `text` spells, or the spelling of its number in a token. `007` is neither. */
export function scalarOf(text: string, { decimal, delimiter }: Notation): boolean | string | undefined {
  if (/^(?:true|false)$/i.test(text)) return text.toLowerCase() === "true";
  const hasComma = decimal === "," || (decimal === undefined && delimiter === ";");
  const spelling = hasComma ? text.replace(",", ".") : text;
  return FINITE.test(spelling) ? spelling : NON_FINITE.get(text);
}
