import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { command, outputOf, scratch } from "./run.js";

const { file } = scratch();

it("says nothing of good files", async () => {
  const files = [file("a.kfor", "A[]"), file("a.jsonl", "1\n[2]\n"), file("a.xml.gz", gzipSync("<a/>"))];
  expect(await outputOf(`check ${files.join(" ")} -`, "{}")).toBe("");
});

it("reports every bad file, with its line and a caret", async () => {
  const [first, last] = [file("bad.json", '{\n  "a": [1 2]\n}'), file("bad.kfor", "A[")];
  const { status, stdout, stderr } = await command(["check", first, file("good.json", "1"), last]);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr.split("\n")).toEqual([
    `${first}:2:11: Expected "," or "]", found "2".`,
    '  2 |   "a": [1 2]',
    "    |           ^",
    "  at a[1]",
    `${last}:1:3: Expected a field name, but the input ends here. Is it cut off?`,
    "  1 | A[",
    "    |   ^",
    "  at A",
    "",
  ]);
});

it.each([
  ["{'name': 'x'}", "1:2"],
  ["[{'name': 1}]", "1:3"],
  ['{\n  // note\n  "a": 1\n}', "2:3"],
])("gives JSON's error for %j", async (input, place) => {
  const [detected, named] = await Promise.all(
    [[], ["--from", "json"]].map((flags) => command(["check", ...flags], { input })),
  );
  expect(detected).toEqual(named);
  expect(detected.stderr).toContain(`:${place}:`);
});

it("goes on after a file that it cannot open", async () => {
  const { status, stderr } = await command(["check", file("absent.json"), file("empty.json", "")]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/absent.json: Cannot read.*\n.*empty.json:1:1: The input is empty/);
});

it.each([
  ["", "<stdin>:1:1: The input is empty."],
  ["{a: 1}", "<stdin>:1:2: This is not KFOR, JSON or XML."],
  ['["a"', '<stdin>:1:5: Expected "," or "]", but the input ends here.'],
  ["{“a”: 1}", "curly quote"],
  ['{"a": }', "<stdin>:1:7: Expected a value"],
  [gzipSync("[1, 2, 3]").subarray(0, -4), "<stdin>: The gzip data ends early."],
  [Buffer.concat([gzipSync("[1, 2, 3]").subarray(0, -8), Buffer.alloc(8)]), "<stdin>: The gzip data is damaged"],
])("names the cause in bad input %#", async (input, message) => {
  expect(await command(["check"], { input })).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});

it("passes on nothing that a terminal would act on", async () => {
  const { stderr } = await command(["check", file("\x1b[2J.json", '{"\\u001b[2J": \x1b}')]);
  expect(stderr).toContain("U+001B");
  expect(stderr).not.toContain("\x1b");
});
