import { type } from "arktype";
import { define, json, type Type, xml } from "kfor";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod3";
import { z as z400 } from "zod400";
import { formatOf } from "../../src/format/format.js";
import { errorOf, FORMATS } from "../support/formats.js";
import { roundTrip } from "./round-trip.js";

/** For each library: `{ price }`, with `change` applied to the price when it is read. */
const CHANGING: [string, (change: (price: number) => number) => Type][] = [
  ["valibot", (change) => v.object({ price: v.pipe(v.number(), v.transform(change)) })],
  ["arktype", (change) => type({ price: type("number").pipe((price) => change(price)) })],
  ["zod 3", (change) => z3.object({ price: z3.number().transform(change) })],
  ["zod 4.0.0", (change) => z400.object({ price: z400.number().transform(change) })],
  ["zod's overwrite", (change) => z.object({ price: z.number().overwrite(change) })],
  ["zod/mini's overwrite", (change) => mini.object({ price: mini.number().check(mini.overwrite(change)) })],
  ["a one-sided codec", (decode) => z.object({ price: z.codec(z.number(), z.number(), { decode, encode: Number }) })],
];

describe.each(CHANGING)("a schema of %s", (_, schemaWith) => {
  it("refuses to write what it would read back as another value", () => {
    const schema = schemaWith((price) => price * 100);
    const value = json.parse('{"price":5}', schema);
    expect(value).toEqual({ price: 500 });
    expect(errorOf(() => json.stringify([value], { type: [schema] }))).toMatchObject({
      code: "unserializable",
      path: "[0].price",
    });
  });

  it("writes what its transform leaves alone", () => {
    for (const [, format] of FORMATS) roundTrip(format, { price: 5 }, schemaWith(Math.round));
  });

  it("reports what its own code throws", () => {
    const cause = new Error("No rate");
    const schema = schemaWith(() => {
      throw cause;
    });
    const Shop = define(class {}, { name: "Shop", fields: { item: schema } as never });
    const read = errorOf(() => json.parse('{"item":\n{"price":5}}', Shop));
    const written = errorOf(() => json.stringify(Object.assign(new Shop(), { item: { price: 5 } })));
    for (const error of [read, written]) {
      expect([error.code, error.cause]).toEqual(["callback", cause]);
      expect(error.path).toMatch(/item(\.price)?$/);
    }
    expect(read.location?.line).toBe(2);
  });
});

it("finds the field whose check throws, in a zod schema", () => {
  const link = z.string().refine((text) => new URL(text));
  const schema = z.object({ links: z.array(z.object({ href: link }).optional()) });
  const error = errorOf(() => json.parse('{"links":[{"href":"a:b"},{"href":"x"}]}', schema));
  expect(error).toMatchObject({ code: "callback", path: "links[1].href", location: { line: 1, column: 34 } });
});

it.each([z, z3, z400] as (typeof z)[])(
  "runs a check that throws once, and leaves no promise behind (%#)",
  async (zod) => {
    let calls = 0;
    const failing = zod.number().refine(() => {
      calls++;
      throw new Error("No rate");
    });
    expect(errorOf(() => json.parse("1", zod.union([failing, failing]))).code).toBe("callback");
    const inStep = calls;
    await new Promise((resolve) => setTimeout(resolve));
    expect(calls).toBe(inStep);
    calls = 0;
    // By the binding alone: generated code hands faulty input over, and it is then read again.
    errorOf(() => formatOf({ ...json.codec }).parse("1", failing));
    expect(calls).toBe(1);
  },
);

it.each<[string, Type]>([
  ["zod", z.number().refine(async () => true)],
  ["zod 3", z3.number().refine(async () => true)],
  ["zod 4.0.0", z400.number().transform(async (n) => n)],
  [
    "valibot",
    v.pipeAsync(
      v.number(),
      v.checkAsync(async () => true),
    ),
  ],
])("calls an asynchronous schema of %s a mistake in the model", (_, schema) => {
  expect(errorOf(() => json.parse("1", schema)).code).toBe("model");
  expect(errorOf(() => json.stringify(1, { type: schema })).code).toBe("model");
});

describe("what counts as the same value", () => {
  const seconds = z.codec(z.int(), z.date(), {
    decode: (time) => new Date(time * 1000),
    encode: (date) => Math.floor(date.getTime() / 1000),
  });
  const link = z.codec(z.string(), z.instanceof(URL), { decode: (text) => new URL(text), encode: (url) => url.origin });
  const sorted = z.codec(z.array(z.number()), z.set(z.number()), {
    decode: (list) => new Set(list),
    encode: (set) => [...set].sort(),
  });

  it.each<[Type, unknown, unknown]>([
    [seconds, new Date(1000), new Date(1001)],
    [link, new URL("https://example.org"), new URL("https://example.org/a")],
    [sorted, new Set([1, 2]), new Set([2, 1])],
    [z.string().trim(), "a", " a"],
    [v.fallback(v.number(), 0), 1, "1"],
    [
      v.pipe(
        v.array(v.number()),
        v.filterItems((n) => n > 0),
      ),
      [1],
      [1, 0],
    ],
  ])("is judged by content (%#)", (type, same, other) => {
    roundTrip(json, same, type);
    expect(errorOf(() => json.stringify(other, { type })).code).toBe("unserializable");
  });

  it("leaves out what the schema does not name, and lets it fill in a default", () => {
    expect(json.stringify({ n: 1, password: "x" }, { type: z.object({ n: z.number() }) })).toBe('{"n":1}');
    expect(json.stringify({}, { type: v.object({ n: v.optional(v.number(), 1) }) })).toBe("{}");
  });

  it("allows a value that points at itself", () => {
    const ring = (n: number) => {
      const node = { n, next: {} };
      node.next = node;
      return node;
    };
    const type = z.codec(z.number(), z.custom<{ n: number }>(), { decode: ring, encode: ({ n }) => n });
    expect(json.stringify(ring(1), { type })).toBe("1");
  });
});

describe.each(FORMATS)("in %s", (_, format) => {
  it("zod 4.0.0 supplies types", () => {
    const item = z400.discriminatedUnion("k", [
      z400.object({ k: z400.literal(1), at: z400.date() }),
      z400.object({ k: z400.literal(2), n: z400.bigint().optional() }),
    ]);
    const either = z400.union([z400.object({ at: z400.date() }), z400.object({ s: z400.set(z400.number()) })]);
    const schema = z400.object({ items: z400.array(z400.lazy(() => item)) }).and(z400.object({ either }));
    roundTrip(
      format,
      {
        items: [
          { k: 1, at: new Date(0) },
          { k: 2, n: 1n },
        ],
        either: { s: new Set([1]) },
      },
      schema,
    );
    expect(errorOf(() => format.stringify({ items: [{ k: 3 }], either: {} }, { type: schema })).code).toBe(
      "validation",
    );
  });

  it("zod 3 sees an undeclared value", () => {
    const schema = z3.object({ at: z3.date(), n: z3.number().min(1) });
    roundTrip(format, { at: new Date(0), n: 1 }, schema);
    const error = errorOf(() => format.parse(format.stringify({ at: new Date(0), n: 0 }), schema));
    expect([error.code, error.path]).toEqual(["validation", "n"]);
  });
});

it("reads other people's XML by a schema of zod 4.0.0", () => {
  const schema = z400.object({ n: z400.number(), tag: z400.array(z400.string()), on: z400.boolean().default(true) });
  expect(xml.parse('<r n="1"><tag>a</tag></r>', schema)).toEqual({ n: 1, tag: ["a"], on: true });
});

describe.each<[string, Type]>([
  ["zod", z.object({ a: z.number(), list: z.array(z.number()) })],
  ["zod 3", z3.object({ a: z3.number(), list: z3.array(z3.number()) })],
  ["valibot", v.object({ a: v.number(), list: v.array(v.number()) })],
  ["arktype", type({ a: "number", list: "number[]" })],
])("the issues of %s", (_, schema) => {
  const text = '[{"a":1,"list":[]},\n{"list":[1,true],\n"a":"x"},\n{"a":null,"list":[]}]';
  const inputs = [text, new TextEncoder().encode(text), [...text]];
  const at = (line: number, column: number, ...keys: (string | number)[]) => ({ keys, location: { line, column } });

  it("are the first alone, and the message names more", () => {
    for (const input of inputs) {
      const error = errorOf(() => json.parse(input, [schema]));
      expect(error.issues).toMatchObject([at(3, 5, 1, "a")]);
      expect(error.issues[0]?.reason).not.toContain("also");
      expect(error.message).toContain("also [1].list[1]: ");
      expect(error.cause).toHaveLength(2);
    }
  });

  it("are all there with allErrors, each with its place", () => {
    for (const input of inputs) {
      const { issues, message } = errorOf(() => json.parse(input, [schema], { allErrors: true }));
      expect(issues).toMatchObject([at(3, 5, 1, "a"), at(2, 12, 1, "list", 1), at(4, 6, 2, "a")]);
      expect(message.match(/also/g)).toHaveLength(2);
    }
  });

  it("stop at 100", () => {
    const many = JSON.stringify({ a: 1, list: Array(150).fill("x") });
    expect(errorOf(() => json.parse(many, schema, { allErrors: true })).issues).toHaveLength(100);
  });
});
