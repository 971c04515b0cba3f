// A migration sees numbers as doubles, and cannot say which of them it passed on. These rules find their spellings again.
import { groupBy } from "../../text/group-by.js";
import { losesDigits, spellNumber } from "../../tokens/numbers.js";
import type { Tree } from "../../tokens/tree.js";

/** Whether the number `tree` has more digits than its double. */
export function isLong({ text = "", doubt }: Tree): boolean {
  return doubt === "digits" || (text.length > 15 || /e/i.test(text) ? losesDigits(text, Number(text)) : false);
}

/** A number of a migration's result, and the one of the same value that stood in its place before. */
export interface Result {
  readonly tree: Tree;
  readonly old: Tree | undefined;
}

const keyOf = ({ text }: Tree): string => spellNumber(Number(text));

/** Gives each of `results` the spelling of the one of `seen` that it stands for, or marks it as in doubt. */
export function restoreDigits(results: readonly Result[], seen: ReadonlySet<Tree>): void {
  const odd = new Set([...seen].filter((tree) => tree.text !== keyOf(tree) || tree.doubt).map(keyOf));
  const stayed = new Set(results.map(({ old }) => old));
  const sources = groupBy(
    [...seen].filter((tree) => odd.has(keyOf(tree))),
    keyOf,
  );
  const spellers = new Map([...sources].map(([key, all]) => [key, spellerFor(all, stayed)]));
  for (const result of results) {
    const { tree, old } = result;
    const source = spellers.get(keyOf(tree))?.(result) ?? old;
    if (source) Object.assign(tree, source, { name: tree.name });
  }
}

/** Picks among `all`, which are one double. `stayed` has those whose place still holds that value. */
function spellerFor(all: Tree[], stayed: Set<unknown>): (result: Result) => Tree | undefined {
  const any = soleOf(all);
  // Even one that seems to have stayed may have changed places with its rival.
  if (any?.doubt === "digits") return () => any;
  const moved = all.filter((tree) => !stayed.has(tree));
  // A whole number that is new is more likely a constant than a copy.
  const pool = moved.length > 0 ? moved : all.filter((tree) => isLong(tree) || !Number.isInteger(Number(tree.text)));
  const byName = new Map([...groupBy(pool, ({ name }) => name)].map(([name, trees]) => [name, soleOf(trees)]));
  const sole = soleOf(pool);
  return ({ tree, old }) => old ?? byName.get(tree.name) ?? sole;
}

/** The first of `trees` if they are all spelt alike; otherwise their value, in doubt. */
function soleOf(trees: readonly Tree[]): Tree | undefined {
  const [first] = trees;
  if (!first || trees.every(({ text, doubt }) => text === first.text && doubt === first.doubt)) return first;
  return { ...first, text: keyOf(first), untypedText: undefined, doubt: trees.some(isLong) ? "digits" : "zeros" };
}
