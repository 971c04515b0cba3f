import { runInNewContext } from "node:vm";
import { reactive, readonly } from "@vue/reactivity";
import {
  Any,
  convert,
  converter,
  define,
  field,
  json,
  kfor,
  mapOf,
  NumberText,
  serializable,
  setOf,
  tupleOf,
} from "kfor";
import { observable } from "mobx";
import superjson from "superjson";
import { Temporal } from "temporal-polyfill";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { errorOf, FORMATS } from "../support/formats.js";
import { roundTrip } from "./round-trip.js";

class Decimal {
  constructor(readonly digits: string) {}
}
const converters = {
  Decimal: converter({
    type: NumberText,
    is: (value) => value instanceof Decimal,
    write: (value: Decimal) => value.digits,
    read: (digits) => new Decimal(digits),
  }),
};

const SUPERJSON_VALUES = [
  undefined,
  [undefined, new Set([undefined]), new Map([[undefined, undefined]])],
  new URL("https://example.org/a?b#c"),
  /a\/b/gi,
  Int32Array.of(-1, 2),
  Uint8ClampedArray.of(255),
  Float64Array.of(-0, Number.NaN, Number.NEGATIVE_INFINITY, 2 ** 60),
  BigInt64Array.of(1n, -(2n ** 63n)),
  new Error("outer", { cause: new Error("inner", { cause: { at: new Date(0) } }) }),
];

afterEach(() => vi.unstubAllGlobals());

describe.each(FORMATS)("undeclared values in %s", (_, format) => {
  const again = (value: unknown, options = {}) => format.parse(format.stringify(value, options), options);

  it.each(SUPERJSON_VALUES.map((value) => [value]))("come back, as superjson sees them too (%#)", (value) => {
    for (const references of [false, true]) {
      expect(again(value, { references })).toStrictEqual(value);
      expect(superjson.serialize(again(value, { references }))).toEqual(superjson.serialize(value));
      roundTrip(format, { list: [value] }, Any, { references });
    }
  });

  it("give an Error its class, name and code, and its stack only on request", () => {
    const error = Object.assign(new RangeError("a"), { code: "E_A", request: { token: "secret" } });
    expect(format.stringify(error)).not.toMatch(/undeclared\.test|secret/);
    expect(again(error)).toBeInstanceOf(RangeError);
    expect(again(error)).toMatchObject({ message: "a", code: "E_A", stack: "RangeError: a" });
    expect(again(new Error("b", { cause: error }), { stacks: true }).cause.stack).toBe(error.stack);
    expect(again(new DOMException("c", "AbortError"))).toMatchObject({ name: "AbortError", message: "c" });
    expect(again(new AggregateError([new Error("d")], "e")).errors).toEqual([new Error("d")]);
  });

  it("refuse an Error that is its own cause, or has fields that would be lost", () => {
    const error = new Error("a");
    error.cause = error;
    for (const references of [false, true]) expect(errorOf(() => again(error, { references })).code).toBe("cycle");
    class Refusal extends Error {
      @field(String, { secret: true }) token = "secret";
    }
    expect(errorOf(() => again([new Refusal()])).code).toBe("unserializable");
  });

  it("take Temporal from the global, and without one stay as they are", () => {
    const values = [
      Temporal.Instant.from("2026-03-04T05:06:07.000000089Z"),
      Temporal.PlainDate.from("2026-03-04"),
      Temporal.PlainTime.from("05:06"),
      Temporal.PlainDateTime.from("2026-03-04T05:06"),
      Temporal.PlainYearMonth.from("2026-03"),
      Temporal.PlainMonthDay.from("03-04"),
      Temporal.ZonedDateTime.from("2026-03-04T05:06[Asia/Tokyo]"),
      Temporal.Duration.from("P1Y2DT3H"),
    ];
    const text = format.stringify(values);
    vi.stubGlobal("Temporal", undefined);
    expect(format.parse(text)[1]).toEqual({ $type: "js.Temporal.PlainDate", value: "2026-03-04" });
    expect(format.stringify(format.parse(text))).toBe(text);
    vi.stubGlobal("Temporal", Temporal);
    const shown = (value) => [value.constructor, `${value}`];
    expect(format.parse(text).map(shown)).toEqual(values.map(shown));
  });

  it.each([
    { $type: "js.URL", value: "no URL" },
    { $type: "js.URL", value: "https://example.org/", more: 1 },
    { $type: "js.URL", href: "https://example.org/" },
    { $type: "js.RegExp", value: "/(/" },
    { $type: "js.Int8Array", value: [300] },
    { $type: "js.Int8Array", value: { length: 2 } },
    { $type: "js.Error", value: { name: "Error" } },
    { $type: "js.Undefined", value: 1 },
    { $type: "js.Function", value: "1" },
  ])("leave %j a plain object", (object) => {
    expect(again([object])).toStrictEqual([object]);
  });

  it("refuse what would read back as something else", () => {
    const Namesake = define(class {}, { name: "Decimal" });
    for (const value of [
      { $type: "js.URL", value: "a:b" },
      { $type: "js.Undefined" },
      { $type: "Decimal" },
      new Namesake(),
    ]) {
      expect(errorOf(() => format.stringify({ value }, { converters })).code).toBe("unserializable");
    }
  });

  it("go through the option converters", () => {
    roundTrip(format, { prices: new Map([["a", [new Decimal("1.10")]]]) }, Any, { converters });
    expect(again(new Decimal("2.0"), { converters })).toStrictEqual(new Decimal("2.0"));
    expect(errorOf(() => again(1, { converters: { Text: String } })).code).toBe("misuse");
  });

  it.each([
    ["MobX", observable({ map: new Map([["a", 1]]), set: new Set([1]), list: [1] })],
    ["Vue", reactive({ map: new Map([["a", 1]]), set: new Set([1]), list: [1] })],
    ["another realm", runInNewContext('({ map: new Map([["a", 1]]), set: new Set([1]), list: [1] })')],
  ])("write the collections of %s as the originals", (_name, { map, set, list }) => {
    const originals = [new Map([["a", 1]]), new Set([1]), [1]];
    [mapOf(String, Number), setOf(Number), [Number]].forEach((type, at) => {
      const value = [map, set, list][at];
      expect(format.stringify(value, { type })).toBe(format.stringify(originals[at], { type }));
      expect(format.stringify(value)).toBe(format.stringify(originals[at]));
    });
  });

  it.each([
    ["new Date(5)", Date],
    ["Uint8Array.of(1)", Uint8Array],
    ["Int16Array.of(1)", Int16Array],
    ["/a/g", RegExp],
    ['new Error("a")', Error],
  ])("take %s from another realm, and its class too", (source, type) => {
    const value = runInNewContext(source);
    expect(again(value)).toBeInstanceOf(type);
    const text = format.stringify(again(value), { type });
    expect(format.stringify(value, { type })).toBe(text);
    expect(format.stringify(format.parse(text, value.constructor), { type: value.constructor })).toBe(text);
  });

  it("take another realm's scalar types", () => {
    roundTrip(format, ["a", 1, true, 2n], tupleOf(...runInNewContext("[String, Number, Boolean, BigInt]")));
  });

  it("take the Date of fake timers as a type, but not its subclass", () => {
    onTestFinished(() => void vi.useRealTimers());
    vi.useFakeTimers({ toFake: ["Date"] });
    expect(format.parse(format.stringify(new Date(5), { type: Date }), Date).getTime()).toBe(5);
    expect(errorOf(() => format.parse("1", class extends Date {})).code).toBe("model");
  });

  it("keep unknown fields behind Vue's proxies", () => {
    @serializable("Settings", { unknownFields: "keep" })
    class Settings {
      @field(Number) port = 0;
    }
    const settings = format.parse(format.stringify({ port: 1, extra: "x" }), Settings);
    expect(format.stringify(settings)).toContain("extra");
    expect(format.stringify(readonly(reactive(settings)))).toBe(format.stringify(settings));
  });
});

it("writes the wrappers that the manual shows, and takes them off with classNames: never", () => {
  const values = [new URL("a:b"), Int8Array.of(1), new Error("c"), undefined, Buffer.from("hi"), new Decimal("1.0")];
  const text = kfor.stringify(values, { converters });
  expect(text).toBe(
    '{js.URL[value:"a:b"],js.Int8Array[value:{1}],js.Error[value:[name:"Error",message:"c"]],js.Undefined[],' +
      'js.Bytes[value:"aGk="],Decimal[value:1.0]}',
  );
  expect(json.stringify(values, { converters, classNames: "never" })).toBe(
    '["a:b",[1],{"name":"Error","message":"c"},null,"aGk=",1.0]',
  );
  const options = { from: kfor, to: json, classNames: "never" } as const;
  expect(convert('{js.URL[value:"a:b"],js.URL[href:"a:b"]}', options)).toBe('["a:b",{"href":"a:b"}]');
});

it("lets a program's own declaration of a built-in class come first", () => {
  const Time = define(class {}, {
    name: "Time",
  });
  Object.defineProperty(Time.prototype, Symbol.toStringTag, { value: "Temporal.PlainTime" });
  expect(kfor.stringify([new Time()], { type: [Time] })).toBe("{Time[]}");
});

it("keeps the fields of a class whose metadata is replaced", () => {
  class Base {
    @field(Number) a = 1;
  }
  @serializable("B")
  class B extends Base {
    @field(Number) b = 2;
  }
  class C {
    @field(Number) c = 3;
  }
  for (const type of [Base, B]) Object.defineProperty(type, Symbol.metadata, { value: {} });
  const { metadata } = Symbol;
  // As a polyfill does that is loaded late.
  const isReplaced = Reflect.set(Symbol, "metadata", Symbol("Symbol.metadata"));
  try {
    define(C, { name: "C" });
    expect(kfor.stringify([new B(), new C()])).toBe("{B[a:1,b:2],C[c:3]}");
  } finally {
    if (isReplaced) Reflect.set(Symbol, "metadata", metadata);
  }
});
