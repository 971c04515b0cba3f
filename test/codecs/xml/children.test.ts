import { define, field, json, kfor, oneOf, serializable, setOf, xml } from "kfor";
import { looseXml } from "kfor/loose-xml";
import { describe, expect, it } from "vitest";
import { fromPlain, toPlain } from "../../../src/plain/index.js";
import { make, roundTrip } from "../../model/round-trip.js";
import { chunked, collect, errorOf } from "../../support/formats.js";
import {
  Anchor,
  Bold,
  Break,
  Dict,
  False,
  Inline,
  Integer,
  Italic,
  Key,
  List,
  Move,
  Paragraph,
  Plan,
  Plist,
  Step,
  Text,
  True,
  Wait,
  XHTML,
} from "./tagged-models.js";

const ELEMENTS = { style: "elements" } as const;
const KEEP = { unknownFields: "keep" } as const;
const steps = [make(Move, { by: 1 }), make(Wait), make(Move)];
const STEPS = '<move by="1"/><wait/><move/>';
const holderOf = (name: string, type: unknown, xmlOptions?: object) =>
  define(class {}, { name, fields: { steps: { type, xml: xmlOptions } } as never });

describe("children by their tags", () => {
  it.each([
    ["a parent class", Step],
    ["oneOf classes", oneOf(Move, Wait)],
  ])("are items of a list of %s, in order", (_, item) => {
    const inRoot = `<steps>${STEPS}</steps>`;
    expect(xml.parse(inRoot, [item])).toStrictEqual(steps);
    expect(xml.stringify(steps, { ...ELEMENTS, type: [item], root: "steps", item: "*" })).toBe(inRoot);
    expect(xml.stringify(xml.parse(inRoot, [item]), { ...ELEMENTS, type: [item], root: "steps" })).toBe(inRoot);

    for (const [text, options] of [
      [`<r>${inRoot}</r>`, { item: "*" }],
      [`<r>${STEPS}</r>`, { as: "children" }],
    ] as const) {
      // With no options, the list is written as it was read.
      for (const Holder of [holderOf("r", [item], options), holderOf("r", [item])]) {
        const value = xml.parse(text, Holder);
        expect({ ...value }).toStrictEqual({ steps });
        expect(xml.stringify(value, ELEMENTS)).toBe(text);
      }
      expect(xml.stringify(make(holderOf("r", [item], options), { steps }), ELEMENTS)).toBe(text);
    }
  });

  it("may fill a Set, and leave a field its own element", () => {
    @serializable("r")
    class Holder {
      @field(String) wait = "";
      @field(setOf(Step), { xml: { as: "children" } }) steps = new Set<Step>();
    }
    const holder = xml.parse("<r><move/><wait>no</wait><move/></r>", Holder);
    expect(holder).toStrictEqual(make(Holder, { wait: "no", steps: new Set([new Move(), new Move()]) }));
  });

  it("are still named by xsi:type in a list that asks for nothing", () => {
    const Holder = holderOf("r", [Step]);
    const text = xml.stringify(make(Holder, { steps }), ELEMENTS);
    expect(text).toMatch(/^<r><steps xmlns:xsi="[^"]+" xsi:type="move" by="1"\/>/);
    expect({ ...xml.parse(text, Holder) }).toStrictEqual({ steps });
  });

  it("report a tag that names no class, and a fault by the item's path", () => {
    const text = "<plan><steps><move/><jump/></steps></plan>";
    expect(xml.parse(text, Plan).steps).toHaveLength(1);
    expect(xml.stringify(xml.parse(text, Plan, KEEP), ELEMENTS)).toBe(text);
    const unknown = errorOf(() => xml.parse(text, Plan, { unknownFields: "error" }));
    expect(unknown).toMatchObject({
      code: "unknown-field",
      reason: "Expected <Step> or <move> or <wait>, found <jump>.",
    });
    const fault = errorOf(() => xml.parse('<plan><steps><wait/><move by="x"/></steps></plan>', Plan));
    expect(fault).toMatchObject({ code: "type-mismatch", location: { column: 30 } });
    expect(fault.issues[0]?.keys).toEqual(["steps", "move", 1, "by"]);
  });

  it("give an unknown tag to the fallback, which writes it back", () => {
    @serializable("Op")
    abstract class Op {}
    @serializable("add")
    class Add extends Op {}
    @serializable("Other", { fallback: true })
    class Other extends Op {}
    const Holder = holderOf("r", [Op], { item: "*" });
    const text = '<r><steps><add/><mul by="2"><x>1</x></mul></steps></r>';
    const value = xml.parse(text, Holder);
    expect({ ...value }).toStrictEqual({ steps: [new Add(), new Other()] });
    expect(xml.stringify(value, ELEMENTS)).toBe(text);
  });

  it.each([
    [[String], { as: "children" }, "only a list of classes"],
    [Move, { as: "children" }, "only a list of classes"],
    [[Number], { item: "*" }, "only a list of classes"],
    [[Step], { item: "s", as: "children" }, "does not go with"],
  ])("are refused where they cannot be declared: %#", (type, options, reason) => {
    expect(errorOf(() => xml.parse("<r/>", holderOf("r", type, options)))).toMatchObject({
      code: "model",
      reason: expect.stringContaining(reason),
    });
  });
});

describe("a plist", () => {
  const key = (name: string): Key => make(Key, { name });
  const items = [make(Text, { value: " a " }), make(Integer, { value: 2n ** 63n }), make(Text)];
  const entries = [key("a"), new True(), key("b"), new False(), key("c"), make(List, { items }), key("d"), new Dict()];
  const plist = make(Plist, { dict: make(Dict, { entries }) });
  const text =
    '<plist version="1.0"><dict><key>a</key><true/><key>b</key><false/><key>c</key><array><string> a </string>' +
    "<integer>9223372036854775808</integer><string/></array><key>d</key><dict/></dict></plist>";

  it("is read and written in order", () => {
    expect(xml.parse(text, Plist)).toStrictEqual(plist);
    expect(xml.stringify(plist, ELEMENTS)).toBe(text);
    roundTrip(xml, plist, Plist, ELEMENTS as object);
  });

  it("goes through the other formats, our own XML and plain values", () => {
    const read = xml.parse(text, Plist);
    for (const format of [json, kfor, xml]) expect(xml.stringify(roundTrip(format, read, Plist), ELEMENTS)).toBe(text);
    expect(fromPlain(toPlain(read), Plist)).toStrictEqual(plist);
  });
});

describe("mixed content", () => {
  const bold = (...content: (string | Inline)[]): Bold => make(Bold, { content });
  const inParagraph = (content: string): string => `<p xmlns="${XHTML}">${content}</p>`;

  it.each([
    ["Do <b>not</b> open", ["Do ", bold("not"), " open"]],
    ["<b>A</b> <i>b</i> c", [bold("A"), " ", make(Italic, { content: ["b"] }), " c"]],
    [" <b> </b>\n<br/>\t", [" ", bold(" "), "\n", new Break(), "\t"]],
    ['<a href="x"><b>1 &lt; 2</b> </a>', [make(Anchor, { href: "x", content: [bold("1 < 2"), " "] })]],
    ["only text", ["only text"]],
    [" ", [" "]],
  ])("keeps the text, the space and the order of %j", (content, expected) => {
    const text = inParagraph(content);
    for (const format of [xml, looseXml]) {
      for (const input of [text, chunked(text, 1)])
        expect(format.parse(input, Paragraph).content).toStrictEqual(expected);
    }
    for (const options of [{}, KEEP, { keepSpace: true }]) {
      const paragraph = xml.parse(text, Paragraph, options);
      expect(paragraph.content).toStrictEqual(expected);
      expect(xml.stringify(paragraph, { ...ELEMENTS, indent: 2 })).toBe(text);
    }
    for (const format of [json, kfor, xml]) roundTrip(format, make(Paragraph, { content: expected }), Paragraph);
  });

  it("joins what comments and CDATA divide, and finds space beside comments and in entities", () => {
    const contentOf = (text: string): unknown => xml.parse(text, Paragraph).content;
    expect(contentOf("<p>a<!-- x -->b<![CDATA[<]]></p>")).toEqual(["ab<"]);
    expect(contentOf("<p><br/> <!-- x -->\r\n<br/></p>")).toStrictEqual([new Break(), " \n", new Break()]);
    expect(contentOf('<!DOCTYPE p [<!ENTITY e "<br/> <br/>">]><p> &e;</p>')).toStrictEqual([
      " ",
      new Break(),
      " ",
      new Break(),
    ]);
  });

  it("keeps the space in streamed records", async () => {
    const text = `<body>${`<p><b>A</b>${" ".repeat(100)}<b>B</b></p>\n`.repeat(3)}</body>`;
    const read = await collect(xml.readEach(chunked(text, 7), Paragraph, { path: "p" }));
    expect(read.map(({ content }) => content[1])).toEqual(Array(3).fill(" ".repeat(100)));
  });

  it("keeps an unknown element in its place", () => {
    const text = inParagraph("a <u>b</u> <b>c</b>");
    expect(xml.stringify(xml.parse(text, Paragraph, KEEP), ELEMENTS)).toBe(text);
  });

  it("stands in an element of its own, or as the root", () => {
    const Holder = holderOf("r", [oneOf(String, Inline)], { item: "*" });
    const text = "<r>\n <steps><b>A</b> <b>B</b></steps>\n</r>";
    const value = xml.parse(text, Holder);
    expect({ ...value }).toStrictEqual({ steps: [bold("A"), " ", bold("B")] });
    expect(xml.stringify(value, { ...ELEMENTS, indent: 1 })).toBe(text);
    expect(xml.parse("<p>Do <b>not</b></p>", [oneOf(String, Bold)])).toStrictEqual(["Do ", bold("not")]);
  });
});
