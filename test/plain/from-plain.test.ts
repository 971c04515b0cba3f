import { runInNewContext } from "node:vm";
import {
  Any,
  converter,
  dateAs,
  field,
  fromPlain,
  json,
  mapOf,
  NumberText,
  nullable,
  oneOf,
  recordOf,
  serializable,
  setOf,
  type Type,
  toPlain,
  tupleOf,
  untagged,
} from "kfor";
import { Temporal } from "temporal-polyfill";
import { describe, expect, it, onTestFinished } from "vitest";
import { z } from "zod";
import { make } from "../model/round-trip.js";
import { errorOf } from "../support/formats.js";
import { AT, Id, IdType, Line, Order, ROW } from "./models.js";

const unread = (): never => {
  throw new Error("This getter must not be called.");
};
const withLazy = <T extends object>(object: T, name = "lazy"): T =>
  Object.defineProperty(object, name, { get: unread, enumerable: true });

@serializable("Pet", { discriminator: "kind" })
class Pet {
  @field(String) name = "";
}

@serializable("Cat")
class Cat extends Pet {
  @field(Number, { name: "lives_left" }) lives = 9;
}

describe("a row", () => {
  it("becomes an instance that holds the row's own values", () => {
    const order = fromPlain(ROW, Order);
    expect(order).toStrictEqual(make(Order, { id: ROW._id, at: AT, total: 5n, lines: [make(Line, { qty: 2 })] }));
    expect(order.id).toBe(ROW._id);
    expect(order.at).toBe(AT);
  });

  it.each<[string, Type, unknown]>([
    ["bytes", Uint8Array, Buffer.from("a")],
    ["a Buffer", Buffer, Buffer.from("a")],
    ["a URL", URL, new URL("https://example.com/")],
    ["a RegExp", RegExp, /a/g],
    ["a typed array", Float32Array, new Float32Array(1)],
    ["a Temporal date", Temporal.PlainDate, Temporal.PlainDate.from("2026-03-04")],
    ["a Date in another form", dateAs("seconds"), AT],
    ["another realm's Date", Date, runInNewContext("new Date(0)")],
    ["a member of a union", oneOf(Number, Date, IdType), new Id("a")],
    ["a nullable Date", nullable(Date), AT],
    ["a schema's Date", z.date(), AT],
    ["a schema's union", z.union([z.string(), z.date()]), AT],
    ["a schema's instance", z.instanceof(Id), new Id("a")],
    ["an undeclared instance", Any, new Id("a")],
    ["an undeclared bigint", Any, 1n],
    ["a bigint beside numbers", oneOf(Number, BigInt), 1n],
    ["NaN", Number, Number.NaN],
  ])("gives %s as it is", (_, type, value) => {
    expect(fromPlain([value], [type])[0]).toBe(value);
  });

  it.each<[Type, unknown, unknown]>([
    [Number, 5n, 5],
    [BigInt, 5, 5n],
    [NumberText, 1.5, "1.5"],
    [Buffer, new Uint8Array([97]), Buffer.from("a")],
    [[Date], new Set(["1970-01-01"]), [new Date(0)]],
    [setOf(Number), new Set([1]), new Set([1])],
    [mapOf(String, Line), new Map([["a", { qty: 1 }]]), new Map([["a", make(Line, { qty: 1 })]])],
    [oneOf([Number], setOf(Number)), new Set([1]), new Set([1])],
    [tupleOf(Date, Number), [AT, 1], [AT, 1]],
    [recordOf(Number), { a: 1, b: undefined }, { a: 1 }],
    [z.string().optional(), undefined, undefined],
  ])("converts and checks what is inside: %#", (type, value, expected) => {
    expect(fromPlain(value, type)).toStrictEqual(expected);
  });

  it("runs a converter on whatever could be what it stores", () => {
    const is = (kind: string) => (value: unknown) => typeof value === kind;
    const Cents = converter({ type: Number, is: is("number"), read: (n) => n / 100, write: (n) => n * 100 });
    const Doubled = converter({ type: BigInt, is: is("bigint"), read: (n) => n / 2n, write: (n) => n * 2n });
    expect([fromPlain(150, Cents), fromPlain(4n, Doubled)]).toEqual([1.5, 2n]);
  });

  it.each<[Type, unknown, string]>([
    [String, AT, 'Expected a string, found an object of class "Date".'],
    [Date, new Date(Number.NaN), "Expected a real date, found an invalid Date."],
    [Line, Promise.resolve({ qty: 1 }), 'Expected the class "Line", found "Promise".'],
    [Line, () => {}, 'Expected the class "Line", found "Function".'],
    [Number, Symbol(), 'Expected a number, found an object of class "Symbol".'],
    [Line, undefined, "Expected an object of class Line, found nothing."],
    [recordOf(String), AT, "Expected an object with fields, found one of class Date."],
    [Number, 2n ** 53n + 1n, "A Number cannot hold 9007199254740993."],
    [BigInt, 2 ** 53 + 2, "Expected an integer, found the number 9.007199254740994e+15."],
    [Number, "1", 'Expected a number, found the string "1".'],
  ])("refuses what does not fit: %#", (type, value, reason) => {
    expect(errorOf(() => fromPlain(value, type)).issues[0]?.reason).toBe(reason);
  });

  it("keeps an unknown value as it is", () => {
    const line = fromPlain({ qty: 1, by: ROW._id, at: AT }, Line, { unknownFields: "keep" });
    expect(toPlain(line, { native: [IdType] })).toStrictEqual({ qty: 1, by: ROW._id, at: AT });
  });
});

describe("an entity of another class", () => {
  class Stored {
    get qty(): number {
      return 3;
    }
    get kind(): string {
      return "Cat";
    }
    get owner(): never {
      return unread();
    }
  }
  class Entity extends Stored {
    name = "Tom";
    lives_left = 8;
    self = this;
  }

  it.each<[string, Type, object, object?]>([
    ["a class", Line, make(Line, { qty: 3 })],
    ["a class, under references", Line, make(Line, { qty: 3 }), { references: true }],
    ["a class, in any letter case", Line, make(Line, { qty: 3 }), { ignoreCase: true, allErrors: true }],
    ["a subclass, by its tag", Pet, make(Cat, { name: "Tom", lives: 8 })],
    ["an untagged union", untagged(Order, Line), make(Line, { qty: 3 })],
    ["a schema", z.object({ qty: z.number() }), { qty: 3 }],
  ])("is read as %s, and nothing else of it is touched", (_, type, expected, options = {}) => {
    expect(fromPlain(withLazy(new Entity()), type, options)).toStrictEqual(expected);
  });

  it("leaves computed fields, and those of other groups, untouched", () => {
    @serializable("Account")
    class Account {
      @field(String, { groups: ["admin"] }) notes = "";
      @field(String, { computed: true }) label = "";
    }
    expect(fromPlain(withLazy(withLazy({}, "notes"), "label"), Account, { groups: [] })).toEqual(new Account());
  });

  it("gives nothing that every object inherits", () => {
    @serializable("Odd")
    class Odd {
      @field(Boolean, { optional: true }) isAdmin?: boolean;
      @field(String, { optional: true, name: "toString" }) a?: string;
      @field(String, { optional: true, name: "constructor" }) b?: string;
      @field(Any, { optional: true, name: "__proto__" }) c?: unknown;
    }
    Object.defineProperty(Object.prototype, "isAdmin", { value: true, configurable: true, writable: true });
    onTestFinished(() => void Reflect.deleteProperty(Object.prototype, "isAdmin"));
    for (const value of [{}, new Entity(), runInNewContext("({})")]) {
      expect(Object.values(fromPlain(value, Odd))).toEqual([undefined, undefined, undefined, undefined]);
    }
    expect(fromPlain(JSON.parse('{"constructor":"a","__proto__":1}'), Odd)).toMatchObject({ b: "a", c: 1 });
  });

  it("locates a getter that throws", () => {
    expect(errorOf(() => fromPlain([withLazy({}, "qty")], [Line]))).toMatchObject({
      code: "callback",
      path: "[0].qty",
    });
  });

  it("goes through a migration with its getters and native values", () => {
    @serializable("Stock", { version: 2, migrations: { 1: ({ key, ...rest }) => ({ ...rest, id: key }) } })
    class Stock {
      @field(IdType) id = new Id("");
      @field(Number) qty = 0;
    }
    const stock = fromPlain(Object.assign(new Entity(), { key: ROW._id }), Stock);
    expect(stock).toStrictEqual(make(Stock, { id: ROW._id, qty: 3 }));
  });
});

describe("an instance of the declared class", () => {
  it("is copied, whatever its fields are called, and keeps its subclass", () => {
    const [order, cat] = [fromPlain(ROW, Order), make(Cat, { lives: 2 })];
    expect(fromPlain(order, Order)).toStrictEqual(order);
    expect(fromPlain(order, Order).lines[0]).not.toBe(order.lines[0]);
    expect(fromPlain([cat], [Pet])).toStrictEqual([cat]);
  });

  it("is still checked", () => {
    const error = errorOf(() => fromPlain({ a: make(Line, { qty: "1" as never }) }, recordOf(Line)));
    expect(error).toMatchObject({ code: "type-mismatch", path: "a.qty" });
  });
});

describe("the options of parse", () => {
  it("give every issue, with keys and no location", () => {
    const { issues } = errorOf(() =>
      fromPlain({ _id: 1, at: AT, lines: [{ qty: 1 }, { qty: { a: [1] } }] }, Order, { allErrors: true }),
    );
    expect(issues.map(({ path, keys, location }) => [path, keys, location])).toEqual([
      ["Order._id", ["_id"], undefined],
      ["Order.lines[1].qty", ["lines", 1, "qty"], undefined],
      ["Order.total", ["total"], undefined],
    ]);
  });

  it("patch, or leave all as it was", () => {
    const order = fromPlain(ROW, Order);
    expect(errorOf(() => fromPlain({ total: 7n, at: 1 }, Order, { into: order })).path).toBe("Order.at");
    expect(order.total).toBe(5n);
    expect(fromPlain({ _id: new Id("b"), at: undefined }, Order, { into: order })).toBe(order);
    expect(order).toMatchObject({ id: new Id("b"), at: AT, total: 5n });
  });

  it("refuse an unknown field", () => {
    expect(errorOf(() => fromPlain({ qty: 1, qyt: 1 }, Line, { unknownFields: "error" })).code).toBe("unknown-field");
  });

  it.each<[object, unknown]>([
    [{ depth: 2 }, [[[]]]],
    [{ stringLength: 2 }, ["abc"]],
    [{ nameLength: 2 }, { abc: 1 }],
  ])("keep the limit %j", (limits, value) => {
    expect(errorOf(() => fromPlain(value, Any, { limits })).code).toBe("limit");
  });

  it("show no secret", () => {
    @serializable("Login")
    class Login {
      @field(Number, { secret: true }) pin = 0;
    }
    expect(errorOf(() => fromPlain({ pin: "hunter2" }, Login)).message).not.toContain("hunter2");
  });

  it("refuse an $id that comes twice", () => {
    const text = '[{"$id":1,"qty":1},{"$id":1,"qty":2}]';
    const read = [
      () => fromPlain(JSON.parse(text), [Line], { references: true }),
      () => json.parse(text, [Line], { references: true }),
    ];
    expect(read.map((each) => errorOf(each).code)).toEqual(["reference", "reference"]);
  });
});

describe("a value inside itself", () => {
  @serializable("Link")
  class Link {
    @field(() => Link, { optional: true }) next?: Link;
    @field(Line, { optional: true }) line?: Line;
  }
  const Tree: z.ZodType = z.lazy(() => z.union([z.object({ next: Tree, a: z.null() }), z.object({ next: Tree })]));
  const ring = { next: {} };
  ring.next = { next: ring };

  it.each<[string, Type]>([
    ["a class", Link],
    ["no type", Any],
    ["a union that would try each option at each level", Tree],
  ])("is refused as %s", (_, type) => {
    expect(errorOf(() => fromPlain(ring, type, { allErrors: true })).code).toBe("cycle");
  });

  it("is located where it first comes again", () => {
    expect(errorOf(() => fromPlain(ring, Link)).path).toBe("Link.next.next");
  });

  it("is read if the type ends", () => {
    const entity = { qty: 1, line: {} };
    entity.line = entity;
    expect(fromPlain(entity, Link)).toStrictEqual(make(Link, { line: make(Line, { qty: 1 }) }));
  });

  it("is no cycle if it is only deep", () => {
    const deep = (depth: number) => Array.from({ length: depth }).reduce((next) => ({ next }), {});
    expect(fromPlain(deep(200), Link)).toBeInstanceOf(Link);
    expect(errorOf(() => fromPlain(deep(100_000), Link, { limits: { depth: Infinity } })).code).toBe("limit");
  });
});
