import { define, json, xml } from "kfor";
import { expect, it } from "vitest";
import { chunked, collect } from "../../support/formats.js";
import { ENVELOPE, Envelope, SAMPLES, SOAP } from "./models.js";

const KEEP = { unknownFields: "keep" } as const;
const ELEMENTS = { style: "elements" } as const;
const Note = define(class {}, { name: "note", fields: { id: { type: Number, xml: { as: "element" } } } });

it.each([
  ["attributes, at any depth", '<note b="007"><id>1</id><c d="1"><e f="2">x</e></c></note>'],
  ["the order of elements", "<note><id>1</id><b>1</b><c/><b>2</b></note>"],
  ["mixed content", "<note><id>1</id><p><b>A</b>, <i>b</i> c</p></note>"],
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

it("lets a kept default namespace give way to the class's", () => {
  const written = xml.stringify(xml.parse(ENVELOPE, Envelope, KEEP), ELEMENTS);
  expect(written).toContain(`<Envelope xmlns="${SOAP}" xmlns:SOAP-ENV=`);
  expect(written.match(/:type="(?:b:)?CardPayment"/g)).toHaveLength(1);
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
