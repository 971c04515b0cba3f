import { Any, type Definition, define, json, kfor, mapOf, nullable, recordOf, setOf, xml } from "kfor";
import { looseXml } from "kfor/loose-xml";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { chunked, errorOf } from "../../support/formats.js";
import * as models from "./models.js";

const classOf = (fields: Definition<object>["fields"] & {}): (new () => object) =>
  define(class {}, { name: "a", fields });

describe("documents as they are met", () => {
  it("RSS", () => {
    expect(xml.parse(models.RSS, models.Rss).channel).toEqual({
      link: "https://example.org/",
      self: { href: "https://example.org/feed?a=1&b=2", rel: "self" },
      items: [
        {
          title: " Tea & toast ",
          categories: ["007", "R&D"],
          guid: { value: "0042", isPermaLink: false },
          creator: "Zoë",
          html: "<p>Hot &amp; fresh</p>",
        },
        { title: "", categories: [], guid: { value: "x" } },
      ],
    });
  });

  it("Atom", () => {
    expect(xml.parse(models.FEED, models.Feed)).toEqual({
      lang: "en",
      entries: [{ title: "A bold new day", updated: new Date("2024-02-29T11:00:00Z"), links: [{ href: "/1" }] }],
    });
  });

  it("GPX", () => {
    expect(xml.parse(models.GPX, models.Gpx)).toEqual({
      version: "1.0",
      creator: "me",
      schemaLocation: "a b",
      tracks: [{ points: [{ lat: 46.5, lon: -0.5, ele: 1000 }] }],
    });
  });

  it("a POM", () => {
    expect(xml.parse(models.POM, models.Project)).toEqual({
      version: "1.10",
      modules: [],
      dependencies: [{ artifactId: "junit", version: "4.0", optional: true }],
    });
  });

  it("SOAP", () => {
    const { payments } = xml.parse(models.ENVELOPE, models.Envelope).body;
    expect(payments).toEqual([
      { cents: 9007199254740993n, cleared: null, last4: "0042" },
      { cents: 5n, cleared: new Date("2024-01-02T00:00:00Z") },
    ]);
    expect(payments.map((payment) => payment.constructor)).toEqual([models.CardPayment, models.Payment]);
  });

  it.each(models.SAMPLES)("%s is the same in chunks, loosely, and after any way of writing it", (_, text, type) => {
    const value = xml.parse(text, type);
    expect(xml.parse(chunked(text, 1), type)).toStrictEqual(value);
    expect(looseXml.parse(text, type)).toStrictEqual(value);
    for (const format of [kfor, json]) expect(format.parse(format.stringify(value), type)).toStrictEqual(value);
    for (const style of ["own", "elements"] as const) {
      for (const indent of [0, 2]) {
        expect(xml.parse(xml.stringify(value, { style, indent }), type)).toStrictEqual(value);
      }
    }
  });
});

describe("a field", () => {
  const N = 'xmlns:n="urn:n"';
  const optional = true;

  it.each<[string, Definition<object>["fields"] & {}, string, object]>([
    ["binds from an attribute or a child", { b: Number, c: Number }, '<a c="2"><b>1</b></a>', { b: 1, c: 2 }],
    ["ignores the attributes of a scalar", { b: Number }, '<a><b unit="m">1</b></a>', { b: 1 }],
    ["is a list of one or none", { b: [String], c: [String] }, "<a><b/></a>", { b: [""], c: [] }],
    ["is absent if an optional list is", { b: { type: [String], optional } }, "<a/>", {}],
    ["gathers a set", { b: setOf(Number) }, "<a><b>1</b><c/><b>2</b></a>", { b: new Set([1, 2]) }],
    ["is a record", { b: recordOf(String) }, `<a><b ${N}>\n<x.y>1</x.y></b></a>`, { b: { "x.y": "1" } }],
    [
      "is a map",
      { b: mapOf(String, Number) },
      '<a><b x="1"><y>2</y></b></a>',
      {
        b: new Map([
          ["x", 1],
          ["y", 2],
        ]),
      },
    ],
    ["is Any", { b: Any }, '<a><b c="1"><d/><d/></b></a>', { b: { c: "1", d: ["", ""] } }],
    ["is a schema", { b: z.object({ c: z.array(z.number()) }) }, "<a><b><c>1</c></b></a>", { b: { c: [1] } }],
    [
      "reads XML Schema's numbers",
      { b: [Number] },
      "<a><b>-INF</b><b>NaN</b><b>007.</b></a>",
      { b: [-Infinity, NaN, 7] },
    ],
    ["reads base64 in lines", { b: Uint8Array }, "<a><b>\n AQ\n ID\n</b></a>", { b: Uint8Array.of(1, 2, 3) }],
    ["prefers its parent's namespace", { b: String }, `<a ${N}><n:b>1</n:b><b>2</b></a>`, { b: "2" }],
    ["takes another if there is no better", { b: String }, `<a ${N}><n:b>1</n:b></a>`, { b: "1" }],
    [
      "may ask for no namespace",
      { b: { type: String, xml: { namespace: "" } } },
      '<a xmlns="urn:n"><b>1</b><b xmlns="">2</b></a>',
      { b: "2" },
    ],
    [
      "with a namespace takes items under any prefix",
      { b: { type: [Number], name: "p:b", xml: { namespace: "urn:n", item: "p:i" } } },
      `<a ${N}><n:b><n:i>1</n:i></n:b></a>`,
      { b: [1] },
    ],
    ["is not xsi:type", { type: { type: String, optional } }, `<a xmlns:i="${models.XSI}" i:type="a"/>`, {}],
    [
      "that wants an element leaves an attribute of someone else's root",
      { b: { type: String, optional, xml: { as: "element" } } },
      '<a xmlns="urn:n" b="1"/>',
      {},
    ],
    ["is a nil item", { b: [nullable(Number)] }, '<a><b xsi:nil="true"/></a>', { b: [null] }],
    [
      "is a nil list, though its items may be nil too",
      { b: { type: nullable([nullable(Number)]), xml: { item: "i" } } },
      '<a><b xsi:nil="true"/></a>',
      { b: null },
    ],
    [
      "is all the text",
      { t: { type: String, xml: { as: "text" } }, b: String },
      "<a>1<b>2</b>3</a>",
      { t: "13", b: "2" },
    ],
  ])("%s", (_, fields, text, expected) => {
    const type = classOf(fields);
    const value = xml.parse(text, type);
    expect({ ...value }).toStrictEqual(expected);
    for (const style of ["own", "elements"] as const) {
      expect(xml.parse(xml.stringify(value, { style, indent: 1 }), type)).toStrictEqual(value);
    }
  });

  it.each<[string, Definition<object>["fields"] & {}, string, string, string]>([
    ["two elements for a scalar", { b: String }, "<a><b/><b/></a>", "duplicate-field", "a.b"],
    ["an attribute and a child", { b: String }, '<a b=""><b/></a>', "duplicate-field", "a.b"],
    ["children and no text", { b: String }, "<a><b><c>x</c></b></a>", "type-mismatch", "a.b"],
    ["an empty number", { b: [Number] }, "<a><b>1</b><b/></a>", "type-mismatch", "a.b[1]"],
    ["nil that is not allowed", { b: String }, '<a><b xsi:nil="true"/></a>', "type-mismatch", "a.b"],
    [
      "the wrong namespace",
      { b: { type: String, xml: { namespace: "urn:n" } } },
      "<a><b/></a>",
      "missing-field",
      "a.b",
    ],
    ["a list that `_id` hides", { b: [String] }, '<a><b _id="7"/></a>', "missing-field", "a.b"],
    ["another root", {}, "<b/>", "class-mismatch", "b"],
    ["an unknown xsi:type", {}, '<a xsi:type="b"/>', "class-mismatch", "a"],
  ])("refuses %s", (_, fields, text, code, path) => {
    expect(errorOf(() => xml.parse(text, classOf(fields)))).toMatchObject({ code, path, location: { line: 1 } });
  });

  it("of no declared type is an instance if `classes` lists its xsi:type", () => {
    const link = Object.assign(new models.Link(), { href: "x" });
    const text = xml.stringify({ link }, { style: "elements", root: "a" });
    expect(xml.parse(text, { classes: [models.Link] })).toStrictEqual({ $type: "a", link });
  });

  it("takes any root in the foreign dialect", () => {
    expect(xml.parse('<b _id="1"/>', classOf({ _id: Number }), { dialect: "foreign" })).toEqual({ _id: 1 });
  });

  it("may spell a prefix that nothing declares", () => {
    expect(xml.parse("<a><b>1</b><n:b>2</n:b></a>", classOf({ b: { type: String, name: "n:b" } }))).toEqual({ b: "2" });
  });

  it("is an error if unknown, when asked; a declaration is no field", () => {
    const options = { unknownFields: "error" } as const;
    expect(xml.parse(`<a ${N} xsi:schemaLocation="x">\n</a>`, classOf({}), options)).toEqual({});
    for (const text of ["<a>x</a>", "<a><b/></a>", '<a b=""/>']) {
      expect(errorOf(() => xml.parse(text, classOf({}), options)).code).toBe("unknown-field");
    }
  });

  it("shares its name with an attribute, in either style and at any depth", () => {
    const type = classOf({
      id: { type: String, xml: { as: "element" } },
      key: { type: String, name: "id", optional, xml: { as: "attribute" } },
    });
    for (const [text, expected] of [
      ['<a id="1"><id>2</id></a>', { key: "1", id: "2" }],
      ["<a><id>2</id></a>", { id: "2" }],
    ] as const) {
      const value = xml.parse(text, type);
      expect(value).toEqual(expected);
      expect(xml.stringify(value, { style: "elements" })).toBe(text);
      expect(xml.parse(xml.stringify(value), type)).toEqual(expected);
      expect(xml.parse(xml.stringify([value]), [type])).toEqual([expected]);
    }
  });
});
