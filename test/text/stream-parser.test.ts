import { StreamParser, type TextInput } from "kfor";
import { describe, expect, it } from "vitest";
import { chunked, errorOf } from "../support/formats.js";

/** A method, its arguments, the input, what it returns, and what it leaves. */
type Case = [method: keyof StreamParser, given: string[], input: string, result: unknown, rest: string];

const passes = (method: Case[0], given: string[], yes: string[], no: string[]): Case[] =>
  [...yes, ...no].map((input) => [method, given, input, yes.includes(input), input]);

/** In each of `splits`, a bar stands where the method must stop. With nothing before it, the result is `none`. */
const reads = (method: Case[0], given: string[], splits: string[], none?: string): Case[] =>
  splits.map((split) => {
    const [read = "", rest = ""] = split.split("|");
    return [method, given, read + rest, read || none, rest];
  });

const readsAll = (method: Case[0], given: string[], splits: string[]): Case[] => reads(method, given, splits, "");

const CASES: Case[] = [
  ...passes("testChar", ["😀"], ["😀a"], ["😁", "a", ""]),
  ...passes("testChar", ["\ud83d"], [], ["😀"]),
  ...passes("testAlphabet", [], ["a", "é", "中", "𐐀"], ["1", "_", "😀", ""]),
  ...passes("testAlphanumeric", [], ["a", "1", "٣", "𝟘"], ["_", " ", ""]),
  ...passes("testSpace", [], [" ", "\t"], ["\n", "a", ""]),
  ...passes("testNewLine", [], ["\n", "\r", "\r\n"], [" ", ""]),
  ...passes("testEndOfStream", [], [""], [" ", "a"]),
  ...passes("testSequence", ["a😀b"], ["a😀b", "a😀bc"], ["a😀", "a😁b", ""]),
  ...reads("readChar", ["😀"], ["😀|😀", "|😁", "|"]),
  ...reads("readAlphabet", [], ["a|b", "𐐀|b", "|1", "|"]),
  ...reads("readNumeric", [], ["1|2", "٣|1", "𝟘|1", "|a", "|"]),
  ...reads("readDigit", [], ["0|1", "9|", "|٣", "|:", "|/", "|"]),
  ...reads("readAlphanumeric", [], ["a|1", "1|a", "|_", "|"]),
  ...reads("readIdentifierBeginChar", [], ["_|a", "$|a", "𐐀|a", "|1", "|\u0301", "|"]),
  ...reads("readIdentifierChar", [], ["1|a", "_|a", "$|", "\u0301|", "|-", "|"]),
  ...reads("readSpace", [], [" | ", "\t|", "|\n", "|"]),
  ...reads("readNewLine", [], ["\n|\n", "\r\n|\n", "\r|\r", "\n|\r", "\r|", "|a", "|"]),
  ...reads("readAny", [], ["a|b", "😀|b", "\r|\n", "|"]),
  ...reads("readSequence", ["ab😀"], ["ab😀|c", "|ab😁", "|ab", "|"]),
  ...readsAll("readAllAlphabet", [], ["aé𐐀e\u0301|1", "ab|", "|1", "|"]),
  ...readsAll("readAllAlphanumeric", [], ["a1٣𐐀|_", "|-", "|"]),
  ...readsAll("readAllNumeric", [], ["12٣𝟘|.5", "|a", "|"]),
  ...reads("readIdentifier", [], ["_a1$|-b", "𐐀𐐀|😀", "a|", "|1a", "|"]),
  ...reads("readNumberText", [], ["-1.50e+03|x", "+007|", "1|.", "1|.e5", "1|e", "1|e+", "1.5|.5", "|.5", "|-", "|"]),
  ["readNumber", [], "-1.5e3,", -1500, ","],
  ["readNumber", [], "-0", -0, ""],
  ["readNumber", [], "0em", 0, "em"],
  ["readNumber", [], "-x", undefined, "-x"],
  ["readInteger", [], "9007199254740993.5", 9007199254740993n, ".5"],
  ["readInteger", [], "+012", 12n, ""],
  ["readInteger", [], "-7e2", -7n, "e2"],
  ["readInteger", [], "+ 1", undefined, "+ 1"],
  ...readsAll("readAllBeforeSpace", [], ["a\n😀| b", "a|\t", "a|", "| "]),
  ...readsAll("readAllBeforeNewLine", [], ["a 😀|\r\n", "a|\n", "a|", "|\r"]),
  ...readsAll("readAllBeforeSpaceOrNewLine", [], ["a| \n", "😀|\n ", "a|", "|"]),
  ...readsAll("readAllBeforeChar", ["😀"], ["a😁\n|😀b", "ab|", "|😀"]),
  ...readsAll("readAllBeforeCharSkipEscaped", ['"'], ['a\\"b|"c', 'a\\\\|"', 'a\\\\\\"|', "a\\|", '|"']),
  ...readsAll("readAllBeforeCharSkipEscaped", [";", "😀"], ["a😀;b\\|;"]),
  ...readsAll("readAllBeforeSequence", ["]]>"], ["a]]😀]|]]>b", "a]]|", "|]]>"]),
  ["skipSpaces", [], " \t \na", 3, "\na"],
  ["skipSpaces", [], "a", 0, "a"],
  ["skipSpacesAndNewLines", [], " \r\n\ta ", 4, "a "],
  ["skipSpacesAndNewLines", [], "", 0, ""],
];

function restOf(parser: StreamParser): string {
  let rest = "";
  while (!parser.testEndOfStream()) rest += parser.readAny();
  return rest;
}

describe.each<[string, (text: string) => TextInput]>([
  ["a string", (text) => text],
  ["bytes", (text) => new TextEncoder().encode(text)],
  ["one byte a chunk", (text) => chunked(text, 1)],
  ["one UTF-16 unit a chunk", (text) => text.split("").values()],
  ["UTF-16, one byte a chunk", (text) => chunked(Buffer.from(`\ufeff${text}`, "utf16le"), 1)],
])("from %s", (_source, input) => {
  it.each(CASES)("%s(%j) on %j", (method, given, text, result, rest) => {
    const parser = new StreamParser(input(text));
    expect(Reflect.apply(parser[method] as () => unknown, parser, given)).toBe(result);
    expect(restOf(parser)).toBe(rest);
  });

  it("counts lines by any line break, and columns by code point", () => {
    const parser = new StreamParser(input("😀a\r\nb\rc\n\td"));
    const places: string[] = [];
    do {
      const { line, column } = parser.getCodeLocation();
      places.push(`${line}:${column}`);
    } while (parser.readNewLine() ?? parser.readAny());
    expect(places.join(" ")).toBe("1:1 1:2 1:3 2:1 2:2 3:1 3:2 4:1 4:2 4:3");
  });

  it("goes back to marks, which nest", () => {
    const parser = new StreamParser(input(`a\n${"😀".repeat(5000)}\nb`));
    parser.readAny();
    parser.mark();
    parser.readNewLine();
    parser.mark();
    parser.readAllBeforeChar("b");
    parser.reset();
    expect(parser.getCodeLocation()).toEqual({ line: 2, column: 1 });
    parser.mark();
    parser.readAllBeforeChar("b");
    parser.unmark();
    expect(parser.readAny()).toBe("b");
    parser.reset();
    expect(parser.getCodeLocation()).toEqual({ line: 1, column: 2 });
    expect(restOf(parser)).toBe(`\n${"😀".repeat(5000)}\nb`);
    expect(errorOf(() => parser.reset()).code).toBe("misuse");
    expect(errorOf(() => parser.unmark()).code).toBe("misuse");
  });

  it("follows a subclass's idea of identifiers and spaces", () => {
    class Lisp extends StreamParser {
      override isValidIdentifierBeginChar = (char: string): boolean => char === "😀";
      override isValidIdentifierChar = (char: string): boolean => /[a-z-]/.test(char);
      override isSpace = (char: string): boolean => char === ",";
    }
    const parser = new Lisp(input("a😀b-c,,1 2,\n,😀-3 4, "));
    expect([parser.readIdentifier(), parser.readIdentifierChar()]).toEqual([undefined, "a"]);
    expect([parser.readIdentifier(), parser.testSpace(), parser.skipSpaces()]).toEqual(["😀b-c", true, 2]);
    expect([parser.readAllBeforeSpace(), parser.skipSpacesAndNewLines()]).toEqual(["1 2", 3]);
    expect([parser.readIdentifierBeginChar(), parser.readAllBeforeSpaceOrNewLine()]).toEqual(["😀", "-3 4"]);
    expect([parser.readSpace(), parser.readSpace()]).toEqual([",", undefined]);
  });

  it("makes an error at the next character", () => {
    const parser = new StreamParser(input("a\nb?"));
    parser.readAllBeforeChar("?");
    expect(parser.error("No.")).toMatchObject({ code: "syntax", reason: "No.", location: { line: 2, column: 2 } });
  });
});

it("takes chunks only as it needs them, and keeps only a window", () => {
  let taken = 0;
  function* lines(): Generator<string> {
    for (;;) yield `line ${++taken}\n`;
  }
  class Watched extends StreamParser {
    get held(): number {
      return this.text.length;
    }
  }
  const parser = new Watched(lines());
  for (let line = 1; line < 10_000; line++) parser.readAllBeforeNewLine() && parser.readNewLine();
  expect(parser.readAllBeforeNewLine()).toBe("line 10000");
  expect(taken).toBe(10_000);
  expect(parser.held).toBeLessThan(1000);
});

it.each([1, 100])("locates bytes that are not UTF-8, in chunks of %i", (size) => {
  const bytes = Uint8Array.of(97, 10, 98, 0x80);
  const error = errorOf(() => restOf(new StreamParser(chunked(bytes, size))));
  expect(error).toMatchObject({ code: "encoding", location: { line: 2, column: 2 } });
  expect(restOf(new StreamParser(chunked(bytes, size), { encoding: "windows-1252" }))).toBe("a\nb€");
});

it("takes a NUL for data, unless the encoding is named", () => {
  const bytes = Uint8Array.of(97, 0, 98, 0);
  expect(restOf(new StreamParser(bytes))).toBe("a\0b\0");
  expect(restOf(new StreamParser(bytes, { encoding: "utf-16le" }))).toBe("ab");
  expect(restOf(new StreamParser("\0a"))).toBe("\0a");
});
