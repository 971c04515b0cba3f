import {
  convert,
  define,
  field,
  json,
  kfor,
  mapOf,
  nullable,
  oneOf,
  recordOf,
  serializable,
  toJsonSchema,
  xml,
} from "kfor";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { collect, errorOf, FORMATS } from "../support/formats.js";
import { MyClass } from "../support/my-class.js";

describe.each(FORMATS)("in %s", (_, format) => {
  it("a Map beside a record in a union is wrapped as pairs", () => {
    const type = oneOf(mapOf(String, String), recordOf(String));
    const map = new Map([["a", "b"]]);
    const text = format.stringify(map, { type });
    expect([format.parse(text, type), format.parse(text)]).toEqual([map, map]);
  });

  it("zod objects keep unknown fields, at any depth", () => {
    const type = z.object({ n: z.number(), list: z.array(z.object({ a: z.string() })) });
    const document = (n) => convert(`[n:${n},list:{[a:"x",more:1.50]},extra:E[k:{}]]`, { from: kfor, to: format });
    const value = format.parse(document(1), type, { unknownFields: "keep" });
    expect(value).toEqual({ n: 1, list: [{ a: "x" }] });
    value.n++;
    expect(convert(format.stringify(value, { type }), { from: format, to: kfor })).toMatch(
      /^\[n:"?2"?,list:{\[a:"x",more:1.50\]},extra:E\[k:{}\]\]$/,
    );
  });
});

it("a class that writes itself needs a name to be in a union", () => {
  expect(errorOf(() => kfor.stringify(new MyClass(), { type: oneOf(MyClass, String) })).code).toBe("model");
});

it("a nil element cannot hide a value", () => {
  const nil = (content) => `<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true">${content}</a>`;
  for (const type of [nullable(Number), oneOf(Number, null)]) {
    expect(xml.parse(nil(" "), type)).toBeNull();
    expect(errorOf(() => xml.parse(nil("5"), type)).code).toBe("invalid-value");
  }
});

it("a class's own `unknownFields` holds inside a wrapped list", () => {
  @serializable("a", { unknownFields: "error" })
  class Strict {
    @field([String], { xml: { item: "i" } }) b: string[] = [];
  }
  expect(errorOf(() => xml.parse("<a><b><x/></b></a>", Strict)).code).toBe("unknown-field");
});

it("an optional attribute and element that our own XML would confuse are a mistake in the model", () => {
  const Both = define(class {}, {
    name: "a",
    fields: {
      id: { type: String, optional: true, xml: { as: "element" } },
      key: { type: String, optional: true, name: "id", xml: { as: "attribute" } },
    },
  });
  expect(errorOf(() => xml.stringify(new Both())).code).toBe("model");
});

it("a record that is damaged inside a secret shows none of its keys", async () => {
  @serializable("Vault")
  class Vault {
    @field(recordOf(Number), { secret: true }) pins = {};
  }
  const failure = collect(json.readEach('[{"pins":{"hunter2":?}}]', Vault));
  await expect(failure).rejects.toMatchObject({ code: "syntax", message: expect.not.stringContaining("hunter2") });
});

it("a conversion refuses a path that matches nothing in XML", () => {
  expect(errorOf(() => convert("<a><b/></a>", { from: xml, to: json, path: "c" })).code).toBe("path-not-found");
});

it("a string in place of a list of names is refused, not searched", () => {
  const User = define(class {}, { name: "User", fields: { pay: { type: Number, groups: ["admin"] } } });
  const options = { groups: "non-admin" as never };
  const Renamed = define(class {}, { name: "New", aliases: "OldName" as never });
  for (const [option, call] of [
    ["groups", () => json.stringify(Object.assign(new User(), { pay: 1 }), options)],
    ["groups", () => json.parse('{"pay":1}', User, options)],
    ["groups", () => toJsonSchema(User, options)],
    ["aliases", () => kfor.parse("Old[]", Renamed)],
  ] as const) {
    expect(errorOf(call)).toMatchObject({ code: "misuse", reason: `The option \`${option}\` takes a list of names.` });
  }
});

describe.each(FORMATS)("references in %s", (_, format) => {
  @serializable("Tag")
  class Tag {
    @field(String, { optional: true }) label = "";
  }

  it("are not read as empty objects when the option is forgotten", () => {
    const tag = new Tag();
    const error = errorOf(() => format.parse(format.stringify([tag, tag], { references: true }), [Tag]));
    expect(error).toMatchObject({ code: "reference", reason: expect.stringContaining("`references: true`") });
    expect(format.parse(format.stringify({ $ref: "#/a" }), Tag)).toEqual(tag);
  });

  it("refuse a second $id that holds an object", () => {
    const text = convert("[$id: 1, $id: [a: 1], b: 2]", { from: kfor, to: format });
    for (const type of [undefined, recordOf(Number)]) {
      expect(errorOf(() => format.parse(text, type, { references: true })).code).toBe("type-mismatch");
    }
  });
});

it.each(FORMATS)("a migration sees the kinds of a versioned class's values in %s", (_, format) => {
  @serializable("Bill", { version: 1 })
  class Before {
    @field(Number) net = 100;
    @field(Number) tax = 20;
    @field(Boolean) paid = false;
  }
  @serializable("Bill", { version: 2, migrations: { 1: ({ net, tax, paid }) => ({ due: paid ? 0 : net + tax }) } })
  class After {
    @field(Number) due = 0;
  }
  expect(format.parse(format.stringify(new Before()), After).due).toBe(120);
});

describe("an element from another namespace", () => {
  @serializable("item")
  class Item {
    @field(String, { optional: true }) comments?: string;
    @field([String]) category: string[] = [];
  }
  const strangers = '<x:comments xmlns:x="urn:x">0</x:comments><x:category xmlns:x="urn:x">a</x:category>';

  it("is not taken for an optional field or a list, beside elements at home", () => {
    expect(xml.parse(`<item>${strangers}<title/></item>`, Item)).toEqual({ category: [] });
  });

  it("is taken where all the children are strangers", () => {
    expect(xml.parse(`<item>${strangers}</item>`, Item)).toEqual({ comments: "0", category: ["a"] });
  });
});

it("a slip in an item's tag or in a path is not an empty list", async () => {
  const List = define(class {}, { name: "a", fields: { b: { type: [String], xml: { item: "Item" } } } });
  expect(errorOf(() => xml.parse("<a><b><item/></b></a>", List)).code).toBe("unknown-field");
  await expect(collect(xml.readEach("<a><b><c/></b></a>", { path: "b/c" }))).rejects.toThrow(/dots/);
});
