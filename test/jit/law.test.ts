// Law 8: generated code and the binding give the same value, the same bytes and the same error.
// For a longer search: LAW_RUNS=20000 LAW_SEED=2 npx vitest run test/jit/law.test.ts
import { inspect, isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type Format, KforError, type Type } from "../../src/index.js";
import { mutate } from "../../src/testing/mutations.js";
import { Random } from "../../src/testing/random.js";
import { Cases, reshuffled, spoil } from "./cases.js";
import { callVariants, draw } from "./draws.js";
import { canGenerate, FORMATS, usePrice } from "./formats.js";
import { type Model, moneyType, SHAPES } from "./shapes.js";

const numRuns = Number(process.env.LAW_RUNS ?? 100);
const seed = Number(process.env.LAW_SEED ?? 1);
const utf8 = (text: string) => new TextEncoder().encode(text);

/** All that can be told of a call: its value with the order of its keys and the user's code that ran, or its error. */
async function outcome(cases: Cases, call: () => unknown) {
  cases.log = [];
  try {
    const value = await call();
    return { value, shown: inspect(value, { depth: null, maxStringLength: null }), log: cases.log };
  } catch (thrown) {
    if (!(thrown instanceof KforError)) throw thrown;
    return { error: [thrown.code, thrown.message, thrown.path, thrown.location, thrown.issues] };
  }
}

type Check = (random: Random, cases: Cases, model: Model) => Promise<boolean>;

/** Gives the share of the runs in which `check` says that generated code did the work. */
async function forAll(check: Check, modelOf = (cases: Cases): Model => cases.root(), runs = numRuns): Promise<number> {
  let taken = 0;
  const property = fc.asyncProperty(fc.gen(), async (generate) => {
    const cases = new Cases(new Random(generate));
    if (await check(cases.random, cases, modelOf(cases))) taken++;
  });
  await fc.assert(property, { numRuns: runs, seed, endOnFailure: true });
  return taken / runs;
}

async function collect(records: AsyncIterable<unknown>): Promise<unknown[]> {
  const all: unknown[] = [];
  for await (const record of records) all.push(record);
  return all;
}

describe.skipIf(!canGenerate).each(FORMATS)("generated code for $name", ({ format, bound, generated }) => {
  usePrice(0);
  const variants = callVariants(format);

  async function expectSame(cases: Cases, call: (format: Format) => unknown, about: unknown): Promise<void> {
    const expected = await outcome(cases, () => call(bound));
    const actual = await outcome(cases, () => call(format));
    if (!isDeepStrictEqual(actual, expected)) expect(actual, inspect(about, { depth: null })).toEqual(expected);
  }

  /** A text of `value` as we write it, then as others might, then damaged; none if the value cannot be written. */
  function textsOf(random: Random, value: unknown, type: Type, options: object): (string | Uint8Array)[] {
    try {
      const text = bound.stringify(value, { ...options, type });
      const foreign = bound.stringify(reshuffled(random, bound.parse(text)), { indent: random.indent() });
      const damaged = [text, text, foreign].map((each) => mutate(random, utf8(each), () => utf8(text)));
      const retyped = text.replace(/[\d,:"[\]{}]/g, (mark) =>
        random.oneIn(20) ? random.pick([...'0.e-, "9', ""]) : mark,
      );
      return [text, foreign, retyped, ...damaged];
    } catch (thrown) {
      if (thrown instanceof KforError) return [];
      throw thrown;
    }
  }

  const readsTheSame: Check = async (random, cases, { type, make, sent }) => {
    const naming = random.pick([undefined, "kebab-case"] as const);
    const converters = random.oneIn(8) ? { Money: moneyType(cases) } : undefined;
    const options = {
      naming,
      unknownFields: random.pick([undefined, undefined, undefined, "error", "keep", "ignore"] as const),
      allErrors: random.oneIn(4),
      converters,
      api: random.oneIn(4) ? ("server" as const) : undefined,
      references: random.oneIn(5),
    };
    const most = random.oneIn(8) ? 3 : 1;
    const texts = textsOf(random, make(), type, { naming, converters, references: options.references });
    const drawn = draw(random, variants.parse, most);
    if (sent) texts.push(bound.stringify(sent));
    const classes = random.oneIn(3) ? cases.classes : undefined;
    for (const text of texts) {
      const shown = typeof text === "string" ? text : new TextDecoder().decode(text);
      await expectSame(cases, (each) => each.parse(text, type, { ...options, ...drawn(cases, type) }), shown);
      await expectSame(cases, (each) => each.parse(text, { classes, converters, api: options.api }), shown);
    }
    const { references } = options;
    return texts[0] !== undefined && generated.reader.parse(texts[0], type, { naming, references }) !== undefined;
  };

  const readsTheSameRecords: Check = async (random, cases, { type, make }) => {
    const texts = textsOf(random, [make(), make(), make()], [type], {});
    const drawn = draw(random, variants.readEach, random.oneIn(3) ? 2 : 0);
    for (const text of texts.slice(0, 4)) {
      const cut = random.below(text.length + 1);
      const chunks = [text.slice(0, cut), text.slice(cut)];
      await expectSame(cases, (each) => collect(each.readEach(chunks, type, drawn(cases, type))), chunks);
    }
    return texts.length > 0;
  };

  const writesTheSame: Check = async (random, cases, { type, make }) => {
    const value = make();
    const usual = {
      type: random.oneIn(3) ? undefined : type,
      naming: random.pick([undefined, "PascalCase"] as const),
      api: random.pick([undefined, undefined, "server"] as const),
      indent: random.pick([undefined, undefined, 2]),
    };
    const options = { ...usual, ...draw(random, variants.write, random.oneIn(3) ? 2 : 0)(cases, type) };
    const lines = random.oneIn(2);
    const writeEach = async (each: Format): Promise<string> => {
      let text = "";
      await each.writeEach([value, value], { write: (piece: string) => (text += piece) }, { ...options, lines });
      return text;
    };
    // A drawn class may have a mistake in it.
    const taken = await outcome(cases, () => {
      const slot = generated.writer.slotFor(value, usual.type, 0, usual);
      return slot && generated.writer.write(slot, value, 0, usual);
    });
    const isTaken = taken.value !== undefined;
    for (let round = 0; round < 2; round++) {
      await expectSame(cases, (each) => each.stringify(value, { ...options, lines }), value);
      await expectSame(cases, writeEach, value);
      spoil(random, value);
    }
    return isTaken;
  };

  it("reads what the binding does, from sound and from damaged input", async () => {
    expect(await forAll(readsTheSame)).toBeGreaterThan(1 / 2);
  });

  it("reads the same records, however they are cut", async () => {
    expect(await forAll(readsTheSameRecords)).toBeGreaterThan(1 / 2);
  });

  it("reads the same run of records of mixed kinds, and locates a fault after it", async () => {
    const data = { a: [{ b: 1 }, { b: 2 }, [3], [4], { b: 5 }, 6, { b: 7 }, { b: 8 }], z: [{ b: 9 }] };
    const text = bound.stringify(data, { indent: 1 });
    const cases = { log: [] } as unknown as Cases;
    for (const input of [text, text.replace("8", "8 8"), text.replace(/,(?=[^,]*8)/, ",,"), `${text} x`]) {
      for (let cut = 0; cut < input.length; cut++) {
        const chunks = [input.slice(0, cut), input.slice(cut)];
        await expectSame(cases, (each) => collect(each.readEach(chunks, { path: "a" })), chunks);
      }
    }
    expect(await collect(format.readEach(text, { path: "a" }))).toEqual(data.a);
  });

  it("writes what the binding does, and refuses the same", async () => {
    expect(await forAll(writesTheSame)).toBeGreaterThan(1 / 4);
  });

  it.each(Object.entries(SHAPES))("takes the class around %s, and gives the same", async (_, shape) => {
    for (const check of [readsTheSame, readsTheSameRecords, writesTheSame]) {
      expect(await forAll(check, (cases) => cases.around(shape(cases)), numRuns / 25), check.name).toBeGreaterThan(0);
      await forAll(check, shape, numRuns / 50);
    }
  });
});
