// Plain values hold a number as a double. Where tokens must pass through them, this brings the digits back.
import { ID_FIELD, REF_FIELD } from "../model/own-fields.js";
import { detach } from "../text/strings.js";
import type { Cursor } from "../tokens/cursor.js";
import { Kind } from "../tokens/kind.js";
import { losesDigits, spellNumber } from "../tokens/numbers.js";
import { spellingOf, type TokenData, type TokenRecord } from "../tokens/token-data.js";

/** A number in the input. */
export interface Spelt {
  readonly path: string;
  readonly name: string | undefined;
  readonly value: number;
  readonly spelling: string;
}

/** Gives a function that is shown the tokens of one value in turn, and describes those that are doubles. */
function follower(): (token: Readonly<TokenData>) => Spelt | undefined {
  const open: { path: string; count: number }[] = [];
  return (token) => {
    const { kind, name } = token;
    if (kind > Kind.Collection) return void open.pop();
    const parent = open.at(-1);
    const path = parent ? `${parent.path}\0${name ?? parent.count++}` : "";
    if (kind >= Kind.Object) open.push({ path, count: 0 });
    if (kind !== Kind.Number || name === ID_FIELD || name === REF_FIELD) return undefined;
    const spelling = spellingOf(token);
    const value = Number(spelling);
    // A plain value holds a long integer as a bigint, which loses nothing.
    const isDouble = Number.isFinite(value) && (Number.isSafeInteger(value) || /[.e]/i.test(spelling));
    return isDouble ? { path, name, value, spelling } : undefined;
  };
}

/** The numbers of the value at `cursor`; none if JavaScript would spell them all as the input does. Consumes nothing. */
export function numbersIn(cursor: Cursor): Spelt[] {
  if (cursor.isInMemory) return [];
  const follow = follower();
  const found = [follow(cursor)];
  if (cursor.kind >= Kind.Object) {
    const hold = cursor.hold();
    for (const { depth } = cursor.frame; cursor.frame.depth >= depth; found.push(follow(cursor))) cursor.next();
    cursor.rewind(hold);
  }
  const numbers = found.filter((number) => number !== undefined);
  return numbers.some(({ value, spelling }) => spelling !== spellNumber(value)) ? numbers : [];
}

/** Gives a function that hands out the `items` of a key, each once and in order. */
function dealer<T, K>(items: readonly T[], keyOf: (item: T) => K): (key: K) => T | undefined {
  const piles = new Map<K, T[]>();
  for (const item of items.toReversed()) {
    const key = keyOf(item);
    if (piles.get(key)?.push(item) === undefined) piles.set(key, [item]);
  }
  return (key) => piles.get(key)?.pop();
}

/** A number that stayed in its place is found first, then one that kept its name, then one that was renamed. */
const LIKENESSES: readonly ((number: Spelt) => string)[] = [
  ({ path, value }) => `${spellNumber(value)} ${path}`,
  ({ name, value }) => `${spellNumber(value)} ${name}`,
  ({ value }) => spellNumber(value),
];

/** Gives each number on `tape` the spelling of the one among `numbers` that it came from. */
export function respell(tape: readonly TokenRecord[], numbers: readonly Spelt[]): void {
  if (numbers.length === 0) return;
  const follow = follower();
  const waiting = new Map(tape.map((record) => [record, follow(record)]));
  const unused = new Set(numbers);
  const give = (find: (number: Spelt) => Spelt | undefined): void => {
    for (const [record, number] of waiting) {
      const source = number && find(number);
      if (source) Object.assign(record, { text: source.spelling, to: source.spelling.length });
      if (source) unused.delete(source);
      if (source || !number) waiting.delete(record);
    }
  };
  for (const keyOf of LIKENESSES) {
    const deal = dealer([...unused], keyOf);
    give((number) => deal(keyOf(number)));
  }
  // What is left is a copy, or new. A whole number is more likely new.
  const fractions = new Map(
    numbers.filter(({ spelling }) => /\.0*[1-9]/.test(spelling)).map((each) => [each.value, each]),
  );
  give(({ value }) => fractions.get(value));
}

/** The spellings, in order, of those `numbers` whose value stands for one that a double cannot hold. */
export function longSpellings(numbers: readonly Spelt[]): string[] {
  const rounded = new Set(
    numbers.filter(({ spelling, value }) => losesDigits(spelling, value)).map(({ value }) => value),
  );
  return numbers.filter(({ value }) => rounded.has(value)).map(({ spelling }) => detach(spelling));
}

/** Gives a function that spells numbers as `spellings` do, in their order. */
export function speller(spellings: readonly string[]): (value: number) => string {
  const deal = dealer(spellings, Number);
  return (value) => deal(value) ?? spellNumber(value);
}
