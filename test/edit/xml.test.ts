import { Any, field, mapOf, nullable, serializable, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { edit } from "../../src/edit/index.js";
import { describeShared, sharedBytes, sharedNames } from "../support/shared-data.js";
import { type Case, editsWith, thrownBy } from "./cases.js";

@serializable("Point")
class Point {
  @field(Number) lat = 1;
  @field(String, { optional: true }) name?: string;
}

@serializable("r", { aliases: ["p"] })
class Root {
  @field(String, { optional: true }) id?: string;
  @field(Number, { optional: true }) b?: number;
  @field(nullable(String), { optional: true }) amt?: string | null;
  @field(Date, { optional: true }) d?: Date;
  @field(Boolean, { optional: true }) on?: boolean;
  @field([Point], { optional: true }) pt?: Point[];
  @field([String], { optional: true, xml: { item: "tag" } }) tags?: string[];
  @field(String, { optional: true, xml: { namespace: "urn:dc" } }) creator?: string;
}

@serializable("Plain")
class Plain {
  @field(String) id = "";
  @field(Number, { optional: true }) b?: number;
  @field([String], { optional: true }) tags?: string[];
}

const point = (name?: string): Point => Object.assign(new Point(), { name });
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const options = { format: xml };

describe("other people's XML", () => {
  it.each<Case>([
    ["order", "<r><a/><b>1</b><c/></r>", (r) => r.b++, "<r><a/><b>2</b><c/></r>", Root],
    [
      "a scalar's attributes",
      '<r><amt cur="EUR">5.10</amt></r>',
      (r) => (r.amt = "<6"),
      '<r><amt cur="EUR">&lt;6</amt></r>',
      Root,
    ],
    [
      "mixed content",
      "<p id='1'>Do <i>not</i> open</p>",
      (r) => (r.id = "'\""),
      "<p id='&apos;\"'>Do <i>not</i> open</p>",
      Root,
    ],
    ["a day", "<r><d>2024-03-01</d></r>", (r) => r.d.setUTCDate(2), "<r><d>2024-03-02</d></r>", Root],
    [
      "a prefix",
      '<r xmlns:b="urn:b"><b:id>1</b:id></r>',
      (r) => (r.id = "2"),
      '<r xmlns:b="urn:b"><b:id>2</b:id></r>',
      Root,
    ],
    [
      "CDATA, padding and comments",
      "<r><id><![CDATA[a]]></id><b> 1 <!--c--></b><on>1</on></r>",
      (r) => Object.assign(r, { id: "<", b: 2, on: false }),
      "<r><id><![CDATA[<]]></id><b> 2 <!--c--></b><on>0</on></r>",
      Root,
    ],
    [
      "the class's order",
      "<r>\n\t<id/>\n\t<x/>\n\t<on>1</on>\n</r>",
      (r) => (r.b = 1),
      "<r>\n\t<id/>\n\t<b>1</b>\n\t<x/>\n\t<on>1</on>\n</r>",
      Root,
    ],
    [
      "the document's prefixes",
      '<m:r xmlns:m="urn:m" xmlns:dc="urn:dc"><m:id/></m:r>',
      (r) => Object.assign(r, { tags: ["a"], creator: "c" }),
      '<m:r xmlns:m="urn:m" xmlns:dc="urn:dc"><m:id/><m:tags><m:tag>a</m:tag></m:tags><dc:creator>c</dc:creator></m:r>',
      Root,
    ],
    [
      "a namespace that it lacks",
      "<r><id/></r>",
      (r) => (r.creator = "c"),
      '<r><id/><creator xmlns="urn:dc">c</creator></r>',
      Root,
    ],
    [
      "an item like its neighbour",
      "<r>\r\n  <pt lat='2'>\r\n    <name>a</name>\r\n  </pt>\r\n  <x />\r\n</r>",
      (r) => r.pt.push(point("b"), point()),
      "<r>\r\n  <pt lat='2'>\r\n    <name>a</name>\r\n  </pt>\r\n  <pt lat='1'>\r\n    <name>b</name>\r\n  </pt>\r\n  <pt lat='1' />\r\n  <x />\r\n</r>",
      Root,
    ],
    [
      "an attribute, as a sibling has it",
      '<r><pt lat="1" name="a"/><pt lat="2"/></r>',
      (r) => (r.pt[1].name = "b"),
      '<r><pt lat="1" name="a"/><pt lat="2" name="b"/></r>',
      Root,
    ],
    [
      "an empty list",
      "<r>\n  <tags/>\n</r>",
      (r) => r.tags.push("a"),
      "<r>\n  <tags>\n    <tag>a</tag>\n  </tags>\n</r>",
      Root,
    ],
    [
      "one with only space",
      "<r>\n  <tags>\n  </tags>\n</r>",
      (r) => r.tags.push("a"),
      "<r>\n  <tags>\n    <tag>a</tag>\n  </tags>\n</r>",
      Root,
    ],
    [
      "a removal",
      "<r>\n  <?pi?>\n  <!-- id -->\n  <id/> <!-- too -->\n  <b>1</b>\n</r>",
      (r) => delete r.id,
      "<r>\n  <?pi?>\n  <b>1</b>\n</r>",
      Root,
    ],
    [
      "to nil",
      '<r><amt cur="EUR">5</amt></r>',
      (r) => (r.amt = null),
      `<r><amt cur="EUR" ${XSI} xsi:nil="true"></amt></r>`,
      Root,
    ],
    [
      "from nil",
      `<r ${XSI}><amt xsi:nil="1" cur="EUR"/></r>`,
      (r) => (r.amt = "5"),
      `<r ${XSI}><amt cur="EUR">5</amt></r>`,
      Root,
    ],
    [
      "a DTD's default",
      '<!DOCTYPE r [<!ATTLIST r b CDATA "1">]><r id="a"/>',
      (r) => r.b++,
      '<!DOCTYPE r [<!ATTLIST r b CDATA "1">]><r id="a" b="2"/>',
      Root,
    ],
    [
      "no class: one becomes two",
      "<r>\n <a>1</a>\n <b/>\n</r>",
      (r) => (r.a = [r.a, 2]),
      "<r>\n <a>1</a>\n <a>2</a>\n <b/>\n</r>",
    ],
    ["no class: two become one", "<r><a>1</a><b/><a>2</a></r>", (r) => r.a.shift(), "<r><b/><a>2</a></r>"],
    ["no class: text beside attributes", '<r><a k="1">x</a></r>', (r) => (r.a.$text = "y"), '<r><a k="1">y</a></r>'],
    ["no class: mixed text", "<p>Do <b>not</b> open</p>", (p) => (p.$text = "x"), "<p>x<b>not</b></p>"],
    [
      "no class: a new prefix",
      "<r><a/></r>",
      (r) => Object.assign(r, { "xmlns:x": "urn:x", "x:b": "" }),
      '<r xmlns:x="urn:x"><a/><x:b/></r>',
    ],
    [
      "beside a stranger of its name",
      '<r><b>1</b><id xmlns="urn:x"/></r>',
      (r) => (r.id = "a"),
      '<r><id>a</id><b>1</b><id xmlns="urn:x"/></r>',
      Root,
    ],
    ["no class: new text", '<r><a k="1"/></r>', (r) => (r.a.$text = "y"), '<r><a k="1">y</a></r>'],
    ["no class: the last child goes", "<r>\n  <a>\n    <b/>\n  </a>\n</r>", (r) => delete r.a.b, "<r>\n  <a/>\n</r>"],
    [
      "no class: a scalar becomes an object",
      "<r>\n  <a>1</a>\n</r>",
      (r) => (r.a = { b: "x\ny" }),
      "<r>\n  <a>\n    <b>x\ny</b>\n  </a>\n</r>",
    ],
  ])("%s", editsWith(options));

  it("changes what stands beside an entity's markup, and refuses to change that", () => {
    const text = `<!DOCTYPE r [<!ENTITY e "t<b>1</b>">]><r><id>a</id><x>&e;</x></r>`;
    expect(edit(text, Any, (r) => (r.id = "b"), options)).toBe(text.replace(">a<", ">b<"));
    for (const change of [(r) => (r.x.b = "2"), (r) => (r.x.$text = "u"), (r) => delete r.x.b]) {
      expect(thrownBy(() => edit(text, Any, change, options))).toMatchObject({ code: "unsupported" });
    }
  });

  it("refuses what its style cannot carry", () => {
    const text = "<r><id>1</id></r>";
    expect(thrownBy(() => edit(text, Root, (r) => (r.id = "\0"), options))).toMatchObject({
      code: "unserializable",
      path: "r.id",
    });
    expect(thrownBy(() => edit(text, Any, (r) => (r["a b"] = 1), options))).toMatchObject({
      code: "unserializable",
    });
  });
});

describe("our own XML", () => {
  it.each<Case>([
    [
      "a new scalar and a new list",
      '<Plain id="a"/>\n',
      (r) => Object.assign(r, { b: 1, tags: ["t"] }),
      '<Plain id="a" b="1">\n  <collection _id="tags">\n    <_string>t</_string>\n  </collection>\n</Plain>\n',
      Plain,
    ],
    [
      "an attribute becomes null",
      '<r id="a" amt="1">\n  <collection _id="tags"/>\n</r>',
      (r) => (r.amt = null),
      '<r id="a">\n  <collection _id="tags"/>\n  <null _id="amt"/>\n</r>',
      Root,
    ],
    [
      "kinds follow",
      '<A a="1" b="x" _kinds="a:number"/>',
      (v) => Object.assign(v, { a: "1", b: true, c: "\0" }),
      '<A a="1" b="true" c="_x0000_" _kinds="b:boolean c:escaped"/>',
    ],
    ["the last kind goes", '<A a="1" b="x" _kinds="a:number"/>', (v) => delete v.a, '<A b="x"/>'],
    [
      "a Map keeps its order",
      '<_object a="1" b="2"/>',
      (map) => map.delete("a") && map.set("a", 1),
      '<_object b="2" a="1"/>',
      mapOf(String, Number),
    ],
  ])("%s", editsWith(options));
});

describe("encodings", () => {
  const declaring = (name: string, body: string): string => `<?xml version="1.0" encoding="${name}"?><r>${body}</r>`;
  const latin1 = (text: string): Buffer => Buffer.from(text, "latin1");
  const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");

  it.each([
    [Buffer.from("\ufeff<r><id>é</id></r>"), "😀", Buffer.from("\ufeff<r><id>😀</id></r>")],
    [utf16("\ufeff<r><id>é</id></r>"), "😀", utf16("\ufeff<r><id>😀</id></r>")],
    [utf16("<r><id>é</id></r>").swap16(), "ü", utf16("<r><id>ü</id></r>").swap16()],
    [
      latin1(declaring("ISO-8859-1", "<!--é--><id><![CDATA[a]]></id>")),
      "ü€",
      latin1(declaring("ISO-8859-1", "<!--é--><id>ü&#8364;</id>")),
    ],
    [latin1(declaring("windows-1252", "<id/>")), "€", latin1(declaring("windows-1252", "<id>\x80</id>"))],
    [
      latin1(declaring("Shift_JIS", "<!--\x93\xfa--><id/>")),
      "日本",
      latin1(declaring("Shift_JIS", "<!--\x93\xfa--><id>\x93\xfa&#26412;</id>")),
    ],
  ])("stay, case %#", (bytes, id, expected) => {
    expect(Buffer.from(edit(bytes, Root, (r) => (r.id = id), options))).toEqual(expected);
  });

  it("are refused where untouched bytes could change", () => {
    const bytes = latin1(declaring("ISO-2022-JP", "<x>\x1b$BF|\x1b(B</x><id/>"));
    expect(edit(bytes, Root, () => {}, options)).toBe(bytes);
    expect(thrownBy(() => edit(bytes, Root, (r) => (r.id = "a"), options))).toMatchObject({ code: "encoding" });
  });
});

describeShared("real documents", () => {
  /** The holder and the key of every string in `value` that is data on one line. The `rect` is an entity's. */
  function leavesOf(value: object): [object, string][] {
    return Object.entries(value).flatMap(([key, part]): [object, string][] => {
      if (typeof part === "object") return part && key !== "rect" ? leavesOf(part) : [];
      return /^(?:\$type|xml|xsi:)/.test(key) || /\n| {2}/.test(part) ? [] : [[value, key]];
    });
  }

  it.each(sharedNames("xml-documents"))("%s keeps its bytes, and a changed value is one changed line", (name) => {
    const bytes = sharedBytes("xml-documents", name);
    expect(edit(bytes, Any, () => {}, options)).toBe(bytes);
    const lines = bytes.toString().split("\n");
    const count = leavesOf(xml.parse(bytes) as object).length;
    const step = process.env.EDIT_RUNS ? 1 : Math.ceil(count / 6);
    for (let index = 0; index < count; index += step) {
      const change = (value): void => {
        const [holder, key] = leavesOf(value)[index];
        holder[key] = "changed";
      };
      const changed = Buffer.from(edit(bytes, Any, change, options))
        .toString()
        .split("\n");
      expect(changed.length).toBe(lines.length);
      expect(changed.filter((line, at) => line !== lines[at])).toEqual([expect.stringContaining("changed")]);
    }
  });
});
