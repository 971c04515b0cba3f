import { readFileSync } from "node:fs";
import { join } from "node:path";
import { defineFormat, kfor } from "kfor";
import { load, save } from "kfor/node";
import { expect, it } from "vitest";
import { FORMATS } from "../../src/detect/formats.js";
import { scratchFolder } from "./processes.js";

it.each(FORMATS)("the row of $name says what its codec declares", async (row) => {
  const { codec } = await row.load();
  const declared = [codec.name, codec.extensions, codec.recordExtensions, !codec.createWriter];
  expect([row.name, row.extensions, row.recordExtensions, row.isReadOnly === true]).toEqual(declared);
});

it("no two formats share an extension", () => {
  const all = FORMATS.flatMap(({ extensions = [], recordExtensions = [] }) => [...extensions, ...recordExtensions]);
  expect([...new Set(all)]).toEqual(all);
});

it("a file has lines if the given format declares its extension for records", async () => {
  const format = defineFormat({ ...kfor.codec, recordExtensions: ["kforl"] });
  const path = join(scratchFolder(), "a.KFORL");
  await save(path, [1, 2], { format });
  expect(readFileSync(path, "utf8")).toBe("1\n2\n");
  expect(await load(path, [Number], { format })).toEqual([1, 2]);
});

it("an unknown extension is told the usual ones", async () => {
  await expect(load("a.txt")).rejects.toThrow(
    "Expected a name that ends in .kfor, .json, .jsonl, .xml, .yaml, .csv or .tsv.",
  );
});
