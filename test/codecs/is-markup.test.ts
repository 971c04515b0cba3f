import { runInNewContext } from "node:vm";
import { convert, defineFormat, json } from "kfor";
import { describe, expect, it } from "vitest";
import { untypedKfor } from "../laws/untyped-codec.js";
import { bundleForBrowsers } from "../support/browser-bundle.js";

/** Bundles and runs a program that reads and writes with JSON's codec, changed by `members`. */
async function runBundled(members: string): Promise<{ hasFitter: boolean; outcome: string }> {
  const contents = `
    import { defineFormat, json, recordOf, xml } from "./src/index.ts";
    const calling = (method, argument) => (input, options) => {
      const reader = json.codec.createReader(input, options);
      const { scan } = reader;
      return Object.assign(reader, { scan: () => (reader[method](argument), scan.call(reader)) });
    };
    const format = defineFormat({ ...json.codec, ${members} });
    try { report(format.stringify(format.parse('{"a":1}', recordOf(Number)))); } catch (error) { report(error.message); }`;
  const code = await bundleForBrowsers(contents);
  let outcome = "";
  const report = (text: string): void => {
    outcome = text;
  };
  runInNewContext(code, { report });
  return { hasFitter: /\bmarkupFitter\b|function readElementText/.test(code), outcome };
}

describe("a bundle of defineFormat", () => {
  it.each(["", "isMarkup: false", 'isMarkup: false, createReader: calling("declareUntyped")'])(
    "has no fitter, and works, for a codec with { %s }",
    async (members) => expect(await runBundled(members)).toEqual({ hasFitter: false, outcome: '{"a":1}' }),
  );

  describe.each([
    'createReader: calling("declareUntyped")',
    'createReader: calling("setMarkup", { role: "attribute" })',
    "createWriter: (options) => Object.assign(json.codec.createWriter(options), { goesFirst: () => true })",
  ])("for a codec with { %s }", (members) => {
    it("refuses it without xml", async () => {
      expect((await runBundled(members)).outcome).toContain("`isMarkup: xml.codec.isMarkup`");
    });

    it("works as the error advises", async () => {
      const advised = await runBundled(`isMarkup: xml.codec.isMarkup, ${members}`);
      expect(advised).toEqual({ hasFitter: true, outcome: '{"a":1}' });
    });
  });
});

describe("a format of untyped strings", () => {
  const table = defineFormat({ ...untypedKfor.codec, isMarkup: false });
  const missing = (format: typeof table) => format.readEach("[a: {}]", { path: "b" }).next();

  it("that is not markup lacks a path as JSON does, and one that does not say as XML does", async () => {
    await expect(missing(table)).rejects.toMatchObject({ code: "path-not-found" });
    expect((await missing(untypedKfor)).done).toBe(true);
  });

  it("that is not markup converts without grouping, and takes `infer`", () => {
    expect(convert('[a: "1"]', { from: table, to: json, infer: true, arrays: ["b"] })).toBe('{"a":1}');
    expect(convert('[a: "1"]', { from: untypedKfor, to: json, infer: true, arrays: ["b"] })).toBe('{"a":1,"b":[]}');
  });
});
