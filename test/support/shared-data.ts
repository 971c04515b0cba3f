import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, it } from "vitest";

const ROOT = fileURLToPath(new URL("../../../shared/data", import.meta.url));

export const sharedPath = (...parts: string[]): string => join(ROOT, ...parts);
export const sharedBytes = (...parts: string[]): Buffer => readFileSync(sharedPath(...parts));
export const sharedNames = (folder: string): string[] => readdirSync(sharedPath(folder)).sort();

/** A suite that needs other people's test files. Without them it is skipped, but fails in CI. */
export function describeShared(title: string, suite: () => void): void {
  const message = "needs the test files in ../shared/data";
  if (existsSync(ROOT)) describe(title, suite);
  else if (!process.env.CI) it.skip(`${title}: ${message}`, () => {});
  else {
    it(title, () => {
      throw new Error(message);
    });
  }
}
