import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runInThisContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { json, kfor, xml } from "kfor";
import { afterAll, beforeAll, expect, it } from "vitest";
import { bundle } from "../scripts/bundle.mjs";
import { ENTRY_POINTS } from "../scripts/entry-points.mjs";
import { INTERNAL_NAMES } from "../scripts/short-names.mjs";

const built = mkdtempSync(join(tmpdir(), "kfor-size-"));
beforeAll(() => bundle("esm", { ...ENTRY_POINTS, cli: "src/cli/main.ts" }, built));
afterAll(() => rmSync(built, { recursive: true }));

/** What a browser gets of the built package for `names`. */
async function browserBundle(names: string, globalName?: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents: `export { ${names}, field, serializable } from "./index.js";`, resolveDir: built },
    bundle: true,
    minify: true,
    format: globalName ? "iife" : "esm",
    globalName,
    write: false,
    nodePaths: ["node_modules"],
    // As `imports` in package.json has it.
    alias: { "#jit": join(built, "jit-absent.js"), "#shortcuts": join(built, "shortcuts-absent.js") },
  });
  return outputFiles[0]?.text as string;
}

it.each([
  ["fromPlain, toPlain", 50],
  ["json", 57],
])("a browser's bundle of the decorators and %s is at most %d KB, minified and gzipped", async (names, most) => {
  expect(gzipSync(await browserBundle(names), { level: 9 }).length / 1024).toBeLessThanOrEqual(most);
});

it.each(Object.entries({ json, kfor, xml }))(
  "a browser's %s, which has no shortcuts, reads and writes as Node's does",
  async (name, format) => {
    const browser = runInThisContext(`(() => { ${await browserBundle(name, "bundle")}; return bundle; })()`)[name];
    const value = {
      n: [0, -0, 1.5, -12.125, 1e21, 0.1 + 0.2, 2n ** 70n],
      at: [new Date(0), new Date(17e11 + 7)],
      é: { $type: "P" },
    };
    const text = format.stringify(value);
    expect(browser.stringify(value)).toBe(text);
    expect(browser.parse(new TextEncoder().encode(text))).toEqual(format.parse(text));
  },
);

it("a bundle that lacks oneOf reads, patches and checks the unions of another", async () => {
  const load = async (names: string) =>
    runInThisContext(`(() => { ${await browserBundle(names, "bundle")}; return bundle; })()`);
  const lacking = await load("json");
  const having = await load("json, oneOf, recordOf");
  const union = having.oneOf(Number, having.recordOf(Number));
  for (const { json } of [lacking, having]) {
    expect(json.stringify(json.parse('[1,{"a":2}]', [union]), { type: [union] })).toBe('[1,{"a":2}]');
    expect(json.parse('{"b":3}', union, { into: { a: 2 } })).toEqual({ a: 2, b: 3 });
    expect(() => json.parse("[]", having.oneOf([String], [Number]))).toThrow("cannot be told apart");
  }
  const ofOlderCopy = { "~kfor": "oneOf", members: [Number, String] };
  expect(having.json.parse("1", ofOlderCopy)).toBe(1);
  expect(() => lacking.json.parse("1", ofOlderCopy)).toThrow("from an older copy");
});

it("no name that the build shortens is public, quoted, or used by generated code", () => {
  const sourceOf = (...folders: string[]): string =>
    folders
      .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)))
      .map((file) => (file.endsWith(".ts") ? readFileSync(file, "utf8") : ""))
      .join("")
      .replace(/^\s*(?:\/\*|\*|\/\/).*$/gm, "");
  const inStrings =
    sourceOf("src/jit")
      .replace(/\$\{[^{}]*\}/g, "")
      .match(/`[^`]*`|"[^"\n]*"|'[^'\n]*'/g) ?? [];
  const taken = new Set([
    ...(readFileSync("api/kfor.api.md", "utf8").match(/(?<=^ +(?:\w+ )*)\w+(?=\??[:(<])/gm) ?? []),
    // A quoted name in a type, as in `Pick<Field, "binding">`, is gone when the code runs.
    ...(sourceOf("src", "codecs").match(/(?<=")(?<![A-Z]\w*\["|<[^>\n]*)\w+(?=")/g) ?? []),
    ...(inStrings.join().match(/(?<=\.)\w+(?![\w/-]*\.js|\w)/g) ?? []),
  ]);
  expect([...taken]).toEqual(expect.arrayContaining(["stringify", "untagged", "subclasses"]));
  expect(INTERNAL_NAMES.filter((name: string) => taken.has(name))).toEqual([]);
});

it("the build keeps the store that flattens long output, without which XML is written half as fast", () => {
  const chunks = readdirSync(join(built, "chunks")).map((name) => readFileSync(join(built, "chunks", name), "utf8"));
  expect(chunks.join("")).toMatch(/\nfunction flattenIfLong\(text\) \{\n[^}]*\w+ \^= text\.charCodeAt\(0\)/);
});
