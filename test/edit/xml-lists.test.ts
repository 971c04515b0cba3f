import fc from "fast-check";
import { edit, field, oneOf, serializable, xml } from "kfor";
import { describe, expect, it } from "vitest";
import {
  Bold,
  Break,
  False,
  type Inline,
  Italic,
  Key,
  List,
  Move,
  Paragraph,
  Plan,
  Plist,
  Step,
  Text,
  Wait,
} from "../codecs/xml/tagged-models.js";
import { make } from "../model/round-trip.js";
import { describeShared, sharedBytes } from "../support/shared-data.js";
import { type Case, editsWith, thrownBy } from "./cases.js";

const options = { format: xml };
const edits = editsWith(options);
const bold = (...content: (string | Inline)[]): Bold => make(Bold, { content });

@serializable("r")
class Bare {
  @field([oneOf(Move, Wait)]) steps: Step[] = [];
}

@serializable("body")
class Body {
  @field([Paragraph], { name: "p" }) paragraphs: Paragraph[] = [];
}

describe("children by their tags", () => {
  const plan = (...lines: string[]): string =>
    `<plan>\n  <steps>\n${lines.map((line) => `    ${line}\n`).join("")}  </steps>\n</plan>`;
  const [move, wait, other] = ["<move by='1' x='y'/>", "<wait/>", "<other/>"];
  const before = plan(move, other, "<!-- rest -->", wait);

  it.each<Case>([
    ["a field", before, (p) => p.steps[0].by++, before.replace("1", "2"), Plan],
    [
      "a new item",
      before,
      (p) => p.steps.push(make(Move, { by: 3 })),
      plan(move, other, "<!-- rest -->", wait, "<move by='3'/>"),
      Plan,
    ],
    ["a removed item", before, (p) => p.steps.pop(), plan(move, other), Plan],
    ["another class", before, (p) => (p.steps[0] = new Wait()), plan(wait, other, "<!-- rest -->", wait), Plan],
    ["the order", plan(move, "<!-- rest -->", wait), (p) => p.steps.reverse(), plan("<!-- rest -->", wait, move), Plan],
    [
      "the first item",
      "<plan><steps/></plan>",
      (p) => p.steps.push(new Wait()),
      "<plan><steps><wait/></steps></plan>",
      Plan,
    ],
    [
      "a new list",
      "<plan><title/></plan>",
      (p) => p.steps.push(new Wait()),
      "<plan><title/><steps><wait/></steps></plan>",
      Plan,
    ],
    [
      "a list with no options",
      "<r><move/><x/></r>",
      (r) => r.steps.push(new Wait()),
      "<r><move/><wait/><x/></r>",
      Bare,
    ],
    [
      "the same, wrapped",
      "<r><steps><move/></steps></r>",
      (r) => r.steps.unshift(new Wait()),
      "<r><steps><wait/><move/></steps></r>",
      Bare,
    ],
    ["a root list", "<all><move/></all>", (all) => all.push(new Wait()), "<all><move/><wait/></all>", [Step]],
    [
      "prefixes",
      '<s:plan xmlns:s="urn:s"><s:steps><s:move/></s:steps></s:plan>',
      (p) => p.steps.push(make(Wait, { why: "x" })),
      '<s:plan xmlns:s="urn:s"><s:steps><s:move/><s:wait><s:why>x</s:why></s:wait></s:steps></s:plan>',
      Plan,
    ],
    [
      "our own XML",
      '<plan><collection _id="steps"><move/></collection></plan>',
      (p) => p.steps.push(new Wait()),
      '<plan><collection _id="steps"><move/><wait/></collection></plan>',
      Plan,
    ],
  ])("%s", edits);
});

describeShared("a real plist", () => {
  it("changes only where its values do", () => {
    const text = sharedBytes("xml-documents", "info.plist").toString();
    const changed = edit(
      text,
      Plist,
      ({ dict: { entries } }) => {
        const at = (name: string): number => entries.findIndex((each) => (each as Key).name === name) + 1;
        (entries[at("CFBundleVersion")] as Text).value = "43";
        entries[at("LSRequiresIPhoneOS")] = new False();
        entries.push(make(Key, { name: "Modes" }), make(List, { items: [make(Text, { value: "audio" })] }));
      },
      options,
    );
    const added = "\t<key>Modes</key>\n\t<array>\n\t\t<string>audio</string>\n\t</array>\n";
    expect(changed).toBe(
      text
        .replace(">42<", ">43<")
        .replace("<true/>", "<false/>")
        .replace(/(?=<\/dict>\n<\/plist>)/, added),
    );
  });
});

describe("mixed content", () => {
  const cases: [string, string, (content: (string | Inline)[]) => unknown, string][] = [
    ["a run", "Do <b>not</b> open", (c) => (c[2] = " <close>"), "Do <b>not</b> &lt;close&gt;"],
    ["text inside", "Do <b x='1'>not</b>", (c) => ((c[1] as Bold).content[0] = "so"), "Do <b x='1'>so</b>"],
    ["an element taken out", "Do <b>not</b> open", (c) => c.splice(1, 1), "Do  open"],
    ["text for an element", "Do <b>not</b> open", (c) => (c[1] = "go"), "Do go open"],
    ["an element for text", "Do <b>not</b>", (c) => (c[0] = new Break()), "<br/><b>not</b>"],
    ["text at the start", "<b>A</b>", (c) => c.unshift("x "), "x <b>A</b>"],
    ["space between elements", "<b>A</b> <i>b</i>", (c) => (c[1] = ", "), "<b>A</b>, <i>b</i>"],
    [
      "an element beside such space",
      "<b>A</b> <i>b</i>\n",
      (c) => c.splice(2, 0, new Break()),
      "<b>A</b> <br/><i>b</i>\n",
    ],
    ["an element after only space", " ", (c) => c.push(new Break()), " <br/>"],
    ["an element that is wrapped", "a <i k='1'>b</i>", (c) => (c[1] = bold(c[1] as Inline)), "a <b><i k='1'>b</i></b>"],
    ["beside an unknown element", "a <u>b</u> c", (c) => (c[1] = "!"), "a <u>b</u>!"],
  ];
  it.each(cases)("%s", (title, before, change, after) => {
    edits(title, `<p>${before}</p>`, (p) => change(p.content), `<p>${after}</p>`, Paragraph);
  });

  it("gets no indentation", () => {
    const change = ({ paragraphs }: Body): void => {
      paragraphs[0]?.content.push(bold(new Break()));
      paragraphs.push(make(Paragraph, { content: [bold("a"), new Break()] }));
    };
    expect(edit("<body>\n  <p/>\n</body>", Body, change, options)).toBe(
      "<body>\n  <p><b><br/></b></p>\n  <p><b>a</b><br/></p>\n</body>",
    );
  });

  it("reads as the changed value, whatever the change", () => {
    const { content } = fc.letrec<{ item: string | Inline; content: (string | Inline)[] }>((tie) => ({
      content: fc.array(tie("item"), { maxLength: 4 }),
      item: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(" ", "\n  ", "a", " b&", ""),
        fc.tuple(fc.constantFrom(Bold, Italic), tie("content")).map(([type, inner]) => make(type, { content: inner })),
      ),
    }));
    const print = (paragraph: Paragraph): string => xml.stringify(paragraph, { style: "elements" });
    fc.assert(
      fc.property(content, content, fc.nat(4), fc.nat(2), fc.boolean(), (old, added, at, count, reverses) => {
        let expected = "";
        const change = (paragraph: Paragraph): void => {
          paragraph.content.splice(at, count, ...added);
          if (reverses) paragraph.content.reverse();
          expected = print(make(Paragraph, paragraph));
        };
        const edited = edit(print(make(Paragraph, { content: old })), Paragraph, change, options);
        expect(print(xml.parse(edited, Paragraph))).toBe(expected);
      }),
      { seed: 17, numRuns: Number(process.env.XML_RUNS ?? 300) },
    );
  });
});

describe("CDATA, words and empty elements", () => {
  @serializable("r")
  class Page {
    @field([Number], { optional: true, xml: { as: "attribute", list: true } }) box?: number[];
    @field([String], { optional: true, xml: { list: true } }) words?: string[];
    @field(String, { optional: true, xml: { cdata: true } }) html?: string;
    @field([String], { optional: true, xml: { cdata: true } }) code?: string[];
    @field(Number, { optional: true }) n?: number;
  }
  const cases: Case[] = [
    ["words in an attribute", "<r box='0  1' a='b'/>", (r) => r.box.push(1e-7), "<r box='0 1 0.0000001' a='b'/>"],
    ["words in an element", "<r><words k='1'>a b</words></r>", (r) => r.words.shift(), "<r><words k='1'>b</words></r>"],
    ["words that stay", "<r box='0  1'><n>1</n></r>", (r) => r.n++, "<r box='0  1'><n>2</n></r>"],
    [
      "new words",
      "<r><n>1</n></r>",
      (r) => Object.assign(r, { box: [1, 2], words: ["a", "b"] }),
      '<r box="1 2"><words>a b</words><n>1</n></r>',
    ],
    [
      "a section",
      "<r><html><![CDATA[<a>]]></html></r>",
      (r) => (r.html = "<b>"),
      "<r><html><![CDATA[<b>]]></html></r>",
    ],
    [
      "a new section",
      "<r>\n <n>1</n>\n</r>",
      (r) => (r.html = '<a b="c"/>'),
      '<r>\n <html><![CDATA[<a b="c"/>]]></html>\n <n>1</n>\n</r>',
    ],
    ["a section in an empty element", "<r><html/></r>", (r) => (r.html = "<"), "<r><html><![CDATA[<]]></html></r>"],
    ["a new item", "<r><code>a</code></r>", (r) => r.code.push("<"), "<r><code>a</code><code><![CDATA[<]]></code></r>"],
    ["a number that was empty", "<r><n u='m'/></r>", (r) => (r.n = 1e-7), "<r><n u='m'>0.0000001</n></r>"],
  ];
  it.each(cases)("%s", (title, before, change, after) => edits(title, before, change, after, Page));

  it("refuses a word that holds space", () => {
    const change = (page: Page): unknown => page.words?.push("b c");
    expect(thrownBy(() => edit("<r><words>a</words></r>", Page, change, options))).toMatchObject({
      code: "unserializable",
    });
  });
});
