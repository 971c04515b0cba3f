import {
  Any,
  checked,
  define,
  field,
  json,
  mapOf,
  nullable,
  oneOf,
  recordOf,
  serializable,
  type Type,
  xml,
} from "kfor";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { errorOf } from "../support/formats.js";
import { make } from "./round-trip.js";

const patched = (into: object, type: Type, patch: object, options = {}) =>
  json.parse(JSON.stringify(patch), type, { ...options, into });

describe("a patch under a schema", () => {
  it.each([
    ["zod", z.object({ name: z.string(), in: z.object({ n: z.number() }), list: z.array(z.number()) })],
    ["valibot", v.object({ name: v.string(), in: v.object({ n: v.number() }), list: v.array(v.number()) })],
  ])("of %s leaves what the schema does not declare, and what it does not name", (_, schema) => {
    const list = [1];
    const target = patched({ id: 7, name: "a", in: { n: 1, id: 8 }, list }, schema, { name: "b", in: { n: 2 }, id: 9 });
    expect(target).toEqual({ id: 7, name: "b", in: { n: 2, id: 8 }, list });
    expect(target.list).toBe(list);
  });

  it("with a new tag drops the old option's fields, and keeps the shared ones", () => {
    const Shape = z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("circle"), id: z.number(), radius: z.number() }),
      z.object({ kind: z.literal("square"), id: z.number(), side: z.number() }),
    ]);
    expect(patched({ kind: "circle", id: 1, radius: 2 }, Shape, { kind: "square", side: 3 })).toStrictEqual({
      kind: "square",
      id: 1,
      side: 3,
    });
  });

  it.each([
    ["valibot", v.object({ a: v.nullable(v.string()), b: v.optional(v.string()) })],
    ["a zod union", z.union([z.number(), z.object({ a: z.string().nullable(), b: z.string().optional() })])],
    [
      "zod's unions as fields",
      z.object({ a: z.union([z.string(), z.null()]), b: z.union([z.string(), z.number()]).optional() }),
    ],
  ])("of %s sets what is nullable to null, and removes what is optional", (_, schema) => {
    expect(patched({ a: "x", b: "y" }, schema, { a: null, b: null })).toStrictEqual({ a: null });
  });

  it.each([
    ["zod", z.object({ name: z.string(), tags: z.string().transform((text) => text.split(",")) })],
    [
      "zod/mini",
      mini.object({
        name: mini.string(),
        tags: mini.pipe(
          mini.string(),
          mini.transform((text) => text.split(",")),
        ),
      }),
    ],
  ])("of %s changes a field beside a one-way transform, and that field too", (_, schema) => {
    expect(patched({ name: "a", tags: ["x"] }, schema, { name: "b" })).toEqual({ name: "b", tags: ["x"] });
    expect(patched({ name: "a", tags: ["x"] }, schema, { tags: "y,z" })).toEqual({ name: "a", tags: ["y", "z"] });
  });

  it("runs a transform once, and the checks of the whole object on its true values", () => {
    const cents = z.number().transform((euros) => euros * 100);
    const Sale = z
      .object({
        price: cents,
        paid: z.number(),
        get next() {
          return Sale.optional();
        },
      })
      .refine(({ price, paid }) => paid <= price);
    expect(patched({ price: 500, paid: 0 }, Sale, { paid: 500 })).toEqual({ price: 500, paid: 500 });
    expect(errorOf(() => patched({ price: 500, paid: 0 }, Sale, { paid: 501 })).code).toBe("validation");
    const Other = v.object({
      price: v.pipe(
        v.number(),
        v.transform((euros) => euros * 100),
      ),
      paid: v.number(),
    });
    expect(patched({ price: 500, paid: 0 }, Other, { paid: 1 })).toEqual({ price: 500, paid: 1 });
    expect(patched({ price: 500, paid: 0 }, Other, { price: 500 })).toEqual({ price: 50_000, paid: 0 });
  });

  it("is refused inside an object that was transformed one way", () => {
    const Sum = z.object({ a: z.number(), b: z.number().default(0) }).transform(({ a, b }) => ({ sum: a + b }));
    expect(errorOf(() => patched({ sum: 3 }, Sum, { a: 1 })).code).toBe("unsupported");
  });

  it("heeds unknownFields, and reads XML", () => {
    const Item = z.object({ n: z.number(), list: z.array(z.string()) });
    expect(errorOf(() => patched({ n: 1, list: [] }, Item, { m: 2 }, { unknownFields: "error" })).code).toBe(
      "unknown-field",
    );
    const kept = json.parse('{"n":1,"list":[],"x":{"a":1.50}}', Item, { unknownFields: "keep" });
    patched(kept, Item, { n: 2, x: { b: 2 } }, { unknownFields: "keep" });
    expect(json.stringify(kept, { type: Item })).toBe('{"n":2,"list":[],"x":{"a":1.50,"b":2}}');
    expect(xml.parse("<r><n>2</n></r>", Item, { into: { n: 1, list: ["a"] } })).toEqual({ n: 2, list: ["a"] });
  });
});

describe("a patch", () => {
  @serializable("Address")
  class Address {
    @field(String) city = "";
    @field(String, { optional: true }) zip?: string;
    @field(nullable(String)) floor: string | null = "1";
  }
  @serializable("Order", { unknownFields: "keep" })
  class Order {
    @field(Address, { optional: true }) bill?: Address;
    @field(Address, { optional: true }) ship?: Address;
  }
  const references = { references: true };

  it("merges a Map with number keys, and an undeclared object with a $type", () => {
    const Stock = mapOf(Number, String, { asObject: true });
    expect([
      ...patched(
        new Map([
          [1, "a"],
          [2, "b"],
          [3, "c"],
        ]),
        Stock,
        { 2: "x", 3: null },
      ),
    ]).toEqual([
      [1, "a"],
      [2, "x"],
    ]);
    expect(patched({ p: { $type: "P", a: 1 } }, Any, { p: { $type: "P", b: 2 } })).toEqual({
      p: { $type: "P", a: 1, b: 2 },
    });
  });

  it("takes null inside an object that the target lacks", () => {
    const { ship } = patched(new Order(), Order, { ship: { city: "a", zip: null, floor: null, x: { y: null } } });
    expect(ship).toStrictEqual(make(Address, { city: "a", floor: null }));
  });

  it("follows a $ref to an object of the target's JSON, or of its own", () => {
    const order = () => make(Order, { bill: new Address(), ship: new Address() });
    expect(json.stringify(order(), references)).toContain('"bill":{"$id":2');
    for (const patch of [{ ship: { $ref: 2 } }, { bill: { $id: 9, city: "a" }, ship: { $ref: 9 } }]) {
      const { bill, ship } = patched(order(), Order, patch, references);
      expect(ship).toBe(bill);
    }
    expect(errorOf(() => patched(order(), Order, { ship: { $ref: 99 } }, references)).code).toBe("reference");
  });

  it("keeps the long numbers of a kept object that was read with references", () => {
    const order = json.parse('{"$id":1,"x":{"$id":2,"n":1200000000.00000001}}', Order, references);
    expect(json.stringify(patched(order, Order, { x: { m: 1 } }, references))).toBe(
      '{"x":{"n":1200000000.00000001,"m":1}}',
    );
  });

  it("does not show the secret of an instance that nothing declares", () => {
    const Login = define(class {}, { name: "Login", fields: { pin: { type: Number, secret: true }, n: Number } });
    for (const patch of [{ pin: "hunter2" }, { n: "x", pin: "hunter2" }]) {
      const error = errorOf(() => patched({ list: [], login: new Login() }, Any, { login: patch }));
      expect(error.message).not.toContain("hunter2");
    }
  });

  it("with a new class takes over the fields of the same name, and checks them as its own", () => {
    const A = define(class {}, { name: "A", fields: { id: [Number], at: String, a: Number } });
    const B = define(class {}, { name: "B", fields: { id: [Number], at: Date } });
    const Holder = define(class {}, { name: "Holder", fields: { item: oneOf(A, B) } });
    const holder = (at: string) => json.parse(`{"item":{"$type":"A","id":[1],"at":"${at}","a":2}}`, Holder);
    expect(patched(holder("2026-03-04"), Holder, { item: { $type: "B" } }).item).toStrictEqual(
      make(B, { id: [1], at: new Date("2026-03-04") }),
    );
    expect(errorOf(() => patched(holder("soon"), Holder, { item: { $type: "B" } })).path).toBe("Holder.item.at");
  });
});

describe("a patch keeps to the contract", () => {
  @serializable("Signup")
  class Signup {
    @field(String) name = "a";
    @field(nullable(checked(recordOf(Number), (sums) => (Object.keys(sums).length > 1 ? "Too many." : undefined))))
    sums = { a: 1 };
  }
  @serializable("Admin")
  class Admin extends Signup {
    @field(String) role = "none";
  }

  it("of a checked type, on the merged value", () => {
    expect(errorOf(() => patched(new Signup(), Signup, { sums: { b: 2 } })).issues[0]?.reason).toBe("Too many.");
    expect(patched(new Signup(), Signup, { sums: { a: null, b: 2 } }).sums).toEqual({ b: 2 });
  });

  it("of the declared class under api, whatever the target's class", () => {
    const admin = patched(new Admin(), Signup, { name: "b", role: "root", $version: 9 }, { api: "server" });
    expect(admin).toStrictEqual(make(Admin, { name: "b" }));
  });

  it("of a class that a factory makes, whose other fields stay", () => {
    class Item {
      constructor(
        readonly id: number,
        readonly name: string,
      ) {}
    }
    const fields = { id: { type: Number, access: "response" }, name: String } as const;
    define(Item, { name: "Item", fields, create: ({ id, name }) => new Item(id, name) });
    const Box = define(class {}, { name: "Box", fields: { item: Item } });
    const box = Object.assign(new Box(), { item: new Item(7, "a") });
    expect(patched(box, Box, { item: { id: 8, name: "b" } }, { api: "server" }).item).toEqual(new Item(7, "b"));
  });

  it("of a family whose tag is a key, where null takes the old key away", () => {
    const Shape = define(class {}, { name: "Shape", abstract: true, tagAsKey: true });
    const Circle = define(class extends Shape {}, { name: "Circle", fields: { r: Number } });
    const Square = define(class extends Shape {}, { name: "Square", fields: { side: Number } });
    const Box = define(class {}, { name: "Box", fields: { shape: Shape } });
    const box = Object.assign(new Box(), { shape: Object.assign(new Circle(), { r: 1 }) });
    expect(patched(box, Box, { shape: { Circle: null, Square: { side: 2 } } }).shape).toStrictEqual(
      make(Square, { side: 2 }),
    );
  });

  it("of a loose record, whose other keys merge too", () => {
    const Loose = z.looseRecord(z.string().regex(/^n/), z.number());
    expect(patched({ n: 1, x: { a: 1 } }, Loose, { x: { b: 2 } })).toEqual({ n: 1, x: { a: 1, b: 2 } });
  });
});
