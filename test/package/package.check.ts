import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { describe, expect, it } from "vitest";
import { install, runtime } from "../../scripts/tools.mjs";
import { firstExampleOf } from "../docs/markdown.js";
import { linkFaults } from "../docs/page-checks.js";
import { newFolder, Project, TARBALL } from "./project.js";
import { run } from "./run.js";

const ROOT = process.cwd();
const ENTRY_POINTS = ["", "/codec", "/loose-xml", "/yaml", "/csv", "/node", "/log", "/http", "/nest", "/testing"].map(
  (path) => `kfor${path}`,
);

const NODES = { "20.0": runtime("oldest-node"), newest: runtime("newest-node") };
const COMPILERS = {
  "5.4": join(install("typescript@5.4.5"), "typescript/bin/tsc"),
  "5.9": join(install("typescript@5.9.3"), "typescript/bin/tsc"),
  "7": join(ROOT, "node_modules/typescript/bin/tsc"),
};

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const example = firstExampleOf(readFileSync("README.md", "utf8"));
const packed = new Project().install(TARBALL);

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
    expect(run(ROOT, "node_modules/.bin/publint", "run", TARBALL, "--strict")).toContain("All good");
  });

  it("satisfies attw, in every mode of resolution", () => {
    const args = ["--no-definitely-typed", "--exclude-entrypoints", "kfor.tmLanguage.json"];
    expect(run(ROOT, "node_modules/.bin/attw", TARBALL, ...args)).toContain("No problems found");
  });

  it("brings no optional peer, and has the grammar", () => {
    expect(["zod", "reflect-metadata", "fast-check"].filter((name) => existsSync(packed.module(name)))).toEqual([]);
    const scope = packed.run(process.execPath, "-p", 'require("kfor/kfor.tmLanguage.json").scopeName');
    expect(scope).toBe("source.kfor\n");
  });

  it("has a manual whose links resolve", () => {
    const names = readdirSync(packed.module("kfor/docs"), { recursive: true, encoding: "utf8" });
    const pages = ["README.md", ...names.filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`)];
    expect(pages).toContain("docs/guides/setup.md");
    expect(pages.flatMap((page) => linkFaults(packed.module(`kfor/${page}`)))).toEqual([]);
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
    const repository = newFolder();
    run(repository, "git", "init", "--quiet", "--bare");
    const git = (...args: string[]) => run(ROOT, "git", `--git-dir=${repository}`, "--work-tree=.", ...args);
    git("add", ".");
    // If it is a link, .gitignore lets it through, and the install would write to the folder behind it.
    git("rm", "--cached", "--ignore-unmatch", "node_modules");
    git("-c", "user.name=check", "-c", "user.email=check@example.com", "commit", "--no-gpg-sign", "-m", "Snapshot");
    const cloned = new Project().install(`git+file://${repository}`);
    expectExample(cloned, process.execPath);
    expectCommand(cloned);
  });

  it.each(Object.entries(NODES))("run on Node %s", (_, node) => {
    expectExample(packed, node);
    expectCommand(packed, node);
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
    const files = new Set([
      packed.module(`kfor/dist/${system}/${entry.slice(5) || "index"}.${system === "cjs" ? "cjs" : "js"}`),
    ]);
    let code = "";
    for (const file of files) {
      const text = readFileSync(file, "utf8");
      // In CommonJS, a dynamic import is a `require` inside a function.
      for (const [, path = ""] of text.matchAll(/(?:from |import |(?<!=> )require\()"(\.[^"]+)"/g)) {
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
    const project = new Project().install(TARBALL, "fast-check@4");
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
    expect(loaders("yaml")).toEqual(["kfor/yaml"]);
    expect(loaders("fast-check")).toEqual(["kfor/testing"]);
    expect(loaders("(@nestjs|rxjs)")).toEqual(["kfor/nest"]);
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
  expect(names).toContain("src/tokens/reading/codec-reader.d.ts");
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

  function classesOf(folder: string): string[] {
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
    const sources = names.map((name) => readFileSync(`${folder}/${name}`, "utf8"));
    return sources.join("").match(/(?<=^(?:export )?(?:abstract )?class )\w+/gm) ?? [];
  }

  const core = classesOf("src");

  /** The codec's classes in `code`, but for those whose name the core has too. */
  const classesIn = (code: string, codec: string): string[] =>
    classesOf(`codecs/${codec}`).filter((name) => !core.includes(name) && code.includes(`var ${name} = `));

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

describe("the code generator", () => {
  const PROGRAM = `
    let calls = 0;
    globalThis.Function = new Proxy(Function, { apply: (target, _, args) => (calls++, target(...args)) });
    class Point { x = 0; }
    define(Point, { name: "Point", fields: { x: Number } });
    const text = JSON.stringify(Array.from({ length: 50_000 }, (_, x) => ({ x })));
    for (let round = 0; round < 5; round++) if (json.stringify(json.parse(text, [Point]), { type: [Point] }) !== text) throw 1;
    console.log(calls > 0);`;
  const SOURCES = {
    "generates.mjs": `import { define, json } from "kfor";${PROGRAM}`,
    "generates.cjs": `const { define, json } = require("kfor");${PROGRAM}`,
  };

  describe.each(Object.entries(SOURCES))("for %s", (name, source) => {
    packed.write(name, source);

    async function bundle(options: BuildOptions): Promise<string> {
      const entryPoints = [join(packed.folder, name)];
      const result = await build({ entryPoints, bundle: true, write: false, format: "esm", ...options });
      return result.outputFiles?.[0]?.text ?? "";
    }

    it("works on Node, and is done without where it is forbidden", async () => {
      expect(packed.run(process.execPath, name)).toBe("true\n");
      expect(() => packed.run(process.execPath, "--disallow-code-generation-from-strings", name)).not.toThrow();
      expect(await bundle({ platform: "node" })).toContain('Function("constants"');
    });

    it.each<BuildOptions>([
      { platform: "browser" },
      { platform: "node", conditions: ["worker"] },
      { platform: "node", conditions: ["workerd"] },
      { platform: "neutral" },
    ])("is not in a bundle for %j", async (options) => {
      const code = await bundle(options);
      expect(code).not.toMatch(/\b(?:Function|eval)\(/);
      packed.write("bundle.mjs", code);
      expect(packed.run(process.execPath, "bundle.mjs")).toBe("false\n");
    });
  });
});
