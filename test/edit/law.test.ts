import { field, serializable } from "kfor";
import { describe, expect, it } from "vitest";
import { edit } from "../../src/edit/index.js";
import { allParts, FORMATS, factsOf, NotedPart, Part, Random, randomPart, Scribe, STYLES } from "./documents.js";

const RUNS = Number(process.env.EDIT_RUNS ?? 45);

const takeOne = <T>(random: Random, items: T[]): T[] => items.splice(random.below(items.length), 1);
const putIn = <T>(random: Random, items: T[], added: T[]) => items.splice(random.below(items.length + 1), 0, ...added);

/** What takes the place of a scalar or a field keeps its comments, so no run both adds and removes those. */
function changesFor(adds: boolean): ((part: Part, random: Random, root: Part) => unknown)[] {
  return [
    (part, random) => (part.size = random.number()),
    (part, random) => (part.on = random.pick([true, false, undefined])),
    (part, random) => (part.label = random.pick([random.text(), "", null, undefined])),
    (part, random) => (adds ? putIn(random, part.tags, [random.text()]) : takeOne(random, part.tags)),
    (part, random) => putIn(random, part.tags, takeOne(random, part.tags)),
    (part, random) => putIn(random, part.parts, [randomPart(random, random.below(2))]),
    (part, random) => takeOne(random, part.parts),
    (part, random) => putIn(random, part.parts, takeOne(random, part.parts)),
    (part) => part.parts.reverse(),
    (part) => (part.parts = []),
    (part, random) => (part.spare = adds ? (part.spare ?? randomPart(random, 0)) : undefined),
    (part, random) => (part.counts = { ...part.counts, [random.word("k")]: random.number() }),
    (part, random) => part.counts && delete part.counts[random.pick(Object.keys(part.counts))],
    (part, random, root) => {
      const moved = takeOne(random, part.parts);
      putIn(random, random.pick(allParts(root)).parts, moved);
    },
  ];
}

/** A later version of Part, which calls `size` by another name and knows few of the other fields. */
@serializable("Part", { version: 2, migrations: { 1: ({ size, ...rest }) => ({ ...rest, bulk: size }) } })
class NextPart {
  @field(String) id = "";
  @field(Number) bulk = 0;
  @field([() => NextPart], { optional: true, xml: { item: "part" } }) parts?: NextPart[];
}

const squeezed = (text: string): string => text.replace(/\s+/g, "");

describe.each(STYLES)("law 6, in %s", (style) => {
  const format = FORMATS[style];
  const options = { format, lenient: true };

  function generate(seed: number) {
    const random = new Random(seed);
    const root = randomPart(random, 2);
    const scribe = new Scribe(random, style);
    return { random, root, scribe, text: scribe.document(root) };
  }

  it("an edit that changes nothing, or puts equal values in, gives the same text", () => {
    for (let seed = 0; seed < RUNS / 3; seed++) {
      const { root, text } = generate(seed);
      expect(format.parse(text, Part, options), text).toEqual(root);
      expect(edit(text, Part, () => {}, options)).toBe(text);
      expect(edit(text, Part, () => root, options)).toBe(text);
    }
  });

  it("one changed number changes only its own characters", () => {
    for (let seed = 0; seed < RUNS / 3; seed++) {
      const { random, root, text } = generate(seed);
      const index = random.below(allParts(root).length);
      const changed = edit(text, Part, (part) => (allParts(part)[index].size = 987654), options);
      const [before, after] = changed.split("987654");
      expect(text.startsWith(before) && text.endsWith(after), changed).toBe(true);
      expect(Number(text.slice(before.length, text.length - after.length))).toBe(allParts(root)[index].size);
    }
  });

  it.runIf(style !== "foreign")("a migration that renames a field leaves every comment", () => {
    for (let seed = 0; seed < RUNS / 3; seed++) {
      const { scribe, text } = generate(seed);
      const changed = edit(text, NextPart, () => {}, options);
      expect(format.parse(changed, NextPart, options)).toEqual(format.parse(text, NextPart, options));
      for (const { above = "", beside = "" } of scribe.spelt.values())
        for (const comment of [above, beside]) expect(changed, `seed ${seed}:\n${text}`).toContain(comment);
    }
  });

  it("any edit reads as the changed value, and leaves the rest with its comments and unknown fields", () => {
    for (let seed = 0; seed < RUNS; seed++) {
      const { random, root, scribe, text } = generate(seed);
      const changes = changesFor(random.oneIn(2));
      let expected = root;
      const change = (part: Part): void => {
        for (let count = random.below(4); count >= 0; count--)
          random.pick(changes)(random.pick(allParts(part)), random, part);
        expected = part;
      };
      const changed = edit(text, Part, change, options);
      const story = `seed ${seed}:\n${text}\n----\n${changed}`;
      const check = (holds: boolean, what: string) => holds || expect.fail(`${what}, with ${story}`);
      expect(format.parse(changed, Part, options), story).toEqual(expected);

      for (const { id, note } of allParts(format.parse(changed, NotedPart, options))) {
        check(note === scribe.notes.get(id), `${id} has the note ${note}`);
      }
      const [before, after] = [factsOf(root), factsOf(expected)];
      const flat = squeezed(changed).replaceAll(",", "");
      for (const [fact, { text: spelt, above = "", beside = "" }] of scribe.spelt) {
        const isSame = before.get(fact) === after.get(fact);
        const isScalar = !/^p\d+p$/.test(fact);
        if (isSame && isScalar) {
          check(changed.includes(spelt), `${fact} is spelt otherwise`);
          check(flat.includes(squeezed(above + spelt + beside).replaceAll(",", "")), `${fact} has left its comments`);
        }
        for (const comment of [above, beside]) {
          if (comment) check(changed.split(comment).length === (after.has(fact) ? 2 : 1), `${comment} is lost or left`);
        }
      }
      for (const [id, word] of scribe.loose) check(changed.includes(word) === after.has(id), `${word} is lost or left`);
      const added = allParts(expected).filter(({ id }) => !before.has(id));
      check((changed.match(/untouched(?!>\s*<|>\s*$)/g) ?? []).length <= added.length * 2, "a default is written in");
      if (text.includes("\r\n") && !/[^\r]\n/.test(text)) check(!/[^\r]\n/.test(changed), "line ends are mixed");
    }
  });
});
