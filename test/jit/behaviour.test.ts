import { afterEach, describe, expect, it, vi } from "vitest";
import { z } from "zod";
import { formatOf } from "../../src/format/format.js";
import {
  Any,
  converter,
  dateAs,
  define,
  defineFormat,
  json,
  KforError,
  kfor,
  nullable,
  setOf,
  type Type,
} from "../../src/index.js";
import { type Punctuation, withPunctuation } from "../../src/tokens/punctuation.js";
import { canGenerate, FORMATS, usePrice } from "./formats.js";

/** A new class with `fields`, which counts its instances. */
function classWith(fields: Record<string, Type | { type: Type }>, options = {}, name = "T") {
  class T {
    static made = 0;
    [key: string]: unknown;
    constructor() {
      T.made++;
    }
  }
  return define(T, { name, fields, ...options });
}

function outcome(call: () => unknown): unknown {
  try {
    return call();
  } catch (thrown) {
    if (thrown instanceof KforError) return thrown.message;
    throw thrown;
  }
}

async function collect(records: AsyncIterable<unknown>): Promise<unknown[]> {
  const all: unknown[] = [];
  for await (const record of records) all.push(record);
  return all;
}

afterEach(() => vi.unstubAllGlobals());

describe("earning", () => {
  usePrice(1000);

  function watchGeneration(make: (...parts: string[]) => unknown = Function) {
    const watcher = vi.fn(function (this: unknown, ...parts: string[]) {
      return make(...parts);
    });
    vi.stubGlobal("Function", watcher);
    return watcher;
  }

  it("generates nothing for a short run, and once for a long one, though [T] is new at each call", () => {
    const T = classWith({ a: Number });
    const generation = watchGeneration();
    const read = (times: number) => Array.from({ length: times }, () => json.parse('[{"a":1}]', [T]));
    read(100);
    expect(generation).toHaveBeenCalledTimes(0);
    expect(read(100).at(-1)).toEqual([{ a: 1 }]);
    expect(generation).toHaveBeenCalledTimes(1);
  });

  it("tries once where generated code is forbidden, and goes on without", () => {
    const T = classWith({ a: Number });
    const generation = watchGeneration(() => {
      throw new EvalError("Forbidden");
    });
    for (let a = 0; a < 300; a++) expect(json.stringify(Object.assign(new T(), { a }))).toBe(`{"a":${a}}`);
    expect(generation).toHaveBeenCalledTimes(1);
  });
});

describe.skipIf(!canGenerate)("generated code", () => {
  usePrice(0);

  it.each([
    "T[first:I[n:1], /* a comment */ last:I[n:2]]",
    "T[first:I[n:1],last:I[n:2],]",
    "T[first:I[n:1],last:I[n:+2]]",
    'T[first:I[n:1],last:[n:2,$type:"I"]]',
    'T[first:I[n:1],last:[$type:"I",n:2]]',
    "T[first:I[n:1],last:Old[n:2]]",
    'T[first:I[n:1],last:I[n:Int[value:"2"]]]',
  ])("runs each constructor once for %s", (text) => {
    const I = classWith({ n: Number }, { aliases: ["Old"] }, "I");
    expect(kfor.parse(text, classWith({ first: I, last: I }))).toEqual({ first: { n: 1 }, last: { n: 2 } });
    expect(I.made).toBe(2);
  });

  it.each([
    '{"a":1,"a":2}',
    '{"a":1,}',
    '{"a":01}',
    '{"a":1.}',
    '{"a":1e}',
    '{"a":-}',
    '{"a":-0}',
    '{"a":1e999}',
    '{"a":0.1234567890123456789}',
    '{"a":9007199254740993}',
    '{"a":9007199254740993.0}',
    `{"a":1,"x":1${"0".repeat(1000)}}`,
    `{"a":1,"${"x".repeat(50_001)}":1}`,
    `{"a":1,"x":{"$type":"${"x".repeat(50_001)}"}}`,
    `{"a":1,"x":${"[".repeat(1000)}${"]".repeat(1000)}}`,
    '{"a":1,"x":"\\x"}',
    '{"a":1,"x":"\n"}',
    '{"a":1,"$ref":1}',
    '{"a":1,"$version":2}',
    '{"\\u0024type":"U","a":1}',
    '{"$type":"U","a":1,"$type":"V"}',
    '{"\\u0061":1,"__proto__":{"b":1}}',
    '{\x01\x01 1,"a":1}',
    '{"a":1}\0',
    '{"a":1} 1',
    '\ufeff{"a":1}',
    '{"a":1,"d":"2026-02-30T00:00:00.000Z"}',
    '{"a":1,"d":"2016-12-31T23:59:60.000Z"}',
    '{"a":1,"d":"2026-01-01T0/:00:00.000Z"}',
    '{"a":1,"d":"2026-01-01T00:00:00+01:00"}',
  ])("reads as the binding does: case %#", (text) => {
    const { format, bound } = FORMATS[0] as (typeof FORMATS)[0];
    for (const type of [classWith({ a: Number, d: { type: Date, optional: true } as never }), Any]) {
      expect(outcome(() => format.parse(text, type))).toEqual(outcome(() => bound.parse(text, type)));
    }
  });

  describe.each(FORMATS)("in $name", ({ format, bound, generated }) => {
    it("takes a name for a name, whatever it holds", () => {
      const names = ['"];throw 1;//', "`;throw 1;`", "\\", "\u2028", "*/", "__proto__", "constructor", "", "\ud800"];
      const T = classWith(Object.fromEntries(names.map((name) => [name, String])), {}, '");throw 1;//');
      const value = Object.setPrototypeOf(Object.fromEntries(names.map((name) => [name, name])), T.prototype);
      const text = bound.stringify(value, { type: T });
      const slot = generated.writer.slotFor(value, T, 0, {});
      expect(slot && generated.writer.write(slot, value, 0, {})).toBe(text);
      expect(Object.entries(generated.reader.parse(text, T, {})?.value as object)).toEqual(Object.entries(value));
    });

    it("needs no binding for families, tags, converters of scalars and lazy schemas", () => {
      const [createReader, createWriter] = [vi.fn(), vi.fn()];
      const codec = { ...format.codec, createReader, createWriter };
      const alone = formatOf(withPunctuation(codec, format.codec.punctuation as Punctuation));
      const [Plain, Tagged] = [classWith({}, {}, "Plain"), classWith({}, { discriminator: "op" }, "Tagged")];
      const Sub = define(class extends Plain {}, { name: "Sub", fields: { at: dateAs("seconds") } });
      const Add = define(class extends Tagged {}, { name: "Add", tag: 1, fields: { link: URL } });
      const T = classWith({ plain: [Plain], tagged: [Tagged] });
      const value = Object.assign(new T(), {
        plain: [new Plain(), Object.assign(new Sub(), { at: new Date(1000) })],
        tagged: [Object.assign(new Add(), { link: new URL("https://example.com/") }), new Tagged()],
      });
      expect(alone.parse(alone.stringify(value), T)).toStrictEqual(value);
      expect(alone.stringify(value.tagged)).toBe(bound.stringify(value.tagged));
      const schema = z.lazy(() => z.discriminatedUnion("kind", [z.object({ n: z.number(), kind: z.literal("a") })]));
      expect(alone.parse(bound.stringify({ n: 1, kind: "a" }), schema)).toEqual({ n: 1, kind: "a" });
      expect([...createReader.mock.calls, ...createWriter.mock.calls]).toEqual([]);
    });

    it.each([{}, { discriminator: "kind" }])("knows a subclass that is defined after its code, with %j", (options) => {
      const T = classWith({ a: Number }, options);
      const values = [Object.assign(new T(), { a: 1 })];
      const roundTrip = () => format.parse(format.stringify(values, { type: [T] }), [T]);
      expect(roundTrip()).toStrictEqual(values);
      values.push(Object.assign(new (define(class extends T {}, { name: "Late" }))(), { a: 2 }));
      expect(roundTrip()).toStrictEqual(values);
    });

    it("runs each constructor once where a tag comes after deep fields", () => {
      const T = classWith({ deep: Any }, { discriminator: "kind" });
      const items = [1, [[[[[[[[1]]]]]]]]].map((deep) => ({ deep, kind: "T" }));
      expect(format.parse(bound.stringify(items), [T])).toEqual(items.map(({ deep }) => ({ deep })));
      expect(T.made).toBe(2);
    });

    it("finds a missing or a repeated field among many", () => {
      const entries = Array.from({ length: 70 }, (_, at) => [`f${at}`, at] as const);
      const T = classWith(Object.fromEntries(entries.map(([name]) => [name, Number])));
      const text = bound.stringify(Object.fromEntries(entries));
      expect(generated.reader.parse(text, T, {})?.value).toEqual(Object.fromEntries(entries));
      for (const twice of ["f1", "f31", "f32", "f64"]) {
        expect(() => format.parse(text.replace("f65", twice), T)).toThrow(`${twice} comes twice`);
      }
    });

    it("lets the user's code read and write in the middle of it", () => {
      const Inner = classWith({ s: String }, {}, "Inner");
      const nested = converter({
        type: String,
        write: (inner: object) => format.stringify(inner),
        read: (text) => format.parse(text, Inner),
      });
      const T = classWith({ before: String, nested, after: [Number] });
      const value = Object.assign(new T(), {
        before: "b",
        nested: Object.assign(new Inner(), { s: "s" }),
        after: [1.5],
      });
      expect(format.stringify(value)).toBe(bound.stringify(value));
      expect(format.parse(format.stringify(value), T)).toEqual(value);
    });

    it.each([99, 100, 101, 1000, 1001])("keeps the limit on depth, at %i", (depth) => {
      const T: ReturnType<typeof classWith> = classWith({ next: nullable(() => T) });
      let value = null;
      for (let at = 0; at < depth; at++) value = Object.assign(new T(), { next: value });
      const text = bound.stringify(value, { limits: { depth: 2000 } });
      const [ours, theirs] = [format, bound].map((each) => [
        outcome(() => each.stringify(value)),
        outcome(() => bound.stringify(each.parse(text, T))),
      ]);
      expect(ours).toEqual(theirs);
      expect(ours?.[0] === text).toBe(depth <= 1000);
    });

    it("sees a cycle through a value that the binding writes", () => {
      const T = classWith({ owner: converter({ type: String, write: (_: object) => "id", read: () => ({}) }) });
      const value = new T();
      value.owner = value;
      expect(() => format.stringify(value)).toThrow("inside itself");
    });

    it("writes text that is longer than its buffer", () => {
      const value = Array.from({ length: 9000 }, (_, at) => ["中", at / 8, "x".repeat(at % 300), '"']);
      expect(format.stringify(value)).toBe(bound.stringify(value));
    });

    it("writes back the fields that an instance has kept", () => {
      const T = classWith({ a: Number });
      const text = bound.stringify({ a: 1, b: 2 });
      expect(format.stringify(format.parse(text, T, { unknownFields: "keep" }))).toMatch(/b"?:2/);
    });

    it("leaves a flattened class to the binding", () => {
      const T = classWith({ inner: { type: classWith({ a: Number }, {}, "Inner"), flatten: true } as never });
      expect(format.parse(bound.stringify({ a: 1 }), T)).toEqual({ inner: { a: 1 } });
    });

    it("finds its place in a window that starts with U+FEFF", async () => {
      const T = classWith({ s: String, n: setOf(Number) });
      const values = ["\ufeff".repeat(100), ""].map((s) => Object.assign(new T(), { s, n: new Set([123]) }));
      const text = bound.stringify(values);
      const cut = text.indexOf("123") + 6;
      expect(await collect(format.readEach([text.slice(0, cut), text.slice(cut)], T))).toEqual(values);
    });

    it("does not pass by a codec that is made from this one", () => {
      const createReader = vi.fn(format.codec.createReader);
      defineFormat({ ...format.codec, createReader }).parse("1", Number);
      expect(createReader).toHaveBeenCalledOnce();
    });
  });
});

describe("the option into", () => {
  it("is refused where many values are read", async () => {
    expect(() => json.reader("{}", { into: {} })).toThrow("`into`");
    await expect(collect(json.readEach("[{}]", Any, { into: {} } as never))).rejects.toThrow("`into`");
  });
});
