import type { Type } from "kfor";
import { z } from "zod";

const when = new Date("2026-03-04T05:06:07.089Z");
const iso = when.toISOString();
const holding = (v: z.ZodType) => z.object({ v });
const Category = z.object({
  id: z.number(),
  get children() {
    return z.array(Category);
  },
});
const Lazy: z.ZodType = z.lazy(() => z.object({ n: z.number(), next: Lazy.nullable() }));
const seconds = z.codec(z.number(), z.date(), {
  decode: (time) => new Date(time * 1000),
  encode: (date) => date.getTime() / 1000,
});

/** Schemas, each with values that must come back. */
export const ZOD_CASES: [string, Type, unknown[]][] = [
  [
    "an object",
    z.object({ n: z.number(), b: z.boolean(), big: z.bigint(), at: z.date(), s: z.string().nullish() }),
    [
      { n: 1, b: true, big: 5n, at: when },
      { n: -0, b: false, big: 2n ** 70n, at: when, s: null },
    ],
  ],
  [
    "collections",
    z.tuple([
      z.set(z.number()),
      z.map(z.string(), z.date()),
      z.map(z.number(), z.string()),
      z.record(z.string(), z.number()),
    ]),
    [[new Set([2, 1]), new Map([["a", when]]), new Map([[1, "1"]]), { $id: 1 }]],
  ],
  ["literals", z.literal(["1", 1, true, null]), ["1", 1, true, null]],
  ["a bigint literal", z.literal(5n), [5n]],
  ["an enum", z.enum(["a", "b"]), ["b"]],
  [
    "a union of scalars",
    z.union([z.string(), z.number(), z.bigint(), z.date(), z.boolean(), z.null()]),
    ["1", 1, 1n, iso, when, true, null],
  ],
  [
    "a union of objects",
    z.union([holding(z.number()), holding(z.date()), holding(z.string()), holding(z.bigint())]),
    [{ v: 5 }, { v: "5" }, { v: when }, { v: iso }, { v: 5n }],
  ],
  [
    "a union with a string first",
    z.union([holding(z.string()), holding(z.number()), holding(z.date())]),
    [{ v: 5 }, { v: "5" }, { v: when }],
  ],
  [
    "a union of lists",
    z.union([z.array(z.date()), z.array(z.string()), z.set(z.string())]),
    [[when], [iso], new Set(["a"])],
  ],
  ["one or many", z.union([z.array(holding(z.date())), holding(z.date())]), [{ v: when }, [{ v: when }], []]],
  [
    "a discriminated union",
    z.discriminatedUnion("k", [
      z.object({ v: z.date(), k: z.literal(1) }),
      z.object({ v: z.string(), k: z.literal("1") }),
    ]),
    [
      { v: when, k: 1 },
      { v: iso, k: "1" },
    ],
  ],
  [
    "a union by $type",
    z.discriminatedUnion("$type", [
      z.object({ $type: z.literal("A"), v: z.number() }),
      z.object({ $type: z.literal("B") }),
    ]),
    [{ $type: "A", v: 1 }, { $type: "B" }],
  ],
  ["an intersection", z.object({ a: z.date() }).and(z.object({ b: z.number() })), [{ a: when, b: 1 }]],
  [
    "a loose object",
    z.looseObject({ a: z.number().optional() }),
    [
      { a: 1, more: [1, "1"], $ref: 1 },
      { $type: "T", b: 1 },
    ],
  ],
  ["a strict object", z.strictObject({ a: z.number() }), [{ a: 1 }]],
  [
    "codecs",
    z.object({ at: seconds, on: z.stringbool(), list: z.array(z.union([seconds, z.null()])) }),
    [{ at: new Date(5000), on: true, list: [new Date(0), null] }],
  ],
  ["recursion", Category, [{ id: 1, children: [{ id: 2, children: [] }] }]],
  ["a lazy schema", Lazy, [{ n: 1, next: { n: 2, next: null } }]],
  ["JSON", z.json(), [{ a: [1, "1", null, { $type: "x" }], b: {} }]],
  [
    "unknown",
    z.object({ v: z.unknown(), bytes: z.instanceof(Uint8Array) }),
    [{ v: { at: when }, bytes: new Uint8Array([1]) }],
  ],
];
