import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { linkFaults, ROOT } from "./page-checks.js";
import { Samples } from "./samples.js";

const manual = readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" }).map((name) => `docs/${name}`);
const pages = [...readdirSync(ROOT), ...manual].filter((name) => name.endsWith(".md"));

let samples: Samples;
beforeAll(() => {
  samples = new Samples(pages.map((page) => join(ROOT, page)));
});
afterAll(() => samples?.remove());

// One page alone: npx vitest run test/docs -t files.md
for (const page of pages) {
  describe(page, () => {
    it("has samples that compile, run and print what it shows", () => {
      const faults = samples.faultsOf(join(ROOT, page));
      if (faults.length > 0) expect.fail(faults.join("\n\n"));
    });

    it("has links that resolve", () => {
      expect(linkFaults(join(ROOT, page))).toEqual([]);
    });
  });
}
