import { spellNumber } from "../../tokens/numbers.js";
import type { TokenRecord } from "../../tokens/reading/token-data.js";
import { numbersIn, roundedAmong, type Spelt } from "../spellings.js";

const isOdd = ({ value, spelling }: Spelt): boolean => spelling !== spellNumber(value);

function spell({ token }: Spelt, text: string): void {
  Object.assign(token, { text, from: 0, to: text.length, number: Number.NaN });
}

/**
 * Gives each number of a migration's `result` the spelling that it had in the `source`. Two numbers can be one double,
 * so where one has moved, `migrate` runs again on a source in which each spelling is a double of its own.
 */
export function respell(result: TokenRecord[], source: TokenRecord[], migrate: () => TokenRecord[]): void {
  const olds = numbersIn(source);
  const odd = olds.filter(isOdd);
  if (odd.length === 0) return;
  const oddValues = new Set(odd.map(({ value }) => value));
  const rounded = roundedAmong(odd);
  const oldAt = new Map(olds.map((old) => [old.path, old]));
  const doubtful: Spelt[] = [];
  for (const number of numbersIn(result)) {
    if (isOdd(number) || !oddValues.has(number.value)) continue;
    const old = oldAt.get(number.path);
    const hasStayed = old !== undefined && Object.is(old.value, number.value);
    if (hasStayed) spell(number, old.spelling);
    if (!hasStayed || rounded.has(number.value)) doubtful.push(number);
  }
  if (doubtful.length === 0) return;

  const doubtfulValues = new Set(doubtful.map(({ value }) => value));
  const marked = mark(
    odd.filter(({ value }) => doubtfulValues.has(value)),
    olds,
  );
  const traced = new Map(numbersIn(attempt(migrate)).map(({ path, value }) => [path, value]));
  const sole = soleSpellings(olds);
  for (const number of doubtful) {
    const { path, value } = number;
    const trace = traced.get(path);
    const origin = trace === undefined ? undefined : marked.get(trace);
    if (trace !== undefined) spell(number, origin?.value === value ? origin.spelling : number.spelling);
    // The second run took another course.
    else if (sole.get(value)) spell(number, sole.get(value) as string);
  }
}

/** Changes each spelling among `numbers` to a double beside it that `all` lacks. Gives the numbers by those. */
function mark(numbers: readonly Spelt[], all: readonly Spelt[]): Map<number, Spelt> {
  const taken = new Set(all.map(({ value }) => value));
  const marks = new Map<string, number>();
  const latest = new Map<number, number>();
  const double = new Float64Array(1);
  const bits = new BigInt64Array(double.buffer);
  const marked = new Map<number, Spelt>();
  for (const number of numbers) {
    const { value, spelling } = number;
    if (!marks.has(spelling)) {
      double[0] = latest.get(value) ?? value;
      while (taken.has(double[0])) bits[0] = (bits[0] as bigint) + 1n;
      taken.add(double[0]);
      latest.set(value, double[0]);
      marks.set(spelling, double[0]);
      marked.set(double[0], number);
    }
    spell(number, spellNumber(marks.get(spelling) as number));
  }
  return marked;
}

/** A migration may refuse a mark, as `BigInt` does a fraction. That is no fault in the data. */
function attempt(migrate: () => TokenRecord[]): TokenRecord[] {
  try {
    return migrate();
  } catch {
    return [];
  }
}

/** The spelling of each value that has only one. */
function soleSpellings(numbers: readonly Spelt[]): Map<number, string | undefined> {
  const sole = new Map<number, string | undefined>();
  for (const { value, spelling } of numbers) {
    sole.set(value, !sole.has(value) || sole.get(value) === spelling ? spelling : undefined);
  }
  return sole;
}
