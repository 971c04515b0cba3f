import fc from "fast-check";
import { convert, type Format, json, kfor, xml } from "kfor";
import { expect, it } from "vitest";
import { Dice } from "../../src/testing/dice.js";
import { randomDocument } from "../../src/testing/documents.js";

it("law 2: KFOR keeps every token through any chain of formats", () => {
  const property = fc.property(fc.gen(), (generate) => {
    const dice = new Dice(generate);
    const source = randomDocument(dice, "KFOR", 3);
    let [text, from]: [string, Format] = [source, kfor];
    for (const to of [...dice.several(5, () => dice.pick([json, xml, kfor])), kfor]) {
      [text, from] = [convert(text, { from, to, indent: dice.indent() }), to];
    }
    expect(convert(text, { from: kfor, to: kfor })).toBe(convert(source, { from: kfor, to: kfor }));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("law 2: JSON keeps every key and digit through KFOR and XML in turn", () => {
  const property = fc.property(fc.gen(), (generate) => {
    const source = randomDocument(new Dice(generate), "JSON", 3);
    const asXml = convert(convert(source, { from: json, to: kfor }), { from: kfor, to: xml });
    expect(convert(asXml, { from: xml, to: json })).toBe(source);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
