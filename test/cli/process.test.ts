import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { beforeAll, expect, it, vi } from "vitest";
import { scratch } from "./run.js";

const { folder, file } = scratch();
const inRepository = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

beforeAll(async () => {
  symlinkSync(inRepository("node_modules"), file("node_modules"));
  await build({
    entryPoints: [inRepository("src/cli/main.ts")],
    outfile: file("kfor.mjs"),
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    target: "es2022",
  });
});

/** Starts the command. Its standard input stays open. */
function start(...args: string[]) {
  const child = spawn(process.execPath, [file("kfor.mjs"), ...args]);
  child.stdin.on("error", () => {});
  const ended = Promise.all([once(child, "close"), text(child.stderr)]).then(([[status], stderr]) => ({
    status,
    stderr,
  }));
  return { child, ended };
}

it("prints the package's version", async () => {
  const { version } = JSON.parse(readFileSync(inRepository("package.json"), "utf8"));
  expect(await text(start("--version").child.stdout)).toBe(`${version}\n`);
});

it("writes a record as soon as it arrives, and ends quietly when the pipe closes", async () => {
  const { child, ended } = start("convert", "--to", "jsonl");
  child.stdin.write("[a: 1]\n");
  expect(`${await once(child.stdout, "data")}`).toBe('{"a":1}\n');
  await once(child.stdout.destroy(), "close");
  child.stdin.write("[a: 2]\n");
  expect(await ended).toEqual({ status: 0, stderr: "" });
});

it("ends at a fault without waiting for the rest", async () => {
  const { child, ended } = start("check");
  child.stdin.write("A[a: 1 b");
  expect(await ended).toEqual({ status: 1, stderr: expect.stringMatching(/^<stdin>:1:8: /) });
});

it("keeps the status of fmt --check when nobody reads the list", async () => {
  const { child, ended } = start("fmt", "--check", file("a.kfor", "A[a:1]"), file("b.kfor", "B[b:1]"));
  child.stdout.destroy();
  expect(await ended).toEqual({ status: 1, stderr: "" });
});

it.each(["SIGINT", "SIGTERM"] as const)("leaves the old file, and nothing else, after %s", async (signal) => {
  const path = file("kept.json", "old");
  const before = readdirSync(folder);
  const { child, ended } = start("convert", "-o", path);
  child.stdin.write("{1, 2, ");
  await vi.waitFor(() => expect(readdirSync(folder)).not.toEqual(before), 60_000);
  child.kill(signal);
  expect((await ended).status).not.toBe(0);
  expect([readFileSync(path, "utf8"), readdirSync(folder)]).toEqual(["old", before]);
});

it("ends with its own error, and leaves no file, when a parent does not fit in memory", () => {
  const before = readdirSync(folder);
  const args = ["--max-old-space-size=32", file("kfor.mjs"), "convert", "-o", file("large.json")];
  const input = `<r>${'<i n="1"/>'.repeat(500_000)}</r>`;
  const { status, stderr } = spawnSync(process.execPath, args, { input, encoding: "utf8" });
  expect([status, readdirSync(folder)]).toEqual([1, before]);
  expect(stderr).toMatch(/Warning: .*--each.*too large.*--each/s);
});
