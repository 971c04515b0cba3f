import { existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { firstExampleOf } from "../docs/markdown.js";
import { Project, run } from "./project.js";

const ROOT = process.cwd();
const ENTRY_POINTS = ["", "/codec", "/loose-xml", "/node", "/log", "/http", "/testing"].map((path) => `kfor${path}`);

// The runtimes' Linux binaries, from the packages that `node`, `bun` and `deno` would fetch in an install script.
const { arch } = process;
const TOOLS = {
  "node-oldest": `node-linux-${arch}@20.0.0`,
  "node-lts": `node-linux-${arch}@26.10.0`,
  bun: `@oven/bun-linux-${arch === "arm64" ? "aarch64" : arch}@1.5.0`,
  deno: `@deno/linux-${arch}-glibc@2.9.6`,
  "typescript-oldest": "typescript@5.4.5",
  "typescript-5": "typescript@5.9.3",
};

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "kfor-package-")));
const tool = (path: string): string => join(scratch, "tools/node_modules", path);
const NODES = { "20.0": tool("node-oldest/bin/node"), LTS: tool("node-lts/bin/node") };
const COMPILERS = {
  "5.4": tool("typescript-oldest/bin/tsc"),
  "5.9": tool("typescript-5/bin/tsc"),
  "7": join(ROOT, "node_modules/typescript/bin/tsc"),
};

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const tarball = join(scratch, `kfor-${version}.tgz`);
const example = firstExampleOf(readFileSync("README.md", "utf8"));
let packed: Project;

beforeAll(() => {
  run(ROOT, "npm", "pack", "--pack-destination", scratch);
  packed = new Project(join(scratch, "packed"), tarball);
  const tools = Object.entries(TOOLS).map(([alias, spec]) => `${alias}@npm:${spec}`);
  new Project(join(scratch, "tools"), "--ignore-scripts", "--no-bin-links", ...tools);
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function compile(project: Project, tsc: string, sources: Record<string, string>, options: object = {}): void {
  for (const [name, text] of Object.entries(sources)) project.write(name, text);
  const compilerOptions = { strict: true, target: "es2022", module: "nodenext", types: [], ...options };
  project.write("tsconfig.json", JSON.stringify({ compilerOptions, files: Object.keys(sources) }));
  project.run(process.execPath, tsc);
}

function expectExample(project: Project, node: string): void {
  compile(project, COMPILERS[7], { "example.mts": example.code });
  expect(project.run(node, "example.mjs").trimEnd()).toBe(example.output);
}

function expectCommand(project: Project, ...launcher: string[]): void {
  const [program = "", ...rest] = [...launcher, project.module(".bin/kfor")];
  project.write("order.kfor", "Order[id: 9007199254740993]");
  const converted = project.run(program, ...rest, "convert", "order.kfor", "--to", "json", "--compact");
  expect(converted).toBe('{"$type":"Order","id":9007199254740993}\n');
  expect(project.run(program, ...rest, "--version")).toBe(`${version}\n`);
}

describe("the tarball", () => {
  it("satisfies publint", () => {
    expect(run(ROOT, "node_modules/.bin/publint", "run", tarball, "--strict")).toContain("All good");
  });

  it("satisfies attw, in every mode of resolution", () => {
    const args = ["--no-definitely-typed", "--exclude-entrypoints", "kfor.tmLanguage.json"];
    expect(run(ROOT, "node_modules/.bin/attw", tarball, ...args)).toContain("No problems found");
  });

  it("brings no optional peer, and has the grammar", () => {
    expect(["zod", "reflect-metadata", "fast-check"].filter((name) => existsSync(packed.module(name)))).toEqual([]);
    const scope = packed.run(process.execPath, "-p", 'require("kfor/kfor.tmLanguage.json").scopeName');
    expect(scope).toBe("source.kfor\n");
  });

  it("comes from a lockfile that names no registry", () => {
    expect(readFileSync("package-lock.json", "utf8")).not.toContain('"resolved"');
  });
});

describe("the README's first example, and the command", () => {
  it("run from the tarball", () => {
    expectExample(packed, process.execPath);
    expectCommand(packed);
  });

  it("run from a git URL", () => {
    // A repository of its own has the work tree as it is now, committed or not.
    const repository = join(scratch, "kfor.git");
    run(scratch, "git", "init", "--quiet", "--bare", repository);
    const git = (...args: string[]) => run(ROOT, "git", `--git-dir=${repository}`, "--work-tree=.", ...args);
    git("add", ".");
    git("-c", "user.name=check", "-c", "user.email=check@example.com", "commit", "--no-gpg-sign", "-m", "Snapshot");
    const cloned = new Project(join(scratch, "cloned"), `git+file://${repository}`);
    expectExample(cloned, process.execPath);
    expectCommand(cloned);
  });

  it.each(Object.entries(NODES))("run on Node %s", (_, node) => {
    expectExample(packed, node);
    expectCommand(packed, node);
  });

  it.each([
    ["Bun", tool("bun/bin/bun"), "--no-install"],
    ["Deno", tool("deno/deno"), "--cached-only"],
  ])("the example runs on %s, uncompiled", (_, program, flag) => {
    packed.write("direct.ts", example.code);
    expect(packed.run(program, "run", flag, "direct.ts").trimEnd()).toBe(example.output);
  });
});

describe.each([
  ["import", "esm", "mjs", "await import"],
  ["require", "cjs", "cjs", "require"],
])("through %s", (_, system, extension, load) => {
  function evaluate(project: Project, code: string, node = process.execPath): string {
    project.write(`script.${extension}`, `(async () => {${code}})();`);
    return project.run(node, "--enable-source-maps", `script.${extension}`).trimEnd();
  }

  /** The text of a built file, and of all the files that it loads. */
  function codeOf(entry: string): string {
    const files = new Set([packed.module(`kfor/dist/${system}/${entry.slice(5) || "index"}.js`)]);
    let code = "";
    for (const file of files) {
      const text = readFileSync(file, "utf8");
      for (const [, path = ""] of text.matchAll(/(?:from |import |require\()"(\.[^"]+)"/g)) {
        files.add(join(file, "..", path));
      }
      code += text;
    }
    return code;
  }

  it.each(Object.entries(NODES))("the entry points load and share one core, on Node %s", (_, node) => {
    const code = `
      const core = ${load}("kfor");
      const codec = ${load}("kfor/codec");
      const { looseXml } = ${load}("kfor/loose-xml");
      const { load, save } = ${load}("kfor/node");
      ${load}("kfor/log");
      ${load}("kfor/http");
      class Note { text = "a"; }
      core.define(Note, { name: "Note", fields: { text: String } });
      await save("note.xml", new Note());
      console.log(core.StreamParser === codec.StreamParser, await load("note.xml", Note));
      console.log(core.convert("<a><b>&eacute;x & y</b></a>", { from: looseXml, to: core.kfor }));`;
    expect(evaluate(packed, code, node)).toBe(`true Note { text: 'a' }\na[b:"éx & y"]`);
  });

  it("kfor/testing loads once fast-check is installed", () => {
    const project = new Project(join(scratch, `testing-${system}`), tarball, "fast-check@4");
    const code = `console.log(Object.values(${load}("kfor/testing")).some((value) => typeof value === "function"));`;
    expect(evaluate(project, code, NODES["20.0"])).toBe("true");
  });

  it("a stack trace points at the TypeScript source", () => {
    const code = `try { (${load}("kfor")).json.parse("[x"); } catch (error) { console.log(error.stack); }`;
    const [, file = "", line] = /\/kfor\/([\w/-]+\.ts):(\d+)/.exec(evaluate(packed, code)) ?? [];
    expect(readFileSync(file, "utf8").split("\n")[Number(line) - 1]).toContain("new KforError(");
  });

  it("each entry point loads only the packages that it needs", () => {
    const loaders = (name: string) => ENTRY_POINTS.filter((entry) => codeOf(entry).match(`(from |\\()"${name}`));
    expect(loaders("fast-xml-parser")).toEqual(["kfor/loose-xml"]);
    expect(loaders("entities")).toEqual(["kfor/loose-xml"]);
    expect(loaders("fast-check")).toEqual(["kfor/testing"]);
    expect(loaders("node:")).toEqual(["kfor/node"]);
    expect(loaders("(commander|zod|reflect-metadata)")).toEqual([]);
  });

  it("the hot path has no enum to look up and no getter to call", () => {
    expect(codeOf("kfor").match(/\b(?:Kind|Form|Fit)\.[A-Z]\w+|defineProperty\(exports, "(?!__)\w+"/g)).toBeNull();
  });
});

describe.each(Object.entries(COMPILERS))("the types on TypeScript %s, with skipLibCheck off", (_, tsc) => {
  const MODEL = `
    import { field, kfor, serializable } from "kfor";
    @serializable("A") class A { @field(Number) id = 0; }
    export const id: number = kfor.parse("", A).id;
    // @ts-expect-error: the result is not \`any\`
    export const wrong: string = kfor.parse("", A).id;`;

  function check(entries: string[], options: object): void {
    const code = MODEL + entries.map((entry, index) => `\nexport * as entry${index} from "${entry}";`).join("");
    expect(() =>
      compile(packed, tsc, { "types.mts": code, "types.cts": code }, { noEmit: true, ...options }),
    ).not.toThrow();
  }

  it("need neither DOM's nor Node's, but for kfor/http and kfor/node", () => {
    check(
      ENTRY_POINTS.filter((entry) => entry !== "kfor/http" && entry !== "kfor/node"),
      { lib: ["es2022"] },
    );
  });

  it("agree with DOM's", () => check(ENTRY_POINTS, { lib: ["es2022", "dom"] }));

  it("agree with Node's", () => {
    check(ENTRY_POINTS, { lib: ["es2022"], types: ["node"], typeRoots: [join(ROOT, "node_modules/@types")] });
  });
});

it("the types hold nothing marked internal", () => {
  const folder = packed.module("kfor/dist/esm/types");
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".d.ts"));
  expect(names).toContain("src/tokens/codec-reader.d.ts");
  expect(names.filter((name) => readFileSync(join(folder, name), "utf8").includes("@internal"))).toEqual([]);
});

describe("a bundle for browsers", () => {
  async function bundle(formats: string): Promise<string> {
    const contents = `
      import { field, serializable, ${formats} } from "kfor";
      @serializable("A") class A { @field(Number) id = 7; }
      for (const format of [${formats}]) console.log(format.stringify(new A()));`;
    const stdin = { contents, loader: "ts", resolveDir: packed.folder } as const;
    const result = await build({ stdin, bundle: true, write: false, format: "esm", target: "es2022", tsconfigRaw: {} });
    return result.outputFiles[0]?.text ?? "";
  }

  /** The classes that a codec declares. */
  function classesOf(codec: string): string[] {
    const sources = readdirSync(`codecs/${codec}`).map((name) => readFileSync(`codecs/${codec}/${name}`, "utf8"));
    return sources.join("").match(/(?<=^(?:export )?(?:abstract )?class )\w+/gm) ?? [];
  }

  const classesIn = (code: string, codec: string): string[] =>
    classesOf(codec).filter((name) => code.includes(`var ${name} = `));

  it.each([
    ["kfor", "A[id:7]"],
    ["json", '{"id":7}'],
    ["xml", '<A id="7"/>'],
  ])("of %s and the decorators holds no other codec, and works", async (format, printed) => {
    const code = await bundle(format);
    for (const codec of ["kfor", "json", "xml"]) {
      if (codec === format) expect(classesIn(code, codec)).not.toEqual([]);
      else expect(classesIn(code, codec)).toEqual([]);
    }
    expect(code).toContain("Symbol.metadata ??= ");
    packed.write("bundle.mjs", code);
    expect(packed.run(process.execPath, "bundle.mjs")).toBe(`${printed}\n`);
  });
});
