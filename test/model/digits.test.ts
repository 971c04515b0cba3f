// Numbers that pass through plain values on their way: in a migration, among kept fields with references, in toPlain.
import { Any, define, edit, json, type Migration, NumberText, toPlain, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { errorOf, FORMATS } from "../support/formats.js";

const LONG = "1200000000.00000001";
const MAP = `{"$type":"js.Map","value":[[1.0,${LONG}]]}`;

function classOf(fields: object, options: object = {}) {
  class Bill {}
  define(Bill, { name: "Bill", fields, unknownFields: "keep", ...options } as never);
  return Bill;
}

const migrating = (step: Migration, fields = {}) => classOf(fields, { version: 2, migrations: { 1: step } });

describe("a migration", () => {
  const spellings = ["120.10", "120.00", "0.00000010", "-0.0", "1e-400", "1E3", LONG, "12345678901234567890.12"];

  it.each(FORMATS)("leaves the digits of the numbers that it passes on, in %s", (_, format) => {
    const Old = classOf({ amounts: [NumberText] }, { version: 1 });
    const text = format.stringify(Object.assign(new Old(), { amounts: spellings }));
    const New = migrating(({ amounts }) => ({ sums: amounts }), { sums: [NumberText] });
    expect({ ...format.parse(text, New) }).toEqual({ sums: spellings });
  });

  it.each([
    ["reorders", ({ a, ...rest }) => ({ ...rest, a }), '"a":{"n":1.50},"b":{"n":1.5}', '"b":{"n":1.5},"a":{"n":1.50}'],
    ["renames", ({ a, b }) => ({ c: a, b }), '"$version":1,"b":1,"a":1.00', '"c":1.00,"b":1'],
    ["moves", ({ a, b }) => ({ in: { b, a } }), '"a":2.0,"b":2.00', '"in":{"b":2.00,"a":2.0}'],
    ["copies", ({ a }) => ({ a, b: a }), `"a":${LONG}`, `"a":${LONG},"b":${LONG}`],
    ["leaves an equal", ({ b, ...rest }) => ({ ...rest, c: b }), '"a":10,"b":10.00', '"a":10,"c":10.00'],
    ["copies a price", ({ a }) => ({ a, b: a }), '"a":1.50', '"a":1.50,"b":1.50'],
    ["passes on rivals whole", (data) => data, `"a":${LONG},"b":${LONG}1`, `"a":${LONG},"b":${LONG}1`],
    ["moves their list", ({ a }) => ({ b: a }), `"a":[${LONG},${LONG}1]`, `"b":[${LONG},${LONG}1]`],
    ["moves a Map", ({ a }) => ({ b: a }), `"a":${MAP}`, `"b":${MAP}`],
    ["drops a longer", () => ({ b: 1200000000 }), `"a":${LONG}`, '"b":1200000000'],
    ["rounds", ({ a }) => ({ a: Math.round(a) }), '"a":1.2500000000000000001', '"a":1'],
    ["needs a whole one", ({ a, b }) => ({ c: Number(BigInt(a)) + 1, d: b }), '"a":2.0,"b":2.0', '"c":3,"d":2.0'],
    ["computes", ({ a }) => ({ a: a * 2 }), '"a":1.250', '"a":2.5'],
    ["adds", (data) => ({ ...data, count: 1 }), '"a":1.0', '"a":1.0,"count":1'],
  ])("that %s keeps each number's own spelling", (_, step, before, after) => {
    expect(json.stringify(json.parse(`{${before}}`, migrating(step)))).toBe(`{"$version":2,${after}}`);
  });

  it("of a parent and then of its child keeps them", () => {
    const Child = migrating(({ a }) => ({ b: a }), { b: NumberText });
    const Parent = migrating(({ old }) => ({ child: old }), { child: Child });
    expect(json.parse(`{"old":{"a":${LONG}}}`, Parent)).toEqual({ child: { b: LONG } });
  });

  it("runs once, on the true values", () => {
    const seen: unknown[] = [];
    const Bill = migrating(({ a, b }) => ({ c: a, d: b, run: seen.push([a, b]) }));
    const bills = json.parse(`[{"a":1.50,"b":${LONG}},{"a":3.0,"b":1}]`, [Bill]);
    expect(seen).toEqual([
      [1.5, 1200000000],
      [3, 1],
    ]);
    expect(json.stringify(bills)).toBe(
      `[{"$version":2,"c":1.50,"d":${LONG},"run":1},{"$version":2,"c":3.0,"d":1,"run":2}]`,
    );
  });

  describe.each([
    ["swaps", ({ a, b }) => ({ c: b, d: a })],
    ["swaps in place", (data) => Object.assign(data, { c: data.b, d: data.a, a: undefined, b: undefined })],
  ])("that %s two spellings of one double", (_, step) => {
    const [long, zeros] = [`{"a":${LONG},"b":${LONG}1}`, '{"a":1.10,"b":1.1000}'];
    const codeOf = (text: string, fields: object) => errorOf(() => json.parse(text, migrating(step, fields))).code;

    it("is refused where the digits would be kept", () => {
      expect([codeOf(long, {}), codeOf(long, { c: NumberText }), codeOf(zeros, { c: NumberText })]).toEqual([
        "version",
        "version",
        "version",
      ]);
    });

    it("reads where they would not", () => {
      expect(json.parse(long, migrating(step, { c: Number, d: Number }))).toEqual({ c: 1200000000, d: 1200000000 });
      expect(json.stringify(json.parse(zeros, migrating(step)))).toBe('{"$version":2,"c":1.1,"d":1.1}');
    });
  });

  it("that swaps long numbers between their own keys is refused", () => {
    const swaps: Migration[] = [
      ({ a, b }) => ({ a: b, b: a }),
      (data) => Object.assign(data, { a: data.b, b: data.a }),
    ];
    for (const swap of swaps)
      expect(errorOf(() => json.parse(`{"a":${LONG},"b":${LONG}1}`, migrating(swap))).code).toBe("version");
  });

  it("keeps them with references", () => {
    const Bill = migrating(({ a, o, p }) => ({ b: a, p, o }), { b: NumberText, o: Any, p: Any });
    const bill = json.parse('{"$id":1,"a":2.00,"o":{"$id":2},"p":{"$ref":2}}', Bill, { references: true });
    expect([bill.b, bill.o === bill.p]).toEqual(["2.00", true]);
  });

  it("still hands a whole number to a BigInt, however it was spelt", () => {
    const Bill = migrating((data) => data, { cents: [BigInt] });
    expect(json.parse('{"cents":[100.0,1e3]}', Bill)).toEqual({ cents: [100n, 1000n] });
  });

  it("in an edit does not round what it rewrites", () => {
    const Bill = migrating(({ a, ...rest }) => ({ ...rest, b: a }), { b: NumberText });
    expect(edit(`{"a":${LONG},"c":1.50}`, Bill, () => {}, { format: json })).toBe(
      `{"$version":2,"b":${LONG},"c":1.50}`,
    );
  });

  it("keeps the text of other people's XML", () => {
    expect(
      xml.parse(
        "<Bill><a>1.50</a></Bill>",
        migrating(({ a }) => ({ b: a }), { b: NumberText }),
      ),
    ).toEqual({ b: "1.50" });
  });
});

describe("a kept field", () => {
  const Bill = classOf({});

  it("keeps every digit with references", () => {
    const text = `{"$id":1,"a":${LONG},"o":{"$id":2,"n":[2,2.000000000000000000001,2]},"p":{"$ref":2}}`;
    const bill = json.parse(text, Bill, { references: true });
    expect(json.stringify(bill, { references: true })).toBe(text);
    expect(toPlain(bill, { references: true })).toMatchObject({ a: LONG });
  });

  it.each([
    [LONG, LONG],
    ["1e-400", "1e-400"],
    ["1e400", "1e400"],
    ["1.50", 1.5],
    ["0.0", 0],
    ["1.0E2", 100],
    ["0.10000000000000001", 0.1],
    ["6.02214076e23", 6.02214076e23],
  ])("with %s is a string in toPlain only if a double would lose digits", (spelling, plain) => {
    expect(toPlain(json.parse(`{"a":${spelling}}`, Bill))).toEqual({ a: plain });
  });
});
