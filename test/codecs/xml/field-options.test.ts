import { define, enumOf, field, json, nullable, recordOf, serializable, setOf, tupleOf, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { make, roundTrip } from "../../model/round-trip.js";
import { errorOf } from "../../support/formats.js";

const ELEMENTS = { style: "elements" } as const;
const holderOf = (n: object) => define(class {}, { name: "r", fields: { n } as never });

describe("an empty element or attribute", () => {
  const EMPTY = ["<r><n/></r>", "<r><n> </n></r>", '<r n=""/>', '<r><n unit="m"/></r>'];

  it.each([Number, BigInt, Boolean, Date, URL, enumOf(["a", "b"])])("is absent or null: %#", (type) => {
    for (const text of EMPTY) {
      expect({ ...xml.parse(text, holderOf({ type, optional: true })) }).toStrictEqual({});
      expect({ ...xml.parse(text, holderOf({ type: nullable(type) })) }).toStrictEqual({ n: null });
      expect(errorOf(() => xml.parse(text, holderOf({ type })))).toMatchObject({
        code: "type-mismatch",
        message: expect.stringMatching(/found nothing.*nullable\(\).*optional: true/s),
      });
    }
  });

  it("is still the empty string", () => {
    expect({ ...xml.parse("<r><n/></r>", holderOf({ type: nullable(String), optional: true })) }).toEqual({ n: "" });
    expect({ ...xml.parse('<r n=" "/>', holderOf({ type: enumOf([" ", "a"]) })) }).toEqual({ n: " " });
  });

  it("is null in a list, in a record and in a schema", () => {
    const text = "<r><n>1</n><n/></r>";
    expect({ ...xml.parse(text, holderOf({ type: [nullable(Number)] })) }).toEqual({ n: [1, null] });
    expect(xml.parse("<r><a/><b>1</b></r>", recordOf(nullable(Number)))).toEqual({ a: null, b: 1 });
    const schema = z.object({ a: z.number().nullable(), b: z.number().optional(), c: z.number().default(3) });
    expect(xml.parse("<r><a/><b/><c/></r>", schema)).toEqual({ a: null, c: 3 });
  });
});

describe("xml.cdata", () => {
  @serializable("r")
  class Page {
    @field(String, { xml: { cdata: true } }) html = "";
    @field([String], { xml: { cdata: true, item: "s" } }) scripts: string[] = [];
  }

  it("writes sections", () => {
    expect(xml.stringify(make(Page, { html: "<b>&</b>", scripts: ["a<b"] }), ELEMENTS)).toBe(
      "<r><html><![CDATA[<b>&</b>]]></html><scripts><s><![CDATA[a<b]]></s></scripts></r>",
    );
    const Code = holderOf({ type: String, xml: { as: "text", cdata: true } });
    expect(xml.stringify(make(Code, { n: "a<b" }), ELEMENTS)).toBe("<r><![CDATA[a<b]]></r>");
  });

  it.each(["", " ", "]]>", "a]]]>>b", "a\r\nb", "\n <x>\n <y>"])("carries %j", (html) => {
    for (const style of ["own", "elements"])
      roundTrip(xml, make(Page, { html, scripts: [html] }), Page, { style } as object);
  });

  it("is not for an attribute", () => {
    const Bad = holderOf({ type: String, xml: { as: "attribute", cdata: true } });
    expect(errorOf(() => xml.parse("<r/>", Bad)).code).toBe("model");
  });
});

describe("xml.list", () => {
  @serializable("svg")
  class Svg {
    @field(tupleOf(Number, Number), { xml: { as: "attribute", list: true } }) size: [number, number] = [0, 0];
    @field(setOf(String), { xml: { as: "attribute", list: true } }) class = new Set<string>();
    @field([Number], { xml: { list: true } }) points: number[] = [];
  }
  const svg = make(Svg, { size: [3, 1e-7], class: new Set(["a", "b&c"]), points: [1, 2.5] });

  it("reads and writes words", () => {
    const text = '<svg size="3 0.0000001" class="a b&amp;c"><points>1 2.5</points></svg>';
    expect(xml.stringify(svg, ELEMENTS)).toBe(text);
    expect(xml.parse(text.replace("1 2.5", "\n 1\t2.5 "), Svg)).toStrictEqual(svg);
    for (const value of [svg, new Svg()]) {
      for (const style of ["own", "elements"]) roundTrip(xml, value, Svg, { style } as object);
    }
    expect(json.stringify(svg)).toContain('"points":[1,2.5]');
  });

  it("locates a faulty word, and refuses an item that would not come back", () => {
    const error = errorOf(() => xml.parse('<svg size="1 x"/>', Svg));
    expect([error.code, error.path, error.location?.column]).toEqual(["type-mismatch", "svg.size[1]", 11]);
    for (const word of ["", "a b"]) {
      expect(errorOf(() => xml.stringify(make(Svg, { class: new Set([word]) }), ELEMENTS)).code).toBe("unserializable");
    }
    expect(errorOf(() => xml.parse("<r/>", holderOf({ type: [Svg], xml: { list: true } }))).code).toBe("model");
  });
});
