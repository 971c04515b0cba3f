import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { linkFaults, ROOT, sampleFaults } from "./page-checks.js";

const manual = readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" }).map((name) => `docs/${name}`);

// One page alone: npx vitest run test/docs -t files.md
for (const page of [...readdirSync(ROOT), ...manual].filter((name) => name.endsWith(".md"))) {
  describe(page, () => {
    it("has samples that compile, run and print what it shows", () => {
      const faults = sampleFaults(join(ROOT, page));
      if (faults.length > 0) expect.fail(faults.join("\n\n"));
    });

    it("has links that resolve", () => {
      expect(linkFaults(join(ROOT, page))).toEqual([]);
    });
  });
}
