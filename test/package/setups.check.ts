// Follows each section of docs/guides/setup.md, with the files and commands that it shows.
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { install } from "../../scripts/tools.mjs";
import { blocksOf, firstExampleOf } from "../docs/markdown.js";
import { Project, TARBALL } from "./project.js";

const TOOLS = install(
  "@babel/cli@8.1.8",
  "@babel/core@8.1.9",
  "@babel/plugin-proposal-decorators@8.1.7",
  "@babel/plugin-transform-typescript@8.1.8",
  "@swc/cli@0.8.2",
  "@swc/core@1.16.31",
  "@swc/jest@0.2.39",
  "esbuild@0.28.2",
  "jest@30.5.2",
  "jest-environment-jsdom@30.5.2",
  "typescript@7.1.2",
  "vite@8.4.5",
  "vitest@5.1.2",
);
const KFOR = new Project().install(TARBALL).module("kfor");

const page = readFileSync("docs/guides/setup.md", "utf8");
const example = firstExampleOf(page);
const sections = new Map(page.split(/^## /m).map((text) => [text.slice(0, text.indexOf("\n")), text]));
const titles = [...page.matchAll(/^\| \[(.+?)\]\(#/gm)].map(([, title = ""]) => title);

/** For Jest and Vitest. It also reads bytes and compares instances, which a test's own realm could upset. */
const TEST = `
import { field, json, serializable } from "kfor";

@serializable("Note")
class Note {
  @field(String) text = "é";
  @field(Date) at = new Date(0);
  @field(Uint8Array) data = new Uint8Array([1]);
}

it("reads text and bytes", () => {
  const text = json.stringify(new Note());
  expect(text).toBe('{"text":"é","at":"1970-01-01T00:00:00.000Z","data":"AQ=="}');
  expect(json.parse(text, Note)).toStrictEqual(new Note());
  expect(json.parse(new Uint8Array(Buffer.from(text)), Note)).toStrictEqual(new Note());
  expect(json.parse(Buffer.from(text), Note)).toStrictEqual(new Note());
});`;

/** What compilers of standard decorators are likeliest to get wrong. */
const HARDER = {
  code: `
    @serializable("Base")
    class Base {
      @field(Number) #pin = 0;
      @field(String) accessor name = "";
      @field(() => [Base], { optional: true }) parts?: Base[];
      get secret(): number { return this.#pin; }
    }
    @serializable("Part")
    class Part extends Base {
      @field(Boolean) readonly spare!: boolean;
    }
    const base = json.parse('{"pin":1,"name":"a","parts":[{"$type":"Part","pin":2,"name":"b","spare":true}]}', Base);
    console.log(base.parts?.[0] instanceof Part, base.secret, json.stringify(base));`,
  output: 'true 1 {"pin":1,"name":"a","parts":[{"$type":"Part","pin":2,"name":"b","spare":true}]}',
};

function link(target: string, path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

/** Stands for `npm install`. The tools are installed once, and a project sees only those that it asked for. */
function add(project: Project, tools: string, name: string): void {
  link(join(tools, name), project.module(name));
  const { bin = {} } = JSON.parse(readFileSync(join(tools, name, "package.json"), "utf8"));
  for (const [command, path] of Object.entries<string>(typeof bin === "string" ? { [name]: bin } : bin)) {
    link(join(tools, name, path), project.module(`.bin/${command}`));
  }
}

/** Runs a line of the page, and gives what the program printed, if that line runs the program. */
function follow(project: Project, tools: string, line: string): string | undefined {
  const [program = "", ...args] = line.split(" ");
  if (line.startsWith("npm install -D ")) {
    for (const name of args.slice(2)) add(project, tools, name);
    return undefined;
  }
  if (program !== "npx") return project.run(program, ...args);

  const [tool] = args;
  if (tool === "jest") project.write("src/note.test.ts", TEST);
  if (tool === "vitest") project.write("src/note.test.ts", `import { expect, it } from "vitest";${TEST}`);
  project.run("npx", "--no", "--", ...args);
  if (tool !== "vite") return undefined;
  // The script of the built page, without the polyfill that only a browser can run.
  const [script] = readdirSync(join(project.folder, "dist/assets"));
  const document = "globalThis.document = { createElement: () => ({ relList: { supports: () => true } }) };";
  return project.run("node", "--input-type=module", "-e", `${document} await import("./dist/assets/${script}");`);
}

/** What the program prints in a project that follows `section`. */
function outputsOf(section: string, code: string, tools = TOOLS): string[] {
  const project = new Project("newest-node", ...(/^(?:bun|deno)(?= )/m.exec(section) ?? []));
  project.write("package.json", '{ "type": "module", "dependencies": { "kfor": "*" } }');
  project.write("index.html", '<script type="module" src="/src/main.ts"></script>');
  project.write("src/main.ts", code);
  link(KFOR, project.module("kfor"));
  return blocksOf(section).flatMap(({ info, text }) => {
    if (info === "sh") return text.split("\n").flatMap((line) => follow(project, tools, line)?.trimEnd() ?? []);
    project.write(/^\/\/ (\S+)\n/.exec(text)?.[1] ?? expect.fail(`This block names no file:\n${text}`), text);
    return [];
  });
}

it("the table has a row for each section with commands", () => {
  expect([...sections.keys()].filter((title) => sections.get(title)?.includes("```sh"))).toEqual(titles);
  expect(titles).toContain("tsc");
});

it.each(titles)("%s works as the page shows", (title) => {
  const parts = /legacy|stripping/.test(title) ? [example] : [example, HARDER];
  const code = parts.map((part) => part.code).join("\n");
  const outputs = outputsOf(sections.get(title) ?? "", title === "Deno" ? code.replaceAll("#pin", "pin") : code);
  // Jest builds nothing: its commands fail unless its test passes.
  expect(outputs).toEqual(title === "Jest" ? [] : [parts.map(({ output }) => output).join("\n")]);
});

it.each(["5.4.5", "5.9.3"])("tsc %s works as the page shows", (version) => {
  const outputs = outputsOf(sections.get("tsc") ?? "", example.code + HARDER.code, install(`typescript@${version}`));
  expect(outputs).toEqual([`${example.output}\n${HARDER.output}`]);
});

it.each(["Bun", "Deno"])("%s generates code, which reads and writes exactly", (title) => {
  const code = `
    import { define, json } from "kfor";

    let compiled = 0;
    const compile = Function;
    globalThis.Function = function (...args) { compiled++; return compile(...args); };
    class Note { id = 0; text = ""; at = new Date(0); }
    define(Note, { name: "Note", fields: { id: Number, text: String, at: Date } });
    const rows = Array.from({ length: 10_000 }, (_, id) => ({ id, text: "é😀\\n" + id, at: new Date(id) }));
    const text = JSON.stringify(rows);
    const rounds = [1, 2, 3].map(() => json.stringify(json.parse(text, [Note]), { type: [Note] }) === text);
    console.log(compiled, rounds.join());`;
  expect(outputsOf(sections.get(title) ?? "", code)).toEqual(["2 true,true,true"]);
});

describe("the README", () => {
  const readme = readFileSync("README.md", "utf8");
  const { code, output } = firstExampleOf(readme);

  it.each(["Vite and Vitest", "Bun", "Deno"])("has a first example that runs with %s", (title) => {
    expect(outputsOf(sections.get(title) ?? "", code)).toEqual([output]);
  });

  it("shows no configuration but the page's", () => {
    const files = blocksOf(readme).filter(({ text }) => /^\/\/ (?:vite\.config|tsconfig)/.test(text));
    expect(files.filter(({ text }) => !page.includes(text))).toEqual([]);
  });
});

it.each([
  ["Vite without the plugin", "```sh\nnpm install -D vite\nnpx vite build\n```", "SyntaxError"],
  ["SWC with 2023-11", sections.get("SWC")?.replaceAll("2022-03", "2023-11"), "desc is not defined"],
  ["Deno with a private field", sections.get("Deno"), "Cannot write private member"],
])("%s still fails, as the page warns", (_, section = "", fault) => {
  expect(() => outputsOf(section, example.code + HARDER.code)).toThrow(fault);
});
