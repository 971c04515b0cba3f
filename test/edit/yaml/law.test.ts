import fc from "fast-check";
import { Any, edit } from "kfor";
import { yaml } from "kfor/yaml";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { Random } from "../../../src/testing/random.js";
import { Author } from "../../codecs/yaml/author.js";

const SEED = Number(process.env.SEED ?? 6);
const RUNS = Number(process.env.RUNS ?? 200);

const VALUES = ["z", "no", "a: b", "", " x", "1.10", "a, b", "one\ntwo", "one\n", " a\n\nb\n\n", "#", 7, false, null];

const isContainer = (value): boolean => typeof value === "object" && value !== null;
const containersOf = (value): object[] =>
  isContainer(value) ? [value, ...Object.values(value).flatMap(containersOf)] : [];

function newValue(random: Random, depth = 2): unknown {
  if (depth === 0 || !random.oneIn(3)) return random.pick(VALUES);
  const items = random.several(2, () => newValue(random, depth - 1));
  return random.oneIn(2) ? items : Object.fromEntries(items.map((item, at) => [["on", "m"][at], item]));
}

/** Makes one change, and says whether it may take comments away. */
function changeOnce(random: Random, root, isAlone: boolean): boolean {
  const parent = random.pick(containersOf(root));
  const keys = Object.keys(parent);
  const key = keys.length > 0 ? random.pick(keys) : undefined;
  const add = (target, value) =>
    Array.isArray(target)
      ? target.splice(random.below(target.length + 1), 0, value)
      : Reflect.set(target, `n${random.below(1000)}`, value);
  const take = (): unknown => {
    const value = parent[key as string];
    if (Array.isArray(parent)) parent.splice(Number(key), 1);
    else delete parent[key as string];
    return value;
  };
  const action = key === undefined ? 0 : random.below(6);
  const old = parent[key as string];
  if (action === 0) add(parent, newValue(random));
  else if (action === 1) parent[key as string] = newValue(random);
  else if (action === 2) take();
  else if (action === 3) add(parent, take());
  else if (action === 4) parent[key as string] = random.oneIn(2) ? [old] : { wrapped: old };
  else {
    const value = take();
    add(random.pick(containersOf(root)), value);
  }
  return action > 1 || (action === 1 && (isContainer(old) || (Array.isArray(parent) && !isAlone)));
}

function check(hasAliases: boolean): number {
  let refusals = 0;
  const property = fc.property(fc.gen(), (generate) => {
    const random = new Random(generate);
    const text = new Author(random, hasAliases).document();
    expect(edit(text, Any, () => {}, { format: yaml })).toBe(text);
    let expected: unknown;
    let dropsComments = false;
    const change = (root): void => {
      const count = 1 + random.below(3);
      for (let done = 0; done < count; done++) dropsComments = changeOnce(random, root, count === 1) || dropsComments;
      expected = root;
    };
    let after: string;
    try {
      after = edit(text, Any, change, { format: yaml });
    } catch (error) {
      if (!hasAliases || !/Nothing was changed: .*(?:anchor|merge key)/.test((error as Error).message)) {
        throw new Error(`${text}\n=> ${JSON.stringify(expected)}\n${(error as Error).message}`);
      }
      refusals++;
      return;
    }
    expect(parse(after, { merge: true, maxAliasCount: -1 }), `${text}\n=>\n${after}`).toEqual(expected);
    if (!dropsComments)
      expect(after.match(/# c\d+/g) ?? [], `${text}\n=>\n${after}`).toEqual(
        expect.arrayContaining(text.match(/# c\d+/g) ?? []),
      );
    if (text.includes("\r\n")) expect(after).not.toMatch(/(?<!\r)\n/);
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS });
  return refusals;
}

it("law 6: an edit reads as the changed value, and keeps the comments", () => {
  expect(check(false)).toBe(0);
});

it("law 6: with anchors it does so too, or says which anchor is in its way", () => {
  expect(check(true)).toBeLessThan(RUNS / 3);
});
