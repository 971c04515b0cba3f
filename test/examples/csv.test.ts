import { execFileSync } from "node:child_process";
import type { TextInput } from "kfor";
import { describe, expect, it } from "vitest";
import { CsvParser } from "../../examples/csv.js";
import { bundle } from "../node/processes.js";
import { chunked, errorOf } from "../support/formats.js";

const program = bundle("examples/csv.ts");

describe.each<[string, (text: string) => TextInput]>([
  ["a string", (text) => text],
  ["one byte a chunk", (text) => chunked(text, 1)],
])("from %s", (_source, input) => {
  const rows = (text: string): string[][] => [...new CsvParser(input(text)).rows()];

  it.each([
    ["", "[]"],
    ["a,b\r\nc,d\re,f\n\n", '[["a","b"],["c","d"],["e","f"]]'],
    ['\ufeff,"",é😀, x ,', '[["","","é😀"," x ",""]]'],
    ['"a,\n""b""",5" nail', '[["a,\\n\\"b\\"","5\\" nail"]]'],
  ])("reads %j", (text, expected) => {
    expect(JSON.stringify(rows(text))).toBe(expected);
  });

  it.each([
    ['a,b\nc,"d\ne', "unexpected-end", 2, 3],
    ['"a"b', "syntax", 1, 4],
    ["a,b\nc\n", "syntax", 2, 2],
  ])("locates the fault in %j", (text, code, line, column) => {
    expect(errorOf(() => rows(text))).toMatchObject({ code, location: { line, column } });
  });
});

it("runs", () => {
  const output = execFileSync(process.execPath, [program], { encoding: "utf8" });
  expect(output).toBe('["item","note"]\n["bolt","M4, 20 mm"]\n["pipe","3\\" wide"]\n');
});
