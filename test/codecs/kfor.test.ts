import fc from "fast-check";
import { convert, json, kfor } from "kfor";
import { describe, expect, it } from "vitest";
import { collect, errorOf } from "../support/formats.js";
import { describeShared, sharedBytes, sharedNames } from "../support/shared-data.js";

describe("the KFOR reader", () => {
  it.each([
    ["A[]", { $type: "A" }],
    ["a::b.C [x: 1,]", { $type: "a::b.C", x: 1 }],
    ['"my class"[größe_$1: {1, 2,}, "a b": []]', { $type: "my class", größe_$1: [1, 2], "a b": {} }],
    ["true[]", { $type: "true" }],
    ["{+1, 1., 1.e2, -0, inf, -inf, +inf, nan}", [1, 1, 100, -0, Infinity, -Infinity, Infinity, NaN]],
    [String.raw`{'x', '\n', '\'', '"', '😀'}`, ["x", "\n", "'", '"', "😀"]],
    ['"a\n\tb\\u00e9"', "a\n\tbé"],
    ["/* a */ [ // b\n x /* c */ : /**/ 1 ] // d", { x: 1 }],
    ['[$type: "A", x: 1]', { $type: "A", x: 1 }],
    ['[$type: "A"[]]', { $type: { $type: "A" } }],
    ["[$types: 1]", { $types: 1 }],
  ])("reads %s", (text, value) => {
    expect(kfor.parse(text)).toEqual(value);
  });

  it.each([
    ["A\n[]", "syntax", 1, /same line/],
    ["[x: hello]", "syntax", 5, /goes in quotes/],
    ["{,}", "syntax", 2, /a value/],
    ["{007}", "syntax", 3, /leading zeros/],
    ["{.5}", "syntax", 2, /a value/],
    ["'ab'", "syntax", 3, /double quotes/],
    [String.raw`"C:\dir"`, "syntax", 4, /\\d.*`rawStrings: true`/],
    ["[x: “a”]", "syntax", 5, /curly quote/],
    ["<a/>", "syntax", 1, /looks like XML/],
    ["A[x: 1", "unexpected-end", 7, /cut off/],
    ["A[x: tr", "unexpected-end", 8, /cut off/],
    ["1 /* a", "unexpected-end", 7, /comment/],
    [" ", "unexpected-end", 2, /empty/],
  ])("refuses %s", (text, code, column, reason) => {
    expect(errorOf(() => kfor.parse(text))).toMatchObject({
      code,
      location: { line: 1, column },
      reason: expect.stringMatching(reason),
    });
  });

  it.each([
    '{"a":1}',
    '{\n  "a": {}\n}',
    "[1,2]",
    "[-1]",
    '["a","b"]',
    '["a"]',
    '[{"a":1}]',
    "[[]]",
    "[true]",
    "[null,1]",
  ])("says that %s looks like JSON", (text) => {
    expect(errorOf(() => kfor.parse(text)).reason).toMatch(/looks like JSON/);
  });

  it("reads backslashes as they stand with `rawStrings`", () => {
    expect(kfor.parse(String.raw`{"C:\new\", '\'}`, { rawStrings: true })).toEqual(["C:\\new\\", "\\"]);
  });

  it("takes a bracket on the next line for another root", async () => {
    expect(await collect(kfor.readEach('"a"\n[x: 1] "b" [x: 2]'))).toEqual(["a", { x: 1 }, { $type: "b", x: 2 }]);
  });

  it("gives JSON a spelling that it allows", () => {
    expect(convert("{+1, 1., 2.e3, 1.50}", { from: kfor, to: json })).toBe("[1,1.0,2.0e3,1.50]");
  });
});

describe("the KFOR writer", () => {
  it("quotes what is no identifier, and a class that is a keyword", () => {
    expect(kfor.stringify({ $type: "null", "a b": { $type: "a::B" }, é1: "", "": 0 })).toBe(
      '"null"["a b":a::B[],é1:"","":0]',
    );
  });

  it.each([
    [27, 'A[x: {1, 2}, y: B[z: "hi"]]'],
    [26, 'A[\n  x: {1, 2},\n  y: B[z: "hi"]\n]'],
    [15, 'A[\n  x: {1, 2},\n  y: B[z: "hi"]\n]'],
    [12, 'A[\n  x: {1, 2},\n  y: B[\n    z: "hi"\n  ]\n]'],
    [11, 'A[\n  x: {\n    1,\n    2\n  },\n  y: B[\n    z: "hi"\n  ]\n]'],
  ])("keeps on one line whatever fits in %i columns", (width, text) => {
    expect(convert('A[x:{1,2},y:B[z:"hi"]]', { from: kfor, to: kfor, indent: 2, width })).toBe(text);
  });

  it("lays out as one would with the whole value in view", () => {
    const oneLine = (value) => (Array.isArray(value) ? `{${value.map(oneLine).join(", ")}}` : `${value}`);
    const layOut = (value, margin, comma, width) => {
      const line = margin + oneLine(value) + comma;
      if (line.length <= width || !value.length) return line;
      const items = value.map((item, at) => layOut(item, `${margin}  `, at < value.length - 1 ? "," : "", width));
      return [`${margin}{`, ...items, `${margin}}${comma}`].join("\n");
    };
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof({ maxDepth: 5 }, fc.nat(9999), fc.array(tie("tree"), { maxLength: 4 })),
    }));
    fc.assert(
      fc.property(tree, fc.nat(40), (value, width) => {
        expect(kfor.stringify(value, { indent: 2, width })).toBe(layOut(value, "", "", width));
      }),
      { seed: 7, numRuns: 3000 },
    );
  });
});

describeShared("KFoundation's own KFOR", () => {
  it.each(sharedNames("kfoundation").filter((name) => name.endsWith(".kfor")))(
    "%s reads, and loses only its spaces",
    (name) => {
      const bytes = sharedBytes("kfoundation", name);
      const spaceless = (text: string) => text.replace(/\s/g, "").replaceAll("'", '"');
      expect(spaceless(convert(bytes, { from: kfor, to: kfor }))).toBe(spaceless(bytes.toString()));
    },
  );

  it("has exact scalars", () => {
    expect(kfor.parse(sharedBytes("kfoundation", "scalars.kfor"))).toMatchObject({
      id: 9007199254740993n,
      grade: "x",
      low: -Infinity,
      unknown: NaN,
    });
  });
});
