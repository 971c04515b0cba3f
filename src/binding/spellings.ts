// Plain values hold a number as a double. Where tokens must pass through them, the digits are noted first.
import { ID_FIELD, REF_FIELD } from "../model/own-fields.js";
import { groupBy } from "../text/group-by.js";
import { detach } from "../text/strings.js";
import { Kind } from "../tokens/kind.js";
import { losesDigits, spellNumber } from "../tokens/numbers.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { spellingOf, type TokenRecord } from "../tokens/reading/token-data.js";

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
    const value = Number(spelling);
    // A long integer is held as a bigint, which loses nothing.
    const isDouble = Number.isFinite(value) && (Number.isSafeInteger(value) || /[.e]/i.test(spelling));
    if (isDouble) numbers.push({ token, path, value, spelling });
  }
  return numbers;
}

/** The values of those `numbers` that have more digits than a double. */
export function roundedAmong(numbers: readonly Spelt[]): Set<number> {
  return new Set(numbers.filter(({ spelling, value }) => losesDigits(spelling, value)).map(({ value }) => value));
}

/** The spellings, in order, of the numbers at `cursor` that read as the same double as a rounded one. Consumes nothing. */
export function longSpellingsAt(cursor: Cursor): string[] {
  const numbers = numbersIn(tokensAt(cursor));
  const rounded = roundedAmong(numbers);
  return numbers.filter(({ value }) => rounded.has(value)).map(({ spelling }) => detach(spelling));
}

/** Gives a function that spells numbers as `spellings` do, each once and in their order. */
export function speller(spellings: readonly string[]): (value: number) => string {
  const piles = groupBy(spellings.toReversed(), Number);
  return (value) => piles.get(value)?.pop() ?? spellNumber(value);
}
