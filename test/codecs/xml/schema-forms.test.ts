// What a class can declare of a schema's form. Values are built in code or go through JSON, so nothing hidden helps.
import {
  Any,
  AnyElement,
  choiceOf,
  define,
  edit,
  fromPlain,
  json,
  kfor,
  nullable,
  oneOf,
  QName,
  recordOf,
  toPlain,
  xml,
  xs,
} from "kfor";
import { describe, expect, it } from "vitest";

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const T = { namespace: "urn:t", form: "qualified" };
const children = (type, more = {}) => ({ type, xml: { as: "children", ...more } });
const attribute = (type, more = {}) => ({ type, optional: true, xml: { as: "attribute", ...more } });
const optional = (type, more = {}) => ({ type, optional: true, ...more });
const classOf = (name, fields, options = {}, Base = class {}) =>
  define(class extends Base {}, { name, fields, ...options });
const make = (Type, fields) => Object.assign(new Type(), fields);

/** Reads `text`, and gives what is written after a trip through each other format. */
function rewritten(text, type) {
  const value = xml.parse(text, type, { unknownFields: "error" });
  const copies = [json, kfor].map((format) => format.parse(format.stringify(value, { type }), type));
  copies.push(fromPlain(toPlain(value, { type }), type), xml.parse(xml.stringify(value, { type, style: "own" }), type));
  for (const copy of copies) expect(copy).toEqual(value);
  const written = xml.stringify(copies[0], { type, style: "elements" });
  expect(xml.parse(written, type, { unknownFields: "error" })).toEqual(value);
  expect(
    xml.parse(xml.stringify(xml.parse(text, type, { unknownFields: "keep" }), { type, style: "elements" }), type),
  ).toEqual(value);
  return written;
}
const expectSame = (text, type) => expect(rewritten(text, type)).toBe(text);

describe("what was misread", () => {
  it("an attribute of another namespace is not the declared one", () => {
    const R = classOf("r", { id: attribute(String) });
    const text = '<r xmlns:o="urn:o" o:id="x"/>';
    expect(xml.parse(text, R).id).toBeUndefined();
    expect(edit(text, R, (r) => void Object.assign(r, { id: "y" }), { format: xml })).toBe(
      '<r xmlns:o="urn:o" o:id="x" id="y"/>',
    );
  });

  it("but the language is", () => {
    expect(xml.parse('<r xml:lang="en"/>', classOf("r", { lang: String })).lang).toBe("en");
  });

  it.each([{}, { strictNamespace: true }])("xsi:type of another namespace names no class, with %j", (options) => {
    const Base = classOf("Base", {}, { xml: { namespace: "urn:t" } });
    const Sub = classOf("Sub", {}, {}, Base);
    const R = classOf("r", { a: Base }, { xml: { namespace: "urn:t" } });
    const read = (uri) => xml.parse(`<r xmlns="urn:t" xmlns:u="${uri}" ${XSI}><a xsi:type="u:Sub"/></r>`, R, options);
    expect(read("urn:t").a).toBeInstanceOf(Sub);
    expect(() => read("urn:u")).toThrow('found "{urn:u}Sub"');
  });

  it("a class with a prefix is found by its namespace", () => {
    const A = classOf("o:a", {}, { xml: { namespace: "urn:o" } });
    const R = classOf("r", { items: children([A]) });
    expect(xml.parse('<r xmlns:p="urn:o"><p:a/><a xmlns="urn:o"/></r>', R).items).toHaveLength(2);
    expect(xml.parse('<r xmlns:o="urn:other"><o:a/></r>', R).items).toHaveLength(0);
  });

  it("an item stays in its list of children, or is refused", () => {
    const A = classOf("a", {});
    const R = classOf("r", { first: children([A]), mark: optional(String), second: children([A]) });
    const value = make(R, { first: [], mark: "m", second: [new A()] });
    expect(xml.parse(xml.stringify(value, { style: "elements" }), R)).toEqual(value);
    expect(() => xml.stringify(make(R, { first: [], second: [new A()] }), { style: "elements" })).toThrow(
      "read back into first",
    );
  });

  it.each([Any, recordOf(Any)])("a value of Any takes along the prefixes that it needs: %#", (extra) => {
    const R = classOf("r", { extra });
    const text = '<r xmlns:o="urn:o" xmlns:p="urn:p"><extra><o:a><o:b>1</o:b></o:a></extra></r>';
    expect(rewritten(text, R)).toBe('<r><extra xmlns:o="urn:o"><o:a><o:b>1</o:b></o:a></extra></r>');
  });
});

describe("a class's form", () => {
  const Line = classOf("LineType", { id: attribute(String), sku: String }, { xml: { ...T, namespace: "urn:l" } });
  const prefixes = { "": "urn:t", l: "urn:l" };
  const Order = classOf(
    "OrderType",
    { note: optional(String), line: [Line] },
    { xml: { ...T, root: "order", prefixes } },
  );
  const text =
    '<order xmlns="urn:t" xmlns:l="urn:l"><line id="1"><l:sku>a</l:sku></line><line><l:sku>b</l:sku></line></order>';

  it("declares prefixes once, and needs no option", () => {
    expectSame(text, Order);
    expect(xml.stringify(json.parse('{"line":[{"id":"1","sku":"a"},{"sku":"b"}]}', Order))).toBe(text);
  });

  it.each([
    ['<order xmlns="urn:u"/>', 'Expected the root <order> in "urn:t"'],
    ["<order><note/></order>", "in no namespace"],
    ["<OrderType><note/></OrderType>", "Expected the root <order>"],
    ['<order xmlns="urn:t"><note xmlns=""/></order>', 'must be in the namespace "urn:t"'],
    ['<order xmlns="urn:t" note="a"/>', "It must be an element"],
  ])("refuses %s", (input, reason) => {
    expect(() => xml.parse(input, Order, { unknownFields: "error" })).toThrow(reason);
  });

  it("gives each element to the next field that takes it", () => {
    const R = classOf("r", { a: optional(String), b: String, a2: optional(String, { name: "a" }) }, { xml: T });
    expect(xml.parse('<r xmlns="urn:t"><b/><a>2</a></r>', R)).toEqual({ b: "", a2: "2" });
    expectSame('<r xmlns="urn:t"><a>1</a><b/><a>2</a></r>', R);
  });

  it("names a subclass by its type, at the root too", () => {
    const Base = classOf("Base", {}, { abstract: true, xml: { ...T, root: "shape" } });
    classOf("Sub", { r: Number }, { xml: { ...T, type: "circle" } }, Base);
    expectSame(`<shape xmlns="urn:t" ${XSI} xsi:type="circle"><r>1</r></shape>`, Base);
  });

  it("reads special names, if it asks for the dialect", () => {
    const R = classOf(
      "collection",
      { a: classOf("A", { _id: String }) },
      { xml: { form: "unqualified", dialect: "foreign" } },
    );
    expect(xml.parse('<collection><a _id="7"/></collection>', R)).toEqual({ a: { _id: "7" } });
  });
});

describe("choiceOf", () => {
  const Base = classOf("Base", { id: attribute(String) }, { xml: T });
  classOf("Sub", { n: Number }, { xml: T }, Base);
  const other = { type: String, name: "a", xml: { namespace: "urn:o" } };
  const Pick = choiceOf({ a: nullable(String), b: Base, c: Base, other }, { namespace: "urn:t" });
  const root = (fields) => classOf("r", fields, { xml: { ...T, prefixes: { "": "urn:t", o: "urn:o" } } });
  const r = (content) => `<r xmlns="urn:t" xmlns:o="urn:o">${content}</r>`;
  const items = `<c/><a>x</a><o:a>y</o:a><b ${XSI} xsi:type="Sub"><n>1</n></b><a ${XSI} xsi:nil="true"/>`;

  it("keeps tags, types, namespaces and nil apart", () => {
    const R = root({ items: children([Pick]) });
    expectSame(r(items), R);
    expect(json.stringify(xml.parse(r(items), R))).toBe(
      '{"items":[{"c":{}},{"a":"x"},{"other":"y"},{"b":{"$type":"Sub","n":1}},{"a":null}]}',
    );
  });

  it("stands among children, in an element, in a wrapper and in mixed content", () => {
    expectSame(r("<c/>"), root({ one: children(Pick) }));
    expectSame(r("<one><c/></one>"), root({ one: Pick }));
    expectSame(r(`<all>${items}</all>`), root({ all: { type: [Pick], xml: { item: "*" } } }));
    expectSame(r("x <c/> <a>y</a>"), root({ content: children([oneOf(String, Pick)]) }));
  });

  it("is exactly one", () => {
    const R = root({ one: Pick });
    expect(() => xml.parse(r("<one><b/><c/></one>"), R)).toThrow("Expected exactly one of a, b, c");
    expect(() => json.parse('{"one":{}}', R)).toThrow("Expected exactly one of");
    expect(() => xml.stringify(make(R, { one: { a: "", other: "" } }))).toThrow("Expected exactly one of");
    expect(() => xml.parse(r("<b/><c/>"), root({ one: children(Pick) }))).toThrow("Expected one element for one");
  });

  it("serves a class with no form", () => {
    const R = classOf("r", { name: String, items: children([choiceOf({ a: Number, b: String })]) });
    expectSame("<r><name>n</name><b>x</b><a>1</a></r>", R);
  });
});

describe("wildcards", () => {
  const others = { type: recordOf(String), xml: { as: "attributes", except: ["urn:t", ""] } };
  const R = classOf(
    "r",
    { id: attribute(String), others, any: children([AnyElement], { except: ["urn:t"] }) },
    { xml: T },
  );

  it("keep elements and attributes, with the prefixes that their values use", () => {
    const text = `<r xmlns="urn:t" xmlns:o="urn:o" xmlns:q="urn:q" ${XSI} o:id="x"><o:e name="n" xsi:type="q:T">q:v <b xmlns=""/> </o:e></r>`;
    expect(toPlain(xml.parse(text, R))).toEqual({
      others: { "{urn:o}id": "x" },
      any: [
        {
          name: "e",
          namespace: "urn:o",
          prefix: "o",
          attributes: { name: "n", "{http://www.w3.org/2001/XMLSchema-instance}type": "{urn:q}T", "xmlns:q": "urn:q" },
          children: ["q:v ", { name: "b", attributes: {}, children: [] }, " "],
        },
      ],
    });
    expect(rewritten(text, R)).toContain(
      `<o:e xmlns:o="urn:o" xmlns:q="urn:q" name="n" ${XSI} xsi:type="q:T">q:v <b xmlns=""/> </o:e>`,
    );
  });

  it("take only their namespaces", () => {
    expect(() => xml.parse('<r xmlns="urn:t"><e/></r>', R, { unknownFields: "error" })).toThrow(
      'not take the element "e"',
    );
    const any = [new AnyElement({ name: "e", namespace: "urn:t" })];
    expect(() => xml.stringify(make(R, { others: {}, any }))).toThrow('does not take a name in the namespace "urn:t"');
    expect(() => xml.stringify(make(R, { others: { a: "" }, any: [] }))).toThrow("in no namespace");
  });

  it("give a named element any content", () => {
    const V = classOf("r", { v: [AnyElement] }, { xml: T });
    expectSame(`<r xmlns="urn:t"><v a="1">x<y/></v><v ${XSI} xsi:nil="true"/></r>`, V);
  });
});

describe("values", () => {
  const holding = (type, more = {}) => classOf("r", { v: { type, xml: more } }, { xml: T });
  const read = (type, text, more) => xml.parse(`<r xmlns="urn:t"><v>${text}</v></r>`, holding(type, more)).v;

  it("nil keeps its attributes", () => {
    const nil = attribute(Boolean, { namespace: "http://www.w3.org/2001/XMLSchema-instance" });
    const Amount = classOf(
      "Amount",
      { unit: attribute(String), nil, value: optional(xs.decimal, { xml: { as: "text" } }) },
      { xml: T },
    );
    expectSame(`<r xmlns="urn:t"><v unit="kg" ${XSI} xsi:nil="true"/><v>1.50</v></r>`, holding([Amount]));
  });

  it("a QName has a namespace and no prefix", () => {
    const fields = { a: attribute(xs.QName), v: [xs.QName], w: optional([xs.QName], { xml: { list: true } }) };
    const R = classOf("r", fields, { xml: { ...T, prefixes: { "": "urn:t", t: "urn:t" } } });
    const text = '<r xmlns="urn:t" xmlns:p="urn:p" a="p:x"><v xmlns:p="urn:q"> p:y </v><v>z</v><w>p:a b</w></r>';
    expect(xml.parse(text, R).v).toEqual([new QName("y", "urn:q"), new QName("z", "urn:t")]);
    expect(rewritten(text, R)).toContain('<v xmlns:ns2="urn:q">ns2:y</v><v>z</v><w>ns1:a b</w>');
    expectSame('<t:r xmlns:t="urn:t"><t:v>bare</t:v></t:r>', R);
    expect(() => read(xs.QName, "u:x")).toThrow("whose prefix is declared");
    expect(() => xml.stringify(make(holding(xs.QName), { v: new QName("x") }))).toThrow("A QName in no namespace");
  });

  it.each([
    ["token", " a \n b ", "a b"],
    ["normalizedString", " a\tb", " a b"],
    ["decimal", " +012.50 ", "12.50"],
    ["hexBinary", "0aFF", Uint8Array.of(10, 255)],
    ["hexBinary", "", Uint8Array.of()],
    ["date", " 2024-02-29+05:30 ", "2024-02-29+05:30"],
    ["dateTime", "2024-01-02T24:00:00", "2024-01-02T24:00:00"],
    ["gYearMonth", "2024-02-05:00", "2024-02-05:00"],
    ["gMonthDay", "--02-29", "--02-29"],
    ["duration", "-P1Y2DT0.5S", "-P1Y2DT0.5S"],
  ])("xs.%s reads %j", (name, text, value) => {
    expect(read(xs[name], text)).toEqual(value);
    rewritten(`<r xmlns="urn:t"><v>${text}</v></r>`, holding(xs[name]));
  });

  it.each([
    ["decimal", "1e3"],
    ["hexBinary", "abc"],
    ["date", "2023-02-29"],
    ["time", "10:30"],
    ["duration", "P1DT"],
    ["gYear", "0000"],
  ])("xs.%s refuses %j", (name, text) => expect(() => read(xs[name], text)).toThrow(/Expected/));

  it("an empty element is its default", () => {
    expect([read(Number, "", { default: "5" }), read(Number, "6", { default: "5" })]).toEqual([5, 6]);
  });

  it("each element of a list may be a list of words", () => {
    expectSame('<r xmlns="urn:t"><v>1 2</v><v/><v>3</v></r>', holding([[Number]], { list: true }));
  });

  it.each([
    ["(a, b)+", "a b a b", true],
    ["(a, b)+", "a b a", false],
    ["(a*, b?)*, c{2,3}", "b a b c c", true],
    ["(a*, b?)*, c{2,3}", "c c c c", false],
    ["a | b, c", "b c", true],
    ["(a?){5}", "a", true],
  ])("xs.content(%j) of %j is %j", (model, names, isGood) => {
    expect(xs.content(model)(names.split(" ").map((name) => ({ [name]: 0 }))) === undefined).toBe(isGood);
  });

  it("xs.content looks at which properties an object has", () => {
    const rule = xs.content("(a, b) | c");
    expect([{ a: 1, b: 0, x: 1 }, { c: [1], a: [] }, { a: 1 }].map(rule)).toEqual([
      undefined,
      undefined,
      "Expected (a, b) | c, found a.",
    ]);
  });
});
