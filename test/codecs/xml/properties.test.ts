import fc from "fast-check";
import { XMLParser } from "fast-xml-parser";
import { convert, convertStream, json, type ObjectToken, xml } from "kfor";
import { looseXml } from "kfor/loose-xml";
import { expect, it } from "vitest";
import { chunked, collect } from "../../support/formats.js";
import { documents, type Element, ordinaryDocuments } from "./documents.js";
import { tokensOf } from "./tokens.js";

const RUNS = { seed: 5, numRuns: Number(process.env.XML_RUNS ?? 250) };

/** Runs of text joined, and empty ones gone. */
function joined({ name, attributes, children }: Element): Element {
  const runs: (Element | string)[] = [];
  for (const child of children) {
    if (typeof child !== "string") runs.push(joined(child));
    else if (typeof runs.at(-1) === "string") runs.push(runs.pop() + child);
    else if (child !== "") runs.push(child);
  }
  return { name, attributes, children: runs };
}

function elementAt(start: ObjectToken): Element {
  const attributes: [string, string][] = [];
  const children: (Element | string)[] = [];
  for (let token = start.next(); !token.is("endObject"); token = start.next()) {
    if (token.is("text")) children.push(token.asText().getText());
    else if (token.is("object")) children.push(elementAt(token.asObject()));
    else attributes.push([token.asAttribute().getName() as string, token.asAttribute().getText()]);
  }
  return { name: start.getClassName() as string, attributes, children };
}

const ours = (input: Parameters<typeof xml.reader>[0]): Element =>
  elementAt(xml.reader(input, { keepSpace: true }).next().asObject());

type Node = Record<string, unknown>;

function peerElement({ ":@": attributes = {}, ...rest }: Node): Element | string {
  const [name, content] = Object.entries(rest)[0] as [string, string | Node[]];
  if (typeof content === "string") return content;
  return { name, attributes: Object.entries(attributes as Record<string, string>), children: content.map(peerElement) };
}

/** fast-xml-parser leaves tabs and line breaks in attributes, where XML has spaces. */
function withoutSpaceInAttributes({ name, attributes, children }: Element): Element {
  return {
    name,
    attributes: attributes.map(([key, value]) => [key, value.replace(/[\t\n\r]+| +/g, "")]),
    children: children.map((child) => (typeof child === "string" ? child : withoutSpaceInAttributes(child))),
  };
}

it("reads what a generated document says, in chunks of any size", () => {
  fc.assert(
    fc.property(documents, fc.integer({ min: 1, max: 40 }), ({ text, root }, size) => {
      expect(ours(text)).toEqual(joined(root));
      expect(ours(chunked(text, size))).toEqual(joined(root));
    }),
    RUNS,
  );
});

it("agrees with fast-xml-parser", () => {
  const peer = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    ignoreDeclaration: true,
    ignorePiTags: true,
    parseTagValue: false,
    trimValues: false,
    htmlEntities: true,
    onDangerousProperty: (name) => name,
  });
  fc.assert(
    fc.property(ordinaryDocuments, ({ text }) => {
      const theirs = (peer.parse(text) as Node[]).map(peerElement).find((node) => typeof node !== "string") as Element;
      expect(withoutSpaceInAttributes(ours(text))).toEqual(withoutSpaceInAttributes(joined(theirs)));
    }),
    RUNS,
  );
});

it("looseXml gives the same tokens on well-formed documents", () => {
  fc.assert(
    fc.property(documents, fc.boolean(), ({ text }, keepSpace) => {
      const expected = tokensOf(xml.reader(text, { keepSpace }));
      expect(tokensOf(looseXml.reader(text, { keepSpace }))).toEqual(expected);
      expect(tokensOf(looseXml.reader(chunked(text, 7), { keepSpace }))).toEqual(expected);
    }),
    RUNS,
  );
});

const shapes = fc.record({
  arrays: fc.subarray(["a", "b", "item", "a.a", "a.b", "item.link", "p:a.b", "__proto__", "b.constructor", "a.a.a"]),
  infer: fc.boolean(),
  dialect: fc.constantFrom("own", "foreign"),
});

it("parse and conversion give one shape, in one order of keys, streamed or not", async () => {
  await fc.assert(
    fc.asyncProperty(documents, shapes, fc.integer({ min: 1, max: 60 }), async ({ text }, shape, size) => {
      const converted = convert(text, { from: xml, to: json, ...shape });
      expect(JSON.stringify(json.parse(converted))).toBe(JSON.stringify(xml.parse(text, shape)));
      const pieces: Uint8Array[] = [];
      const sink = new WritableStream<Uint8Array>({ write: (piece) => void pieces.push(piece) });
      await convertStream(chunked(text, size), sink, { from: xml, to: json, ...shape });
      expect(Buffer.concat(pieces).toString().trimEnd()).toBe(converted);
    }),
    RUNS,
  );
});

it("readEach and conversion give the same records at a path", async () => {
  await fc.assert(
    fc.asyncProperty(documents, shapes, fc.constantFrom("a", "b", "item", "a.b"), async ({ text }, shape, path) => {
      const wrapped = text.replace(/^.*?(?=<[^?!])/s, "<root>").concat("</root>");
      const records = await collect(xml.readEach(chunked(wrapped, 9), { path, ...shape }));
      const converted = () => convert(wrapped, { from: xml, to: json, path, ...shape });
      if (records.length > 0) expect(json.stringify(records)).toBe(converted());
      else expect(converted).toThrow(/Found nothing at/);
    }),
    RUNS,
  );
});
