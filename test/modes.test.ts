import { spawnSync } from "node:child_process";
import { expect, inject, it } from "vitest";
import { threshold } from "../src/jit/code-cache.js";

const mode = inject("mode");

it(`the suite runs as its mode, ${mode}, says`, () => {
  const canGenerate = () => {
    try {
      return new Function("return true")();
    } catch {
      return false;
    }
  };
  const child = spawnSync(process.execPath, ["-p", `(${canGenerate})()`], { encoding: "utf8" });
  expect(canGenerate()).toBe(mode !== "no-eval");
  expect(child.stdout).toContain(String(mode !== "no-eval"));
  expect(threshold.characters === 0).toBe(mode === "generated");
});
