import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, it } from "vitest";

/** The full path of the program `tool`, if it is on the PATH. */
export function findTool(tool: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, tool)).find(isExecutable);
}

/** A suite that needs a program such as xmllint, jq or chromium. Without it the suite is skipped, but fails in CI. */
export function describeWithTool(tool: string, title: string, suite: (path: string) => void): void {
  const path = findTool(tool);
  const message = `needs ${tool} on the PATH`;
  if (path) describe(title, () => suite(path));
  else if (process.env.CI) {
    it(title, () => {
      throw new Error(message);
    });
  } else {
    console.warn(`Skipped "${title}": it ${message}.`);
    it.skip(`${title}: ${message}`, () => {});
  }
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
