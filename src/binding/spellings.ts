// Plain values hold a number as a double. Where tokens must pass through them, the digits are noted first.

import { ID_FIELD, REF_FIELD } from "../model/own-fields.js";
import { groupBy } from "../text/group-by.js";
import { Kind } from "../tokens/kind.js";
import { losesDigits, spellNumber } from "../tokens/numbers.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { spellingOf, type TokenRecord } from "../tokens/reading/token-data.js";
import type { Tree } from "../tokens/tree.js";

/** A number that a plain value holds as a double. */
export interface Spelt {
  readonly token: TokenRecord;
  readonly path: string;
  readonly value: number;
  readonly spelling: string;
}

/** The tokens of the value at `cursor`; none in memory, where numbers have no spelling. Consumes nothing. */
export function tokensAt(cursor: Cursor): TokenRecord[] {
  if (cursor.isInMemory) return [];
  if (cursor.kind < Kind.Object) return cursor.takeTokens();
  const hold = cursor.hold();
  const tokens = cursor.takeTokens();
  cursor.rewind(hold);
  return tokens;
}

/** The numbers among the tokens of one value. */
export function numbersIn(tokens: readonly TokenRecord[]): Spelt[] {
  const open: { path: string; count: number }[] = [];
  const numbers: Spelt[] = [];
  for (const token of tokens) {
    const { kind, name } = token;
    if (kind > Kind.Collection) {
      open.pop();
      continue;
    }
    const parent = open.at(-1);
    const path = parent ? `${parent.path}\0${name ?? parent.count++}` : "";
    if (kind >= Kind.Object) open.push({ path, count: 0 });
    if (kind !== Kind.Number || name === ID_FIELD || name === REF_FIELD) continue;
    const spelling = spellingOf(token);
    if (isDouble(spelling)) numbers.push({ token, path, value: Number(spelling), spelling });
  }
  return numbers;
}

/** The values of those `numbers` that have more digits than a double. */
export function roundedAmong(numbers: readonly Spelt[]): Set<number> {
  return new Set(numbers.filter(({ spelling, value }) => losesDigits(spelling, value)).map(({ value }) => value));
}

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
