import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { linkFaults } from "./page-checks.js";
import { Samples } from "./samples.js";

const folder = mkdtempSync(join(tmpdir(), "kfor-page-"));
afterAll(() => rmSync(folder, { recursive: true }));

function page(...parts: string[]): string {
  const path = join(folder, "page.md");
  writeFileSync(path, parts.join("\n"));
  return path;
}

function sampleFaults(path: string): string[] {
  const samples = new Samples([path]);
  onTestFinished(() => samples.remove());
  return samples.faultsOf(path);
}

const block = (info: string, text: string): string => `\`\`\`${info}\n${text}\n\`\`\``;

describe("the checks of a page", () => {
  it("join samples, keep a standalone one apart, and run them in an empty folder", () => {
    const path = page(
      block("ts", 'import { field, kfor, serializable } from "kfor";\nconst n = 1;'),
      block("ts standalone", 'import { readdirSync } from "node:fs";\nconst n = readdirSync(".");\nconsole.log(n);'),
      block("text output", "[]"),
      block("ts", '@serializable("A") class A { @field(Number) n = n; }\nconsole.log(kfor.stringify(await new A()));'),
      block("text output", "A[n:1]"),
    );
    expect(sampleFaults(path)).toEqual([]);
  });

  it("find a type error on the page's line, a throw, and output that differs", () => {
    const path = page(
      "# Title",
      block("ts", "const n: string = 420;\nconsole.log(n);"),
      block("text output", "42"),
      block("ts standalone", 'throw new Error("broken");'),
    );
    expect(sampleFaults(path)).toEqual([
      expect.stringContaining("(3,7): error TS2322"),
      expect.stringContaining("did not print"),
      expect.stringContaining("Error: broken"),
    ]);
  });

  it("refuse a sample that would not be run", () => {
    expect(() => sampleFaults(page(block("typescript", "1;")))).toThrow("would not be run");
  });

  it("find a missing file and a missing heading", () => {
    const path = page(
      "# The `a.b` option",
      "# The `a.b` option",
      "[a](#the-ab-option) [b](page.md#the-ab-option-1) [c](https://example.com) `[d](code)`",
      "[`e`](gone.md) [f](page.md#gone)",
    );
    expect(linkFaults(path)).toEqual(["gone.md: no such file", "page.md#gone: no such heading"]);
  });
});
