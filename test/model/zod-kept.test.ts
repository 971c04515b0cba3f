import { json, type Type } from "kfor";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { errorOf, FORMATS } from "../support/formats.js";

const keep = { unknownFields: "keep" } as const;
const numbered = z.object({ n: z.number() });
const named = z.object({ name: z.string() });
const holding = (inner: z.ZodType) => z.object({ inner });
const rewritten = (text: string, type: Type) => json.stringify(json.parse(text, type, keep), { type });

describe.each(FORMATS)("unknown fields in %s", (_, format) => {
  it.each<[string, Type, object]>([
    ["a union", z.union([named, numbered]), { n: 1, extra: "x" }],
    ["an option that takes all at its top", z.union([named, holding(numbered)]), { inner: { n: 1, extra: "x" } }],
    [
      "a union in a union",
      z.union([named, holding(z.array(z.union([named, numbered])))]),
      {
        inner: [
          { n: 1, a: "x" },
          { name: "", b: { c: "y" } },
        ],
        c: "z",
      },
    ],
    ["three objects", numbered.and(named).and(holding(named)), { n: 1, name: "", inner: { name: "", a: "x" }, b: "y" }],
    ["two views of one field", holding(numbered).and(holding(named)), { inner: { n: 1, name: "", extra: "x" } }],
    [
      "a union and an object",
      z.union([named, numbered]).and(holding(named)),
      { n: 1, inner: { name: "", a: "x" }, b: "y" },
    ],
  ])("are kept through %s", (_name, type, data) => {
    const value = format.parse(format.stringify(data), type, keep);
    expect(value).toEqual((type as z.ZodType).parse(data));
    const again = format.stringify(value, { type });
    expect(format.parse(again, type, keep)).toEqual(value);
    // In XML, a declared number does not show what it is.
    expect(JSON.parse(JSON.stringify(format.parse(again)).replace('"1"', "1"))).toEqual(data);
  });
});

it("keeps every digit through a union, and reads its dates", () => {
  const type = z.union([named, z.object({ at: z.date() })]);
  expect(rewritten('{"at":"2026-03-04","extra":1.10}', type)).toBe(
    '{"at":{"$type":"js.Date","value":"2026-03-04T00:00:00.000Z"},"extra":1.10}',
  );
});

describe("a schema that sorts", () => {
  const text = '[{"n":2,"note":"b"},{"n":1,"note":"a"}]';
  const sort = <T extends { n: unknown }>(list: T[]) => list.toSorted((a, b) => Number(a.n) - Number(b.n));
  const dated = z.object({ n: z.codec(z.number(), z.date(), { decode: (n) => new Date(n), encode: Number }) });
  const list = z.array(numbered);

  it.each<[string, Type]>([
    ["a codec", z.codec(list, list, { decode: sort, encode: (items) => items })],
    ["a codec that changes each record", z.codec(z.array(dated), z.any(), { decode: sort, encode: (items) => items })],
    ["overwrite", list.overwrite(sort)],
  ])("never moves them to another record: %s", (_, type) => {
    expect(errorOf(() => rewritten(text, type))).toMatchObject({ code: "unserializable", path: "[0]" });
  });

  it("never moves them while it writes", () => {
    const type = z.codec(list, list, { decode: sort, encode: (items) => items.toReversed() });
    expect(errorOf(() => rewritten('[{"n":1,"note":"a"},{"n":2,"note":"b"}]', type)).code).toBe("unserializable");
  });

  it("keeps them where no record has moved", () => {
    const sorted = '[{"n":1,"note":"a"},{"n":2,"note":"b"}]';
    expect(rewritten(sorted, list.overwrite(sort))).toBe(sorted);
    expect(rewritten(text, z.array(dated))).toBe(text);
  });

  it("keeps them with records that the program moves", () => {
    const type = z.array(dated);
    expect(json.stringify(sort(json.parse(text, type, keep)), { type })).toBe(
      '[{"n":1,"note":"a"},{"n":2,"note":"b"}]',
    );
  });
});
