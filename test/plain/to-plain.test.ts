import {
  Any,
  dateAs,
  field,
  fromPlain,
  json,
  NumberText,
  oneOf,
  serializable,
  type Type,
  toPlain,
  tupleOf,
} from "kfor";
import { Temporal } from "temporal-polyfill";
import { describe, expect, expectTypeOf, it } from "vitest";
import { z } from "zod";
import { make } from "../model/round-trip.js";
import { errorOf } from "../support/formats.js";
import { AT, Id, IdType, Line, Order, ROW, SENT } from "./models.js";

@serializable("Gift")
class Gift extends Order {}

@serializable("Box")
class Box {
  @field(Order) order = new Order();
}

const order = fromPlain(ROW, Order);
const gift = fromPlain(ROW, Gift);

describe("where no type is declared", () => {
  it.each<[unknown, unknown]>([
    [
      { data: [order], at: AT },
      { data: [SENT], at: SENT.at },
    ],
    [gift, SENT],
    [
      [1n, 2n ** 64n],
      ["1", "18446744073709551616"],
    ],
    [
      [Number.NaN, -Infinity, 1e21, -0],
      ["NaN", "-Infinity", 1e21, -0],
    ],
    [{ a: undefined, b: [undefined, null] }, { b: [null, null] }],
    [new Set([AT]), [SENT.at]],
    [new Map([["a", new Set([1n])]]), { a: ["1"] }],
    [new Map([[1, gift]]), [[1, SENT]]],
    [
      [Buffer.from("a"), /a/g, new URL("https://example.com")],
      ["YQ==", "/a/g", "https://example.com/"],
    ],
    [new Float64Array([1, Number.NaN]), [1, "NaN"]],
    [Temporal.PlainDate.from("2026-03-04"), "2026-03-04"],
    [new RangeError("No."), { name: "RangeError", message: "No." }],
    [
      { $type: "Mine", a: 1 },
      { $type: "Mine", a: 1 },
    ],
    [JSON.parse('{"__proto__":{"a":1}}'), JSON.parse('{"__proto__":{"a":1}}')],
  ])("there is no wrapper and no $type: %#", (value, expected) => {
    expect(toPlain(value)).toStrictEqual(expected);
  });

  it("the same holds in a schema's unknown, and in an Error's cause", () => {
    expect(toPlain({ v: AT }, { type: z.object({ v: z.unknown() }) })).toEqual({ v: SENT.at });
    expect(toPlain(new Error("No.", { cause: AT }))).toEqual({ name: "Error", message: "No.", cause: SENT.at });
  });

  it("an instance that is not ours needs a converter", () => {
    expect(errorOf(() => toPlain({ id: new Id("a") }))).toMatchObject({ code: "unserializable", path: "id" });
    expect(toPlain({ id: new Id("a") }, { converters: { Id: IdType } })).toEqual({ id: "a" });
  });

  it("a cycle is refused", () => {
    const ring: unknown[] = [];
    ring.push(ring);
    expect(errorOf(() => toPlain(ring)).code).toBe("cycle");
  });
});

describe("where a type is declared", () => {
  it.each<[Type, unknown, unknown]>([
    [Order, gift, { $type: "Gift", ...SENT }],
    [NumberText, "1.10", "1.10"],
    [dateAs("seconds"), new Date(1000), 1],
    [tupleOf(URL, Buffer), [new URL("https://example.com"), Buffer.from("a")], ["https://example.com/", "YQ=="]],
    [oneOf(Boolean, BigInt), 5n, "5"],
    [oneOf(String, BigInt), 5n, { $type: "js.BigInt", value: "5" }],
    [oneOf(Uint8Array, NumberText), "1e50", { $type: "js.NumberText", value: "1e50" }],
    [oneOf(Boolean, NumberText), "1e50", "1e50"],
    [oneOf(String, Number), Number.NaN, { $type: "js.Number", value: "NaN" }],
    [oneOf(String, Date), AT, { $type: "js.Date", value: SENT.at }],
    [z.union([z.date(), z.null()]), AT, SENT.at],
    [z.union([z.object({ n: z.bigint() }), z.object({ m: z.number() })]), { n: 1n }, { n: "1" }],
    [z.union([z.string(), z.date()]), AT, { $type: "js.Date", value: SENT.at }],
  ])("the value says what it must to come back: %#", (type, value, expected) => {
    expect(toPlain(value, { type })).toStrictEqual(expected);
    expect(fromPlain(expected, type)).toStrictEqual(value);
  });

  it("the options of stringify count", () => {
    const box = make(Box, { order: gift });
    expect(toPlain({ box })).toEqual({ box: { order: { $type: "Gift", ...SENT } } });
    expect(toPlain({ box, at: AT }, { classNames: "never" })).toEqual({ box: { order: SENT }, at: SENT.at });
    expect(toPlain(new Line(), { classNames: "always", naming: "PascalCase" })).toEqual({ $type: "Line", Qty: 0 });
    expect(toPlain(make(Line, { qty: undefined }), { partial: true })).toEqual({});
    expect(errorOf(() => toPlain(make(Line, { qty: undefined }))).code).toBe("missing-field");
    expect(errorOf(() => toPlain([[1]], { limits: { depth: 1 } })).code).toBe("limit");
  });

  it("references carry a graph that is deeper than the limit", () => {
    @serializable("Link")
    class Link {
      @field(Number) n = 0;
      @field(() => Link, { optional: true }) next?: Link;
    }
    let link = new Link();
    for (let n = 1; n < 1500; n++) link = make(Link, { n, next: link });
    const options = { references: true };
    const plain = toPlain(link, options);
    expect(JSON.stringify(plain)).toBe(json.stringify(link, options));
    expect(json.stringify(fromPlain(plain, Link, options), options)).toBe(json.stringify(link, options));
  });

  it("a kept integer keeps its digits", () => {
    const line = json.parse('{"qty":1,"id":9007199254740993}', Line, { unknownFields: "keep" });
    expect(toPlain(line)).toEqual({ qty: 1, id: "9007199254740993" });
  });
});

describe("the option native", () => {
  it("gives the row back", () => {
    expect(toPlain(order, { native: [IdType] })).toStrictEqual(ROW);
    expect(toPlain(order, { native: true })).toStrictEqual({ ...ROW, _id: "a1" });
  });

  it.each<[Type, unknown]>([
    [Any, AT],
    [Any, 1n],
    [Any, Buffer.from("a")],
    [Any, new Id("a")],
    [Buffer, Buffer.from("a")],
    [Number, Number.NaN],
    [oneOf(String, Date), AT],
    [oneOf(Number, IdType), new Id("a")],
    [z.union([z.string(), z.date()]), AT],
  ])("leaves a value as it is: %#", (type, value) => {
    expect(toPlain([value], { type: [type], native: [IdType] })[0]).toBe(value);
  });

  it("still refuses a wrong value, and a wrong list", () => {
    expect(errorOf(() => toPlain("a", { type: IdType, native: [IdType] })).code).toBe("type-mismatch");
    expect(errorOf(() => toPlain(new Date(Number.NaN), { native: true })).code).toBe("unserializable");
    expect(errorOf(() => toPlain(order, { native: [Id] })).code).toBe("misuse");
  });
});

it("has the type of what it gives", () => {
  const value = { at: AT, ids: new Set([1n]), id: new Id("a"), lines: [new Line()] };
  expectTypeOf(() => toPlain(value).at).returns.toEqualTypeOf<string>();
  expectTypeOf(() => toPlain(value).ids).returns.toEqualTypeOf<string[]>();
  expectTypeOf(() => toPlain(value).lines).returns.toEqualTypeOf<{ qty: number }[]>();
  expectTypeOf(() => toPlain(value, { native: true }).at).returns.toEqualTypeOf<Date>();
  expectTypeOf(() => toPlain(value, { native: [IdType] }).id).returns.toEqualTypeOf<Id>();
});

describe("the cause of an Error", () => {
  const error = new Error("outer", { cause: new TypeError("inner", { cause: new Date(0) }) });

  it("keeps a Date for a database driver", () => {
    const plain = toPlain(error.cause, { type: Error, native: true });
    expect([plain.cause, fromPlain(plain, Error).cause]).toEqual([new Date(0), new Date(0)]);
  });

  it("comes back where the Error is declared", () => {
    const { cause } = fromPlain(JSON.parse(JSON.stringify(toPlain(error, { type: Error }))), Error);
    expect(cause).toBeInstanceOf(TypeError);
    expect(cause.cause).toEqual(new Date(0));
  });

  it.each([{}, { type: Error, api: "server" }, { type: Error, classNames: "never" }])(
    "has no marker with %j",
    (options) => {
      expect(toPlain(error, options).cause).toEqual({
        name: "TypeError",
        message: "inner",
        cause: "1970-01-01T00:00:00.000Z",
      });
    },
  );
});
