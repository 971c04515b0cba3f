import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { transformSync } from "esbuild";
import { expect, it } from "vitest";
import { reword } from "../../src/cli/output/wording.js";
import { command } from "./run.js";

/** The layers that a conversion runs through. The model is for classes, which the command has none of. */
const LAYERS = ["src/text", "src/tokens", "src/format", "codecs"];
/** What only a program's wrong arguments or its classes lead to. */
const OUT_OF_REACH =
  /There is no option|^The options `from` and `to` take|^The option `(limits\.)?…` (takes|must be)|^For a stream, use|`fromPlain`|Under Jest|`isMarkup: |`into`|^readEach$|^Give the QName/;

/** Every string in the library's source, with … for what is filled in. */
function libraryStrings(): string[] {
  return LAYERS.flatMap((layer) => {
    const folder = fileURLToPath(new URL(`../../${layer}/`, import.meta.url));
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
    return names.flatMap((name) => {
      const { code } = transformSync(readFileSync(folder + name, "utf8"), {
        loader: "ts",
        charset: "utf8",
        supported: { "template-literal": false },
      });
      return code
        .split("\n")
        .filter((line) => !/^\s*(\/\/|\/?\*)/.test(line))
        .map((line) => line.replace(/(["'])\)?\.concat\(.*?, \1/g, "…"))
        .flatMap((line) => [...line.matchAll(/(["'])((?:\\.|(?!\1)[^\\])*)\1/g)])
        .map(([, , text = ""]) => text.replace(/\\(["'])/g, "$1"));
    });
  });
}

it("has words for every option and function that the library's messages name", async () => {
  const isForPrograms = (text: string) => /`.+`|\b(readEach|writeEach|convertStream|looseXml)\b/.test(text);
  const messages = libraryStrings()
    .filter((text) => isForPrograms(text) && !OUT_OF_REACH.test(text))
    .map((text) => reword(text.replace("limits.…", "limits.depth")));
  expect(messages.length).toBeGreaterThan(15);
  expect(messages.filter(isForPrograms)).toEqual([]);
  const { stdout: help } = await command(["convert", "--help"]);
  for (const flag of messages.join(" ").match(/--[a-z-]+/g) ?? []) expect(help).toContain(`${flag} `);
});

it.each([
  ["", "[1,]", "--lenient accepts it"],
  ["", "// note\n[1]", "--lenient accepts them"],
  ["", "[1]\n[2]", "as in JSON Lines, use --lines."],
  ["", 'A[p: "C:\\dir"]', "use --raw-strings."],
  ["", Buffer.from('A[p: "\xe9"]', "latin1"), "with --encoding,"],
  ["", "<a>&</a>", "there is --from loose-xml."],
  ["--from kfor", '{"a": 1}', "--from json."],
  ["--from json", "<a/>", "--from xml."],
  ["--each b", "[a: 1]", "which --each names"],
  ["--style elements", "[a: 1]", "Use --root."],
  ["--root r", '["a b": 1]', "Only --style own"],
  ["--root r", '["a:b": 1]', "Declare it, or use --style own."],
  ["--max-depth 1", "{{1}}", "Raise it with --max-depth."],
  ["--max-string-length 1", '{"ab"}', "Raise it with --max-string-length."],
  ["--max-name-length 1", "[ab: 1]", "Raise it with --max-name-length."],
  ["--max-number-length 1", "{12}", "Raise it with --max-number-length."],
  ["--max-entity-expansion 1", '<!DOCTYPE a [<!ENTITY e "ab">]><a>&e;</a>', "Raise it with --max-entity-expansion."],
])("names the flag: %s %j", async (flags, input, advice) => {
  const result = await command(["convert", "--to", "xml", ...flags.split(" ").filter(Boolean)], { input });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(advice) });
});
