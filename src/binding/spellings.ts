import { ID_FIELD, REF_FIELD } from "../model/own-fields.js";
import { groupBy } from "../text/group-by.js";
import { Kind } from "../tokens/kind.js";
import { losesDigits, spellNumber } from "../tokens/numbers.js";
import type { Tree } from "../tokens/tree.js";

/** Gives a function that spells numbers as `tree` has them, each once and in order; nothing if no number there is rounded. */
export function spellerOf(tree: Tree): ((value: number) => string) | undefined {
  const spellings: string[] = [];
  const visit = ({ kind, name, text = "", children = [] }: Tree): void => {
    if (kind === Kind.Number && name !== ID_FIELD && name !== REF_FIELD && isDouble(text)) spellings.push(text);
    children.forEach(visit);
  };
  visit(tree);
  const rounded = new Set(spellings.filter((text) => losesDigits(text, Number(text))).map(Number));
  if (rounded.size === 0) return undefined;
  const piles = groupBy(spellings.filter((text) => rounded.has(Number(text))).reverse(), Number);
  return (value) => piles.get(value)?.pop() ?? spellNumber(value);
}

/** A long integer is held as a bigint, which loses nothing. */
function isDouble(spelling: string): boolean {
  const value = Number(spelling);
  return Number.isFinite(value) && (Number.isSafeInteger(value) || /[.e]/i.test(spelling));
}
