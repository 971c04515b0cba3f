import fc from "fast-check";
import { convert, type Format, json, kfor, xml } from "kfor";
import { expect, it } from "vitest";
import { randomDocument } from "../../src/testing/documents.js";
import { Random } from "../../src/testing/random.js";

it("law 2: KFOR keeps every token through any chain of formats", () => {
  const property = fc.property(fc.gen(), (generate) => {
    const random = new Random(generate);
    const source = randomDocument(random, "KFOR", 3);
    let [text, from]: [string, Format] = [source, kfor];
    for (const to of [...random.several(5, () => random.pick([json, xml, kfor])), kfor]) {
      [text, from] = [convert(text, { from, to, indent: random.indent() }), to];
    }
    expect(convert(text, { from: kfor, to: kfor })).toBe(convert(source, { from: kfor, to: kfor }));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("law 2: JSON keeps every key and digit through KFOR and XML in turn", () => {
  const property = fc.property(fc.gen(), (generate) => {
    const source = randomDocument(new Random(generate), "JSON", 3);
    const asXml = convert(convert(source, { from: json, to: kfor }), { from: kfor, to: xml });
    expect(convert(asXml, { from: xml, to: json })).toBe(source);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
