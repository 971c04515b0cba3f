import { readFileSync, statSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { convert, KforError, kfor } from "kfor";
import { describe, expect, it } from "vitest";
import { command, outputOf, scratch } from "./run.js";

const { file } = scratch();

describe("layout", () => {
  it.each([
    [`a::B [ "q":+1,b:1.,c:'x',d:"\\u0041",e:''',]`, `a::B["q": +1, b: 1., c: 'x', d: "\\u0041", e: ''']`],
    ['[$type:"A",s:"a\r\n // b"]', '[$type: "A", s: "a\r\n // b"]'],
    ["\n\n// head\r\n\r\n\r\nA[] // tail  \n\n/* end */\n\n", "// head\n\nA[] // tail\n\n/* end */"],
    ["A[ // opener\na:1 // one\n,b:{2}\n// last\n]", "A[ // opener\n  a: 1, // one\n  b: {2}\n  // last\n]"],
    ["{\n\n1,2,\n\n\n// group\n3\n,\n4\n\n}", "{\n  1,\n  2,\n\n  // group\n  3,\n  4\n}"],
    ["[/* x */ a: 1, b: /* y */ 2]", "[/* x */ a: 1, b: /* y */ 2]"],
    ["{1 /* of one */, 2}", "{\n  1, /* of one */\n  2\n}"],
    ["[a: // why\n1]", "[\n  // why\n  a: 1\n]"],
    ["{\n/**\n* doc\n*/\n1,\n/* art\n  kept */\n2}", "{\n  /**\n   * doc\n   */\n  1,\n  /* art\n  kept */\n  2\n}"],
  ])("of %j", async (input, output) => {
    expect(await outputOf("fmt", input)).toBe(`${output}\n`);
  });

  it("follows the flags", async () => {
    expect(await outputOf("fmt --tab --width 4", "{1,2}")).toBe("{\n\t1,\n\t2\n}\n");
    expect(await outputOf("fmt --lines", 'A[a:1]"s"\n[]')).toBe('A[a: 1]\n"s"\n[]\n');
    expect(await outputOf("fmt --raw-strings", `{"C:\\",'\\',1}`)).toBe(`{"C:\\", '\\', 1}\n`);
  });
});

describe("files", () => {
  it("--check lists what --write then changes, and a good file is not touched", async () => {
    const [messy, zipped] = [file("messy.kfor", "A[a:1]"), file("messy.kfor.gz", gzipSync("{ }"))];
    const tidy = file("tidy.kfor", "A[a: 1]\n");
    const { ino } = statSync(tidy);
    const listed = { stdout: `${messy}\n${zipped}\n`, stderr: "" };
    expect(await command(["fmt", "--check", messy, tidy, zipped])).toEqual({ status: 1, ...listed });
    expect(await command(["fmt", "--write", messy, tidy, zipped])).toEqual({ status: 0, ...listed });
    expect(await outputOf(`fmt --check ${messy} ${tidy} ${zipped}`)).toBe("");
    expect([`${readFileSync(messy)}`, `${gunzipSync(readFileSync(zipped))}`]).toEqual(["A[a: 1]\n", "{}\n"]);
    expect(statSync(tidy).ino).toBe(ino);
  });

  it("--write leaves bad files and other formats as they are, and goes on", async () => {
    const paths = [file("bad.kfor", "A[a:"), file("other.json", "{ }"), file("good.kfor", "{ }")];
    const { status, stderr } = await command(["fmt", "--write", ...paths]);
    expect(stderr).toMatch(/bad.kfor:1:5: .*other.json is JSON/s);
    expect([status, ...paths.map((path) => readFileSync(path, "utf8"))]).toEqual([2, "A[a:", "{ }", "{}\n"]);
  });

  it("--write with --encoding can run twice", async () => {
    const path = file("legacy.kfor", Buffer.from('{ "\x80" }', "latin1"));
    expect(await outputOf(`fmt --write --encoding windows-1252 ${path}`)).toBe(`${path}\n`);
    expect(await outputOf(`fmt --write --encoding windows-1252 ${path}`)).toBe("");
    expect(kfor.parse(readFileSync(path))).toEqual(["€"]);
  });

  it("--write refuses standard input", async () => {
    expect(await command(["fmt", "--write"], { input: "1" })).toMatchObject({ status: 2, stdout: "" });
  });
});

describe("properties", () => {
  const RUNS = { seed: Number(process.env.SEED ?? 8), numRuns: Number(process.env.RUNS ?? 400) };
  const PLAIN = {
    scalars: ["1", "-2.50", "1e9", "true", "null", "-inf", "nan", '""', '"a, [b] // c"', '"\\"é😀\\\\"'],
    names: ["a", "größe", "$x", "aLongerName", '"a b"'],
    openers: ["[", "A[", "a::b.C[", '"a b"['],
    gaps: ["", "", " ", "\t", "\n", "\r\n"],
  };
  const ODD = {
    scalars: [...PLAIN.scalars, "+1", "1.", "2.E3", "+inf", "'x'", "'''", "'\\''", "'\"'", "'['", '"\\u0041\r\n/*"'],
    names: [...PLAIN.names, '"a"', "$type", "true"],
    openers: [...PLAIN.openers, '"A"['],
    gaps: [
      ...PLAIN.gaps,
      "",
      "",
      "",
      "",
      "\n\n",
      "\r",
      "/*c*/",
      "/*/ ' */",
      ' // "c, \n',
      "\n//\r",
      "/*\n * c\n */",
      "\n/* c\n\n d */ ",
    ],
  };

  /** A document as its pieces, each with the gap before it. */
  function documents({ scalars, names, openers, gaps }: typeof PLAIN): fc.Arbitrary<[string, string][]> {
    const gap = fc
      .array(fc.constantFrom(...gaps), { maxLength: gaps === PLAIN.gaps ? 1 : 2 })
      .map((all) => all.join(""));
    const piece = (...choices: string[]) => fc.tuple(gap, fc.constantFrom(...choices)).map((pair) => [pair]);
    const sequence = (...parts: fc.Arbitrary<[string, string][]>[]) => fc.tuple(...parts).map((all) => all.flat());
    const items = (item: fc.Arbitrary<[string, string][]>) =>
      fc
        .tuple(fc.array(sequence(item, piece(",")), { maxLength: 4 }), fc.boolean())
        .map(([all, hasLastComma]) => all.flat().slice(0, hasLastComma ? undefined : -1));
    const value = (depth: number): fc.Arbitrary<[string, string][]> => {
      if (depth === 0) return piece(...scalars);
      const inner = value(depth - 1);
      const object = sequence(piece(...openers), items(sequence(piece(...names), piece(":"), inner)), piece("]"));
      return fc.oneof(piece(...scalars), object, sequence(piece("{"), items(inner), piece("}")));
    };
    return sequence(value(3), piece(""));
  }

  const textOf = (pieces: [string, string][]): string => pieces.flat().join("");
  const widths = fc.integer({ min: 0, max: 60 });
  const tokensOf = (text: string): string => convert(text, { from: kfor, to: kfor });

  it("gives what the indented writer gives, where there are no comments or blank lines", () =>
    fc.assert(
      fc.asyncProperty(documents(PLAIN), widths, async (pieces, width) => {
        const text = textOf(pieces).replace(/\n\s*,\s*\n/g, ",\n");
        const written = convert(text, { from: kfor, to: kfor, indent: 3, width });
        expect(await outputOf(`fmt --indent 3 --width ${width}`, text)).toBe(`${written}\n`);
      }),
      RUNS,
    ));

  it("keeps the tokens, their spellings and the comments, and a second run changes nothing", () =>
    fc.assert(
      fc.asyncProperty(documents(ODD), widths, async (pieces, width) => {
        const once = await outputOf(`fmt --width ${width}`, textOf(pieces));
        expect(tokensOf(once)).toBe(tokensOf(textOf(pieces)));
        const comments: string[] = [];
        const code = once.replace(
          /('\\?.'|"(?:[^"\\]|\\.)*")|(\/\/.*|\/\*[\s\S]*?\*\/)|[\s,]/g,
          (_, quoted, comment) => {
            if (comment) comments.push(comment);
            return quoted ?? "";
          },
        );
        expect(code).toBe(pieces.map(([, piece]) => (piece === "," ? "" : piece)).join(""));
        const squeeze = (parts: string[]): string => parts.join("").replace(/\s/g, "");
        expect(squeeze(comments)).toBe(squeeze(pieces.map(([gap]) => gap)));
        expect(await outputOf(`fmt --width ${width}`, once)).toBe(once);
      }),
      RUNS,
    ));

  it("refuses damaged input with the reader's error, and keeps the tokens of the rest", async () => {
    const statuses = new Set<number>();
    const damage = fc.constantFrom("", ...`[]{},:"'/*\\+-.1a \n`);
    await fc.assert(
      fc.asyncProperty(documents(ODD), fc.nat(), fc.nat(2), damage, async (pieces, place, cut, added) => {
        const chars = [...textOf(pieces)];
        const input = chars.toSpliced(place % chars.length, cut, added).join("");
        const { status, stdout, stderr } = await command(["fmt", "--lines"], { input });
        const read = (text: string): string => convert(text, { from: kfor, to: kfor, lines: true });
        statuses.add(status);
        try {
          const tokens = read(input);
          expect([status, tokens]).toEqual([0, await Promise.resolve(stdout).then(read).catch(String)]);
        } catch (thrown) {
          if (!(thrown instanceof KforError)) throw thrown;
          const { location, reason } = thrown;
          expect([status, stdout]).toEqual([1, ""]);
          expect(stderr).toContain(`<stdin>:${location?.line}:${location?.column}: ${reason.split(/[.;] /)[0]}`);
        }
      }),
      RUNS,
    );
    expect([...statuses].sort()).toEqual([0, 1]);
  });
});
