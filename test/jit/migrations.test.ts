// Law 8 for old data: whatever a migration does, generated code gives what the binding does, and runs it as often.
// For a longer search: LAW_RUNS=20000 LAW_SEED=2 npx vitest run test/jit/migrations.test.ts
import { inspect } from "node:util";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { formatOf } from "../../src/format/format.js";
import { define, KforError } from "../../src/index.js";
import { Random } from "../../src/testing/random.js";
import { type Punctuation, withPunctuation } from "../../src/tokens/punctuation.js";
import { Cases, reshuffled, spoil } from "./cases.js";
import { canGenerate, FORMATS, usePrice } from "./formats.js";
import { classOf, type Model, number } from "./shapes.js";

const numRuns = Number(process.env.LAW_RUNS ?? 100);
const seed = Number(process.env.LAW_SEED ?? 1);

/** Makes the same choices whenever it is made from the same `state`. */
function replayed(state: number): Random {
  let latest = state + 1;
  const below = (bound: number): number => {
    latest = (latest * 48_271) % 2_147_483_647;
    return latest % bound;
  };
  return Object.assign(Object.create(Random.prototype), { below, text: () => "text" });
}

const CHANGES: ((data, random: Random) => unknown)[] = [
  (data) => data,
  (data, random) => reshuffled(random, data),
  (data, random) => [spoil(random, data), data][1],
  ({ last, ...others }) => ({ ...others, last: last * 2, old: others.many }),
  (data, random) => ({ ...data, one: data.many[0] ?? data.one, last: random.pick([2 ** 60, 1e21, -0, "1"]) }),
  (data, random) => ({ ...data, ...random.pick([{ $version: 1 }, { $version: 3 }, { $type: "X" }, { kind: "x" }]) }),
  (data) => {
    for (const holder of [data, data.one].filter((each) => each?.constructor === Object)) {
      const [[key, value] = ["none"]] = Object.entries(holder);
      delete holder[key];
      holder[key] = value;
    }
    return data;
  },
];

describe.skipIf(!canGenerate).each(FORMATS)("migrations in generated code for $name", ({ format, bound }) => {
  usePrice(0);

  it("give the same value, and run the same code in the same order", () => {
    const property = fc.property(fc.gen(), (generate) => {
      const random = new Random(generate);
      const cases = new Cases(random);
      const inner = random.oneIn(2) ? cases.root() : number(cases);
      /** A class around `parts`, as it was and as it is. */
      const versions = (name: string, parts: Model[]): Model[] => {
        const [change, state] = [random.pick(CHANGES), random.below(10_000)];
        const step = (data) => {
          // What a migration has not looked at is passed on in another way.
          cases.note(inspect(state % 2 ? structuredClone(data) : Object.keys(data), { depth: null }));
          return change(data, replayed(state));
        };
        const options = random.pick([{}, { discriminator: "kind" }, { unknownFields: "keep" as const }]);
        const validate = random.oneIn(3) ? () => void cases.note("validate") : undefined;
        const stages = [
          { version: random.pick([undefined, 1, 2]) },
          { version: 3, migrations: { 1: (d) => d, 2: step } },
        ];
        return parts.map((one, at) => {
          const many = { type: [one.type], make: () => random.several(2, one.make) };
          return classOf(
            cases,
            name,
            { one: { ...one, validate }, many, last: number(cases) },
            { ...options, ...stages[at] },
          );
        });
      };
      const [old, { type }] = versions("Doc", random.oneIn(2) ? versions("Part", [inner, inner]) : [inner, inner]);
      const limits = random.oneIn(5) ? { depth: 2 + random.below(5) } : undefined;
      const outcome = (call: () => unknown) => {
        cases.log = [];
        try {
          const value = call();
          const log = cases.log.slice();
          return { log, value: inspect(value, { depth: null }), text: bound.stringify(value) };
        } catch (thrown) {
          if (thrown instanceof KforError) return { error: thrown.message };
          throw thrown;
        }
      };
      let text: string;
      try {
        text = bound.stringify([old.make(), old.make()]);
      } catch {
        return;
      }
      const respelt = text.replace(/(?<=\d)(?=[,\]})])/g, () =>
        random.oneIn(4) ? random.pick(["0", "e0", ".0"]) : "",
      );
      const repeated = text.replace(/"?\w+"?:\d+,/g, (field) => (random.oneIn(4) ? field + field : field));
      for (const input of [text, respelt, repeated]) {
        const [ours, theirs] = [format, bound].map((each) => outcome(() => each.parse(input, [type], { limits })));
        expect(ours, `${JSON.stringify(limits)} ${input}`).toEqual(theirs);
      }
    });
    fc.assert(property, { numRuns, seed, endOnFailure: true });
  });

  it("need no binding for usual data, in a family and inside other old data too", () => {
    const createReader = vi.fn(format.codec.createReader);
    const alone = formatOf(withPunctuation({ ...format.codec, createReader }, format.codec.punctuation as Punctuation));
    const Place = define(class {}, { name: "Place", fields: { city: String } });
    const renamed = { version: 2, migrations: { 1: ({ city }) => ({ town: city }) } };
    const NewPlace = define(class {}, { name: "Place", fields: { town: String }, ...renamed });
    const family = (fields, options) => {
      const Event = define(class {}, { name: "Event", discriminator: "kind", fields: {}, ...options });
      return [Event, define(class extends Event {}, { name: "Moved", tag: "moved", fields })] as const;
    };
    const [, Old] = family({ to: Place, km: Number }, {});
    const migrations = { 1: (data) => ({ ...data, metres: data.km * 1000, at: "2020-01-02T00:00:00Z" }) };
    const [Event, Moved] = family({ to: NewPlace, metres: Number, at: Date }, { version: 2, migrations });
    const to = Object.assign(new Place(), { city: "Oslo" });
    const text = bound.stringify([Object.assign(new Old(), { to, km: 1.5 })]);
    expect(alone.parse(text, [Event])).toStrictEqual([
      Object.assign(new Moved(), {
        to: Object.assign(new NewPlace(), { town: "Oslo" }),
        metres: 1500,
        at: new Date("2020-01-02"),
      }),
    ]);
    expect(createReader).not.toHaveBeenCalled();
  });
});
