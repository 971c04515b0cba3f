import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";

it("the main job shows an order in each format, reads each back, and converts one", () => {
  const printed = execFileSync(process.execPath, ["--import", "tsx", "examples/main-job.ts"], { encoding: "utf8" });
  const [, kfor, json, xml, converted] = printed.split(/^── .* ──\n/m);
  expect(kfor).toMatch(/^Order\[\s*id: 9007199254740993,/);
  expect(json).toMatch(/^\{\s*"id": 9007199254740993,/);
  expect(xml).toContain('<Order id="9007199254740993"');
  for (const shown of [kfor, json, xml]) expect(shown).toContain("read back equal: Order 9007199254740993, total 21");
  expect(converted).toMatch(/^\{\s*"\$type": "Order",\s*"id": 9007199254740993,/);
});
