import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { command, outputOf, scratch } from "./run.js";

const { file } = scratch();
const SCHEMA = '{"type": "object", "properties": {"n": {"type": "integer"}}}';

it("tells a schema from samples, unless --from says", async () => {
  expect(await outputOf("generate --name Count", SCHEMA)).toMatch(
    /class Count \{\n.*z\.number\(\)\.int\(\).* n\?: number;/,
  );
  expect(await outputOf("generate --from samples", SCHEMA)).toContain("properties!: Properties;");
});

it("takes --define and --no-rules", async () => {
  const code = await outputOf("generate --define --no-rules", SCHEMA);
  expect(code).toContain("define(Root, {");
  expect(code).not.toMatch(/@|zod/);
});

it("reads samples that are zipped, lenient or in lines", async () => {
  const paths = [file("a.jsonl.gz", gzipSync('{"a":1}\n{"a":2}')), file("b.json", '{"a":1,} // one\n{"b":true}')];
  const { stdout } = await command(["generate", "--lines", "--lenient", ...paths]);
  expect(stdout).toMatch(/a\?: number;\n.* b\?: boolean;/);
});

it("writes the file, and warns with the place", async () => {
  const schema = file("api.yaml", "openapi: 3.1.0\ncomponents:\n  schemas:\n    A:\n      not: {$ref: b.json}\n");
  const { status, stdout, stderr } = await command(["generate", schema, "-o", file("api.ts")]);
  expect([status, stdout]).toEqual([0, ""]);
  expect(stderr).toContain("api.yaml:5:7: Warning: `not` is not checked.");
  expect(readFileSync(file("api.ts"), "utf8")).toContain("// `not` is not checked.\nexport type A");
});

it("writes nothing for a URL, until --map gives its file", async () => {
  const args = ["generate", file("remote.json", '{"$ref": "https://example.org/n.json"}'), "-o", file("remote.ts")];
  const { status, stderr } = await command(args);
  expect([status, existsSync(file("remote.ts"))]).toEqual([1, false]);
  expect(stderr).toMatch(/remote.json:1:2: .*--map https:\/\/example.org\/n.json=FILE/);
  expect((await command([...args, "--map", `https://example.org/n.json=${file("n.json", SCHEMA)}`])).status).toBe(0);
});

it("says to install zod only if the module imports it and would not find it", async () => {
  const said = async (output, ...flags) =>
    (await command(["generate", "-o", output, ...flags], { input: SCHEMA })).stderr;
  expect(await said(file("bare.ts"))).toContain("npm install zod");
  expect(await said(file("bare.ts"), "--no-rules")).toBe("");
  mkdirSync(file("app/node_modules/zod"), { recursive: true });
  file("app/node_modules/zod/index.js", "");
  expect(await said(file("app/count.ts"))).toBe("");
});
