import {
  Any,
  convert,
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
  oneOf,
  recordOf,
  serializable,
  setOf,
  type Type,
  tupleOf,
  untagged,
  xml,
} from "kfor";
import { Temporal } from "temporal-polyfill";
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
  ["NumberText", NumberText, ["0", "-0", "1.10", "1200000000.00000001", "1E+400", "9007199254740993"]],
  ["oneOf NumberText", oneOf(NumberText, String, null), ["1.10", "1E+400", "a", null]],
  ["oneOf a string and NumberText", oneOf(String, NumberText), ["1E+400", "a"]],
  ["tuple", tupleOf(String, Date, nullable(Point), [Number]), [["1", when, null, []]]],
  ["dateAs date", dateAs("date"), [new Date("2026-03-04"), new Date(-8.64e15)]],
  ["dateAs seconds", dateAs("seconds"), [when, new Date(-1), new Date(0)]],
  ["dateAs milliseconds", dateAs("milliseconds"), [when, new Date(8.64e15)]],
  ["dateAs rfc822", dateAs("rfc822"), [new Date("2026-03-04T05:06:07Z")]],
  ["enum with a fallback", enumOf(Tone, { fallback: Tone.Cold }), [Tone.Warm, Tone.Cold]],
  [
    "Map as an object",
    mapOf(Number, [Date], { asObject: true }),
    [new Map(), new Map(numbers.map((n) => [n, [when]]))],
  ],
  ["Map by an enum as an object", mapOf(enumOf(Level), String, { asObject: true }), [new Map([[Level.High, "a"]])]],
  ["Buffer", Buffer, [Buffer.from("hi"), Buffer.alloc(0)]],
  ["URL", URL, [new URL("https://a:b@example.org/a?b#c")]],
  ["RegExp", RegExp, [/a\/\n/giu, /(?:)/, / /]],
  ["Int8Array", Int8Array, [Int8Array.of(-128, 127), new Int8Array()]],
  ["Float32Array", Float32Array, [Float32Array.from([...numbers, 0.1])]],
  ["BigUint64Array", BigUint64Array, [BigUint64Array.of(0n, 2n ** 64n - 1n)]],
  ["Error", Error, [new TypeError("a", { cause: when })]],
  ["Temporal", Temporal.ZonedDateTime, [Temporal.ZonedDateTime.from("2026-03-04T05:06:07.000000089[Europe/Oslo]")]],
  [
    "oneOf built-ins",
    oneOf(String, URL, RegExp, Buffer, [Number], Float64Array),
    ["https://example.org/", new URL("https://example.org/"), /a/, Buffer.from("a"), [1], Float64Array.from(numbers)],
  ],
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
    ["a foreign instance", Any, new WeakMap(), "unserializable"],
    ["a plain object for a class", Point, { x: 1 }, "type-mismatch"],
    ["a number for NumberText", NumberText, 1, "type-mismatch"],
    ["text that is no number", NumberText, '1,"a":2', "type-mismatch"],
    ["a tuple that is too short", tupleOf(Number, Number), [1], "type-mismatch"],
    ["a time of day as a date", dateAs("date"), when, "unserializable"],
    ["milliseconds in RFC 822", dateAs("rfc822"), when, "unserializable"],
    ["an invalid date in seconds", dateAs("seconds"), new Date(Number.NaN), "unserializable"],
    ["a string for a URL", URL, "https://example.org/", "type-mismatch"],
    ["a key of another type", mapOf(Number, Number, { asObject: true }), new Map([["a", 1]]), "type-mismatch"],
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

describe("other people's values", () => {
  const Counts = mapOf(enumOf(Tone), Number);
  const Fallback = enumOf(Tone, { fallback: Tone.Cold });

  it.each<[string, Type, unknown]>([
    ['{"warm":1}', Counts, new Map([["warm", 1]])],
    ['{"7":"x"}', mapOf(Number, String), new Map([[7, "x"]])],
    ['{"1":"x"}', mapOf(enumOf(Level), String), new Map([[Level.High, "x"]])],
    ['"hot"', Fallback, Tone.Cold],
    ["7", enumOf(Level, { fallback: Level.Low }), Level.Low],
    ['"1.50"', NumberText, "1.50"],
    ["1700000000", dateAs("seconds"), new Date("2023-11-14T22:13:20Z")],
    ["1E+400", oneOf(String, NumberText), "1E+400"],
    ['"Sat, 31 Dec 2016 18:59:60 EST"', dateAs("rfc822"), new Date("2016-12-31T23:59:59Z")],
    ["[0.1]", Float32Array, Float32Array.of(0.1)],
  ])("reads %s", (text, type, value) => {
    expect(json.parse(text, type)).toStrictEqual(value);
    const asXml = convert(text, { from: json, to: xml });
    expect(xml.parse(asXml, type), asXml).toStrictEqual(value);
  });

  it.each<[string, Type, string, number]>([
    ['{"warm":1,"hot":2}', Counts, "invalid-value", 11],
    ['{"7":1,"07":2}', mapOf(Number, Number), "duplicate-field", 14],
    ["7", Fallback, "invalid-value", 1],
    ["null", Fallback, "invalid-value", 1],
    ['"NaN"', NumberText, "type-mismatch", 1],
    ['[1,"a",2]', tupleOf(Number, String), "type-mismatch", 8],
    ["[1]", tupleOf(Number, String), "type-mismatch", 3],
    ['"2024-03-01T10:00:00Z"', dateAs("date"), "invalid-value", 1],
    ['"2024-02-30"', dateAs("date"), "invalid-value", 1],
    ["1e20", dateAs("seconds"), "invalid-value", 1],
    ['"30 Feb 2024 10:00 GMT"', dateAs("rfc822"), "invalid-value", 1],
    ['"01 Mar 2024 10:00"', dateAs("rfc822"), "invalid-value", 1],
    ['"01 Mar 2024 10:00:60 GMT"', dateAs("rfc822"), "invalid-value", 1],
    ['"01 Anf 2024 10:00 GMT"', dateAs("rfc822"), "invalid-value", 1],
    ['["no URL"]', [URL], "invalid-value", 2],
    ['"/(/"', RegExp, "invalid-value", 1],
    ["[128]", Int8Array, "invalid-value", 5],
    ["[1.5]", Uint8ClampedArray, "invalid-value", 5],
    ["[1e40]", Float32Array, "invalid-value", 6],
    ["[-1]", BigUint64Array, "invalid-value", 4],
    ['"2024-02-30"', Temporal.PlainDate, "invalid-value", 1],
  ])("refuses %s", (text, type, code, column) => {
    expect(errorOf(() => json.parse(text, type))).toMatchObject({ code, location: { column } });
  });

  it.each([
    "Wed, 02 Oct 2002 13:00:00 GMT",
    "Wed, 02 Oct 2002 08:00:00 EST",
    "2 Oct 02 06:00 PDT",
    "Wed, 2 oct 2002 15:00:00 +0200 (CEST)",
    "Sat, 2 Oct 99 09:30:00 -0330",
  ])("reads %s as the runtime does", (text) => {
    expect(json.parse(`"${text}"`, dateAs("rfc822")).getTime()).toBe(Date.parse(text));
  });

  it("keeps the digits of a number, and of XML Schema's other spellings", () => {
    const text = '{"amount":1200000000.00000001}';
    expect(json.stringify(json.parse(text, recordOf(NumberText)), { type: recordOf(NumberText) })).toBe(text);
    const elements = ["+1.50", " 007 ", "-.5", "5.", "0", "00.10e1"].map((spelling) => `<b>${spelling}</b>`).join("");
    expect(xml.parse(`<a>${elements}</a>`, [NumberText])).toEqual(["1.50", "7", "-0.5", "5", "0", "0.10e1"]);
  });

  it("says why a string is not written as a number", () => {
    expect(errorOf(() => json.stringify("NaN", { type: NumberText })).reason).toContain("no finite number");
  });

  it.each([
    [{ discriminator: "text" }, '{"$type":"Label","text":""}'],
    [{ tagAsKey: true }, '{"$type":"Label","text":""}'],
    [{ discriminator: "kind" }, '{"text":""}'],
  ])("names an untagged class only if a fallback under %j would take it", (tagging, text) => {
    const Event = define(class {}, { name: "Event", ...tagging });
    define(class extends Event {}, { name: "Other", fallback: true });
    expect(json.stringify(roundTrip(json, make(Label), untagged(Label, Event)), { type: untagged(Label, Event) })).toBe(
      text,
    );
  });

  it("writes a Map as an object only on request", () => {
    const map = new Map([[7, "x"]]);
    expect(json.stringify(map, { type: mapOf(Number, String) })).toBe('[[7,"x"]]');
    expect(json.stringify(map, { type: mapOf(Number, String, { asObject: true }) })).toBe('{"7":"x"}');
    for (const key of [Point, enumOf([1, "1"])]) {
      expect(errorOf(() => json.parse("{}", mapOf(key, String, { asObject: true }))).code).toBe("model");
    }
  });

  it.each<[Type, unknown]>([
    [tupleOf(String, Number, Point, nullable(Date)), ["1", 1, point, null]],
    [mapOf(enumOf(Tone), [Number], { asObject: true }), new Map([["warm", [1, 2]]])],
    [NumberText, "1.10"],
    [dateAs("seconds"), when],
    [Int16Array, Int16Array.of(1, 2)],
    [URL, new URL("https://example.org/")],
    [Buffer, Buffer.from("hi")],
    [Temporal.Duration, Temporal.Duration.from("P1DT2H")],
  ])("comes back from XML in the style elements (%#)", (type, value) => {
    const Holder = holderOf(type);
    roundTrip(xml, make(Holder, { value }), Holder, { style: "elements" });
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
