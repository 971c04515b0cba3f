import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { describe, expect, it } from "vitest";

/** From the top down. A file imports from its own part, and from the layers below. */
const LAYERS = [
  ["src/cli/"],
  ["src/node/"],
  ["src/log/", "src/http/", "src/testing/", "src/loose-xml.ts"],
  ["src/index.ts"],
  ["src/format/"],
  ["src/model/"],
  ["codecs/kfor/", "codecs/json/", "codecs/xml/"],
  ["src/codec.ts"],
  ["src/tokens/"],
  ["src/text/"],
];

/** The only files that may import each package. */
const PACKAGES: Record<string, string[]> = {
  "node:": ["src/cli/", "src/node/"],
  commander: ["src/cli/"],
  "fast-check": ["src/testing/"],
  "entities/decode": ["codecs/xml/loose-"],
  "fast-xml-parser": ["src/loose-xml.ts", "codecs/xml/loose-"],
};

const partOf = (file: string): string | undefined => LAYERS.flat().find((part) => file.startsWith(part));
const depthOf = (part: string): number => LAYERS.findIndex((layer) => layer.includes(part));

function breach(file: string, part: string, specifier: string): string | undefined {
  if (!specifier.startsWith(".")) {
    const importers = PACKAGES[specifier.startsWith("node:") ? "node:" : specifier];
    return importers?.some((importer) => file.startsWith(importer)) ? undefined : "that package is not for this file";
  }
  if (part === "src/cli/" && specifier === "../../package.json") return undefined;
  const target = partOf(posix.join(posix.dirname(file), specifier).replace(/\.js$/, ".ts"));
  if (target === part) return undefined;
  if (target === undefined || depthOf(target) <= depthOf(part)) return "imports point down";
  if (part.startsWith("codecs/") && target !== "src/codec.ts") return "a codec uses only src/codec.ts";
  if (/^src\/(?:model|format)\//.test(part) && target.startsWith("codecs/")) return "the model knows no format";
  return undefined;
}

function breaches(file: string, source: string): string[] {
  const part = partOf(file);
  if (part === undefined) return [`${file} is in no layer`];
  const code = source.replace(/^\s*(?:\/\*|\*|\/\/).*$/gm, "");
  const imports = code.matchAll(/(?:^(?:import|export|\})[^"\n]* from |^import |\b(?:import|require)\(\s*)"([^"]+)"/gm);
  return [...imports].flatMap(([, specifier = ""]) => {
    const reason = breach(file, part, specifier);
    return reason ? [`${file} imports ${specifier}: ${reason}`] : [];
  });
}

describe("the import rule", () => {
  it("holds for all the source", () => {
    const files = ["src", "codecs"].flatMap((root) =>
      readdirSync(root, { recursive: true, encoding: "utf8" })
        .filter((name) => name.endsWith(".ts"))
        .map((name) => `${root}/${name.replaceAll("\\", "/")}`),
    );
    expect(files).toContain("src/text/error.ts");
    expect(files.flatMap((file) => breaches(file, readFileSync(file, "utf8")))).toEqual([]);
  });

  it.each([
    ["src/text/a.ts", 'import type { Kind } from "../tokens/kind.js";', "imports point down"],
    ["src/model/a.ts", 'export {\n  json,\n} from "../index.js";', "imports point down"],
    ["src/log/a.ts", 'const http = await import("../http/index.js");', "imports point down"],
    ["src/node/a.ts", 'import "../../test/support/tools.js";', "imports point down"],
    ["codecs/json/a.ts", 'import { a } from "../kfor/names.js";', "imports point down"],
    ["codecs/json/a.ts", 'import { a } from "../../src/text/error.js";', "only src/codec.ts"],
    ["src/model/a.ts", 'import { a } from "../../codecs/json/index.js";', "knows no format"],
    ["src/log/a.ts", 'import { a } from "node:fs";', "not for this file"],
    ["src/node/a.ts", 'import { a } from "commander";', "not for this file"],
    ["src/model/a.ts", 'import type { ZodType } from "zod";', "not for this file"],
    ["src/utils/a.ts", "", "in no layer"],
  ])("is broken by %s with %j", (file, source, reason) => {
    expect(breaches(file, source)).toEqual([expect.stringContaining(reason)]);
  });
});
