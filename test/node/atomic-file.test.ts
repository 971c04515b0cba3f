import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { open, readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Writable } from "node:stream";
import { gunzipSync } from "node:zlib";
import { json } from "kfor";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { replaceFile } from "../../src/node/atomic-file.js";
import { bundle, rejection, scratchFolder, start } from "./processes.js";

const actor = bundle("test/node/programs/actor.ts");
const writeNew = async (stream: Writable): Promise<void> => void stream.end("new");
const textOf = (path: string): string => fs.readFileSync(path, "utf8");
const isRoot = process.getuid?.() === 0;

function oldFile(name = "data"): { folder: string; path: string } {
  const folder = scratchFolder();
  fs.writeFileSync(join(folder, name), "old");
  return { folder, path: join(folder, name) };
}

async function fileHandlePrototype(path: string): Promise<fs.promises.FileHandle> {
  const handle = await open(path);
  await handle.close();
  onTestFinished(() => void vi.restoreAllMocks());
  return Object.getPrototypeOf(handle);
}

describe("replaceFile", () => {
  it.each(["data", "é".repeat(127)])("replaces the file and leaves nothing else, listeners included", async (name) => {
    const { folder, path } = oldFile(name);
    const listeners = () => [process.listenerCount("SIGINT"), process.listenerCount("exit")];
    const before = listeners();
    await replaceFile(path, writeNew);
    expect([textOf(path), fs.readdirSync(folder), listeners()]).toEqual(["new", [name], before]);
  });

  it("gzips a stream of any length", async () => {
    const path = join(scratchFolder(), "a.json.GZ");
    const numbers = Array.from({ length: 100_000 }, (_, index) => index);
    await replaceFile(path, (stream) => json.writeEach(numbers, stream));
    expect(gunzipSync(fs.readFileSync(path)).toString()).toBe(JSON.stringify(numbers));
  });

  it("flushes the file before it takes the old one's place, and the folder after", async () => {
    const { path } = oldFile();
    const seen: string[] = [];
    vi.spyOn(await fileHandlePrototype(path), "sync").mockImplementation(async function (this: { fd: number }) {
      seen.push(`${fs.fstatSync(this.fd).isFile() ? "file" : "folder"} while ${textOf(path)}`);
    });
    await replaceFile(path, writeNew);
    expect(seen).toEqual(["file while old", "folder while new"]);
  });

  it.each([0o600, 0o666, 0o755])("keeps the mode %i", async (mode) => {
    const { path } = oldFile();
    fs.chmodSync(path, mode);
    await replaceFile(path, writeNew);
    expect(fs.statSync(path).mode & 0o7777).toBe(mode);
  });

  it("gives a new file the usual mode", async () => {
    const { folder, path } = oldFile();
    await replaceFile(join(folder, "fresh"), writeNew);
    expect(fs.statSync(join(folder, "fresh")).mode).toBe(fs.statSync(path).mode);
  });

  it.runIf(isRoot)("keeps the owner", async () => {
    const { path } = oldFile();
    fs.chownSync(path, 1234, 5678);
    await replaceFile(path, writeNew);
    expect(fs.statSync(path)).toMatchObject({ uid: 1234, gid: 5678 });
  });

  it("refuses a file that is read-only", () => {
    const { folder, path } = oldFile();
    fs.chmodSync(folder, 0o777);
    fs.chmodSync(path, 0o444);
    fs.copyFileSync(actor, join(folder, "actor.mjs"));
    // Root may write anything.
    const user = isRoot ? ["--import", "data:text/javascript,process.setuid(65534)"] : [];
    const { stderr } = spawnSync(process.execPath, [...user, join(folder, "actor.mjs"), "write-half", path]);
    expect(String(stderr)).toContain("Cannot write the file: permission denied");
    expect(textOf(path)).toBe("old");
  });

  it("follows a chain of links, even to a file that does not exist yet", async () => {
    const folder = scratchFolder();
    fs.mkdirSync(join(folder, "deep/er"), { recursive: true });
    fs.symlinkSync("deep/er", join(folder, "short"));
    fs.symlinkSync("short/../real", join(folder, "second"));
    fs.symlinkSync(join(folder, "second"), join(folder, "first"));
    for (const text of ["made", "replaced"]) {
      await replaceFile(join(folder, "first"), async (stream) => void stream.end(text));
      expect(textOf(join(folder, "deep/real"))).toBe(text);
      expect(fs.lstatSync(join(folder, "first")).isSymbolicLink()).toBe(true);
    }
  });

  it("writes into a FIFO, and leaves it one", async () => {
    const path = join(scratchFolder(), "fifo");
    execFileSync("mkfifo", [path]);
    const [text] = await Promise.all([readFile(path, "utf8"), replaceFile(path, writeNew)]);
    expect([text, fs.statSync(path).isFIFO()]).toEqual(["new", true]);
  });

  it("adds to a file that is named by its descriptor", async () => {
    const { path } = oldFile();
    const handle = await open(path, "a");
    await replaceFile(`/dev/fd/${handle.fd}`, writeNew).finally(() => handle.close());
    expect(textOf(path)).toBe("oldnew");
  });

  it.each([
    ["none/data", "ENOENT"],
    [".", "EISDIR"],
    ["none/", "EISDIR"],
    ["loop", "ELOOP"],
  ])("names the file when it cannot write %s", async (name, code) => {
    const folder = scratchFolder();
    fs.symlinkSync("loop", join(folder, "loop"));
    const file = `${folder}/${name}`;
    expect(await rejection(replaceFile(file, writeNew))).toMatchObject({ code: "file", file, cause: { code } });
  });

  describe.each(["data", "data.gz"])("leaves only the old %s", (name) => {
    it("when the writer fails half-way", async () => {
      const { folder, path } = oldFile(name);
      const error = new Error("half-way");
      function* items() {
        for (let index = 0; index < 50_000; index++) yield index;
        throw error;
      }
      await expect(replaceFile(path, (stream) => json.writeEach(items(), stream))).rejects.toBe(error);
      expect([textOf(path), fs.readdirSync(folder)]).toEqual(["old", [name]]);
    });

    it("when the disk is full", async () => {
      const { folder, path } = oldFile(name);
      const cause = new Error("no space");
      vi.spyOn(await fileHandlePrototype(path), "writeFile").mockRejectedValue(cause);
      const items = Array.from({ length: 100_000 }, (_, index) => index);
      for (const write of [writeNew, (stream: Writable) => json.writeEach(items, stream)]) {
        expect(await rejection(replaceFile(path, write))).toMatchObject({ code: "file", file: path, cause });
        expect([textOf(path), fs.readdirSync(folder)]).toEqual(["old", [name]]);
      }
    });
  });
});

describe("a signal", () => {
  it.each([
    ["no listener", "", "SIGINT"],
    ["a listener that exits", "exit", 7],
  ])("SIGINT with %s ends the process as usual, and leaves only the old file", async (_, mode, end) => {
    const { folder, path } = oldFile();
    const writer = start(actor, "write-half", path, mode);
    await writer.line();
    expect(fs.readdirSync(folder)).toHaveLength(2);
    writer.child.kill("SIGINT");
    expect([await writer.ended, textOf(path), fs.readdirSync(folder)]).toEqual([end, "old", ["data"]]);
  });

  it("SIGINT that the program handles lets the write finish", async () => {
    const { path } = oldFile();
    const writer = start(actor, "write-half", path, "handle");
    await writer.line();
    writer.child.kill("SIGINT");
    expect(await writer.line()).toBe("handled");
    writer.child.stdin.end();
    expect([await writer.ended, textOf(path)]).toEqual([0, "new"]);
  });
});
