import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Any, field, json, serializable } from "kfor";
import { load, save, update } from "kfor/node";
import { expect, it } from "vitest";
import { command } from "../../cli/run.js";
import { scratchFolder } from "../../node/processes.js";

@serializable("Settings")
class Settings {
  @field(String) theme = "dark";
}

const newPath = (): string => join(scratchFolder(), "a.yml");

it("save writes the value as it was at the call", async () => {
  const [path, settings] = [newPath(), new Settings()];
  const saved = save(path, settings);
  settings.theme = "light";
  await saved;
  expect(readFileSync(path, "utf8")).toBe("theme: dark\n");
});

it("of two saves the later wins, although only the first waits for its format", async () => {
  const path = newPath();
  await Promise.all([save(path, 1), save(path, 2, { format: json })]);
  expect(await load(path)).toBe(2);
});

it("save refuses a wrong option or value, and names the file", async () => {
  await expect(save(newPath(), 1, { indnet: 2 } as object)).rejects.toThrow("indnet");
  await expect(save(newPath(), { a: () => 1 })).rejects.toThrow("a.yml");
});

it("documents are saved, updated and loaded as records", async () => {
  const path = newPath();
  await save(path, [new Settings(), new Settings()], { lines: true });
  await update(path, [Settings], (all) => void Object.assign(all[1] as Settings, { theme: "no" }), { lines: true });
  expect(readFileSync(path, "utf8")).toBe('---\ntheme: dark\n---\ntheme: "no"\n');
  expect(await load(path, [Any], { lines: true })).toEqual([{ theme: "dark" }, { theme: "no" }]);
});

it("an unknown field is saved as it was spelt", async () => {
  const path = newPath();
  await command(["convert", "--from", "yaml", "-o", path], { input: "theme: a\nzip: 01234\n" });
  await save(path, await load(path, Settings, { unknownFields: "keep" }));
  expect(readFileSync(path, "utf8")).toBe("theme: a\nzip: 01234\n");
});

const LIST = "l:\n- name: a # c\n  v: 1\n- name: b\n  v: 2\n";

it.each([
  ["check -", "a: 1\n---\nb: 2\n", ""],
  ["get - l[-1].v", LIST, "2\n"],
  ["get - mode", "mode: 0644\n", "0644\n"],
  ["set - mode 0755", "mode: 0644\n", "mode: 0755\n"],
  ["set - l[name=a].v 5", LIST, LIST.replace("1", "5")],
  ["set - l[*].v 5", LIST, LIST.replace(/\d/g, "5")],
  ["set - l[+].name c", LIST, `${LIST}- name: c\n`],
  ["unset - l[name=b]", LIST, "l:\n- name: a # c\n  v: 1\n"],
  ["set - --from yaml --parents a.b on", "# c\n", '# c\na:\n  b: "on"\n'],
  ["set - --lines [k=b].k c", "k: a\n---\nk: b\n", "k: a\n---\nk: c\n"],
  ["set - a.k 2", "a: &x {k: 1}\nb: *x\nc: {<<: *x}\n", "a: &x {k: 2}\nb: *x\nc: {<<: *x}\n"],
  ["set - a.m z", "a: &x {k: 1}\nb: *x\nc: {<<: *x}\n", "a: &x {k: 1, m: z}\nb: *x\nc: {<<: *x}\n"],
  ["set - b.k 2", "a: &x {k: 1}\nb: *x\n", "a: &x {k: 1}\nb: {k: 2}\n"],
])("kfor %s", async (line, input, stdout) => {
  expect(await command(line.split(" "), { input })).toEqual({ status: 0, stdout, stderr: "" });
});
