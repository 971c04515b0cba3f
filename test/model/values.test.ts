import {
  Any,
  converter,
  define,
  enumOf,
  field,
  generic,
  json,
  mapOf,
  nullable,
  oneOf,
  recordOf,
  serializable,
  setOf,
  type Type,
  xml,
} from "kfor";
import { describe, expect, it } from "vitest";
import { errorOf, FORMATS } from "../support/formats.js";
import { make, roundTrip } from "./round-trip.js";

enum Level {
  Low,
  High,
}
enum Tone {
  Warm = "warm",
  Cold = "cold",
}

@serializable("Point")
class Point {
  @field(Number) x = 0;
}

@serializable("Label")
class Label {
  @field(String) text = "";
}

@serializable("Page")
class Page<T> {
  @field([Any]) items: T[] = [];
}

const url = converter({
  type: String,
  write: (value: URL) => value.href,
  read: (text) => new URL(text),
  is: (value) => value instanceof URL,
});
const pairOfPoints = converter({
  type: [Point],
  write: ({ from, to }: { from: Point; to: Point }) => [from, to],
  read: ([from, to]) => ({ from: from as Point, to: to as Point }),
});
const Tree = (): Type => oneOf(String, Number, null, [Tree], recordOf(Tree));
const Nested = (): Type => [oneOf(recordOf(String), Nested)];
const when = new Date("2026-03-04T05:06:07.089Z");
const point = make(Point, { x: 1 });
const numbers = [
  0,
  -0,
  1.5,
  1e21,
  2 ** 53,
  2 ** 60,
  5e-324,
  Number.NaN,
  Number.POSITIVE_INFINITY,
  Number.NEGATIVE_INFINITY,
];
const strings = ["", " ", "1", "true", "null", "NaN", "a\r\n\t<&\"'", "\0\ud800", when.toISOString()];
const keys = [
  "$type",
  "$id",
  "$$ref",
  "$version",
  "$text",
  "__proto__",
  "constructor",
  "_id",
  "xmlns",
  "2",
  "1",
  "",
  "a b",
];
const base64OfTrue = new Uint8Array([182, 187, 158]);

const CASES: [string, Type, unknown[]][] = [
  ["String", String, strings],
  ["Number", Number, numbers],
  ["Boolean", Boolean, [true, false]],
  ["BigInt", BigInt, [0n, -5n, 2n ** 200n]],
  ["Date", Date, [when, new Date(-1), new Date(8.64e15), new Date(-8.64e15)]],
  ["Uint8Array", Uint8Array, [new Uint8Array(), Uint8Array.from({ length: 256 }, (_, at) => at)]],
  ["lists", [[nullable(String)]], [[], [[]], [[null, ""], []]]],
  ["nullable list", nullable([String]), [null, [], [""]]],
  ["Set", setOf(Number), [new Set(), new Set([3, 1, 2])]],
  [
    "Map by strings",
    mapOf(String, Number),
    [
      new Map(),
      ...keys.map(
        (key) =>
          new Map([
            [key, 1],
            ["z", Number.NaN],
          ]),
      ),
    ],
  ],
  [
    "Map of strings",
    mapOf(String, String),
    ["x", "", "js.Map", "js.Date", "Dictionary", "collection", "js.Number"].map(
      (name) =>
        new Map([
          ["$type", name],
          ["value", "NaN"],
        ]),
    ),
  ],
  [
    "Map of dates",
    mapOf(String, nullable(Date)),
    [
      new Map([
        ["$type", when],
        ["b", null],
        ["a", when],
      ]),
    ],
  ],
  [
    "Map by dates",
    mapOf(Date, mapOf(BigInt, Boolean)),
    [
      new Map([
        [
          when,
          new Map([
            [2n, true],
            [1n, false],
          ]),
        ],
      ]),
    ],
  ],
  ["Map by instances", mapOf(Point, [Point]), [new Map([[point, []]])]],
  ["record", recordOf(String), [{}, ...keys.map((key) => Object.fromEntries([[key, "v"]]))]],
  ["numeric enum", enumOf(Level), [Level.Low, Level.High]],
  ["string enum", enumOf(Tone), [Tone.Warm]],
  ["enum whose keys are its numbers", enumOf({ 1: 1, 2: 2 }), [1, 2]],
  ["mixed enum", enumOf(["1", 1, true, "true", null]), ["1", 1, true, "true", null]],
  ["enum of large numbers", enumOf([2 ** 60, Number.POSITIVE_INFINITY]), [2 ** 60, Number.POSITIVE_INFINITY]],
  ["converter", url, [new URL("https://example.org/a?b")]],
  ["converter of classes", pairOfPoints, [{ from: point, to: make(Point) }]],
  ["generic", generic(Page<Point>, { items: [Point] }), [make(Page, { items: [point] })]],
  [
    "Any",
    Any,
    [
      ...numbers,
      ...strings,
      5n,
      2n ** 70n,
      when,
      null,
      new Set([when]),
      new Map([[1, new Uint8Array([1])]]),
      { a: [{}] },
    ],
  ],
  [
    "oneOf scalars",
    oneOf(String, Number, Boolean, BigInt, Date, Uint8Array, null),
    [...strings, ...numbers, true, 1n, 2n ** 70n, when, base64OfTrue, null],
  ],
  ["oneOf a number and a date", oneOf(Number, Date), [...numbers, when]],
  ["oneOf a number and a record", oneOf(Number, recordOf(Number)), [...numbers, { value: 1 }]],
  ["oneOf literals", oneOf("auto", 1, Number, Date), ["auto", 1, 2, when]],
  ["oneOf a literal and bytes", oneOf(true, Uint8Array), [true, base64OfTrue]],
  [
    "oneOf collections",
    oneOf([Number], setOf(Number), mapOf(Number, Number), recordOf(Number)),
    [[1], new Set([1]), new Map([[1, 2]]), { a: 1 }, [], {}],
  ],
  [
    "oneOf classes",
    oneOf(Point, Label, String, recordOf(String)),
    [point, make(Label), "", { x: "1" }, { $type: "Other" }],
  ],
  ["oneOf a converter", oneOf(url, Number), [new URL("https://example.org/"), 5]],
  ["a type that holds itself", Tree, [{ a: [1, "1", null, { b: [] }] }]],
  ["a list that holds itself", Nested, [[[{ a: "b" }], {}]]],
];

const holderOf = (type: Type, optional = false) =>
  define(
    class {
      value: unknown;
      last = 1;
    },
    { name: "Holder", fields: { value: { type, optional }, last: Number } },
  );

describe.each(FORMATS)("values in %s", (_, format) => {
  it.each(CASES)("%s comes back as a root, an item and a field", (_name, type, values) => {
    const Holder = holderOf(type);
    for (const references of [false, true]) {
      for (const value of values) {
        roundTrip(format, value, type, { references });
        roundTrip(format, [value], [type], { references });
        roundTrip(format, make(Holder, { value }), Holder, { references });
      }
    }
  });

  it("keeps absent, null, empty text and an empty list apart", () => {
    const Holder = holderOf(oneOf(String, [String], null), true);
    for (const value of [undefined, null, "", []]) {
      expect(format.parse(format.stringify(make(Holder, { value })), Holder).value).toStrictEqual(value);
    }
  });

  it("suggests `optional` for a missing field, whatever its initializer", () => {
    const error = errorOf(() => format.parse(format.stringify({ $type: "Point" }), Point));
    expect([error.code, error.path]).toEqual(["missing-field", "Point.x"]);
    expect(error.message).toContain("`optional: true`");
  });

  it("refuses a field that comes twice", () => {
    let text = "";
    format
      .serializer({
        write: (piece) => {
          text += piece;
        },
      })
      .object("Point")
      .attribute("x", 1)
      .attribute("x", 2)
      .endObject();
    expect(errorOf(() => format.parse(text, Point)).code).toBe("duplicate-field");
  });

  it("suggests BigInt for an integer that a Number would change", () => {
    expect(errorOf(() => format.parse(format.stringify(2n ** 53n + 1n), Number)).message).toContain("BigInt");
  });

  it("takes __proto__ and constructor as plain fields", () => {
    const optional = { type: recordOf(Number), optional: true };
    const Odd = define(class {}, { name: "Odd", fields: { ["__proto__"]: optional, constructor: optional } });
    expect(Object.keys(format.parse(format.stringify(new Odd()), Odd))).toEqual([]);
    const text = format.stringify(JSON.parse('{"$type":"Odd","__proto__":{"a":1},"constructor":{"b":2}}'));
    const odd = format.parse(text, Odd);
    expect(Object.getPrototypeOf(odd)).toBe(Odd.prototype);
    expect(Object.entries(format.parse(format.stringify(odd), Odd))).toEqual([
      ["__proto__", { a: 1 }],
      ["constructor", { b: 2 }],
    ]);
  });

  it.each<[string, Type, unknown, string]>([
    ["a string for a number", Number, "1", "type-mismatch"],
    ["null", String, null, "type-mismatch"],
    ["a hole", [Number], new Array(1), "type-mismatch"],
    ["an invalid date", Date, new Date(Number.NaN), "unserializable"],
    ["a function", Any, () => 1, "unserializable"],
    ["a foreign instance", Any, /x/, "unserializable"],
    ["a plain object for a class", Point, { x: 1 }, "type-mismatch"],
    ["a value outside an enum", enumOf(Tone), "hot", "type-mismatch"],
    ["a record that poses as a number", recordOf(String), { $type: "js.Number", value: "NaN" }, "unserializable"],
    ["a record that poses as a class", oneOf(Point, recordOf(String)), { $type: "Point" }, "unserializable"],
    ["a record that poses as a wrapper", oneOf(Date, recordOf(String)), { $type: "js.Date" }, "unserializable"],
  ])("refuses to write %s", (_name, type, value, code) => {
    expect(errorOf(() => format.stringify(value, { type })).code).toBe(code);
  });

  it("gives an error of a converter the code callback, with its cause and path", () => {
    const error = errorOf(() => format.parse(format.stringify(["no URL"]), [url]));
    expect([error.code, error.path]).toEqual(["callback", "[0]"]);
    expect(error.cause).toBeInstanceOf(TypeError);
  });
});

describe("nothing is coerced", () => {
  it.each<[string, Type]>([
    ['"false"', Boolean],
    ["0", Boolean],
    ['"1"', Number],
    ["true", Number],
    ["1", String],
    ["1.5", BigInt],
    ["0", Date],
    ['"a"', [String]],
    ['"1"', oneOf(Number, Boolean)],
    ['"1"', oneOf(1, Date)],
  ])("%s", (text, type) => {
    for (const [, format] of FORMATS.slice(0, 2)) {
      expect(errorOf(() => format.parse(text, type)).code).toBe("type-mismatch");
    }
  });

  it("lets the type decide in XML", () => {
    expect(xml.parse("<a><b>1</b><b>auto</b><b>true</b></a>", [oneOf(1, "auto", Boolean)])).toEqual([1, "auto", true]);
    expect(xml.parse("<a><b>007</b></a>", [oneOf(Number, String)])).toEqual(["007"]);
  });
});

it.each<[Type]>([
  [oneOf([String], [Number])],
  [oneOf(Any, String)],
  [oneOf(pairOfPoints, String)],
  [oneOf(url, String)],
  [oneOf(generic(Page, { items: [Point] }), generic(Page, { items: [Label] }))],
])("refuses a oneOf whose members start alike (%#)", (type) => {
  expect(errorOf(() => json.parse("1", type))).toMatchObject({
    code: "model",
    reason: expect.stringContaining("told apart"),
  });
});
