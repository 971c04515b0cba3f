import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { bundle, scratchFolder, start } from "../node/processes.js";

const app = bundle("examples/library-app/main.ts");
const run = (...args: string[]) => spawnSync(process.execPath, [app, ...args], { encoding: "utf8" });

function oldLibrary(): string {
  const path = join(scratchFolder(), "library.kfor");
  copyFileSync("examples/library-app/version-1.kfor", path);
  return path;
}

it("migrates a file of version 1, and keeps the field that it does not know", () => {
  const path = oldLibrary();
  const { stdout } = run(path, "list");
  expect(stdout).toContain("F-SHE-1  Frankenstein (Mary Shelley): 0 of 1 in\n  Grace, due 2026-03-02");
  expect(run(path, "return", "F-SHE-1", "Grace").stdout).toContain("Frankenstein (Mary Shelley): 1 of 1 in");
  const text = readFileSync(path, "utf8");
  for (const part of ["$version: 2", 'authors: {"Jane Austen"}', 'donor: "Book club"']) expect(text).toContain(part);
  expect(text).not.toContain("author:");
});

it("starts a new library, and exports it to other formats", () => {
  const folder = scratchFolder();
  const path = join(folder, "new.json");
  expect(run(path, "add", "M-1", "Principia Mathematica", "Whitehead", "Russell").status).toBe(0);
  for (const name of ["copy.xml", "copy.kfor.gz"]) {
    run(path, "export", join(folder, name));
    expect(run(join(folder, name), "list").stdout).toBe("M-1  Principia Mathematica (Whitehead, Russell): 1 of 1 in\n");
  }
});

it("lends the last copy once, when three desks ask at the same time", async () => {
  const path = oldLibrary();
  const desks = ["Ada", "Alan", "Edsger"].map((member) => start(app, path, "lend", "F-AUS-1", member).ended);
  expect((await Promise.all(desks)).sort()).toEqual([0, 1, 1]);
  expect(run(path, "lend", "F-AUS-1", "Tony").stderr).toBe("Every copy of Emma is out.\n");
});
