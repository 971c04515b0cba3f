import { define, type Format, json, KforError, type Type, xml } from "kfor";
import { afterEach, describe, expect, it, vi } from "vitest";
import { z } from "zod";
import { fromPlain } from "../../src/plain/index.js";
import { ValueCursor } from "../../src/plain/value-cursor.js";
import { TextWindow } from "../../src/text/window.js";
import { Cursor } from "../../src/tokens/reading/cursor.js";
import { errorOf, FORMATS } from "../support/formats.js";

let work = 0;
const counted = z.number().refine(() => ++work);

function count<T extends object>(prototype: T, method: keyof T & string): void {
  const original = prototype[method] as () => unknown;
  vi.spyOn(prototype as Record<string, () => unknown>, method).mockImplementation(function (this: T, ...args) {
    work++;
    return original.apply(this, args);
  });
}

afterEach(() => vi.restoreAllMocks());

/** Steps of the cursor and checks of zod, together. */
function workOf(read: () => unknown): number {
  work = 0;
  count(Cursor.prototype, "next");
  count(ValueCursor.prototype, "next");
  try {
    read();
  } catch (thrown) {
    if (!(thrown instanceof KforError) || thrown.code === "limit") throw thrown;
  }
  vi.restoreAllMocks();
  return work;
}

const nested = (depth: number, wrap: (next: unknown) => unknown, innermost?: unknown): unknown =>
  depth === 0 ? innermost : wrap(nested(depth - 1, wrap, innermost));

const option = (op: string) =>
  z.object({
    n: counted,
    get next() {
      return Expression.optional();
    },
    at: z.date().optional(),
    op: z.literal(op),
  });
const Expression: z.ZodType = z.union(["a", "b", "c", "d"].map(option));
const Caught: z.ZodType = z.lazy(() => z.object({ next: Caught.optional(), at: z.date() }).catch({ at: new Date(0) }));
const Pairs: z.ZodType = z.lazy(() => z.map(z.number(), Pairs));
const Chain: z.ZodType = z.lazy(() => z.object({ next: Chain.optional(), at: z.date().optional() }));
const Both: z.ZodType = z.lazy(() => z.object({ next: Both.optional() }).and(z.object({ n: counted })));
const shallow = { "~standard": { validate: (value: unknown) => ++work && { value } } };
class Link {
  next?: Link;
}
define(Link, { name: "Link", fields: { next: { type: () => Link, optional: true, validate: shallow } } });
class Old {
  link?: Link;
}
define(Old, { name: "Old", version: 2, migrations: { 1: (link) => ({ link }) }, fields: { link: Link } });

const step = (next: unknown) => ({ n: 1, next, op: "d" });
const dated = (next: unknown) => ({ ...step(next), at: "2026-03-04" });
const badWrapper = { at: { $type: "js.Date", value: 1 } };

const CASES: [string, Type, (depth: number) => unknown][] = [
  ["a union", Expression, (depth) => nested(depth, step)],
  ["a union with dates", Expression, (depth) => nested(depth, dated)],
  ["a union with unknown keys", Expression, (depth) => nested(depth, (next) => ({ ...step(next), more: 1 }))],
  ["a union that fails innermost", Expression, (depth) => nested(depth, dated, { op: "e" })],
  ["catch at each level", Caught, (depth) => nested(depth, (next) => ({ next, at: "never" }))],
  ["catch around a fault", Caught, (depth) => nested(depth, (next) => ({ next }), badWrapper)],
  ["maps with a bad pair", Pairs, (depth) => nested(depth, (next) => [[1, next], 0], [])],
  ["objects around a fault", Chain, (depth) => nested(depth, (next) => ({ next }), badWrapper)],
  ["an intersection", Both, (depth) => nested(depth, step)],
  ["nested validate", Link, (depth) => nested(depth, (next) => ({ next }))],
  ["nested validate, migrated", Old, (depth) => nested(depth, (next) => ({ next }))],
];

describe.each<[string, Format]>([
  ["JSON", json],
  ["XML", xml],
])("in %s, twice the depth takes twice the work", (_, format) => {
  it.each(CASES)("%s", (_name, type, make) => {
    for (const options of [{}, { unknownFields: "keep", allErrors: true }] as const) {
      const [half, whole] = [16, 32].map((depth) => {
        const text = JSON.stringify(make(depth));
        const input = format === json ? text : format.stringify(JSON.parse(text.replace("$type", "type")));
        return workOf(() => format.parse([input], type, options));
      }) as [number, number];
      expect(whole / half).toBeLessThan(2.3);
      expect(whole / 32).toBeLessThan(120);
    }
  });
});

it.each(CASES)("in memory, twice the depth takes twice the work: %s", (_, type, make) => {
  const [half, whole] = [16, 32].map((depth) => workOf(() => fromPlain(make(depth), type))) as [number, number];
  expect(whole / half).toBeLessThan(2.3);
});

it("takes what is native in memory, at every level of a union", () => {
  const at = new Date("2026-03-04");
  expect(fromPlain(dated(step({ ...step(undefined), at })), Expression)).toEqual({
    ...step(step({ ...step(undefined), at })),
    at,
  });
});

it("reads a recursive union with dates, in other people's XML too", () => {
  const expected = Expression.parse(nested(12, (next) => ({ ...step(next), at: new Date("2026-03-04") })));
  expect(json.parse(JSON.stringify(nested(12, dated)), Expression)).toEqual(expected);
  const text = nested(12, (next) => `<next n="1" op="d"><at>2026-03-04</at>${next}</next>`, "") as string;
  expect(xml.parse(text, Expression)).toEqual(expected);
});

it("stops where namespaces make a union read an element again and again", () => {
  let level = 0;
  const text = nested(20, (next) => `<p:next xmlns:p="urn:${level++}" n="1" op="d">${next}</p:next>`, "") as string;
  expect(errorOf(() => xml.parse(text, Expression)).code).toBe("limit");
});

it("works out no place for an option that it only tries", () => {
  count(TextWindow.prototype, "locate");
  work = 0;
  const item = z.union([z.object({ v: z.number() }), z.object({ v: z.boolean() })]);
  expect(xml.parse('<r><i v="true"/><i v="false"/></r>', z.object({ i: z.array(item) })).i).toHaveLength(2);
  expect(work).toBe(0);
});

it.each(FORMATS)("tapes nothing of sound %s", (_, format) => {
  const type = z.array(z.object({ at: z.date(), tags: z.array(z.string()), n: z.number().nullable() }));
  const value = [{ at: new Date(0), tags: ["a"], n: null }];
  const text = format.stringify(value, { type });
  const hold = vi.spyOn(Cursor.prototype, "hold");
  expect(format.parse(text, type, { validate: shallow })).toEqual(value);
  expect(hold).not.toHaveBeenCalled();
});
