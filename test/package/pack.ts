import { mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { run } from "./run.js";

/** Packs once for all the checks, into a folder that also takes their projects. */
export default function pack({ provide }: TestProject): () => void {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "kfor-package-")));
  run(process.cwd(), "npm", "pack", "--pack-destination", scratch);
  provide("tarball", join(scratch, readdirSync(scratch)[0] ?? ""));
  return () => rmSync(scratch, { recursive: true, force: true });
}
