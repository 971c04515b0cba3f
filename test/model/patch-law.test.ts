// Law 9: a patch gives what RFC 7396 gives on the target's JSON, read back as its type. What it does not name is not touched.
import fc from "fast-check";
import { apply } from "json-merge-patch";
import {
  Any,
  converter,
  define,
  enumOf,
  fromPlain,
  json,
  KforError,
  kfor,
  mapOf,
  oneOf,
  recordOf,
  type Type,
} from "kfor";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { z } from "zod";

/** A type, and a maker of its JSON. None is nullable: there, null sets the field, which the RFC cannot do. */
interface Model {
  type: Type;
  sample: () => unknown;
}

function modelsFrom(random: (bound: number) => number) {
  const pick = <T>(choices: readonly T[]): T => choices[random(choices.length)] as T;
  const some = <T>(keys: readonly string[], value: (key: string) => T) =>
    Object.fromEntries(keys.filter(() => random(3) > 0).map((key) => [key, value(key)]));
  const text = () => pick(["x", "y", "z"]);
  const date = () => new Date(random(3) * 864e5).toISOString();
  const loose = (depth: number): unknown =>
    depth === 0 || random(2)
      ? pick([1, "s", true, [1, { a: null }]])
      : some(["a", "b", "$type"], (key) => (key === "$type" ? text() : loose(depth - 1)));
  let count = 0;

  const shapeOf = (part: () => Model) =>
    ["a", "b", "c"].filter(() => random(4) > 0).map((key) => ({ key, optional: random(2) === 0, ...part() }));
  type Shape = ReturnType<typeof shapeOf>;
  const sampleOf = (shape: Shape) =>
    Object.fromEntries(
      shape.filter(({ optional }) => !optional || random(2)).map(({ key, sample }) => [key, sample()]),
    );
  const classOf = (shape: Shape, options = {}, parent = class {}) => {
    const fields = Object.fromEntries(shape.map(({ key, type, optional }) => [key, { type, optional }]));
    return define(class extends parent {}, { name: `C${count++}`, fields, ...options } as never);
  };
  const zodShape = (shape: Shape) =>
    Object.fromEntries(shape.map(({ key, type, optional }) => [key, optional ? type.optional() : type]));
  /** Two shapes that share some fields. */
  const pairOf = (part: () => Model) => {
    const shared = shapeOf(part);
    return ["p", "q"].map((key) => [...shared, { key, optional: random(2) === 0, ...part() }]);
  };
  const taggedSample = (shapes: Shape[]) => () => {
    const at = random(2);
    return { kind: `k${at}`, ...sampleOf(shapes[at] as Shape) };
  };

  function schema(depth: number): Model {
    const part = () => schema(depth - 1);
    const cents = z.codec(z.number(), z.number(), { decode: (n) => n * 100, encode: (n) => n / 100 });
    if (depth <= 0) {
      return pick([
        { type: z.string(), sample: text },
        { type: z.date(), sample: date },
        { type: cents, sample: () => random(9) },
        { type: z.array(z.number()), sample: () => [random(9)] },
      ]);
    }
    const [shape, shapes, inner] = [shapeOf(part), pairOf(part), part()];
    const options = shapes.map((each, at) => z.object({ kind: z.literal(`k${at}`), ...zodShape(each) }));
    return pick([
      inner,
      { type: z.object(zodShape(shape)), sample: () => sampleOf(shape) },
      { type: z.lazy(() => z.object(zodShape(shape))), sample: () => sampleOf(shape) },
      { type: z.record(z.string(), inner.type), sample: () => some(["a", "b"], inner.sample) },
      { type: z.map(z.string(), inner.type), sample: () => some(["a", "b"], inner.sample) },
      { type: z.discriminatedUnion("kind", options as never), sample: taggedSample(shapes) },
    ]);
  }

  function model(depth: number): Model {
    const part = () => model(depth - 1);
    if (depth <= 0) {
      return pick([
        { type: String, sample: text },
        { type: Date, sample: date },
        { type: [Number], sample: () => [random(9)] },
        { type: recordOf(Any), sample: () => some(["a", "b"], () => loose(2)) },
        {
          type: v.object({ a: v.string(), b: v.optional(v.number()) }),
          sample: () => ({ a: text(), ...some(["b"], () => random(9)) }),
        },
        {
          type: z.union([z.string(), z.object({ a: z.string(), b: z.number().optional() })]),
          sample: () => pick([text(), { a: text(), b: 1 }]),
        },
      ]);
    }
    const entries = (make: (inner) => unknown, keys: string[]) => (): Model => {
      const inner = part();
      return { type: make(inner.type), sample: () => some(keys, inner.sample) };
    };
    const family = (isUnion: boolean) => (): Model => {
      const shapes = pairOf(part);
      const parent = isUnion ? undefined : classOf([], { discriminator: "kind", abstract: true });
      const classes = shapes.map((each, at) => classOf(each, { discriminator: "kind", tag: `k${at}` }, parent));
      return { type: parent ?? oneOf(...classes), sample: taggedSample(shapes) };
    };
    const boxed = (type: Type) => converter({ type, read: (inside) => ({ inside }), write: ({ inside }) => inside });
    return pick([
      part,
      () => schema(depth),
      () => {
        const shape = shapeOf(part);
        return { type: classOf(shape), sample: () => sampleOf(shape) };
      },
      family(true),
      family(false),
      entries(recordOf, ["a", "b"]),
      entries((inner) => boxed(recordOf(inner)), ["a", "b"]),
      entries((inner) => mapOf(String, inner), ["a", "b"]),
      entries((inner) => mapOf(Number, inner, { asObject: true }), ["1", "2"]),
      entries((inner) => mapOf(enumOf(["a", "b"]), inner, { asObject: true }), ["a", "b"]),
    ])();
  }

  /** Part of another value of the type, with nulls for some keys. */
  const patchOf = (value) =>
    value?.constructor !== Object
      ? value
      : some(Object.keys(value), (key) => (random(6) > 0 || key === "kind" ? patchOf(value[key]) : null));
  const shape = ["a", "b"].map((key) => ({ key, optional: true, ...model(2) }));
  return { type: classOf(shape), target: sampleOf(shape), patch: patchOf(sampleOf(shape)) };
}

function outcome(read: () => unknown, type: Type): unknown {
  let value: unknown;
  try {
    value = read();
  } catch (thrown) {
    if (!(thrown instanceof KforError)) throw thrown;
    return "refused";
  }
  return JSON.parse(json.stringify(value, { type }));
}

describe.each<[string, (patch: object, type: Type, into: object) => unknown]>([
  ["JSON", (patch, type, into) => json.parse(JSON.stringify(patch), type, { into })],
  ["KFOR", (patch, type, into) => kfor.parse(kfor.stringify(patch), type, { into })],
  ["a value in memory", (patch, type, into) => fromPlain(patch, type, { into })],
])("a patch from %s", (_, merge) => {
  it("gives what another implementation of RFC 7396 gives, or is refused with no change", () => {
    let merged = 0;
    const seed = Number(process.env.LAW_SEED ?? 1);
    const numRuns = Number(process.env.LAW_RUNS ?? 200);
    const law = fc.property(fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat(1e6)))), (stream) => {
      const { type, target, patch } = modelsFrom((bound) => stream.next().value % bound);
      const into = json.parse(JSON.stringify(target), type);
      const before = { ...into };
      const expected = outcome(
        () => json.parse(JSON.stringify(apply(structuredClone(target), structuredClone(patch))), type),
        type,
      );
      const facts = JSON.stringify({ target, patch });
      expect(
        outcome(() => merge(patch, type, into), type),
        facts,
      ).toEqual(expected);
      if (expected === "refused")
        expect(
          outcome(() => into, type),
          facts,
        ).toEqual(target);
      else merged++;
      for (const key of Object.keys(before)) if (!(key in patch)) expect(into[key]).toBe(before[key]);
    });
    fc.assert(law, { seed, numRuns });
    expect(merged).toBeGreaterThan(numRuns / 2);
  });
});
