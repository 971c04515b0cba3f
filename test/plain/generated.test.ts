// Law 8 for values in memory. For a longer search: LAW_RUNS=20000 LAW_SEED=2 npx vitest run test/plain/generated.test.ts
import { inspect } from "node:util";
import fc from "fast-check";
import { Any, define, enumOf, field, fromPlain, KforError, serializable, setOf, toPlain } from "kfor";
import { describe, expect, it, onTestFinished } from "vitest";
import { generatedForPlain } from "../../src/jit/plain/index.js";
import { readBindingOf } from "../../src/plain/read-bindings.js";
import { writeBindingOf } from "../../src/plain/write-bindings.js";
import { Random } from "../../src/testing/random.js";
import { Cases, type Model, reshuffled, spoil } from "../jit/cases.js";
import { draw, FROM_PLAIN_VARIANTS, TO_PLAIN_VARIANTS } from "../jit/draws.js";
import { canGenerate, usePrice } from "../jit/formats.js";
import { errorOf } from "../support/formats.js";
import { AT, Line } from "./models.js";

const numRuns = Number(process.env.LAW_RUNS ?? 200);
const seed = Number(process.env.LAW_SEED ?? 1);

/** Generated code takes no call whose limits it cannot keep to, and the binding allows the same depth under this one. */
const BOUND = { limits: { depth: 999.5 } };

/** All that can be told of a call: its value with the order of its keys and the user's code that ran, or its error. */
function outcome(cases: Cases, call: () => unknown) {
  cases.log = [];
  try {
    return { shown: inspect(call(), { depth: null, maxStringLength: null }), log: cases.log };
  } catch (thrown) {
    if (!(thrown instanceof KforError)) throw thrown;
    return { error: [thrown.message, thrown.issues] };
  }
}

function forAll(
  check: (cases: Cases, model: Model, expectSame: (call: (more: object) => unknown) => void) => void,
): void {
  const property = fc.property(fc.gen(), (generate) => {
    const cases = new Cases(new Random(generate));
    check(cases, cases.root(), (call) => {
      const expected = outcome(cases, () => call(BOUND));
      expect(outcome(cases, () => call({}))).toEqual(expected);
    });
  });
  fc.assert(property, { numRuns, seed, endOnFailure: true, includeErrorInReport: true });
}

describe.skipIf(!canGenerate)("generated code for values in memory", () => {
  usePrice(0);

  it("writes what the binding does, of sound and of spoilt values", () => {
    forAll((cases, { type, make }, expectSame) => {
      const { random } = cases;
      const value = make();
      const options = draw(random, TO_PLAIN_VARIANTS, 2)(cases, type);
      for (const _ of ["sound", "spoilt"]) {
        expectSame((more) => toPlain(value, { ...more, type, ...options }));
        expectSame((more) => toPlain({ data: [value], at: AT }, { ...more, ...options }));
        spoil(random, value);
      }
    });
  });

  it("reads what the binding does: our own values, those of others, and spoilt ones", () => {
    forAll((cases, { type, make }, expectSame) => {
      const { random } = cases;
      const naming = random.pick([undefined, undefined, "kebab-case"] as const);
      const unknownFields = random.pick([undefined, undefined, "error", "keep", "ignore"] as const);
      const options = { naming, unknownFields, allErrors: random.oneIn(2) };
      const drawn = draw(random, FROM_PLAIN_VARIANTS, random.oneIn(3) ? 2 : 0);
      const read = (input: unknown): void =>
        expectSame((more) => fromPlain(input, type, { ...more, ...options, ...drawn(cases, type) }));
      const value = make();
      read(value);
      let plain: unknown;
      try {
        plain = toPlain(value, { type, naming, native: random.oneIn(3) });
      } catch (thrown) {
        if (thrown instanceof KforError) return;
        throw thrown;
      }
      read(plain);
      read(reshuffled(random, plain));
      spoil(random, plain);
      read(plain);
    });
  });

  it("needs no binding for what is usual", () => {
    const start = (): never => expect.fail("The binding was asked.");
    const lines = generatedForPlain(readBindingOf)?.read([{ other: 1, qty: 2 }], [Line], { allErrors: true }, start);
    expect(lines).toStrictEqual({ value: [Object.assign(new Line(), { qty: 2 })] });
    const plain = generatedForPlain(writeBindingOf)?.write({ data: lines?.value, at: AT }, {}, undefined, start);
    expect(plain).toStrictEqual({ value: { data: [{ qty: 2 }], at: AT.toISOString() } });
  });

  @serializable("Link")
  class Link {
    @field(() => Link, { optional: true }) next?: Link;
  }

  it("reads a property that is not enumerable, and none that was added to every object", () => {
    expect(fromPlain(Object.defineProperty({}, "next", { value: {} }), Link).next).toBeInstanceOf(Link);
    Object.assign(Object.prototype, { qty: 1 });
    onTestFinished(() => void Reflect.deleteProperty(Object.prototype, "qty"));
    expect(errorOf(() => fromPlain({}, Line)).code).toBe("missing-field");
  });

  it("keeps to the depth limit, to the level", () => {
    const chain = (length: number): object => (length === 1 ? {} : { next: chain(length - 1) });
    const link = fromPlain(chain(1000), Link);
    expect(JSON.stringify(toPlain(link))).toBe(JSON.stringify(chain(1000)));
    expect(errorOf(() => fromPlain(chain(1001), Link)).code).toBe("limit");
    expect(errorOf(() => toPlain([link])).code).toBe("limit");
  });

  it.each([
    ["depth", [0, 1, 2, 3, 4, 5]],
    ["stringLength", [26, 27, 29, 30]],
    ["nameLength", [8, 11, 12, 29, 30]],
    ["numberLength", [16, 30]],
  ])("keeps to each value of limits.%s", (limit, edges) => {
    const long = "x".repeat(30);
    const types = { at: Date, any: Any, set: setOf(Link), mode: enumOf([long]), text: String, twelveLetter: Number };
    const fields = Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { type, optional: true }]));
    const T = define(class {}, {
      name: "T",
      fields: { ...fields, label: { type: Any, computed: true, optional: true } } as never,
    });
    const link = Object.assign(new Link(), { next: new Link() });
    const anys = [long, { [long]: 1 }, [[[AT]]], [{ $a: [] }], [link], 1 / 3e5].map((any) => ({ any }));
    const parts = [
      { at: AT },
      { set: new Set([link]) },
      { mode: long },
      { text: long },
      { label: [[long]] },
      { other: [[long]] },
    ];
    const cases = { log: [] } as unknown as Cases;
    for (const part of [...anys, ...parts]) {
      const value = [Object.assign(new T(), part)];
      for (const most of edges) {
        const limits = { [limit]: most };
        // With `classNames` or `infer`, even at its default, a call is the binding's.
        expect(outcome(cases, () => toPlain(value, { limits }))).toEqual(
          outcome(cases, () => toPlain(value, { limits, classNames: "needed" })),
        );
        expect(outcome(cases, () => fromPlain([part], [T], { limits }))).toEqual(
          outcome(cases, () => fromPlain([part], [T], { limits, infer: false })),
        );
      }
    }
  });

  it("needs no binding under limits, groups and api, nor for a current version", () => {
    const start = (): never => expect.fail("The binding was asked.");
    const fields = { n: Number, key: { type: String, secret: true, groups: ["a"] } };
    const T = define(class {}, { name: "T", version: 2, fields: fields as never });
    const value = Object.assign(new T(), { n: 1, key: "k" });
    const [reader, writer] = [generatedForPlain(readBindingOf), generatedForPlain(writeBindingOf)];
    const options = { limits: { depth: 1 }, groups: ["a"] };
    expect(reader?.read({ $version: 2, n: 1, key: "k" }, T, options, start)).toStrictEqual({ value });
    expect(writer?.write(value, options, undefined, start)).toEqual({ value: { $version: 2, n: 1, key: "k" } });
    expect(writer?.write(value, { ...options, api: "server" }, undefined, start)).toEqual({ value: { n: 1 } });
  });

  it("still refuses a wrong option", () => {
    expect(errorOf(() => fromPlain({ qty: 1 }, Line, { unknownFields: "drop" as never })).code).toBe("misuse");
    expect(errorOf(() => fromPlain({ qty: 1 }, Line, { naming: "snake" as never })).code).toBe(
      errorOf(() => fromPlain({ qty: 1 }, Line, { naming: "snake" as never, ...BOUND })).code,
    );
  });
});
