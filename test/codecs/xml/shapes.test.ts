import {
  dateAs,
  define,
  enumOf,
  field,
  mapOf,
  NumberText,
  nullable,
  oneOf,
  recordOf,
  serializable,
  type Type,
  tupleOf,
  untagged,
  xml,
} from "kfor";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { make, roundTrip } from "../../model/round-trip.js";
import { errorOf } from "../../support/formats.js";
import { XSI } from "./models.js";

@serializable("Money")
class Money {
  @field(Number) amount = 0;
  @field(String, { xml: { as: "attribute" } }) currency = "";
}

@serializable("Shop")
class Shop {
  @field(String, { path: ["address", "city"] }) city = "";
  @field(String, { path: ["address", "zip"], xml: { as: "attribute" } }) zip = "";
  @field([String], { path: ["address", "line"] }) lines: string[] = [];
  @field(Money, { flatten: true }) rent = new Money();
  @field(String, { computed: true }) get label() {
    return `${this.zip} ${this.city}`;
  }
}

/** A family of two classes and a fallback, tagged as `options` say. */
function family(options: object, tags: (string | number)[] = ["circle", "square"]) {
  @serializable("Shape", options)
  abstract class Shape {}
  @serializable("Circle", { tag: tags[0] })
  class Circle extends Shape {
    @field(Number) r = 1;
  }
  @serializable("Square", { tag: tags[1] })
  class Square extends Shape {
    @field([Number]) sides = [2, 3];
  }
  @serializable("Other", { fallback: true })
  class Other extends Shape {}
  return { Shape, Other, shapes: [new Circle(), new Square()] };
}

@serializable("Ok")
class Ok {
  @field(String) result = "r";
}

@serializable("Failed")
class Failed {
  @field(Number) code = 7;
}

const holderOf = (type: Type, options?: object) =>
  define(class {}, { name: "r", fields: { v: { type, ...options } } as never });
const money = make(Money, { amount: 5, currency: "NOK" });
const shop = make(Shop, { city: "Oslo", zip: "0150", lines: ["a", "b"], rent: money });
const FAMILIES = {
  "a discriminator": family({ discriminator: "kind" }),
  "numeric tags": family({ discriminator: "op" }, [1, 2]),
  "a tag beside its content": family({ discriminator: "kind", content: "data" }),
  "a tag as a key": family({ tagAsKey: true }),
};
const map = (...entries: [unknown, unknown][]): Map<unknown, unknown> => new Map(entries);

const CASES: [string, Type, unknown][] = [
  ["path, flatten and computed", Shop, shop],
  ...Object.entries(FAMILIES).flatMap(([name, { Shape, shapes }]): [string, Type, unknown][] => [
    [name, Shape, shapes[1]],
    [`a list with ${name}`, [Shape], shapes],
  ]),
  ["untagged", untagged(Ok, Failed), new Failed()],
  ["a list of untagged", [untagged(Ok, Failed)], [new Failed(), new Ok()]],
  ["tupleOf", tupleOf(String, Number, Money, nullable(Date)), ["007", 7, money, null]],
  ["a tuple of one", tupleOf(Money), [money]],
  ["a tuple of lists", tupleOf([Number], [String]), [[1, 2], []]],
  ["a list of tuples", [tupleOf(Number, Boolean)], [[1, true]]],
  ["z.tuple", z.tuple([z.string(), z.number()]), ["1", 1]],
  ["z.tuple with a rest", z.tuple([z.string()], z.number()), ["1", 1, 2]],
  ["a Map of strings", mapOf(String, Number), map(["a", 1], ["b", 2])],
  ["a Map of numbers", mapOf(Number, String), map([7, "x"], [8, "y"])],
  ["a Map as an object", mapOf(enumOf(["red", "blue"]), [Number], { asObject: true }), map(["red", [1, 2]])],
  ["NumberText", NumberText, "1200000000.00000001"],
  ["NumberText with an exponent", NumberText, "1.50e-7"],
  ["dateAs", tupleOf(dateAs("seconds"), dateAs("date"), dateAs("rfc822")), Array(3).fill(new Date(86_400_000))],
];

describe.each(["own", "elements"] as const)("in the style %s", (style) => {
  it.each(CASES)("%s comes back", (_, type, v) => {
    for (const unknownFields of ["ignore", "error", "keep"] as const) {
      const options = { style, unknownFields };
      const Holder = holderOf(type);
      roundTrip(xml, make(Holder, { v }), Holder, options);
      roundTrip(xml, v, type, { ...options, ...(style === "elements" && { root: "r", dialect: "foreign" }) });
      roundTrip(xml, { a: v }, recordOf(type), { ...options, ...(style === "elements" && { root: "r" }) });
    }
  });

  it.each([
    ["a discriminator", '<v kind="star"><points>5</points></v>'],
    ["numeric tags", "<v><op>9</op><points>5</points></v>"],
    ["a tag beside its content", "<v><kind>star</kind><data><points>5</points></data></v>"],
    ["a tag as a key", "<v><star><points>5</points></star></v>"],
  ] as const)("a fallback writes back what it read with %s", (name, element) => {
    const { Shape, Other } = FAMILIES[name];
    const Holder = holderOf([Shape]);
    const text = `<r>${element}</r>`;
    const written = xml.stringify(xml.parse(text, Holder), { style });
    const again = xml.parse(written, Holder);
    expect({ ...again }).toStrictEqual({ v: [new Other()] });
    expect(xml.parse(xml.stringify(again, { style: "elements" }))).toMatchObject(xml.parse(text) as object);
    if (style === "elements") expect(written).toBe(text);
  });

  it("into merges, and leaves a list that is not there", () => {
    const into = make(Shop, { ...shop, rent: make(Money, money) });
    const text =
      style === "own"
        ? '<Shop amount="6"><_object _id="address" city="Bergen"/></Shop>'
        : "<Shop><address><city>Bergen</city></address><amount>6</amount></Shop>";
    expect(xml.parse(text, Shop, { into })).toBe(into);
    expect(into).toStrictEqual(make(Shop, { ...shop, city: "Bergen", rent: make(Money, { ...money, amount: 6 }) }));
  });

  it("allErrors reports every fault, in lists too", () => {
    const Holder = holderOf([Money]);
    const text = xml.stringify(make(Holder, { v: [money, money, money] }), { style }).replace(/5(?=.*5)/g, "x");
    const { issues } = errorOf(() => xml.parse(text, Holder, { allErrors: true }));
    expect(issues.map(({ keys }) => keys)).toEqual([
      ["v", 0, "amount"],
      ["v", 1, "amount"],
    ]);
  });

  it("ignoreCase and nullAsAbsent let in what others write", () => {
    const Theirs = define(class {}, {
      name: "Money",
      fields: { AMOUNT: Number, Currency: { type: String, xml: { as: "attribute" } } } as never,
    });
    const theirs = xml.stringify(make(Theirs, { AMOUNT: 5, Currency: "NOK" }), { style });
    expect(xml.parse(theirs, Money, { ignoreCase: true })).toStrictEqual(money);
    for (const type of [Number, [Number], Money]) {
      const nothing = xml.stringify(make(holderOf(nullable(type)), { v: null }), { style });
      expect({ ...xml.parse(nothing, holderOf(type, { optional: true }), { nullAsAbsent: true }) }).toStrictEqual({});
    }
  });
});

it("writes paths, flattened classes and tuples as elements", () => {
  expect(xml.stringify(shop, { style: "elements" })).toBe(
    '<Shop currency="NOK"><address zip="0150"><city>Oslo</city><line>a</line><line>b</line></address>' +
      "<amount>5</amount><label>0150 Oslo</label></Shop>",
  );
  const Pair = holderOf(tupleOf(String, nullable(Number)), { xml: { item: "i" } });
  const pair = make(Pair, { v: ["a", null] });
  expect(xml.stringify(pair, { style: "elements" })).toBe(
    `<r><v><i>a</i><i xmlns:xsi="${XSI}" xsi:nil="true"/></v></r>`,
  );
  roundTrip(xml, pair, Pair, { style: "elements" } as object);
});

it("takes the tags of items and of classes in any case, with ignoreCase", () => {
  const ignoreCase = true;
  const Wrapped = holderOf([Number], { xml: { item: "n" } });
  expect({ ...xml.parse("<r><V><N>1</N><n>2</n></V></r>", Wrapped, { ignoreCase }) }).toEqual({ v: [1, 2] });
  const Tagged = holderOf([oneOf(Ok, Failed)], { xml: { as: "children" } });
  expect({ ...xml.parse('<r><FAILED CODE="7"/></r>', Tagged, { ignoreCase }) }).toStrictEqual({ v: [new Failed()] });
});

it("merges a list of tags, and an empty element, into an object", () => {
  const Holder = holderOf([oneOf(Ok, Failed)], { xml: { as: "children" } });
  const into = make(Holder, { v: [new Ok()] });
  expect({ ...xml.parse("<r/>", Holder, { into }) }).toStrictEqual({ v: [new Ok()] });
  expect({ ...xml.parse('<r><Failed code="7"/></r>', Holder, { into }) }).toStrictEqual({ v: [new Failed()] });
  const Count = holderOf(nullable(Number));
  expect({ ...xml.parse("<r><v/></r>", Count, { into: make(Count, { v: 1 }) }) }).toStrictEqual({ v: null });
});
