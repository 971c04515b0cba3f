import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Any, defineFormat, kfor } from "kfor";
import { fileChannel, load, save, systemLogChannel, update } from "kfor/node";
import { expect, it } from "vitest";
import { scratchFolder } from "./processes.js";

const CALLS = {
  load: (path: string, options: object) => load(path, Any, options),
  save: (path: string, options: object) => save(path, 1, options),
  update: (path: string, options: object) => update(path, Any, () => 1, options),
};

it.each([
  ["load", { ifmissing: () => 1 }, "ifMissing"],
  ["load", { ifMissing: () => 1, lenent: true }, "lenient"],
  ["save", { fromat: kfor }, "format"],
  ["update", { ifMissing: () => 1, lockTimout: 5 }, "lockTimeout"],
  ["update", { ifMissing: () => 1, rewite: true }, "rewrite"],
] as const)("%s refuses %j, and makes no file", async (call, options, meant) => {
  const folder = scratchFolder();
  await expect(CALLS[call](join(folder, "a.json"), options)).rejects.toThrow(`Did you mean \`${meant}\`?`);
  expect(readdirSync(folder)).toEqual([]);
});

it("a codec that lists no options may have one that resembles a short name of ours", async () => {
  const format = defineFormat({ name: "Other", createReader: kfor.codec.createReader });
  expect(await CALLS.load(join(scratchFolder(), "a"), { format, formats: {}, ifMissing: () => 1 })).toBe(1);
});

it("the channels refuse a misspelt option", () => {
  expect(() => fileChannel(join(scratchFolder(), "a.log"), { levle: "info" } as object)).toThrow("`level`?");
  expect(() => systemLogChannel({ facilty: "auth" } as object)).toThrow("`facility`?");
});
