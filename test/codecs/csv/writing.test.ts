import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { convert, edit, field, json, nullable, oneOf, recordOf, serializable, type Type } from "kfor";
import { csv, tsv } from "kfor/csv";
import { load, save, update } from "kfor/node";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { command, outputOf, scratch } from "../../cli/run.js";
import { errorOf } from "../../support/formats.js";
import { describeWithTool } from "../../support/tools.js";
import { make, ORDERS, Order } from "./sample.js";

const { file } = scratch();

const AWKWARD = ["a,b", 'say "x"', "a\nb", "a\r\nb", "a\rb", " a ", "a;b", "a\tb", "é😀", "\ufeffa", "sep=;", "'", '"'];
const FORMULAS = ["=1+1", "+1", "-1+2", "@SUM(A1)", "\t=1", "\r=1", " =1", "'=1", "''+1"];

async function written(items: Iterable<unknown>, options = {}): Promise<string> {
  let text = "";
  await csv.writeEach(items, { write: (piece) => (text += piece) }, options);
  return text;
}

describe("text", () => {
  it.each([...AWKWARD, ...FORMULAS, "", "a.b", "a[0]", "a|b"])("%j reads back, as a value and as a key", (text) => {
    for (const format of [csv, tsv]) {
      for (const records of [[{ [text]: text }], [{ a: { [text]: text }, [`${text}x`]: "1" }]]) {
        expect(format.parse(Buffer.from(format.stringify(records)))).toEqual(records);
      }
    }
  });

  it.each(FORMULAS)("%j is no formula, unless asked", (a) => {
    const raw = { escapeFormulas: false };
    expect(csv.parse(csv.stringify([{ a }]), raw)).toEqual([{ a: `'${a}` }]);
    expect(csv.parse(csv.stringify([{ a }], raw), raw)).toEqual([{ a }]);
  });

  it("leaves negative numbers alone, also on their way from one table to another", () => {
    expect(convert(csv.stringify([{ a: -1.5 }]), { from: csv, to: tsv })).toBe("a\r\n-1.5\r\n");
  });

  it("takes the options of a European spreadsheet", () => {
    const options = { delimiter: ";", decimal: ",", bom: true } as const;
    expect(csv.stringify([{ a: 1.234, b: "x" }], options)).toBe("\ufeffa;b\r\n1,234;x\r\n");
  });
});

describeWithTool("python3", "Python's csv module", (python) => {
  it("reads what we write", () => {
    const records = [...AWKWARD, ""].map((text, at) => ({ at: `${at}`, 'the "text", here': text }));
    const program =
      "import csv,json,sys; json.dump(list(csv.DictReader(open(0,newline='',encoding='utf8'),strict=True)),sys.stdout)";
    const { stdout } = spawnSync(python, ["-c", program], { input: csv.stringify(records), encoding: "utf8" });
    expect(JSON.parse(stdout)).toEqual(records);
  });
});

@serializable("Shape", { discriminator: "kind", abstract: true })
class Shape {}
@serializable("circle")
class Circle extends Shape {
  @field(Number) size = 1.5;
  @field(nullable(String)) label: string | null = null;
}
@serializable("box")
class Box extends Shape {
  @field(String) size = "007";
}

@serializable("Tree")
class Tree {
  @field(Number) n = 0;
  @field([() => Tree]) children: Tree[] = [];
  @field(() => Tree, { optional: true }) next?: Tree;
}

describe("a declared record", () => {
  it("of a family is read as its own class", () => {
    const shapes = [new Circle(), new Box()];
    const text = csv.stringify(shapes, { type: [Shape] });
    expect(text).toBe("kind,size,label\r\ncircle,1.5,\r\nbox,007,\r\n");
    expect(csv.parse(text, [Shape], { unknownFields: "error" })).toStrictEqual(shapes);
    expect(csv.parse("Kind;Size;Label\ncircle;1,5;\nbox;007;", [Shape])).toStrictEqual(shapes);
  });

  it("has no marker and no subclass's column under the option api", () => {
    @serializable("Base")
    class Base {
      @field(Number) a = 1;
    }
    @serializable("Derived")
    class Derived extends Base {
      @field(Number) b = 2;
    }
    const records = [new Base(), new Derived()];
    expect(csv.stringify(records, { type: [Base] })).toBe("$type,a,b\r\n,1,\r\nDerived,1,2\r\n");
    expect(csv.parse(csv.stringify(records), [Base])).toStrictEqual(records);
    expect(csv.stringify(records, { type: [Base], api: "server" })).toBe("a\r\n1\r\n1\r\n");
  });

  it("may hold itself", () => {
    const trees = [new Tree(), make(Tree, { children: [make(Tree, { next: new Tree() })] })];
    expect(csv.parse(csv.stringify(trees), [Tree])).toStrictEqual(trees);
  });

  it("gives its header to an empty table", () => {
    expect(csv.parse(csv.stringify([]), [Tree])).toEqual([]);
    expect(csv.stringify([], { type: [z.object({ a: z.string(), b: z.array(z.number()) })] })).toBe("a,b[0]\r\n");
  });
});

describe("what a table cannot hold", () => {
  const row = (type: Type) => [recordOf(type)];
  it.each<[unknown, Type | undefined, string, string]>([
    [{ a: 1 }, undefined, "", "a list of records"],
    [[{ a: 1 }, 2], undefined, "[1]", "A row of a table is an object"],
    [[[1]], undefined, "[0]", "A row of a table is an object"],
    [[{ a: 1 }, { a: null }], undefined, "[1]", "blank row"],
    [[{ a: "\ud800" }], undefined, "[0].a", "surrogate"],
    [[{ a: [1, null] }], row([nullable(Number)]), "[0].a", "ends in null"],
    [[{ a: [[], [1]] }], row([[Number]]), "[0].a[0]", "An empty list"],
    [[{ a: 1 }], row(oneOf(String, Number)), "[0].a", "read as a string"],
    [[{ a: null }], row(nullable(Number)), "[0].a", "no value at all"],
    [[{ n: 1, a: [] }], [z.object({ n: z.number(), a: z.array(z.number()).nullable() })], "[0].a", "read as null"],
  ])("%j is refused with its path", (value, type, path, reason) => {
    const error = errorOf(() => csv.stringify(value, { type }));
    expect(error).toMatchObject({ code: "unserializable", path, reason: expect.stringContaining(reason) });
  });
});

describe("records whose keys differ", () => {
  const records = [{ a: 1 }, { b: { c: 2 }, a: 3 }];
  const lines = records.map((record) => JSON.stringify(record)).join("\n");
  const expected = "a,b.c\r\n1,\r\n3,2\r\n";

  it("lose no column where they can be read twice", async () => {
    expect(csv.stringify(records)).toBe(expected);
    expect(await written(records)).toBe(expected);
    expect(convert(lines, { from: json, to: csv, lines: "from" })).toBe(expected);
    expect(await outputOf(`convert ${file("a.jsonl", lines)} --to csv`)).toBe(expected);
  });

  it("are refused in a stream, unless the columns are named", async () => {
    await expect(written(records.values())).rejects.toMatchObject({ code: "unserializable", path: "[1].b" });
    expect(await written(records.values(), { columns: ["a", "b.c"] })).toBe(expected);
    const { status, stderr } = await command(["convert", "--from", "jsonl", "--to", "csv"], { input: lines });
    expect([status, stderr]).toEqual([1, expect.stringContaining('no column "b". Name it with --columns')]);
    expect(await outputOf("convert --from jsonl --to csv --columns a,b.c", lines)).toBe(expected);
  });

  it("get room for a declared list from the first records of a stream", async () => {
    const orders = ORDERS.toReversed();
    expect(csv.parse(await written(orders.values()), [Order])).toStrictEqual(orders);
  });
});

describe("a file", () => {
  it.each(["a.csv", "a.tsv", "a.csv.gz"])("%s is saved and loaded", async (name) => {
    const path = file(name, "");
    await save(path, ORDERS, { decimal: ",", bom: true });
    expect(await load(path, [Order], { decimal: "," })).toStrictEqual(ORDERS);
    expect(await outputOf(`check ${path}`)).toBe("");
  });

  it("is changed only by a rewrite", async () => {
    const text = "Title\nn;other\n1;x\n";
    const path = file("b.csv", text);
    const change = ([tree]: Tree[]) => void Object.assign(tree as Tree, { n: 2 });
    expect(errorOf(() => edit(text, [Tree], change, { format: csv })).hint).toContain("`rewrite: true`");
    await expect(update(path, [Tree], change)).rejects.toMatchObject({ code: "unsupported" });
    expect((await command(["set", path, "[0].n", "2"])).stderr).toContain("cannot be changed in place");
    expect(readFileSync(path, "utf8")).toBe(text);
    await update(path, [Tree], change, { rewrite: true });
    expect(await load(path)).toMatchObject([{ n: "2", other: "x" }]);
  });
});

it("save never writes a change that was made after the call", async () => {
  const [path, rows] = [file("late.csv", "a\r\n0\r\n"), [{ a: 1 }]];
  const byName = save(path, rows);
  rows.push({ a: 2 });
  await byName;
  expect(readFileSync(path, "utf8")).toBe("a\r\n1\r\n");

  const saved = save(path, rows, { format: csv });
  rows.push({ a: 3 });
  await saved;
  expect(readFileSync(path, "utf8")).toBe("a\r\n1\r\n2\r\n");
});
