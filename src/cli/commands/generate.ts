import { createRequire } from "node:module";
import { resolve } from "node:path";
import { InvalidArgumentError, Option } from "commander";
import type { GenerateOptions, InputKind, Loader } from "../../generate/index.js";
import { json, KforError } from "../../index.js";
import { type ReadFlags, readOptions } from "../flags.js";
import { syntaxOfInput } from "../input/detect.js";
import { inputsOf, withInput } from "../input/input.js";
import { messagePaint } from "../output/colour.js";
import { print, writeFile } from "../output/output.js";
import { describe, Status } from "../output/report.js";
import { STANDARD } from "../stdio.js";
import type { Subcommand } from "./subcommand.js";

const KINDS: readonly InputKind[] = ["xsd", "json-schema", "openapi", "samples"];

function mapping(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.lastIndexOf("=");
  if (at < 1 || at === text.length - 1) throw new InvalidArgumentError("It takes a URL, then =, then a path.");
  return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
}

/** Whether `code` imports zod, which a module at `path` would not find. */
function lacksZod(code: string, path: string): boolean {
  if (!/^import .* from "zod";$/m.test(code)) return false;
  try {
    createRequire(resolve(path)).resolve("zod");
    return false;
  } catch {
    return true;
  }
}

/** `kfor generate`. */
export const generate: Subcommand<GenerateOptions & Omit<ReadFlags, "from"> & { readonly output?: string }> = {
  name: "generate",
  summary: "write classes for a schema, or for sample files",
  description:
    "Write a TypeScript module of classes for an XSD, a JSON Schema, an OpenAPI document or sample files. The network is never used.",
  arguments: [["[files...]", "the schemas or the samples (default: standard input)"]],
  options: () => [
    new Option("-o, --output <file>", "the file to write (default: standard output)"),
    new Option("-f, --from <kind>", "what the files are (default: what the first one shows)").choices(KINDS),
    new Option("--name <name>", "the name of a whole document's type"),
    new Option("--roots <names>", "the root elements of an XSD, with commas between").argParser((text) =>
      text.split(","),
    ),
    new Option("--map <url=path>", "the local file or folder for a URL or a namespace; repeatable").argParser(mapping),
    new Option("--define", "use define() instead of decorators"),
    new Option("--no-rules", "leave out bounds and patterns, and so zod"),
    ...readOptions().filter(({ long }) => ["--lines", "--lenient", "--encoding"].includes(long ?? "")),
  ],
  examples: [
    "kfor generate invoice.xsd -o invoice.ts",
    "kfor generate openapi.yaml -o api.ts",
    "kfor generate samples/*.json -o events.ts",
  ],
  async run(files, flags, stdio) {
    const { lines, lenient, encoding } = flags;
    const reading = { lines, lenient, encoding };
    const load: Loader = (path, use) =>
      withInput(path, stdio, { showsProgress: false }, async (chunks) => {
        const { format, ...options } = await syntaxOfInput(path, chunks, reading, json);
        return use({ chunks, format, options: { ...options, encoding } });
      });
    // The other commands do not pay for loading the generator.
    const generator = await import("../../generate/index.js");
    const { code, warnings } = await generator.generate(inputsOf(files, stdio), load, flags);
    for (const { reason, file, location, path } of warnings) {
      const warning = new KforError("unsupported", `Warning: ${reason}`, { file, location, path });
      stdio.stderr.write(describe(warning, messagePaint(stdio)));
    }
    const { output = STANDARD } = flags;
    await (output === STANDARD ? print(stdio, code) : writeFile(output, (write) => write(code)));
    if (lacksZod(code, output)) {
      stdio.stderr.write("The classes import zod for their rules: run `npm install zod`, or pass --no-rules.\n");
    }
    return Status.ok;
  },
};
