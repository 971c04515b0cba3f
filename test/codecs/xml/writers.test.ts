import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { convert, define, KforError, kfor, nullable, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { errorOf } from "../../support/formats.js";
import { describeWithTool } from "../../support/tools.js";
import { documents } from "./documents.js";
import { SAMPLES, XSI } from "./models.js";

const ELEMENTS = { style: "elements", root: "r" } as const;

describe("our own style", () => {
  it.each([
    [
      'MyClass[intField:"42",s:UString[value:"Hello"]]',
      '<MyClass intField="42"><UString _id="s" value="Hello"/></MyClass>',
    ],
    ["A[n:1.10,b:true]", '<A n="1.10" b="true" _kinds="n:number b:boolean"/>'],
    ['[a:null,b:"x"]', '<_object><null _id="a"/><_string _id="b">x</_string></_object>'],
    ['A[a:"1",a:"2"]', '<A a="1"><_string _id="a">2</_string></A>'],
    [
      '{1,false,"",{}}',
      "<collection><_number>1</_number><_boolean>false</_boolean><_string/><collection/></collection>",
    ],
    ['A[s:"\\u0000_x0041_"]', '<A s="_x0000__x005F_x0041_" _kinds="s:escaped"/>'],
    ['"\\ud800"', "<_escaped>_xD800_</_escaped>"],
    ['A[s:"<\\"&\\n"]', '<A s="&lt;&quot;&amp;&#10;"/>'],
    [
      'a::B["":"1","x y":"2",_id:"3",xmlns:"4"]',
      '<a_x003A__x003A_B _x_="1" x_x0020_y="2" _x005F_id="3" _x0078_mlns="4"/>',
    ],
    ['collection[$version:"2",$id:"1",$ref:"1"]', '<_x0063_ollection _version="2" _anchor="1" _ref="1"/>'],
  ])("writes %s, and reads it back", (source, expected) => {
    expect(convert(source, { from: kfor, to: xml })).toBe(expected);
    expect(convert(expected, { from: xml, to: kfor })).toBe(source);
  });

  it("takes a first field $type for the class, if it is a string", () => {
    const toKfor = (text: string): string => convert(text, { from: xml, to: kfor });
    expect(toKfor('<_object _x0024_type="A" b="1"/>')).toBe('A[b:"1"]');
    expect(toKfor('<_object _x0024_type="1" _kinds="_x0024_type:number"/>')).toBe("[$type:1]");
  });

  it("reads the published example, with and without its _id", () => {
    const withId = '<MyClass intField="42"><UString _id="stringField" value="Hello"/></MyClass>';
    for (const text of [withId, withId.replace(' _id="stringField"', "")]) {
      const root = xml.reader(text).next().asObject().validateClassName("MyClass");
      expect(root.next().asAttribute().getInt32Value()).toBe(42);
      expect(root.next().asObject().getClassName()).toBe("UString");
    }
  });
});

describe("the elements style", () => {
  it.each([
    [
      "fields and lists",
      { a: 1, b: ["x", ""], c: [], d: [[true]] },
      "<r><a>1</a><b>x</b><b/><d><item>true</item></d></r>",
    ],
    [
      "bare values",
      { d: new Date(0), n: -Infinity, i: 5n },
      "<r><d>1970-01-01T00:00:00.000Z</d><n>-INF</n><i>5</i></r>",
    ],
    ["null", { a: null }, `<r><a xmlns:xsi="${XSI}" xsi:nil="true"/></r>`],
    ["a declaration after scalars", { a: 1, b: "", xmlns: "urn:x" }, '<r xmlns="urn:x"><a>1</a><b/></r>'],
    ["a root list", [1], "<r><item>1</item></r>"],
    [
      "declarations and text",
      { "xmlns:p": "urn:p", "p:a": { $text: "<\r" } },
      '<r xmlns:p="urn:p"><p:a>&lt;&#13;</p:a></r>',
    ],
  ])("writes %s", (_, value, expected) => {
    expect(xml.stringify(value, ELEMENTS)).toBe(expected);
  });

  it.each([
    { a: "1", $text: " " },
    { $text: " ", a: "1" },
    { "xml:space": "preserve", a: { b: "1" } },
    { a: "1", $text: "x" },
    { a: "\n ", b: "", "xml:space": "preserve" },
  ])("neither adds to the text of %j nor loses it", (value) => {
    expect(xml.parse(xml.stringify(value, { ...ELEMENTS, indent: 2 }))).toEqual({ $type: "r", ...value });
  });

  const Flag = define(
    class {
      on = null;
    },
    { name: "r", fields: { on: { type: nullable(Boolean), xml: { as: "attribute" } } } },
  );

  it.each([
    ["a key that is no name", { "a b": 1 }, /not an XML name/],
    ["a character that XML lacks", { a: "\0" }, /cannot/],
    ["an undeclared prefix", { "p:a": 1 }, /not declared/],
    ["a late declaration", { a: {}, xmlns: "urn:x" }, /after its element's content/],
    ["an empty declaration", { "xmlns:p": "" }, /does not allow/],
    ["a reserved prefix", { "xmlns:xml": "urn:x" }, /does not allow/],
    ["an unknown xml:space", { "xml:space": "x" }, /preserve/],
    ["a null attribute", new Flag(), /cannot be null/],
  ])("refuses %s", (_, value, reason) => {
    expect(errorOf(() => xml.stringify(value, ELEMENTS))).toMatchObject({
      code: "unserializable",
      reason: expect.stringMatching(reason),
    });
  });

  it("writes attributes in a class that has a discriminator", () => {
    const fields = { id: { type: Number, xml: { as: "attribute" } } } as const;
    const Shape = define(class {}, { name: "shape", discriminator: "kind", fields });
    const text = '<shape id="1">\n <kind>shape</kind>\n</shape>';
    expect(xml.stringify(xml.parse(text, Shape), { style: "elements", indent: 1 })).toBe(text);
  });

  it.each(SAMPLES)("writes what %s gives with no classes", (_, text) => {
    const written = convert(text, { from: xml, to: xml, style: "elements" });
    expect(xml.stringify(xml.parse(text), { style: "elements" })).toBe(written);
    expect(convert(written, { from: xml, to: xml, style: "elements" })).toBe(written);
  });

  it("needs a name for the root, and may start with a declaration", () => {
    expect(errorOf(() => xml.stringify({}, { style: "elements" })).reason).toContain("`root`");
    expect(xml.stringify({}, { ...ELEMENTS, declaration: true })).toBe('<?xml version="1.0" encoding="UTF-8"?><r/>');
  });
});

describeWithTool("xmllint", "xmllint accepts with no warning", (xmllint) => {
  function expectAccepted(texts: readonly string[]): void {
    const folder = mkdtempSync(join(tmpdir(), "kfor-xmllint-"));
    try {
      const names = texts.map((text, index) => {
        writeFileSync(join(folder, `${index}.xml`), text);
        return `${index}.xml`;
      });
      const { status, stderr } = spawnSync(xmllint, ["--nonet", "--noout", ...names], {
        cwd: folder,
        encoding: "utf8",
      });
      expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    } finally {
      rmSync(folder, { recursive: true });
    }
  }

  const unlessRefused = (write: () => string): string[] => {
    try {
      return [write()];
    } catch (thrown) {
      if (thrown instanceof KforError && thrown.code === "unserializable") return [];
      throw thrown;
    }
  };
  const SPECIAL = "xmlns xmlns:p xmlns:xml xmlns:xsi xml:space xml:lang xsi:nil p:a a::b $text $type _id null".split(
    " ",
  );
  const anyText = fc.oneof(
    fc.string({ unit: "binary", maxLength: 4 }),
    fc.constantFrom("]]>", "\0", "\ud800", "\uffff", "&\r"),
  );
  const valuesOf = (key: fc.Arbitrary<string>, text: fc.Arbitrary<string>): unknown[] => {
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(text, text, fc.double(), fc.boolean(), fc.constant(null)),
        fc.array(tie("value"), { maxLength: 3 }),
        fc.dictionary(key, tie("value"), { maxKeys: 4 }),
      ),
    }));
    return fc.sample(fc.dictionary(key, value, { minKeys: 1, maxKeys: 3 }), { seed: 5, numRuns: 600 });
  };

  /** A namespace's name is written as it is given, and xmllint warns of one that is no absolute URI. */
  const withUris = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map(withUris);
    const uri = (field: unknown): unknown => (field === "" || field === XSI ? field : "urn:a");
    return Object.fromEntries(
      Object.entries(value).map(([key, field]) => [key, key.startsWith("xmlns") ? uri(field) : withUris(field)]),
    );
  };

  it("any value in our own style", () => {
    const values = valuesOf(fc.oneof(anyText, fc.constantFrom(...SPECIAL)), anyText);
    expectAccepted(
      values.map((value, index) => xml.stringify(value, { indent: index % 2, declaration: index % 3 === 0 })),
    );
  });

  it("any value that the elements style takes", () => {
    const key = fc.oneof(
      { weight: 4, arbitrary: fc.constantFrom("a", "b", "é") },
      { weight: 1, arbitrary: fc.constantFrom(...SPECIAL) },
    );
    const values = valuesOf(key, fc.oneof(anyText, fc.constantFrom("urn:a", "preserve", "", XSI)));
    const texts = values.flatMap((value, index) =>
      unlessRefused(() => xml.stringify(withUris(value), { ...ELEMENTS, indent: index % 2 })),
    );
    expect(texts.length).toBeGreaterThan(200);
    expectAccepted(texts);
  });

  it("the sample documents, with and without their unknown fields", () => {
    const values = SAMPLES.flatMap(([, text, type]) => [
      xml.parse(text, type),
      xml.parse(text, type, { unknownFields: "keep" }),
    ]);
    expectAccepted(
      values.flatMap((value) => [xml.stringify(value), xml.stringify(value, { style: "elements", indent: 2 })]),
    );
  });

  it("generated documents, kept whole", () => {
    const Root = define(class {}, { name: "r", unknownFields: "keep" });
    const texts = fc.sample(documents, { seed: 5, numRuns: 150 }).flatMap(({ text }) => {
      const wrapped = `${text.replace(/^.*?(?=<[^?!])/s, '<r xmlns:p="urn:p" xmlns:q="urn:q">')}</r>`;
      const root = xml.parse(wrapped, Root);
      const written = xml.stringify(root, { style: "elements", indent: 2 });
      expect(xml.parse(written)).toEqual(xml.parse(wrapped));
      return [written, xml.stringify(root)];
    });
    expectAccepted(texts);
  });
});
