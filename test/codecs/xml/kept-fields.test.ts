import { define, field, json, recordOf, serializable, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { chunked, collect, errorOf } from "../../support/formats.js";
import { ENVELOPE, Envelope, SAMPLES } from "./models.js";

const KEEP = { unknownFields: "keep" } as const;
const ELEMENTS = { style: "elements" } as const;
const Note = define(class {}, { name: "note", fields: { id: { type: Number, xml: { as: "element" } } } });

it.each([
  ["attributes, at any depth", '<note b="007"><id>1</id><c d="1"><e f="2">x</e></c></note>'],
  ["the order of elements", "<note><id>1</id><b>1</b><c/><b>2</b></note>"],
  ["mixed content", "<note><id>1</id><p><b>A</b>, <i>b</i> c</p></note>"],
  ["space that is to be preserved", '<note xml:space="preserve">\n <id>1</id>\n <b/></note>'],
  ["text", "<note><id>1</id>x &amp; y</note>"],
  ["an attribute and a child of one name", '<note b="1"><id>1</id><b>2</b></note>'],
  ["what shares a known field's name", '<note xmlns="urn:n" id="x"><id>1</id></note>'],
  ["prefixes", '<note xmlns:p="urn:p" p:b="1" xml:lang="en"><id>1</id><p:c p:d="2"><e xmlns="urn:e"/></p:c></note>'],
  ["nil", '<note xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><id>1</id><b i:nil="true"/></note>'],
])("writes back %s as elements", (_, text) => {
  expect(xml.stringify(xml.parse(text, Note, KEEP), ELEMENTS)).toBe(text);
  expect(xml.stringify(xml.parse(chunked(text, 1), Note, KEEP), ELEMENTS)).toBe(text);
});

it("does not indent inside mixed content", () => {
  const note = xml.parse("<note><id>1</id><p><b>A</b>, b</p></note>", Note, KEEP);
  expect(xml.stringify(note, { ...ELEMENTS, indent: 1 })).toBe("<note>\n <id>1</id>\n <p><b>A</b>, b</p>\n</note>");
});

it("declares a prefix that was declared outside the record", async () => {
  const text = '<notes xmlns:p="urn:p"><note p:a="1"><id>1</id><p:b/></note></notes>';
  const [note] = await collect(xml.readEach(text, Note, { ...KEEP, path: "note" }));
  expect(xml.stringify(note, ELEMENTS)).toBe('<note xmlns:p="urn:p" p:a="1"><id>1</id><p:b/></note>');
});

it("keeps the prefixes of declared elements, and of a type", () => {
  const written = xml.stringify(xml.parse(ENVELOPE, Envelope, KEEP), ELEMENTS);
  expect(written).toBe(ENVELOPE.replace(/>\s+</g, "><"));
});

it("writes them back as fields in our own style, and in other formats", () => {
  const note = xml.parse('<note xmlns:p="urn:p" a="007"><id>1</id><p:b c="1"/><p:b>x</p:b>y</note>', Note, KEEP);
  const fields = { id: 1, "xmlns:p": "urn:p", a: "007", "p:b": [{ c: "1" }, "x"], $text: "y" };
  expect(json.parse(json.stringify(note))).toEqual(fields);
  expect(json.parse(json.stringify(xml.parse(xml.stringify(note), Note, KEEP)))).toEqual(fields);
});

it.each(SAMPLES)("%s reads back the same in both styles", (_, text, type) => {
  const value = xml.parse(text, type, KEEP);
  for (const style of ["own", "elements"] as const) {
    const written = xml.stringify(value, { style, indent: 2 });
    expect(xml.parse(written, type, KEEP)).toStrictEqual(value);
  }
  const own = xml.stringify(value);
  expect(json.parse(json.stringify(xml.parse(own, type, KEEP)))).toEqual(json.parse(json.stringify(value)));
});

describe("around declared fields", () => {
  @serializable("r")
  class Invoice {
    @field(Number, { optional: true }) id?: number;
    @field(Number, { optional: true }) amount?: number;
    @field([String], { optional: true, xml: { item: "tag" } }) tags?: string[];
    @field([Number]) n: number[] = [];
    @field(recordOf(String), { optional: true }) props?: Record<string, string>;
  }
  const changed = (text: string, change: (invoice: Invoice) => unknown): string => {
    const invoice = xml.parse(text, Invoice, KEEP);
    change(invoice);
    return xml.stringify(invoice, ELEMENTS);
  };

  it.each([
    ["a scalar's attributes", '<r><amount cur="EUR">5.10</amount></r>', "r.amount.cur"],
    ["an item's attributes", '<r><n>1</n><n unit="m">2</n></r>', "r.n[1].unit"],
    ["a wrapper's attributes", '<r><tags sorted="no"><tag>a</tag></tags></r>', "r.tags.sorted"],
    ["a wrapper's other children", "<r><tags><x/><tag>a</tag><y>1</y><tag>b</tag></tags></r>", "r.tags.x"],
    ["an entry's attributes", '<r><props><a if="x">1</a></props></r>', "r.props.a.if"],
    ["the order of all elements", "<r><a/><n>1</n><amount>2</amount><b/><n>3</n><id>4</id></r>", "r.a"],
    ["the order of attributes", '<r a="1" amount="2" b="3" id="4"/>', "r.a"],
    ["an empty element", "<r><amount/><a/></r>", "r.a"],
  ])("keeps or reports %s", (_, text, path) => {
    expect(changed(text, () => {})).toBe(text);
    const error = errorOf(() => xml.parse(text, Invoice, { unknownFields: "error" }));
    expect([error.code, error.path]).toEqual(["unknown-field", path]);
  });

  it("keeps them through changes", () => {
    const text = '<r><a/><amount cur="EUR">5.10</amount><n u="a">1</n><b/><n u="b">2</n></r>';
    expect(changed(text, (r) => Object.assign(r, { amount: 6, id: 1 }))).toBe(
      '<r><a/><id>1</id><amount cur="EUR">6</amount><n u="a">1</n><b/><n u="b">2</n></r>',
    );
    expect(changed(text, (r) => Object.assign(r, { amount: undefined, n: [2, 3] }))).toBe(
      '<r><a/><b/><n u="b">2</n><n>3</n></r>',
    );
    expect(changed(text, (r) => r.n.reverse())).toContain('<n u="b">2</n><b/><n u="a">1</n>');
  });
});
