import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, it } from "vitest";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** Set KFOR_TSC to the bin/tsc of another TypeScript to test that one. */
const TSC = process.env.KFOR_TSC ?? join(ROOT, "node_modules/typescript/bin/tsc");
const LEGACY = { experimentalDecorators: true };
const METADATA = { ...LEGACY, emitDecoratorMetadata: true };
const IMPORT = 'import { define, field, type Format, type Forward, json, kfor, serializable, xml } from "kfor";\n';

const MODEL = `
@serializable("Line") export class Line {
  @field(String) sku: string = "a";
  #qty = 2;
  @field(Number) get qty(): number { return this.#qty; }
  set qty(qty: number) { this.#qty = qty; }
  @field(Boolean) paid: boolean = true;
}
@serializable("Gift") export class Gift extends Line { @field(String, { optional: true }) to?: string = "b"; }
@serializable("Order") export class Order {
  @field(BigInt) readonly id: bigint = 5n;
  @field(Date) placed: Date = new Date(0);
  @field(Line) first: Line = new Line();
  @field([Line]) lines: Line[] = [new Gift()];
  @field(() => Customer) customer: Forward<Customer> = new Customer();
}
@serializable("Customer") export class Customer { @field(String) name: string = "c"; }
`;
const BARE = MODEL.replace(/@field\((?:String|Number|Boolean|BigInt|Date|Line)(?:, )?/g, "@field(");
const DEFINED = `${MODEL.replace(/@\w+\(.*?\) (?=export|readonly|get|\w+\??:)/g, "")}
define(Line, { name: "Line", fields: { sku: String, qty: Number, paid: Boolean } });
define(Gift, { name: "Gift", fields: { to: { type: String, optional: true } } });
define(Order, { name: "Order", fields: { id: BigInt, placed: Date, first: Line, lines: [Line], customer: Customer } });
define(Customer, { name: "Customer", fields: { name: String } });
`;
const PRINT = `
const formats: Format[] = [kfor, json, xml];
for (const format of formats) console.log(format.stringify(format.parse(format.stringify(new Order()), Order)));
`;
const CIRCLE = {
  "author.ts": `${IMPORT}import { Book } from "./book.js";
    @serializable("Author") export class Author { @field(() => Book, { optional: true }) best?: Forward<Book>; }`,
  "book.ts": `${IMPORT}import { Author } from "./author.js";
    @serializable("Book") export class Book { @field(() => Author) author: Forward<Author> = new Author(); }`,
  "circle.ts": `${IMPORT}import { Author } from "./author.js"; import { Book } from "./book.js";
    console.log(kfor.stringify(json.parse('{"best":{"author":{}}}', Author)), Book.name);`,
};

let project: string;
let expected: string;

function write(folder: string, files: Record<string, string>): string {
  mkdirSync(join(project, folder), { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(project, folder, name), text);
  return join(project, folder);
}

/** Runs tsc on `files`, in a folder of their own, and returns what it reports. */
function tsc(folder: string, options: object, files: Record<string, string>): string {
  const compilerOptions = {
    strict: true,
    target: "es2022",
    module: "nodenext",
    types: ["node"],
    skipLibCheck: true,
    ...options,
  };
  const cwd = write(folder, { ...files, "tsconfig.json": JSON.stringify({ compilerOptions }) });
  const { stdout, stderr } = spawnSync(process.execPath, [TSC, "--pretty", "false"], { cwd, encoding: "utf8" });
  return stdout + stderr;
}

const run = (file: string): string =>
  execFileSync(process.execPath, [join(project, file)], { encoding: "utf8", stdio: "pipe" });

// A project with two copies of the package in it, as a user would have them.
beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), "kfor-compilers-"));
  write(".", { "package.json": '{"type":"module"}' });
  for (const name of ["kfor", "second-kfor"]) {
    const manifest = { name, type: "module", exports: { types: "./types/src/index.d.ts", default: "./index.js" } };
    const outfile = join(write(`node_modules/${name}`, { "package.json": JSON.stringify(manifest) }), "index.js");
    buildSync({ entryPoints: [join(ROOT, "src/index.ts")], outfile, bundle: true, format: "esm", target: "es2022" });
  }
  for (const name of ["@types", "zod", "reflect-metadata", "temporal-polyfill"]) {
    symlinkSync(join(ROOT, "node_modules", name), join(project, "node_modules", name), "junction");
  }
  const compilerOptions = {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    stripInternal: true,
    rootDir: ROOT,
    outDir: "../node_modules/kfor/types",
  };
  const config = {
    extends: join(ROOT, "tsconfig.json"),
    compilerOptions,
    include: [],
    files: [join(ROOT, "src/index.ts")],
  };
  execFileSync(process.execPath, [TSC], { cwd: write("types", { "tsconfig.json": JSON.stringify(config) }) });
  expect(tsc("defined", {}, { "main.ts": IMPORT + DEFINED + PRINT })).toBe("");
  expected = run("defined/main.js");
});

afterAll(() => rmSync(project, { recursive: true, force: true }));

it("writes a model that `define` declares", () => {
  expect(DEFINED).not.toContain("@");
  expect(expected.split("\n")[0]).toBe(
    'Order[id:5,placed:"1970-01-01T00:00:00.000Z",first:Line[sku:"a",qty:2,paid:true],' +
      'lines:{Gift[sku:"a",qty:2,paid:true,to:"b"]},customer:Customer[name:"c"]]',
  );
});

describe.each([
  ["standard", {}],
  ["legacy", LEGACY],
])("%s decorators", (mode, options) => {
  it("give the same bytes under tsc, and work in a circle of imports", () => {
    expect(tsc(mode, options, { "main.ts": IMPORT + MODEL + PRINT, ...CIRCLE })).toBe("");
    expect(run(`${mode}/main.js`)).toBe(expected);
    expect(run(`${mode}/circle.js`)).toBe("Author[best:Book[author:Author[]]] Book\n");
  });

  it("give the same bytes under esbuild, minified", () => {
    const stdin = {
      contents: IMPORT + MODEL.replaceAll("export ", "") + PRINT,
      loader: "ts",
      resolveDir: project,
    } as const;
    const outfile = join(project, `${mode}.min.js`);
    buildSync({
      stdin,
      outfile,
      bundle: true,
      minify: true,
      format: "esm",
      target: "es2022",
      tsconfigRaw: { compilerOptions: options },
    });
    expect(run(`${mode}.min.js`)).toBe(expected);
  });
});

it("takes a bare @field()'s type from metadata, and needs Forward for a later class", () => {
  const start = `import "reflect-metadata";\n${IMPORT}`;
  const files = {
    ...CIRCLE,
    "main.ts": start + BARE + PRINT,
    "unaliased.ts": start + BARE.replace("Forward<Customer>", "Customer"),
    "unreflected.ts": IMPORT + BARE + PRINT,
    "list.ts": start + BARE.replace("@field([Line])", "@field()") + PRINT,
    "union.ts": start + BARE.replace("name: string", "name: string | number") + PRINT,
  };
  expect(BARE).toContain("@field() sku");
  expect(tsc("metadata", METADATA, files)).toBe("");
  expect(run("metadata/main.js")).toBe(expected);
  expect(run("metadata/circle.js")).toBe("Author[best:Book[author:Author[]]] Book\n");
  expect(() => run("metadata/unaliased.js")).toThrow("Cannot access 'Customer' before initialization");
  expect(() => run("metadata/unreflected.js")).toThrow(/Order\.id: Give @field a type.*reflect-metadata/);
  expect(() => run("metadata/list.js")).toThrow(/Order\.lines: .*\[T\]/);
  expect(() => run("metadata/union.js")).toThrow("Customer.name: Give @field a type");
});

it("shares one model between two copies of the package", () => {
  const main = `${IMPORT}${MODEL}
    import * as second from "second-kfor";
    for (const format of [second.kfor, second.json, second.xml])
      console.log(format.stringify(format.parse(format.stringify(new Order()), Order)));
    @second.serializable("Extra") class Extra extends Line { @second.field(second.setOf(Number)) set = new Set([1]); }
    const read = second.kfor.parse('Extra[sku:"",qty:1,paid:true,set:{2},new:3]', Line, { unknownFields: "keep" });
    console.log(kfor.stringify(read, { type: Line }));`;
  buildSync({
    stdin: { contents: main, loader: "ts" },
    outfile: join(project, "copies.js"),
    format: "esm",
    target: "es2022",
  });
  expect(run("copies.js")).toBe(`${expected}Extra[sku:"",qty:1,paid:true,set:{2},new:3]\n`);
});

it("type-checks correct programs without casts, and refuses wrong ones in the first line", () => {
  const read = (name: string): string => readFileSync(new URL(name, import.meta.url), "utf8");
  const wrong = `${IMPORT}class A { @field(Number) name = ""; }
    define(A, { name: "A", fields: { name: Number } });
    define(A, { name: "A", fields: { name: { type: Number, optional: true } } });`;
  const files = {
    "main.ts": read("typed-program.ts"),
    "defined.ts": read("typed-program-defined.ts"),
    "wrong.ts": wrong,
  };
  const mismatch = /^wrong\.ts.*"The field's type does not match the property's"; field: number; property: string;/;
  expect(tsc("typed", { noEmit: true }, files).trimEnd().split("\n")).toEqual(
    Array(3).fill(expect.stringMatching(mismatch)),
  );
});

it("takes definitions that refer to each other, where the compiler is not strict", () => {
  const main = `${IMPORT}
    const A = define(class { b?: object }, { name: "A", fields: { b: { type: () => B } } });
    const B = define(class { a?: object[] }, { name: "B", fields: { a: [() => A] } });
    class C { @field(String) name: string | null = null; }`;
  expect(tsc("loose", { strict: false, noEmit: true }, { "main.ts": main })).toBe("");
});
