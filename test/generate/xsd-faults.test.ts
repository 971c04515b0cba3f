// What a user of generated classes is told about a document or a value that the schema does not allow.
import { readFileSync } from "node:fs";
import { edit, fromPlain, json, toPlain, xml } from "kfor";
import { save, update } from "kfor/node";
import { describe, expect, it } from "vitest";
import { scratch } from "../cli/run.js";
import { evaluate, generateFrom } from "./modules.js";
import { el, IN_T, root, schema, seq, simple, XSI } from "./xsd-cases.js";

const AMOUNT = `<complexType name="Amount"><simpleContent><extension base="xs:decimal">
  <attribute name="currency" type="xs:string" use="required"/></extension></simpleContent></complexType>`;
const FIELDS = [
  el("Number"),
  el("Count", "xs:int", 'minOccurs="0"'),
  el("Note", "t:Short", 'minOccurs="0" maxOccurs="9"'),
  `<element name="Tags" minOccurs="0"><complexType>${seq(el("Tag", "xs:string", 'maxOccurs="unbounded"'))}</complexType></element>`,
  el("Total", "t:Amount"),
  `<choice>${el("Iban")}${el("Card")}</choice>`,
];
const source = schema(AMOUNT + simple("Short", "xs:string", { maxLength: 9 }) + root(seq(FIELDS.join(""))), IN_T);
const { R, Amount } = evaluate((await generateFrom({ "t.xsd": source })).code);

const TOTAL = '<Total currency="EUR">1</Total>';
const VALID = `<r xmlns="urn:t"><Number>7</Number>${TOTAL}<Iban>x</Iban></r>`;
const changed = (from, to) => VALID.replace(from, to).replace("<r ", `<r ${XSI} `);
const adding = (text) => changed(TOTAL, text + TOTAL);
const value = () => xml.parse(VALID, R);
const IGNORE = { unknownFields: "ignore" };

/** The error's reason and its hint. */
function said(action) {
  try {
    action();
  } catch ({ message }) {
    return message.split("\n")[0];
  }
}

describe("reading", () => {
  const SINGLE = "This element holds a single value, so it cannot have the";

  it.each([
    [adding("<Cuont>1</Cuont>"), 'R does not take the element "Cuont". Did you mean "Count"?'],
    [adding("<Ibam>1</Ibam>"), 'R does not take the element "Ibam". Did you mean "Iban"?'],
    [
      adding('<Count xmlns="urn:o">1</Count>'),
      'R does not take the element "Count". It is in the namespace "urn:o", and must be in the namespace "urn:t".',
    ],
    [changed("<r ", '<r Count="1" '), 'R does not take the attribute "Count". It must be an element.'],
    [changed(">1<", ' curency="a">1<'), 'Amount does not take the attribute "curency". Did you mean "currency"?'],
    [adding("stray"), 'R does not take text. To skip what the schema lacks, pass `unknownFields: "ignore"`.'],
    [changed("<Number>", '<Number unit="m">'), `${SINGLE} attribute "unit".`],
    [changed("<Iban>", '<Iban bank="b">'), `${SINGLE} attribute "bank".`],
    [changed(">7<", ">7<b>8</b><"), `${SINGLE} element "b".`],
    [changed(">x<", ">x<b/><"), `${SINGLE} element "b".`],
    [adding("<Note>a<b/></Note>"), `${SINGLE} element "b".`],
    [adding("<Tags><Tag>a<b/></Tag></Tags>"), `${SINGLE} element "b".`],
    [adding('<Note lang="en">a</Note>'), `${SINGLE} attribute "lang".`],
    [adding("<Tags><Tag>a</Tag><Label/></Tags>"), "Expected <Tag>, found <Label>."],
  ])("refuses %s, unless the call is lenient", (text, message) => {
    expect(said(() => xml.parse(text, R))).toBe(message);
    expect(xml.parse(text, R, IGNORE).total.value).toBe("1");
  });

  it("takes xsi's attributes and declarations of namespaces", () => {
    const text = changed("<r ", '<r xsi:schemaLocation="urn:t t.xsd" ').replace("<Iban>", '<Iban xmlns:a="urn:a">');
    expect(xml.parse(text, R)).toEqual(value());
  });

  it.each([
    [changed("<Number>7</Number>", ""), 'R needs the element "Number", which is missing.'],
    [changed(' currency="EUR"', ""), 'Amount needs the attribute "currency", which is missing.'],
    [changed("<Iban>x</Iban>", ""), 'R needs one of the elements "Iban", "Card", which is missing.'],
    [changed("<Number>7", '<Number xsi:nil="true">'), "This element cannot be nil."],
    [adding('<Note xsi:nil="true"/>'), "This element cannot be nil."],
    [adding("<Number>8</Number>"), "The field Number comes twice."],
    [changed(">1<", "><"), 'Expected an xs:decimal, such as "12.50", found "".'],
  ])("does not advise changing the class for %s", (text, message) => {
    expect(said(() => xml.parse(text, R))).toBe(message);
  });

  it.each([
    [changed(/Number/g, "Numbr"), 'The element "Numbr" was skipped. Did you mean "Number"?'],
    [changed("<Number>", '<Number xmlns="">'), 'It is in no namespace, and must be in the namespace "urn:t".'],
  ])("says what a lenient call skipped in place of a missing element: %s", (text, message) => {
    expect(said(() => xml.parse(text, R, IGNORE))).toContain(message);
  });

  it("names a prefix that is not declared", () => {
    const prefixed = changed(/Number/g, "p:Number");
    const fault = 'The prefix "p" is not declared.';
    expect(said(() => xml.parse(prefixed, R))).toBe(
      `R does not take the element "Number". ${fault} The element must be in the namespace "urn:t".`,
    );
    expect(said(() => xml.parse(prefixed, R, IGNORE))).toContain(fault);
    expect(said(() => xml.parse("<p:r/>", R))).toBe(`Expected the root <r> in "urn:t", found "p:r". ${fault}`);
    expect(said(() => xml.parse(prefixed.replace("<r ", '<r xmlns:p="p:" '), R))).toContain('in the namespace "p:"');
    expect(said(() => xml.parse('<r xmlns="DAV:"/>', R))).toContain('found "r" in "DAV:".');
  });

  it("names the element that a required list lacks", async () => {
    const many = el("Line", "xs:string", 'maxOccurs="unbounded"');
    const wrapper = `<element name="Tags"><complexType>${seq(el("Tag", "xs:string", 'minOccurs="0" maxOccurs="9"'))}</complexType></element>`;
    const words = '<simpleType name="Ints"><list itemType="xs:int"/></simpleType>';
    const { R } = evaluate(
      (await generateFrom({ "t.xsd": schema(words + root(seq(many + wrapper + el("Ns", "Ints")))) })).code,
    );
    const whole = xml.stringify(new R({ line: [""], tags: [], ns: [] }));
    expect({ ...xml.parse(whole, R) }).toEqual({ line: [""], tags: [], ns: [] });
    expect(said(() => xml.stringify(new R({ line: [], tags: [], ns: [] })))).toBe("Expected 1 or more Line elements");
    for (const name of ["Line", "Tags", "Ns"]) {
      const text = whole.replace(new RegExp(`<${name}(/>|></${name}>)`), "");
      expect(said(() => xml.parse(text, R))).toBe(`R needs the element "${name}", which is missing.`);
    }
  });

  it.each([{ Count: null }, { Note: null }, { Note: [null] }, { Total: null }, { Total: { value: null } }])(
    "does not advise nullable() for %j",
    (change) => {
      const data = { ...toPlain(value(), { type: R }), ...change };
      expect(said(() => json.parse(JSON.stringify(data), R))).toMatch(/found null.$/);
      expect(said(() => fromPlain(data, R))).toMatch(/found null.$/);
    },
  );

  it("is as strict with JSON", () => {
    expect(said(() => json.parse('{"value":1,"currency":"a","x":1}', Amount))).toBe('Amount has no field "x".');
    expect(said(() => json.parse('{"value":1}', Amount))).toBe('Amount needs the field "currency", which is missing.');
  });
});

describe("writing", () => {
  it("does not advise changing the class", () => {
    expect(said(() => xml.stringify(new R({ ...value(), number: undefined })))).toBe("R.number is undefined.");
    expect(said(() => xml.stringify(new R({ ...value(), count: null })))).toMatch(
      /null. To leave it out, make it undefined.$/,
    );
  });

  it("does not advise nullable()", () => {
    for (const format of [json, xml]) {
      expect(said(() => format.stringify(new R({ ...value(), tags: [null] })))).toMatch(/found null.$/);
    }
  });

  it("names a character that XML cannot hold, and advises no other style", () => {
    const reason = "This string holds the character U+000B, which XML cannot.";
    expect(said(() => xml.stringify(new R({ ...value(), note: ["a\vb"] })))).toBe(reason);
    expect(said(() => edit(VALID, R, (r) => void Object.assign(r, { number: "\v" }), { format: xml }))).toBe(reason);
    expect(said(() => edit(VALID, R, (r) => void r.note.push("\v"), { format: xml }))).toBe(reason);
    expect(said(() => xml.stringify({ a: "\v" }, { style: "elements", root: "r" }))).toContain('`style: "own"`');
  });

  it.each([{}, { style: "elements", root: "r" }])("refuses a spread of the root under %j", (options) => {
    expect(said(() => xml.stringify({ ...value() }, options))).toContain("Build it with its class");
    expect(xml.stringify(new R({ ...value() }))).toBe(VALID);
  });

  it("takes a plain root where a style shows that it is meant", () => {
    expect(xml.stringify({ total: value().total }, { style: "own" })).toContain('<Amount _id="total"');
    expect(xml.stringify({ r: value() }, { style: "elements", root: "Body" })).toMatch(/^<Body><r\b.*<\/r><\/Body>$/);
  });

  it("follows the schema wherever `type` names its class", () => {
    expect(xml.stringify({ ...value() }, { type: R, api: "server" })).toBe(VALID);
    let text = "";
    const output = { write: (piece) => (text += piece) };
    xml.serializer(output, { type: R }).value(value());
    expect(text.trim()).toBe(VALID);
    expect(said(() => xml.serializer(output).value(value()))).toContain("Give the option `type`");
  });

  const { file } = scratch();

  it("starts a file with a declaration, unless it is told not to", async () => {
    const [path, declared] = [file("r.xml"), /^<\?xml version="1.0" encoding="UTF-8"\?>\n<r /];
    await update(path, R, () => {}, { ifMissing: value });
    expect(readFileSync(path, "utf8")).toMatch(declared);
    await save(path, value());
    expect(readFileSync(path, "utf8")).toMatch(declared);
    await save(path, value(), { declaration: false });
    await update(path, R, (r) => new R({ ...r, number: "8" }));
    expect(readFileSync(path, "utf8")).toMatch(/^<r .*>8</s);
    await save(path, { a: 1 });
    expect(readFileSync(path, "utf8")).not.toContain("<?xml");
    await save(file("r.json"), value());
    await expect(save(path, { ...value() })).rejects.toThrow("Build it with its class");
  });
});

it("a misspelt property is refused where its field has no value, and any other is left out", () => {
  const written = (more: object) => xml.stringify(new R({ ...value(), ...more }));
  expect(() => written({ cuont: 2 })).toThrow('R has no property "cuont". Did you mean "count"?');
  expect(() => written({ notes: ["a"] })).toThrow('Did you mean "note"?');
  for (const more of [{ numbr: "8" }, { cuont: undefined }, { _count: 1 }, { cache: 1 }]) {
    expect(written(more)).toBe(written({}));
  }
});
