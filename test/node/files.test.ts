import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { Any, type Format, field, json, kfor, serializable, setOf, xml } from "kfor";
import { type LoadOptions, load, type SaveOptions, save, update } from "kfor/node";
import { describe, expect, expectTypeOf, it } from "vitest";
import { z } from "zod";
import { isGzipPath, syntaxOfPath } from "../../src/detect/file-names.js";
import { rejection, scratchFolder } from "./processes.js";

@serializable("Note")
class Note {
  @field(Number, { validate: z.number().min(0) }) stars = 1;
  @field(setOf(String)) tags = new Set(["é"]);
}

const note = (stars: number): Note => Object.assign(new Note(), { stars });
const textOf = (path: string): string => readFileSync(path, "utf8");

function fileWith(name: string, content?: string | Uint8Array): string {
  const path = join(scratchFolder(), name);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

describe("syntaxOfPath", () => {
  it.each([
    ["a.kfor", kfor, false, false],
    ["a.xml/b.JSON", json, false, false],
    ["a.jsonl", json, true, false],
    ["a.ndjson.Gz", json, true, true],
    ...["xml", "gpx", "rss", "atom", "svg", "pom"].map((name) => [`a.b.${name}`, xml, false, false]),
  ] as [string, Format, boolean, boolean][])("knows %s", (path, format, lines, isGzipped) => {
    expect([syntaxOfPath(path)?.format.load(), syntaxOfPath(path)?.lines]).toEqual([format, lines]);
    expect(isGzipPath(path)).toBe(isGzipped);
  });

  it.each(["json", "a.gz", "a.json/b", "a.json.bak", "a.constructor", ""])("does not know %j", (path) => {
    expect(syntaxOfPath(path)).toBeUndefined();
  });
});

describe("save and load", () => {
  const names = ["kfor", "json", "jsonl", "xml"].flatMap((name) => [`a.${name}`, `a.${name}.gz`]);

  it.each(names)("bring instances back from %s", async (name) => {
    const path = fileWith(name);
    for (const notes of [[], [note(1)], [note(2), note(3)]]) {
      await save(path, notes);
      expect(await load(pathToFileURL(path), [Note])).toStrictEqual(notes);
    }
  });

  it.each(names)("leave the old %s if the value fails half-way", async (name) => {
    const path = fileWith(name, "old");
    const notes = [...Array.from({ length: 5000 }, () => note(1)), Object.assign(note(1), { tags: "none" })];
    expect(await rejection(save(path, notes))).toMatchObject({ code: "type-mismatch", file: path });
    expect([textOf(path), readdirSync(dirname(path))]).toEqual(["old", [name]]);
  });

  it.each<[string, SaveOptions & LoadOptions, string]>([
    ["a.json", {}, '[\n  {\n    "a": 1\n  }\n]\n'],
    ["a.json", { indent: 0 }, '[{"a":1}]\n'],
    ["a.jsonl", { indent: 4 }, '{"a":1}\n'],
    ["a.kfor", {}, "{[a: 1]}\n"],
    ["a.kfor", { lines: true }, "[a:1]\n"],
    ["a.json", { format: kfor }, "{[a: 1]}\n"],
    ["a.txt", { format: json, lines: true }, '{"a":1}\n'],
  ])("write %s with options %#", async (name, options, text) => {
    const path = fileWith(name);
    await save(path, [{ a: 1 }], options);
    expect([textOf(path), await load(path, options)]).toEqual([text, [{ a: 1 }]]);
  });

  it("take each format's own options, and no others", async () => {
    const path = fileWith("a.xml");
    await save(path, { a: 1 }, { style: "elements", root: "r", indent: 0 });
    expect(textOf(path)).toBe("<r><a>1</a></r>\n");
    const loaded = await load(fileWith("a.json", "[1, /* two */ 2,]"), [Number], { lenient: true });
    expectTypeOf(loaded).toEqualTypeOf<number[]>();
    expect(loaded).toEqual([1, 2]);
    const custom = json as Format<{ mine?: boolean }, { yours?: boolean }>;
    await save(path, 1, { format: custom, yours: true });
    await update(path, Number, (n) => n + 1, { format: custom, mine: true, yours: true });
    // @ts-expect-error: misspelt
    await load(path, Number, { format: custom, mien: true });
    // @ts-expect-error: misspelt
    await expect(save(path, 1, { indnet: 1 })).rejects.toThrow("Did you mean `indent`?");
  });

  it.each(["a.json", "a.xml"])("save a deep chain to %s only if it loads", async (name) => {
    /** Stands for a class that takes more of the call stack to read than to write. */
    const descend = (levels: number): number => (levels === 0 ? 0 : descend(levels - 1) + 1);
    let appetite = 0;
    @serializable("Link", { afterRead: () => descend(appetite) })
    class Link {
      @field(() => Link, { optional: true }) next?: Link;
    }
    const chain = (length: number): Link => Object.assign(new Link(), length > 1 && { next: chain(length - 1) });
    const path = fileWith(name);
    await save(path, chain(310), { indent: 0 });
    const saved = textOf(path);
    expect(saved.match(/next/g)).toHaveLength(309);
    appetite = Number.POSITIVE_INFINITY;
    const error = await rejection(save(path, chain(320)));
    expect(error).toMatchObject({ code: "limit", message: expect.stringContaining("`references: true`") });
    expect(textOf(path)).toBe(saved);
    await save(path, chain(3));
  });

  it("save the value as it was at the call, and the last call wins", async () => {
    const path = fileWith("a.jsonl");
    const lines = ["x".repeat(2_000_000)];
    const first = save(path, lines);
    lines[0] = "last";
    const second = save(path, lines);
    lines[0] = "too late";
    await Promise.all([first, second]);
    expect(textOf(path)).toBe('"last"\n');
  });

  it("read UTF-16, and lines with CRLF and gaps", async () => {
    const path = fileWith("a.jsonl", Buffer.from('\ufeff"é"\r\n\r\n[2]\r\n', "utf16le"));
    expect(await load(path)).toEqual(["é", [2]]);
  });

  it("tell a missing file from a broken one", async () => {
    const file = fileWith("a.json");
    expect(await rejection(load(file, Note))).toMatchObject({ code: "file", file, cause: { code: "ENOENT" } });
    expect(await load(file, Note, { ifMissing: () => note(9) })).toEqual(note(9));
    writeFileSync(file, "");
    expect((await rejection(load(file, Note, { ifMissing: () => note(9) }))).code).toBe("unexpected-end");
  });

  it("name the file, the path and the line", async () => {
    const file = fileWith("a.jsonl", '{"stars":1,"tags":[]}\n{"stars":"x"}');
    expect((await rejection(load(file, [Note]))).message).toContain(`at ${file}, Note.stars, line 2, column 10`);
  });

  it.each([
    ["a.txt", "1", "unsupported", "`format`"],
    ["a.json.gz", "plain text", "file", "gzip"],
    ["a.json.gz", gzipSync("[1, 2, 3]").subarray(0, -4), "unexpected-end", "gzip"],
    ["a.jsonl", "{}", "misuse", "[Order]"],
  ])("refuse to load %s, case %#", async (name, content, code, words) => {
    const file = fileWith(name, content);
    expect(await rejection(load(file, Note))).toMatchObject({ code, file, message: expect.stringContaining(words) });
  });

  it("refuse misuse", async () => {
    const path = fileWith("a.jsonl");
    const calls = [
      () => save(path, note(1)),
      () => save(path, [], { format: "json" as never }),
      () => load(new URL("data:,1")),
      () => load(undefined as never),
      () => load(path, { ifMissing: [] as never }),
      () => update(path, Any, undefined as never),
      () => update(path, Any, () => {}, { lockTimeout: Number.NaN }),
      () => update(path, Any, () => {}, { encoding: "latin1" } as never),
    ];
    for (const call of calls) expect((await rejection(call())).code).toBe("misuse");
  });
});

describe("update", () => {
  const START = '{"stars":1,"tags":[],"later":1.10}';

  it.each<[string, (value: Note) => unknown, number, string[]]>([
    ["a number returned by accident", (n) => n.stars++, 2, []],
    ["a part returned by accident", (n) => n.tags.add("a"), 1, ["a"]],
    ["a new part returned by accident", (n) => (n.tags = new Set(["b"])), 1, ["b"]],
    ["an async change", async (n) => (n.stars = await Promise.resolve(4)), 4, []],
    ["a replacement", () => note(5), 5, ["é"]],
  ])("saves the right value after %s, with unknown fields", async (_, change, stars, tags) => {
    const path = fileWith("a.json", START);
    const saved = await update(path, Note, change);
    expect(saved).toStrictEqual(Object.assign(note(stars), { tags: new Set(tags) }));
    expect(textOf(path)).toBe(`{"stars":${stars},"tags":${JSON.stringify(tags)},"later":1.10}`);
  });

  it.each(["a.kfor", "a.json.gz", "a.xml"])("keeps unknown fields in %s unless told not to", async (name) => {
    const path = fileWith(name);
    await save(path, { $type: "Note", stars: 1, tags: [], later: { list: ["x"] } });
    await update(path, Note, (n) => n.stars++);
    expect(await load(path)).toMatchObject({ later: { list: ["x"] } });
    await update(path, Note, (n) => n.stars++, { unknownFields: "ignore" });
    expect(await load(path)).not.toHaveProperty("later");
  });

  it("keeps the unknown fields of a schema's object that a copy replaces", async () => {
    const path = fileWith("a.json", '{"n":1,"inner":{"a":1,"more":2},"later":1.10}');
    const type = z.object({ n: z.number(), inner: z.object({ a: z.number() }) });
    await update(path, type, (value) => ({ ...value, n: 2 }));
    expect(textOf(path)).toBe('{"n":2,"inner":{"a":1,"more":2},"later":1.10}');
  });

  it("replaces scalars and arrays, and writes with the type", async () => {
    const [scalar, lines] = [fileWith("a.json", "1"), fileWith("a.jsonl", "1\n2\n")];
    await update(scalar, BigInt, (n) => n - 1n);
    await update(lines, [BigInt], (list) => list.push(3n));
    await update(lines, [BigInt], (list) => list.filter((n) => n !== 2n));
    expect([textOf(scalar), textOf(lines)]).toEqual(["0", "1\n3\n"]);
  });

  it.each<[string, (value: never) => unknown]>([
    ["[1,2,3]", (list: number[]) => list.splice(0, 1)],
    ['{"a":[1,2]}', (data: { a: number[] }) => data.a.splice(0, 1)],
    ['{"a":[{}]}', (data: { a: object[] }) => data.a.pop()],
    ["{}", (data: { a: object }) => (data.a = {})],
  ])("refuses a result that could be meant either way, of %s", async (text, change) => {
    const file = fileWith("a.json", text);
    expect(await rejection(update(file, Any, change as () => unknown))).toMatchObject({ code: "misuse", file });
    expect(textOf(file)).toBe(text);
  });

  it("saves nothing, and lets go of the lock, if the change throws or its value would not load", async () => {
    const file = fileWith("a.json", START);
    const error = await rejection(update(file, Note, () => json.parse("not this file")));
    expect(error.file).toBeUndefined();
    expect(await rejection(update(file, Note, (n) => (n.stars = -1)))).toMatchObject({ code: "validation", file });
    const validate = z.custom<Note>((value) => (value as Note).stars < 5);
    expect((await rejection(update(file, Note, (n) => (n.stars = 5), { validate }))).code).toBe("validation");
    expect([textOf(file), readdirSync(dirname(file))]).toEqual([START, ["a.json"]]);
  });

  it("keeps another program's XML in its style and its encoding", async () => {
    const pom = (text: string) => Buffer.from(`<?xml version="1.0" encoding="latin1"?><r><a>${text}</a></r>`, "latin1");
    const path = fileWith("pom.xml", pom("1"));
    await update(path, Any, (value) => Object.assign(value as object, { a: "é" }));
    expect(readFileSync(path)).toEqual(pom("é"));
    await update(path, Any, () => {}, { rewrite: true });
    expect(textOf(path)).toBe("<r>\n  <a>é</a>\n</r>\n");
  });

  it.each(["a.jsonc", "tsconfig.json"])("reads and keeps the comments of %s", async (name) => {
    const path = fileWith(name, '{"stars": 1, /* none */ "tags": [],}');
    await update(path, Note, (n) => n.stars++);
    expect([textOf(path), (await load(path, Note)).stars]).toEqual(['{"stars": 2, /* none */ "tags": [],}', 2]);
  });

  it("does not write a file that has not changed", async () => {
    const path = fileWith("a.json", START);
    const { ino } = statSync(path);
    await update(path, Note, () => {});
    expect(statSync(path).ino).toBe(ino);
  });

  it("needs `ifMissing` to make a file, and then makes its folder too", async () => {
    const file = join(scratchFolder(), "a", "b", "c.kfor");
    expect(await rejection(update(file, Note, () => {}))).toMatchObject({ file, cause: { code: "ENOENT" } });
    await update(file, Note, (n) => n.stars++, { ifMissing: () => note(7) });
    expect(textOf(file)).toBe('Note[stars: 8, tags: {"é"}]\n');
  });
});

it("keeps every issue, with its keys, in an error that names the file", async () => {
  const path = fileWith("a.json", '{"stars": "x", "tags": [1]}');
  const error = await rejection(load(path, Note, { allErrors: true }));
  expect(error.file).toBe(path);
  expect(error.issues.map(({ keys }) => keys)).toEqual([["stars"], ["tags", 0]]);
});
