import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { bundle } from "../node/processes.js";

const program = bundle("bench/fuzz.ts");
const fuzz = (...flags: string[]) => spawnSync(process.execPath, [program, ...flags], { encoding: "utf8" });

it("finds nothing in one round", () => {
  const { stdout, status } = fuzz("--minutes", "0.0001", "--seed", "2");
  expect(stdout).toBe("6 checks of up to 100 damaged inputs each, 0 faults.\n");
  expect(status).toBe(0);
});

it("refuses a duration that is no number", () => {
  const { stderr, status } = fuzz("--minutes", "ten");
  expect(stderr).toContain("--minutes takes a number");
  expect(status).toBe(2);
});
