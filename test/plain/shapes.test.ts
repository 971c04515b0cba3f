// Every shape and type that text has, in memory.
import fc from "fast-check";
import { Any, fromPlain, json, KforError, mapOf, NumberText, toPlain, transformer } from "kfor";
import { Temporal } from "temporal-polyfill";
import { describe, expect, it } from "vitest";
import { Random } from "../../src/testing/random.js";
import { type Model, Money, moneyType, SHAPES } from "../jit/shapes.js";

const sent = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

function valueOrIssues(read: () => unknown): { value?: unknown; issues?: unknown } {
  try {
    return { value: read() };
  } catch (thrown) {
    if (!(thrown instanceof KforError)) throw thrown;
    return { issues: thrown.issues.map(({ code, path, reason }) => [code, path, reason]) };
  }
}

/** These are numbers in JSON text, and strings in plain values, since `JSON.parse` would round them. */
const SPELT = /BigInt|NumberText/;

describe.each(Object.entries(SHAPES))("%s", (name, shape) => {
  function forSome(check: (model: Model, ran: (call: () => unknown) => [unknown, string[]]) => void): void {
    const property = fc.property(fc.gen(), (generate) => {
      let log: string[] = [];
      const model = shape({ random: new Random(generate), note: (what) => log.push(what) });
      check(model, (call) => {
        log = [];
        return [call(), log];
      });
    });
    fc.assert(property, { seed: 14, numRuns: 8, endOnFailure: true, includeErrorInReport: true });
  }

  if (name.includes("undeclared")) {
    it("is written with no wrapper, and a transformer carries it as JSON text does", () => {
      forSome(({ make }) => {
        const value = make();
        const plain = toPlain(value);
        expect(sent(plain)).toStrictEqual(plain);
        expect(JSON.stringify(plain)).not.toContain("$type");
        const classes = [Temporal.Duration];
        const { serialize, deserialize } = transformer({ classes });
        expect(deserialize(sent(serialize(value)))).toEqual(json.parse(json.stringify(value), Any, { classes }));
      });
    });
    return;
  }

  it("is written and read as in JSON text, and the same constructors and hooks run", () => {
    forSome(({ type, make, sent: foreign }, ran) => {
      const value = make();
      const [text, writing] = ran(() => json.stringify(value, { type })) as [string, string[]];
      const [plain, log] = ran(() => toPlain(value, { type }));
      expect(log).toEqual(writing);
      if (SPELT.test(name)) expect(plain).toBe(text);
      else expect(plain).toStrictEqual(JSON.parse(text));
      const expected = ran(() => json.parse(text, type));
      expect(ran(() => fromPlain(plain, type))).toStrictEqual(expected);
      expect(fromPlain(toPlain(value, { type, native: true }), type)).toStrictEqual(
        // What stays as it is keeps its realm.
        name.includes("realm") ? value : expected[0],
      );
      if (foreign === undefined) return;
      const ours = valueOrIssues(() => fromPlain(foreign, type));
      const theirs = valueOrIssues(() => json.parse(JSON.stringify(foreign), type));
      expect(ours).toStrictEqual(theirs);
      if (ours.issues) return;
      expect(toPlain(ours.value, { type })).toStrictEqual(JSON.parse(json.stringify(theirs.value, { type })));
    });
  });
});

it("reads an object as a Map with number keys, and every digit of a string as NumberText", () => {
  expect(fromPlain({ 7: "x" }, mapOf(Number, String))).toEqual(new Map([[7, "x"]]));
  expect(fromPlain("1200000000.00000001", NumberText)).toBe("1200000000.00000001");
});

it("takes the option converters both ways", () => {
  const converters = { Money: moneyType({ random: undefined as never, note() {} }) };
  expect(toPlain([new Money("1.10")], { converters })).toEqual(["1.10"]);
  expect(fromPlain([{ $type: "Money", value: "1.10" }], Any, { converters })).toStrictEqual([new Money("1.10")]);
});
