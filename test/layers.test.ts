import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { describe, expect, it } from "vitest";

/** From the top down. A file imports from its own part, and from the layers below. */
const LAYERS = [
  ["src/cli/"],
  ["src/node/"],
  ["src/generate/", "src/nest/", "src/detect/"],
  ["src/log/", "src/http/", "src/testing/", "src/loose-xml.ts", "src/yaml.ts", "src/csv.ts"],
  ["src/built-in-formats.ts"],
  ["src/index.ts"],
  ["src/edit/"],
  ["src/convert/", "src/table/"],
  ["src/format/"],
  ["src/plain/"],
  ["src/jit/"],
  ["src/json-schema/"],
  ["src/markup/"],
  ["src/binding/"],
  ["src/model/"],
  ["codecs/kfor/", "codecs/json/", "codecs/xml/", "codecs/yaml/", "codecs/csv/"],
  ["src/codec-entry.ts"],
  ["src/codec.ts"],
  ["src/tokens/"],
  ["src/text/"],
];

/** The only files that may import each package. */
const PACKAGES: Record<string, string[]> = {
  "node:": ["src/cli/", "src/node/"],
  commander: ["src/cli/"],
  yaml: ["codecs/yaml/", "src/edit/yaml/"],
  "@nestjs/common": ["src/nest/"],
  "@nestjs/core": ["src/nest/"],
  rxjs: ["src/nest/"],
  "fast-check": ["src/testing/"],
  "entities/decode": ["codecs/xml/reading/loose-"],
  "fast-xml-parser": ["src/loose-xml.ts", "codecs/xml/reading/loose-"],
};

const partOf = (file: string): string | undefined => LAYERS.flat().find((part) => file.startsWith(part));
const depthOf = (part: string): number => LAYERS.findIndex((layer) => layer.includes(part));

const resolve = (file: string, specifier: string): string =>
  posix.join(posix.dirname(file), specifier).replace(/\.js$/, ".ts");
const withoutComments = (source: string): string => source.replace(/^\s*(?:\/\*|\*|\/\/).*$/gm, "");

function breach(file: string, part: string, specifier: string): string | undefined {
  if (!specifier.startsWith(".")) {
    const importers = PACKAGES[specifier.startsWith("node:") ? "node:" : specifier];
    return importers?.some((importer) => file.startsWith(importer)) ? undefined : "that package is not for this file";
  }
  if (part === "src/cli/" && specifier === "../../package.json") return undefined;
  const target = partOf(resolve(file, specifier));
  if (target === part) return undefined;
  if (target === undefined || depthOf(target) <= depthOf(part)) return "imports point down";
  if (part.startsWith("codecs/") && target !== "src/codec.ts") return "a codec uses only src/codec.ts";
  if (/^src\/(?:model|binding|format)\//.test(part) && target.startsWith("codecs/")) return "it knows no format";
  return undefined;
}

function breaches(file: string, source: string): string[] {
  const part = partOf(file);
  if (part === undefined) return [`${file} is in no layer`];
  const code = withoutComments(source);
  const imports = code.matchAll(/(?:^(?:import|export|\})[^"\n]* from |^import |\b(?:import|require)\(\s*)"([^"]+)"/gm);
  return [...imports].flatMap(([, specifier = ""]) => {
    const reason = breach(file, part, specifier);
    return reason ? [`${file} imports ${specifier}: ${reason}`] : [];
  });
}

/** The files that loading `file` loads. `import { type A }` is among them: only `import type` leaves no trace. */
function valueImports(file: string, source: string): string[] {
  const imports = withoutComments(source).matchAll(/^(?:import |(?:import|export) (?!type )[^";]* from )"(\.[^"]+)"/gm);
  return [...imports].map(([, specifier = ""]) => resolve(file, specifier));
}

/** A path for each import that closes a circle. */
function circles(sources: Record<string, string>): string[] {
  const found: string[] = [];
  const seen = new Set<string>();
  function visit(file: string, path: string[]): void {
    if (path.includes(file)) found.push([...path.slice(path.indexOf(file)), file].join(" > "));
    if (seen.has(file)) return;
    seen.add(file);
    for (const target of valueImports(file, sources[file] ?? "")) visit(target, [...path, file]);
  }
  for (const file of Object.keys(sources)) visit(file, []);
  return found;
}

const SOURCES = Object.fromEntries(
  ["src", "codecs"]
    .flatMap((root) => readdirSync(root, { recursive: true, encoding: "utf8" }).map((name) => `${root}/${name}`))
    .filter((file) => file.endsWith(".ts"))
    .map((file) => [file.replaceAll("\\", "/"), readFileSync(file, "utf8")]),
);

describe("the import rule", () => {
  it("holds for all the source", () => {
    expect(Object.keys(SOURCES)).toContain("src/text/error.ts");
    expect(Object.entries(SOURCES).flatMap(([file, source]) => breaches(file, source))).toEqual([]);
  });

  it.each([
    ["src/text/a.ts", 'import type { Kind } from "../tokens/kind.js";', "imports point down"],
    ["src/model/a.ts", 'export {\n  json,\n} from "../index.js";', "imports point down"],
    ["src/log/a.ts", 'const http = await import("../http/index.js");', "imports point down"],
    ["src/node/a.ts", 'import "../../test/support/tools.js";', "imports point down"],
    ["codecs/json/a.ts", 'import { a } from "../kfor/names.js";', "imports point down"],
    ["codecs/json/a.ts", 'import { a } from "../../src/text/error.js";', "only src/codec.ts"],
    ["src/model/a.ts", 'import { a } from "../../codecs/json/index.js";', "knows no format"],
    ["src/binding/a.ts", 'import { a } from "../../codecs/xml/index.js";', "knows no format"],
    ["src/binding/a.ts", 'import type { A } from "../markup/a.js";', "imports point down"],
    ["src/model/a.ts", 'import { a } from "../markup/a.js";', "imports point down"],
    ["src/model/a.ts", 'import { a } from "../binding/a.js";', "imports point down"],
    ["src/markup/a.ts", 'import { a } from "../jit/a.js";', "imports point down"],
    ["src/plain/a.ts", 'import { a } from "../format/format.js";', "imports point down"],
    ["src/format/a.ts", 'import { a } from "../edit/a.js";', "imports point down"],
    ["src/log/a.ts", 'import { a } from "node:fs";', "not for this file"],
    ["src/node/a.ts", 'import { a } from "commander";', "not for this file"],
    ["src/model/a.ts", 'import type { ZodType } from "zod";', "not for this file"],
    ["src/utils/a.ts", "", "in no layer"],
  ])("is broken by %s with %j", (file, source, reason) => {
    expect(breaches(file, source)).toEqual([expect.stringContaining(reason)]);
  });
});

describe("a circle of value imports", () => {
  it("is nowhere in the source", () => {
    expect(valueImports("src/index.ts", SOURCES["src/index.ts"] ?? "")).toContain("src/text/error.ts");
    expect(circles(SOURCES)).toEqual([]);
  });

  const closedBy = (line: string): string[] =>
    circles({ "a.ts": 'import { b } from "./in/b.js";', "in/b.ts": 'import { c } from "../c.js";', "c.ts": line });

  it.each([
    'import { a } from "./a.js";',
    'import {\n  type A,\n  a,\n} from "./a.js";',
    'import { type A } from "./a.js";',
    'import * as a from "./a.js";',
    'import "./a.js";',
    'export { a } from "./a.js";',
    'export * from "./a.js";',
  ])("is closed by %j", (line) => {
    expect(closedBy(line)).toEqual(["a.ts > in/b.ts > c.ts > a.ts"]);
  });

  it.each([
    'import type { A } from "./a.js";',
    'import type {\n  A,\n} from "./a.js";',
    'export type { A } from "./a.js";',
    '// import { a } from "./a.js";',
  ])("is not closed by %j", (line) => {
    expect(closedBy(line)).toEqual([]);
  });
});
