import { type } from "arktype";
import {
  Any,
  converter,
  dateAs,
  define,
  enumOf,
  field,
  generic,
  json,
  mapOf,
  NumberText,
  nullable,
  type ObjectSerializer,
  oneOf,
  recordOf,
  serializable,
  setOf,
  type Type,
  tupleOf,
  untagged,
} from "kfor";
import { Temporal } from "temporal-polyfill";
import { z } from "zod";
import { make } from "./round-trip.js";
import { ZOD_CASES } from "./zod-cases.js";

@serializable("Item")
class Item {
  @field(Number) unitPrice = 1;
}
@serializable("Gift")
export class Gift extends Item {
  @field(String) to = "";
}
@serializable("Pay", { discriminator: "kind" })
class Pay {}
@serializable("card")
export class Card extends Pay {
  @field(String) last = "";
}
@serializable("Page")
class Page {
  @field([Any]) items: unknown[] = [];
}
@serializable("a/b ~c", { version: 2 })
export class Order {
  @field([Item]) lineItems = [new Item(), new Gift()];
  @field(z.email(), { optional: true }) contact?: string;
  @field(String, { groups: ["admin"] }) cost = "";
  @field(() => [Order]) parts: Order[] = [];
}
@serializable("Own", { version: 3 })
export class Own {
  serialize(serializer: ObjectSerializer): void {
    serializer.object().attribute("a", 1).endObject();
  }
}

const Tree = (): Type => oneOf(String, [Tree], recordOf(Tree));
const OtherItem = define(
  class {
    name = "";
  },
  { name: "Item", fields: { name: String } },
);
const Twins = define(
  class {
    a = new Item();
    b = new OtherItem();
  },
  { name: "Twins", fields: { a: Item, b: OtherItem } },
);
export const order = { $version: 2, lineItems: [], cost: "", parts: [] };
const when = new Date(0);

@serializable("Shop", { nullAsAbsent: true })
export class Shop {
  @field(String, { path: ["address", "city"] }) city = "Oslo";
  @field(Number, { path: ["address", "geo", "lat"], optional: true }) latitude?: number;
  @field(Item, { flatten: true }) item = new Item();
  @field(String, { computed: true }) get title() {
    return `In ${this.city}`;
  }
}
const shop = { address: { city: "" }, unitPrice: 1 };

/** A case for a family that is tagged by `options`, with or without a fallback. `stranger` has an unknown tag. */
function tagged(name: string, options: object, stranger: object, wrong: object[]): Case[] {
  return [false, true].map((isOpen) => {
    class Shape {}
    class Circle extends Shape {
      radius = 2;
    }
    class Point extends Shape {}
    define(Shape, { name: "Shape", ...options });
    define(Circle, { name: "Circle", ...(name === "numeric tags" && { tag: 1 }), fields: { radius: Number } });
    define(Point, { name: "Point" });
    const values: unknown[] = [new Circle(), new Point()];
    if (!isOpen) return [name, Shape, values, [...wrong, stranger]];
    define(class extends Shape {}, { name: "Other", fallback: true });
    return [`${name} and a fallback`, Shape, [...values, json.parse(JSON.stringify(stranger), Shape)], wrong];
  });
}

type Case = [name: string, type: Type, values: unknown[], wrong: unknown[]];

/** A type, values to write, and documents that are wrong. */
export const CASES: Case[] = [
  ["String", String, [""], [1, null]],
  ["Number", Number, [1.5, 1e300, Number.NaN, Number.NEGATIVE_INFINITY], ["1", null]],
  ["Boolean", Boolean, [true], ["true"]],
  ["BigInt", BigInt, [2n ** 70n], [1.5, "x"]],
  ["Date", Date, [when, new Date(8.64e15), new Date(-8.64e15)], [0, "03/04/2026", "2026-13-01"]],
  ["Uint8Array", Uint8Array, [new Uint8Array(), new Uint8Array([255])], ["!", []]],
  ["collections", setOf(nullable(enumOf(["a", 1]))), [new Set(["a", 1, null])], [["b"], {}]],
  ["Map by strings", mapOf(String, Number), [new Map([["$id", 1]])], [{ a: "x" }, [1]]],
  ["Map of pairs", mapOf(Number, String), [new Map([[1, "a"]])], [[[1]], [["a", 1]], [[1, "a", 2]]]],
  ["converter", converter({ type: [Number], write: (text: string) => [text.length], read: String }), ["abc"], ["abc"]],
  [
    "oneOf",
    oneOf("auto", Number, BigInt, Date, [Number], setOf(Number), Item, Pay),
    ["auto", 1, Number.NaN, 1n, when, [1], new Set([1]), new Item(), new Gift(), new Card()],
    ["other", { unitPrice: 1 }, { $type: "js.Date", value: 1 }],
  ],
  [
    "subclasses",
    Item,
    [new Item(), new Gift()],
    [{}, { $type: "Gift", unitPrice: 1 }, { $type: "Other", unitPrice: 1 }],
  ],
  ["a discriminator", Pay, [new Pay(), new Card()], [{}, { kind: "card" }, { kind: "cash", last: "" }]],
  [
    "a versioned class that holds itself",
    Order,
    [make(Order, { contact: "a@example.org", parts: [new Order()] })],
    [
      { ...order, $version: 1 },
      { ...order, contact: "x" },
      { ...order, parts: [{}] },
    ],
  ],
  ["generic", generic(Page, { items: [Date] }), [make(Page, { items: [when] })], [{ items: [1] }]],
  ["two classes of one name", Twins, [new Twins()], [{ a: { unitPrice: 1 }, b: { unitPrice: 1 } }]],
  ["a type that holds itself", Tree, [{ a: ["b", {}] }], [{ a: [[1]] }]],
  [
    "zod's own recursion",
    [ZOD_CASES.find(([name]) => name === "recursion")?.[1] as Type],
    [[]],
    [[{ id: 1, children: [{ id: "1", children: [] }] }]],
  ],
  [
    "zod's dates",
    z.object({ at: z.date(), n: z.bigint() }),
    [{ at: when, n: 1n }],
    [
      { at: 1, n: 1 },
      { at: "2026-01-01", n: "x" },
    ],
  ],
  [
    "an intersection with a date",
    z
      .object({ at: z.date() })
      .and(z.object({ n: z.number() }))
      .and(z.object({ pair: z.tuple([z.date()]) })),
    [{ at: when, n: 1, pair: [when] }],
    [
      { at: 1, n: 1, pair: ["2026-01-01"] },
      { at: "2026-01-01", n: 1 },
    ],
  ],
  [
    "zod's checks",
    z.strictObject({
      n: z.number().gt(0),
      id: z.nanoid().nullable(),
      tag: z.literal(["a", null]),
      of: z.string().meta({ id: "a/b" }),
    }),
    [{ n: 1, id: null, tag: null, of: "" }],
    [
      { n: 0, id: null, tag: "a", of: "" },
      { n: 1, id: "x", tag: "a", of: "" },
      { n: 1, id: null, tag: "a", of: "", more: 1 },
    ],
  ],
  [
    "nullable",
    tupleOf(nullable(String), nullable(Number), nullable(Item), nullable([Date])),
    [[null, null, null, null]],
    [[null]],
  ],
  ["tupleOf", tupleOf(String, Date), [["a", when]], [["a"], ["a", {}], ["a", "2026-01-01", "b"]]],
  ["NumberText", NumberText, ["1200000000.00000001", "1e-7"], ["x", null]],
  [
    "Map as an object",
    mapOf(enumOf(["red", 1]), Number, { asObject: true }),
    [new Map([[1, 2]])],
    [{ red: "x" }, [[1, 2]]],
  ],
  ["dateAs a day", dateAs("date"), [when, new Date(8.64e15)], ["1970-01-01T00:00:00Z", 0]],
  ["dateAs seconds", dateAs("seconds"), [when, new Date(-1)], ["NaN", "1970-01-01"]],
  ["dateAs RFC 822", dateAs("rfc822"), [when], ["1970-01-01", 0]],
  ["an enum with a fallback", enumOf(["a", "other"], { fallback: "other" }), ["a", "other"], ["b"]],
  ["URL", URL, [new URL("a:b")], ["example.org", {}]],
  ["RegExp", RegExp, [/a\/b/giu], ["a", {}]],
  ["Buffer", Buffer, [Buffer.from("a")], ["!", [1]]],
  ["Int16Array", Int16Array, [Int16Array.of(-32768, 32767)], [[32768], [-32769], [1.5], ["NaN"]]],
  ["Uint8ClampedArray", Uint8ClampedArray, [Uint8ClampedArray.of(0, 255)], [[-1], [256]]],
  ["BigInt64Array", BigInt64Array, [BigInt64Array.of(-(2n ** 63n))], [[1.5]]],
  ["Float32Array", Float32Array, [Float32Array.of(1.5, Number.NaN)], [["x"]]],
  ["Error", Error, [new RangeError("a", { cause: new Error("b") })], [{}, { name: "Error", message: 1 }]],
  ...[
    Temporal.Instant.from("2026-03-04T05:06:07.000000089Z"),
    Temporal.ZonedDateTime.from("2026-03-04T05:06[Europe/Oslo]"),
    Temporal.PlainDateTime.from("-000044-03-15T05:06"),
    Temporal.PlainDate.from("2026-03-04[u-ca=gregory]"),
    Temporal.PlainYearMonth.from("2026-03"),
    Temporal.PlainMonthDay.from("03-04"),
    Temporal.PlainTime.from("05:06"),
    Temporal.Duration.from("-P1DT2H"),
  ].map((value): Case => [value[Symbol.toStringTag], value.constructor, [value], ["soon", 1]]),
  ["ArkType", type({ n: "number > 0", "next?": "this" }), [{ n: 1, next: { n: 2 } }], [{ n: 1, next: { n: 0 } }]],
  [
    "zod's undefined items",
    z.tuple([z.array(z.string().optional()), z.number().optional()]),
    [[["a", undefined], undefined]],
    [[[1]], [[{}]]],
  ],
  [
    "built-in classes in oneOf",
    oneOf(String, URL, Buffer, [String], Float32Array, recordOf(Number), Error, BigInt),
    ["a", new URL("a:b"), Buffer.from("a"), ["a"], Float32Array.of(1), { a: 1 }, new Error("a"), 1n],
    [{ $type: "js.URL", value: 1 }, true],
  ],
  ["untagged", untagged(Item, Page, String), [new Item(), new Gift(), new Page(), "a"], [{}, { items: 1 }, 1]],
  [
    "paths, flatten and computed",
    Shop,
    [new Shop(), make(Shop, { latitude: 1 })],
    [
      { ...shop, address: {} },
      { city: "", unitPrice: 1 },
      { address: shop.address, item: { unitPrice: 1 } },
    ],
  ],
  ...tagged("class names", {}, { $type: "Line", length: 1 }, [{ $type: "Circle" }]),
  ...tagged("numeric tags", { discriminator: "op" }, { op: 7, d: [] }, [{}, { op: 1 }, { op: true }]),
  ...tagged("adjacent tags", { discriminator: "t", content: "c" }, { t: "z", c: 5 }, [{ t: "Circle", radius: 2 }]),
  ...tagged("external tags", { tagAsKey: true }, { Line: { length: 1 } }, [
    { Circle: {} },
    { Point: {}, Circle: { radius: 2 } },
  ]),
];
