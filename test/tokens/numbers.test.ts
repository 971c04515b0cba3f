import fc from "fast-check";
import { json, kfor, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { errorOf } from "../support/formats.js";

const SEEDED = { seed: 7, numRuns: 5000 };
const decimals = fc
  .tuple(fc.maxSafeInteger(), fc.nat(18), fc.nat(12))
  .map(([digits, cut, places]) => Math.trunc(digits / 10 ** cut) / 10 ** places);

it("spells a safe number as JavaScript does", () => {
  const safe = fc.oneof(decimals, fc.double({ min: -9e15, max: 9e15, noNaN: true })).filter((value) => value !== 0);
  fc.assert(
    fc.property(safe, (value) => json.stringify(value) === String(value)),
    SEEDED,
  );
});

it("reads a decimal as JavaScript does", () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?(0|[1-9]\d{0,14})\.\d{1,22}$/, { size: "medium" }), (text) =>
      Object.is(json.parse(`[${text}]`)[0], Number(text)),
    ),
    SEEDED,
  );
});

it.each([
  [-0, "-0"],
  [2 ** 53, "9.007199254740992e+15"],
  [-1e21, "-1e+21"],
  [2n ** 53n, "9007199254740992"],
  [5n, '{"$type":"js.BigInt","value":5}'],
  [Number.NaN, '{"$type":"js.Number","value":"NaN"}'],
])("writes %s so that it comes back as itself", (value, text) => {
  expect(json.stringify(value)).toBe(text);
  expect(json.parse(text)).toBe(value);
});

describe.each([
  ["JSON", (text: string) => json.parse(text, Number)],
  ["KFOR", (text: string) => kfor.parse(text, Number)],
  ["XML", (text: string) => xml.parse(`<a>${text}</a>`, Number)],
])("a Number past 2^53 in %s", (_, read) => {
  it.each([
    "9007199254740993",
    "9007199254740993.0",
    "-9007199254740993.000",
    "9.007199254740993e15",
    "90071992547409930E-1",
    "1152921504606846977.0",
    "1152921504606847001",
  ])("is refused where the integer %s would change", (text) => {
    expect(errorOf(() => read(text))).toMatchObject({ code: "invalid-value", reason: expect.stringContaining(text) });
  });

  it.each([
    ["1152921504606847000", 2 ** 60],
    ["-1152921504606847000.0", -(2 ** 60)],
    ["1152921504606846976.0", 2 ** 60],
    ["1.152921504606847e+18", 2 ** 60],
    ["1e+21", 1e21],
    ["1.7976931348623157e+308", Number.MAX_VALUE],
    ["6.02214076e23", 6.02214076e23],
    ["6.022140759999999870e+23", 6.02214076e23],
    ["602214076000000000000000", 6.02214076e23],
    ["9007199254740992.25", 2 ** 53],
  ])("reads %s", (text, value) => {
    expect(read(text)).toBe(value);
  });

  it("reads however a double is printed", () => {
    const large = fc.oneof(
      fc.double({ min: 2 ** 53, max: 1e22, noNaN: true }),
      fc.double({ min: 1e22, max: Number.MAX_VALUE, noNaN: true }),
    );
    fc.assert(
      fc.property(large, (value) =>
        [`${value}`, value.toExponential(), value.toPrecision(17), value.toExponential(18), `${BigInt(value)}.0`].every(
          (text) => read(text) === value,
        ),
      ),
      { ...SEEDED, numRuns: 300 },
    );
  });
});

it("keeps every digit of an undeclared integer, however it is spelt", () => {
  expect(json.parse("[9007199254740993.0, 1152921504606847000, 9007199254740992.0, 1e21]")).toEqual([
    9007199254740993n,
    1152921504606847000n,
    2 ** 53,
    1e21,
  ]);
});
