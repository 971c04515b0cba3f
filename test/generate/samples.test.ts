import { json, kfor, xml } from "kfor";
import { csv } from "kfor/csv";
import { describe, expect, it } from "vitest";
import { evaluate, formatOf, generateFrom, withInstants } from "./modules.js";

async function from(files: Record<string, unknown>) {
  const { code } = await generateFrom(files, { paths: Object.keys(files) });
  return { code, ...evaluate(code) };
}

/** The property that the samples `values` of one field get. It also checks that each is written back. */
async function propertyFor(...values: string[]): Promise<string | undefined> {
  const lines = values.map((value) => `{"n":1${value && `,"a":${value}`}}`);
  const { code, Event } = await from({ "events.jsonl": lines.join("\n") });
  for (const line of lines) expect(json.stringify(json.parse(line, Event))).toBe(line);
  return / a([!?]: .*);/.exec(code)?.[1];
}

const AT = '"2026-03-04T12:00:00.000Z"';

describe("samples", () => {
  it.each([
    [["1", ""], "?: number"],
    [["1", "null"], "!: number | null"],
    [["null"], "!: unknown"],
    [["1", '"a"', "true"], "!: string | number | boolean"],
    [[AT, AT], "!: Date"],
    [[AT, "1"], "!: Date | number"],
    [[AT, '"soon"'], "!: string"],
    [['"2026-03-04"'], "!: Date"],
    [['"2026-03-04"', AT], "!: string"],
    [['"2026-02-30"'], "!: string"],
    [['"2026-03-04T12:00:00"'], "!: string"],
    [['"2026-03-04T12:00:00.123456Z"'], "!: string"],
    [['"007"', '"1"'], "!: string"],
    [["1", "9007199254740993"], "!: bigint"],
    [["0.1", "0.30000000000000004"], "!: number"],
    [["0.12345678901234567891"], "!: string"],
    [["[]"], "!: unknown[]"],
    [["[]", "[1,null]"], "!: (number | null)[]"],
    [["{}"], "!: Record<string, unknown>"],
    [['{"b":1}', '"a"', "[1]"], "!: string | A | number[]"],
    [['{"17":1}'], "!: Record<string, number>"],
    [['{"U023BECGF":{"b":1},"U061F7AUR":{"b":2}}'], "!: Record<string, AItem>"],
    [['{"user_1":1}', '{"user_2":2}'], "!: Record<string, number>"],
    [['{"sha1":"a","sha256":"b"}'], "!: A"],
    [['{"line1":"a","line2":"b"}'], "!: A"],
  ])("%j give %s", async (values, property) => {
    expect(await propertyFor(...values)).toBe(property);
  });

  it("share a class among equal shapes, in any order", async () => {
    const { Order, Billing } = await from({
      "order.json": { billing: { city: "a", zip: "1" }, shipping: [{ zip: "2", city: "b" }] },
    });
    expect(
      json.parse('{"billing":{"city":"","zip":""},"shipping":[{"city":"","zip":""}]}', Order).shipping[0],
    ).toBeInstanceOf(Billing);
  });

  it("make one class of a tree's levels", async () => {
    const tree = { name: "a", size: 1, children: [{ name: "b", size: 2, children: [{ name: "c", size: 3 }] }] };
    const { code, Tree } = await from({ "tree.json": tree });
    expect(code.match(/class /g)).toHaveLength(1);
    expect(JSON.parse(json.stringify(json.parse(JSON.stringify(tree), Tree)))).toEqual(tree);
  });

  it("remember no more keys once there are too many for a class", async () => {
    const word = (at: number): string => [...`${at}`].map((digit) => "abcdefghij"[digit]).join("");
    const { code } = await from({
      "counts.json": Object.fromEntries(Array.from({ length: 1100 }, (_, at) => [word(at), at])),
    });
    expect(code).toContain("export const Counts = recordOf(Number);");
  });

  it("may be in several files and formats", async () => {
    const files = { "logs/a.json": '{"id": 1, "at": "2026-03-04T12:00:00+01:00"}', "logs/b.yaml": "id: 2\ntags: [x]" };
    const { default: type, Log } = await from(files);
    expect(type).toBe(Log);
    expect(Object.entries(files).map(([path, text]) => withInstants(formatOf(path).parse(text, Log)))).toEqual([
      { id: 1, at: "2026-03-04T11:00:00.000Z" },
      { id: 2, tags: ["x"] },
    ]);
  });

  it("in KFOR keep their class names", async () => {
    const text =
      'shop.Order[lines:{Line[$version:2,sku:"a"],Gift[note:"b"]},next:shop.Order[lines:{}],at:js.Date[value:"2026-03-04T00:00:00.000Z"]]';
    const { Order, Gift } = await from({ "a.kfor": text });
    const order = kfor.parse(text, Order);
    expect([order.lines[1], order.next, order.at]).toEqual([expect.any(Gift), expect.any(Order), expect.any(Date)]);
    expect(kfor.stringify(order)).toBe(text);
  });

  it("in CSV have the types that every cell has", async () => {
    const text = "Code,Unit Price,paid,day,note,home.city\n007,9.50,true,2026-03-04,,a\n12,3,false,2026-03-05,7,b\n";
    const { default: type, code } = await from({ "sales.csv": text });
    expect(code).toContain("export type Sales = Sale[];");
    expect(csv.parse(text, type)[0]).toEqual({
      code: "007",
      unitPrice: 9.5,
      paid: true,
      day: new Date("2026-03-04"),
      home: { city: "a" },
    });
  });

  it.each([
    '<shop xmlns="urn:a" version="1.10"><item id="007"><price unit="EUR">9.5</price><tag>a</tag><tag>b</tag></item><item id="8"/></shop>',
    "<project><name>a</name><modules><module>a</module><module>b</module></modules><empty/></project>",
    '<node n="1"><node n="2"><node n="3"/></node></node>',
    '<r _id="a" name="b"><name>c</name></r>',
    '<r><a xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="Big" n="1"/><a n="2"/></r>',
    "<p>Do <b>not</b> open</p>",
  ])("in XML are written back as they were: %s", async (text) => {
    const { default: type } = await from({ "a.xml": text });
    const copy = json.parse(json.stringify(xml.parse(text, type, { unknownFields: "error" })), type);
    expect(xml.stringify(copy)).toBe(text);
  });

  it("report a fault with its line", async () => {
    await expect(from({ "a.jsonl": '{"a":1}\n{"a":}' })).rejects.toMatchObject({
      code: "syntax",
      location: { line: 2 },
    });
  });
});

describe("the kind of input", () => {
  const isSamples = async (value: unknown): Promise<boolean> =>
    /\b(?:type|schema|definitions)!: /.test((await from({ "a.json": value })).code);

  it.each([
    [{ $schema: "https://json-schema.org/draft/2020-12/schema", type: "string" }, false],
    [{ type: "object", properties: { a: { type: "string" } } }, false],
    [{ $schema: "https://example.org/config.json", type: "object" }, true],
    [{ type: "Feature", properties: { a: { b: 1 } } }, true],
    [{ type: "object", properties: { colour: "red" } }, true],
    [{ word: "tea", definitions: [{ text: "a drink" }] }, true],
  ])("of %j is samples: %s", async (value, expected) => {
    expect(await isSamples(value)).toBe(expected);
  });
});
