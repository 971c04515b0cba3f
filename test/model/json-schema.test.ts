import { Ajv2020 } from "ajv/dist/2020.js";
import {
  Any,
  converter,
  define,
  enumOf,
  field,
  generic,
  type JsonSchemaOptions,
  json,
  mapOf,
  nullable,
  type ObjectSerializer,
  oneOf,
  recordOf,
  serializable,
  setOf,
  type Type,
  toJsonSchema,
} from "kfor";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { errorOf } from "../support/formats.js";
import { make } from "./round-trip.js";
import { ZOD_CASES } from "./zod-cases.js";

const ajv = new Ajv2020({ strict: true, strictTuples: false, validateFormats: false, allowUnionTypes: true });

@serializable("Item")
class Item {
  @field(Number) unitPrice = 1;
}
@serializable("Gift")
class Gift extends Item {
  @field(String) to = "";
}
@serializable("Pay", { discriminator: "kind" })
class Pay {}
@serializable("card")
class Card extends Pay {
  @field(String) last = "";
}
@serializable("Page")
class Page {
  @field([Any]) items: unknown[] = [];
}
@serializable("a/b ~c", { version: 2 })
class Order {
  @field([Item]) lineItems = [new Item(), new Gift()];
  @field(z.email(), { optional: true }) contact?: string;
  @field(String, { groups: ["admin"] }) cost = "";
  @field(() => [Order]) parts: Order[] = [];
}
@serializable("Own", { version: 3 })
class Own {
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
const order = { $version: 2, lineItems: [], cost: "", parts: [] };
const when = new Date(0);

/** A type, values to write, and documents that are wrong. */
const CASES: [string, Type, unknown[], unknown[]][] = [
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
];

const OPTIONS: JsonSchemaOptions[] = [
  {},
  { naming: "snake_case", groups: [], unknownFields: "error" },
  { references: true, unknownFields: "error" },
  { classNames: "always" },
  { classNames: "never" },
];

function expectAccepted(type: Type, values: unknown[], options: JsonSchemaOptions): void {
  const validate = ajv.compile(toJsonSchema(type, options));
  for (const value of values) {
    const text = json.stringify(value, { ...options, type });
    expect(validate(JSON.parse(text)), `${text}: ${ajv.errorsText(validate.errors)}`).toBe(true);
  }
}

describe.each(CASES)("toJsonSchema of %s", (_, type, values, wrong) => {
  it("accepts what is written", () => {
    for (const options of OPTIONS) expectAccepted([type], [[...values, ...values]], options);
    expectAccepted(type, values, {});
  });

  it("rejects wrong documents", () => {
    const validate = ajv.compile(toJsonSchema(type));
    expect(wrong.filter((document) => validate(document))).toEqual([]);
  });
});

it.each(ZOD_CASES)("accepts what zod's %s writes", (_, type, values) => {
  expectAccepted([type], [values], {});
  expectAccepted(type, values, {});
});

it("accepts a root that is written with no `type`", () => {
  for (const value of [new Gift(), new Card(), new Own()]) {
    expect(ajv.validate(toJsonSchema(value.constructor), JSON.parse(json.stringify(value)))).toBe(true);
  }
});

it("closes objects only with `unknownFields`", () => {
  expect(ajv.validate(toJsonSchema(Order), { ...order, more: 1 })).toBe(true);
  expect(ajv.validate(toJsonSchema(Order, { unknownFields: "error" }), { ...order, more: 1 })).toBe(false);
});

it("reports a schema that cannot describe itself", () => {
  expect(errorOf(() => toJsonSchema(mini.string())).code).toBe("model");
});
