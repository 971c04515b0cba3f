import fc from "fast-check";
import { json } from "kfor";
import { expect, it } from "vitest";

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
