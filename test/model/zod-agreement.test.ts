import fc from "fast-check";
import { json, KforError, kfor } from "kfor";
import { expect, it } from "vitest";
import { z } from "zod";
import { fromPlain } from "../../src/plain/index.js";

/** A schema, how to spell it in a report, and JSON that often fits it. */
interface Made {
  schema: z.ZodType;
  text: string;
  data: fc.Arbitrary<unknown>;
}

const KEYS = ["a", "b", "c"] as const;
const scalar = fc.constantFrom("", "x", "5", "NaN", "2026-03-04", 0, 5, 1.5, true, null);
const stray = fc.oneof(scalar, fc.array(scalar, { maxLength: 2 }), fc.dictionary(fc.constantFrom(...KEYS), scalar));
const made = (text: string, schema: z.ZodType, ...data: fc.Arbitrary<unknown>[]): Made => ({
  text,
  schema,
  data: fc.oneof({ weight: 12, arbitrary: fc.oneof(...data) }, stray),
});

const LEAVES = [
  made("string", z.string(), fc.constantFrom("x", "5")),
  made("number", z.number(), fc.constantFrom(0, 5)),
  made("boolean", z.boolean(), fc.boolean()),
  made("literal", z.literal(["x", 5]), fc.constantFrom("x", 5)),
  made("coerce", z.coerce.number(), scalar),
  made("unknown", z.unknown(), stray),
];

function objectOf(fields: Partial<Record<string, Made>>, mode: "object" | "looseObject" | "strictObject"): Made {
  const entries = Object.entries(fields) as [string, Made][];
  const map = <T>(pick: (field: Made) => T) => Object.fromEntries(entries.map(([key, field]) => [key, pick(field)]));
  const own = fc.record(map(({ data }) => data));
  return made(
    `${mode}({${entries.map(([key, { text }]) => `${key}: ${text}`)}})`,
    z[mode](map(({ schema }) => schema)),
    own,
    fc.record({ a: scalar, z: scalar, ...map(({ data }) => data) }, { requiredKeys: [] }),
  );
}

function blend(left: unknown, right: unknown): unknown {
  if (Object(left) !== left || Object(right) !== right) return left ?? right;
  const blended = Object.assign(Array.isArray(left) ? [] : {}, right) as Record<string, unknown>;
  for (const [key, value] of Object.entries(left as object)) blended[key] = blend(value, blended[key]);
  return blended;
}

const blended = (a: Made, b: Made) => fc.tuple(a.data, b.data).map(([left, right]) => blend(left, right));
const and = ([a, b]: [Made, Made]) => made(`and(${a.text}, ${b.text})`, a.schema.and(b.schema), blended(a, b));
const or = ([a, b]: [Made, Made]) =>
  made(`or(${a.text}, ${b.text})`, z.union([a.schema, b.schema]), a.data, b.data, blended(a, b));
const WRAPPERS: ((inner: Made) => Made)[] = [
  ({ text, schema, data }) => made(`${text}.optional`, schema.optional(), data),
  ({ text, schema, data }) => made(`${text}.nullable`, schema.nullable(), data),
  ({ text, schema, data }) => made(`${text}.default`, schema.default("filled"), data),
  ({ text, schema, data }) => made(`${text}.catch`, schema.catch("caught"), data),
  ({ text, schema, data }) =>
    made(
      `${text}.transform`,
      schema.transform((value) => ({ value, text })),
      data,
    ),
  ({ text, schema, data }) =>
    made(
      `lazy(${text})`,
      z.lazy(() => schema),
      data,
    ),
  ({ text, schema, data }) => made(`array(${text})`, z.array(schema), fc.array(data, { maxLength: 2 })),
  ({ text, schema, data }) => made(`tuple(${text})`, z.tuple([schema]), fc.tuple(data)),
  ({ text, schema, data }) =>
    made(`record(${text})`, z.record(z.string(), schema), fc.dictionary(fc.constantFrom(...KEYS), data)),
];

function schemas(depth: number): fc.Arbitrary<Made> {
  const leaf = fc.constantFrom(...LEAVES);
  if (depth === 0) return leaf;
  const any = schemas(depth - 1);
  const fields = fc.dictionary(fc.constantFrom(...KEYS), any, { maxKeys: 2 });
  const mode = fc.constantFrom("object", "object", "object", "looseObject", "strictObject");
  const object = fc.tuple(fields, mode).map((parts) => objectOf(...parts));
  const tagged = fc.tuple(fields, fields).map((shapes) => {
    const [a, b] = shapes.map((shape, k) =>
      objectOf({ ...shape, k: made(`${k}`, z.literal(k), fc.constant(k)) }, "object"),
    );
    const schema = z.discriminatedUnion("k", [a?.schema, b?.schema] as never);
    return made(`tagged(${a?.text}, ${b?.text})`, schema, ...[a, b].map((option) => (option as Made).data));
  });
  const side = fc.oneof(object, object, tagged, any);
  const wrapped = fc.tuple(fc.constantFrom(...WRAPPERS), side).map(([wrap, inner]) => wrap(inner));
  const pair = fc.tuple(fc.oneof(side, wrapped), fc.oneof(side, wrapped));
  return fc.oneof(leaf, object, wrapped, pair.map(and), pair.map(or));
}

function outcomeOf(read: () => unknown): object {
  try {
    return { value: read() };
  } catch (thrown) {
    if (thrown instanceof KforError && !/validation|callback/.test(thrown.code)) throw thrown;
    return { isRefused: true };
  }
}

it("gives on plain JSON what the schema itself gives", () => {
  let accepted = 0;
  const runs = Number(process.env.ZOD_RUNS ?? 250);
  for (const [seed, { schema, text, data }] of fc.sample(schemas(3), { seed: 12, numRuns: runs }).entries()) {
    for (const value of fc.sample(data, { seed, numRuns: 6 })) {
      const input = JSON.stringify(value);
      const expected = outcomeOf(() => schema.parse(JSON.parse(input)));
      if ("value" in expected) accepted++;
      const outcomes = [
        outcomeOf(() => json.parse(input, schema)),
        outcomeOf(() => fromPlain(JSON.parse(input), schema)),
        outcomeOf(() => kfor.parse(kfor.stringify(JSON.parse(input)), schema, { unknownFields: "keep" })),
      ];
      expect(outcomes, `${input} as ${text}`).toEqual([expected, expected, expected]);
    }
  }
  expect(accepted).toBeGreaterThan(runs * 2);
});

it("gives both sides of an intersection their fields, at any depth", () => {
  const host = z.object({ db: z.object({ host: z.string().default("localhost") }) });
  const port = z.object({ db: z.object({ port: z.number() }) });
  const text = '{"db":{"host":"prod","port":1}}';
  expect(json.stringify(json.parse(text, host.and(port)), { type: host.and(port) })).toBe(text);
});
