import { PassThrough } from "node:stream";
import { convert, convertStream, json, kfor, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { chunked, errorOf } from "../support/formats.js";
import { describeShared, sharedBytes } from "../support/shared-data.js";

describe("conversion", () => {
  it.each([
    ['{"b":1.10,"2":1E400,"b":-0}', { from: json, to: kfor }, '[b:1.10,"2":1E400,b:-0]'],
    [
      "A[b: B[], n: nan]",
      { from: kfor, to: json },
      '{"$type":"A","b":{"$type":"B"},"n":{"$type":"js.Number","value":"NaN"}}',
    ],
    ['A[d: js.Date[value: "x"]]', { from: kfor, to: json, classNames: "never" }, '{"d":"x"}'],
    ['A[n: 1, s: "1"]', { from: kfor, to: xml }, '<A n="1" s="1" _kinds="n:number"/>'],
    ["{1, {2}}", { from: kfor, to: json, lines: "to" }, "1\n[2]\n"],
    ["[1]\n[2]\n", { from: json, to: kfor, lines: "from" }, "{{1},{2}}"],
    ["[1]\n[2]\n", { from: json, to: kfor, lines: true }, "{1}\n{2}\n"],
    ['{"a":{"b":[1,{}]},"c":2}', { from: json, to: kfor, path: "a.b" }, "{1,[]}"],
    ["<r><a>1</a><b/><a><c/></a></r>", { from: xml, to: json, path: "a", lines: "to" }, '"1"\n{"c":""}\n'],
    ["[1, /**/ 2,]", { from: json, to: kfor, lenient: true, indent: 2, width: 4 }, "{\n  1,\n  2\n}"],
  ])("of %s", async (text, options, result) => {
    expect(convert(text, options)).toBe(result);
    let streamed = "";
    await convertStream(chunked(text, 1), { write: (piece) => (streamed += piece) }, options);
    expect(streamed).toBe(result);
  });

  it("writes while it reads", async () => {
    const [source, destination] = [new PassThrough(), new PassThrough({ encoding: "utf8" })];
    const converting = convertStream(source, destination, { from: json, to: kfor });
    source.write('{"a":[1,');
    expect(await new Promise((resolve) => destination.once("data", resolve))).toBe("[a:{1");
    source.end("2");
    await expect(converting).rejects.toMatchObject({ code: "unexpected-end" });
    expect(destination.destroyed).toBe(true);
  });

  it("writes the records before a fault, though they came in its chunk", async () => {
    let text = "";
    const converting = convertStream(
      "1\n2\n?",
      { write: (piece) => (text += piece) },
      { from: json, to: kfor, lines: true },
    );
    await expect(converting).rejects.toMatchObject({ code: "syntax" });
    expect(text).toBe("1\n2\n");
  });

  it("takes formats, not their names", () => {
    expect(errorOf(() => convert("1", { from: "json", to: "kfor" })).code).toBe("misuse");
  });
});

describeShared("the usual JSON files", () => {
  it.each(["twitter.json", "citm_catalog.json", "canada.json"])("%s keeps every token through KFOR and XML", (name) => {
    const compact = convert(sharedBytes("bench", name), { from: json, to: json });
    expect(JSON.parse(compact)).toEqual(JSON.parse(sharedBytes("bench", name).toString()));
    for (const via of [kfor, xml]) {
      expect(convert(convert(compact, { from: json, to: via, indent: 2 }), { from: via, to: json }) === compact).toBe(
        true,
      );
    }
  });
});
