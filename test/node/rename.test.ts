import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { rename } from "node:fs/promises";
import { join } from "node:path";
import { save } from "kfor/node";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { bundle, canRunUnder, rejection, scratchFolder, startUnder } from "./processes.js";

vi.mock("node:fs/promises", async (original) => {
  const real = await original<typeof import("node:fs/promises")>();
  return { ...real, rename: vi.fn(real.rename) };
});
vi.mock("node:timers/promises", async (original) => ({ ...(await original<object>()), setTimeout: async () => {} }));

const actor = bundle("test/node/programs/actor.ts");
const OWN_MOUNTS = ["unshare", "--map-root-user", "--mount"];

function oldFile(): { folder: string; path: string } {
  const folder = scratchFolder();
  writeFileSync(join(folder, "a.json"), "1");
  return { folder, path: join(folder, "a.json") };
}

it.runIf(canRunUnder(OWN_MOUNTS))("says what to do about a file that is bind-mounted", async () => {
  const { folder, path } = oldFile();
  const mounting = [...OWN_MOUNTS, "sh", "-c", 'mount --bind "$0" "$0" && exec "$@"', path];
  const writer = startUnder(mounting, actor, "rewrite", path, "1");
  await writer.line();
  await expect(writer.line()).rejects.toThrow(/\(EBUSY\).*Mount its folder instead/);
  expect([readFileSync(path, "utf8"), readdirSync(folder)]).toEqual(["1", ["a.json"]]);
});

describe("a rename that Windows refuses (simulated)", () => {
  const refusal = (code: string) => Object.assign(new Error(code), { code, syscall: "rename" });
  function onWindows(): void {
    const platform = vi.spyOn(process, "platform", "get").mockReturnValue("win32");
    onTestFinished(() => {
      platform.mockRestore();
      vi.mocked(rename).mockReset();
    });
  }

  it("is tried again", async () => {
    const { path } = oldFile();
    onWindows();
    for (const code of ["EPERM", "EBUSY", "EACCES"]) vi.mocked(rename).mockRejectedValueOnce(refusal(code));
    await save(path, 2);
    expect(readFileSync(path, "utf8")).toBe("2\n");
  });

  it("fails in the end, with the old file in place", async () => {
    const { folder, path } = oldFile();
    onWindows();
    vi.mocked(rename).mockRejectedValue(refusal("EPERM"));
    expect((await rejection(save(path, 2))).message).toContain("another program has it open");
    expect([readFileSync(path, "utf8"), readdirSync(folder)]).toEqual(["1", ["a.json"]]);
  });
});
