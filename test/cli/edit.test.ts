import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { command, outputOf, scratch } from "./run.js";

const { file, folder } = scratch();
const JSONC = '{\n  // ours\n  "v": "1.9",\n  "n": 1.50, // rate\n  "a.b": [true, null, {"c": 9007199254740993}],\n}\n';
const POM = '<m:p xmlns:m="urn:m"><m:v>1.9</m:v><d><i k="1">x</i><t/><u/><t/></d><e/></m:p>';

describe("get", () => {
  it.each([
    [JSONC, "v", "1.9"],
    [JSONC, ".n", "1.50"],
    [JSONC, '["a.b"][2].c', "9007199254740993"],
    [JSONC, '."a.b".[1]', "null"],
    [JSONC, '["a.b"][2]', '{\n  "c": 9007199254740993\n}'],
    ["A[b: B[c: +1]]", "b", "B[c: 1]"],
    ["A[b: B[c: +1]]", "b.$type", "B"],
    ['"a"', ".", "a"],
    [POM, "v", "1.9"],
    [POM, "d.i", "x"],
    [POM, "d.i[0].k", "1"],
  ])("prints from %j at %s", async (input, path, printed) => {
    expect(await outputOf(`get - ${path}`, input)).toBe(`${printed}\n`);
  });

  it.each([
    [JSONC, "V", "The nearest is v."],
    [JSONC, "version", 'The root has "v", "n", "a.b".'],
    [JSONC, "v.major", "The nearest is v, which is a string."],
    [JSONC, '["a.b"][3]', 'is a list, from ["a.b"][0] to ["a.b"][2].'],
    ['<i:Invoice xmlns:i="u"><i:Invoices/></i:Invoice>', "Invoice.v", "leave the root's name out."],
    ["<project><v/></project>", "project.v", "leave the root's name out."],
  ])("names the nearest path in %j to %s", async (input, path, words) => {
    expect(await command(["get", "-", path], { input })).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(words),
    });
  });
});

describe("set and unset", () => {
  it.each([
    [JSONC, "set - v 1.10", '"1.9"', '"1.10"'],
    [JSONC, "set - n -2.50", "1.50", "-2.50"],
    [JSONC, 'set - ["a.b"][0] false', "true", "false"],
    [JSONC, "set - v --literal 2", '"1.9"', "2"],
    [JSONC, "set - w 1", "}],\n", '}],\n  "w": "1",\n'],
    [JSONC, 'set - ["a.b"][3] -l {"d":1.0}', "}],", '}, {"d": 1.0}],'],
    [JSONC, "unset - v", '  // ours\n  "v": "1.9",\n', ""],
    ['{"//": "a", "//": "b" /* c */}', "set - d e", " /* c */", ', /* c */ "d": "e"'],
    ["A[b: 1] // c", "set - b -l B[c:{2}]", "1", "B[c: {2}]"],
    ["{1 /* a */, 1 /* b */}", "unset - [0]", "1 /* a */, ", ""],
    ['{"a":1}\n{"a":2}\n', "set - [1].a 3 --lines", "2", "3"],
    [POM, "set - v 1.10", "1.9", "1.10"],
    [POM, "set - d.i <", ">x<", ">&lt;<"],
    [POM, "set - d.i.k 2", '"1"', '"2"'],
    [POM, "set - d.u[1] y", "<u/>", "<u/><u>y</u>"],
    [POM, "set - e.f y", "<e/>", "<e><f>y</f></e>"],
    [POM, "set - w y", "<e/>", "<e/><m:w>y</m:w>"],
    [
      '<p:a xmlns:p="u" xmlns:q="v"><p:r><q:n>1</q:n></p:r><p:r><p:m/></p:r></p:a>',
      "set - r[1].n y",
      "<p:m/>",
      "<p:m/><q:n>y</q:n>",
    ],
    ['<p:a xmlns:p="u"><p:r k="1"><p:m/></p:r><p:r><p:n/></p:r></p:a>', "set - r[1].k 2", "<p:r>", '<p:r k="2">'],
    ['<p:a xmlns:p="u"><p:r/></p:a>', "set - r.n y", "<p:r/>", "<p:r><p:n>y</p:n></p:r>"],
    ['<p:call xmlns:p="u"><arg0>1</arg0></p:call>', "set - arg1 2", "</arg0>", "</arg0><arg1>2</arg1>"],
    [POM, "unset - d.t[0]", "<t/><u/>", "<u/>"],
  ])("change %j with %s", async (input, line, before, after) => {
    expect(await outputOf(line, input)).toBe(input.replace(before, after));
  });

  it.each([
    ["set n abc", 1, 'n is a number, and "abc" is not. For another kind of value, use --literal.'],
    ['set ["a.b"] 1', 1, "is a list"],
    ["set x.y 1", 1, "Found nothing at x"],
    ["set v -l abc", 2, "a string needs its quotes"],
    ["set a..b 1", 2, "is no path"],
    ["unset x", 1, "Found nothing at x."],
    ["unset .", 2, "The root cannot be removed."],
  ])("refuse %s, and leave the file", async (line, status, words) => {
    const [name, ...rest] = line.split(" ");
    const path = file("refused.json", JSONC);
    expect(await command([name, path, ...rest])).toEqual({
      status,
      stdout: "",
      stderr: expect.stringContaining(words),
    });
    expect(readFileSync(path, "utf8")).toBe(JSONC);
  });

  it("take turns at one file, and leave nothing beside it", async () => {
    const path = file("turns.json.gz", gzipSync('{"a": 1}'));
    const before = readdirSync(folder);
    await Promise.all(["b", "c", "d"].map((key) => command(["set", path, key, key])));
    expect(JSON.parse(gunzipSync(readFileSync(path)).toString())).toEqual({ a: 1, b: "b", c: "c", d: "d" });
    expect(readdirSync(folder)).toEqual(before);
  });
});
