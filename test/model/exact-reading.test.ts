import { dateAs, enumOf, field, fromPlain, json, kfor, serializable, xml } from "kfor";
import { Temporal } from "temporal-polyfill";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { errorOf } from "../support/formats.js";

describe("in XML", () => {
  @serializable("R")
  class R {
    @field(enumOf([0, 1, 2], { fallback: 0 }), { optional: true }) level?: 0 | 1 | 2;
    @field(Date, { optional: true }) at?: Date;
    @field(dateAs("date"), { optional: true }) day?: Date;
  }

  it.each([
    ["02", 2],
    ["+2", 2],
    [" 2.0 ", 2],
    ["1e0", 1],
    ["3", 0],
    ["0x2", 0],
    ["", 0],
    ["2.0000000000000001", 0],
  ])("the member %j of an enum is %d", (text, level) =>
    expect(xml.parse(`<R><level>${text}</level></R>`, R).level).toBe(level),
  );

  it.each([
    ["+012026", "12026"],
    ["+100026", "100026"],
    ["-000044", "-0044"],
    ["-012026", "-12026"],
    ["0044", "0044"],
  ])("the year %s is %s, as in XML Schema", (iso, year) => {
    const at = new Date(`${iso}-03-04T00:00Z`);
    const value = Object.assign(new R(), { at, day: at });
    const text = xml.stringify(value, { style: "elements" });
    expect(text).toContain(`<at>${year}-03-04T00:00:00.000Z</at><day>${year}-03-04</day>`);
    expect(xml.parse(text, R)).toEqual(value);
    expect(json.stringify(value)).toContain(`"day":"${iso}-03-04"`);
  });
});

it("refuses an offset that a plain time would drop", () => {
  const { PlainTime, PlainDateTime } = Temporal;
  for (const text of ["12:30:00+02:00", "12:30-05", "123000.5+0200"]) {
    expect(errorOf(() => fromPlain(text, PlainTime)).code).toBe("invalid-value");
  }
  expect(errorOf(() => fromPlain("2026-03-04T12:30+02:00[Europe/Rome]", PlainDateTime)).code).toBe("invalid-value");
  expect(`${fromPlain("12:30", PlainTime)} ${fromPlain("2026-03-04", PlainDateTime)}`).toBe(
    "12:30:00 2026-03-04T00:00:00",
  );
});

describe.each([
  ["text", (text: string, schema: z.ZodType) => json.parse(text, schema)],
  ["values", (text: string, schema: z.ZodType) => fromPlain(JSON.parse(text), schema)],
])("zod, from %s", (_, read) => {
  it("leaves the values of a loose record's other keys as they are", () => {
    const schema = z.looseRecord(z.string().startsWith("at"), z.date());
    const value = { at1: new Date(0), note: "2026-03-04", other: new Date(0) };
    const text = json.stringify(value, { type: schema });
    expect(JSON.parse(text)).toMatchObject({ at1: "1970-01-01T00:00:00.000Z", note: "2026-03-04" });
    expect(read(text, schema)).toEqual(value);
  });

  it("sees a first $type as a key", () => {
    const text = '{"$type":"a","n":1}';
    const shape = { n: z.number() };
    expect(read(text, z.object(shape).catchall(z.enum(["a"])))).toEqual({ $type: "a", n: 1 });
    expect(errorOf(() => read(text, z.object(shape).catchall(z.number()))).code).toBe("validation");
    expect(errorOf(() => read(text, z.strictObject(shape))).code).toBe("validation");
    expect(read(text, z.object(shape))).toEqual({ n: 1 });
    expect(kfor.parse("A[n:1]", z.strictObject(shape))).toEqual({ n: 1 });
  });
});
