import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type BuildOptions, buildSync } from "esbuild";
import { afterAll } from "vitest";

const source = (path: string): string => fileURLToPath(new URL(`../../src/${path}/index.ts`, import.meta.url));

/** A temporary folder for the test file that imports this. */
export const folder = mkdtempSync(join(tmpdir(), "kfor-log-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** Bundles `code` as the TypeScript program `name`, and returns the bundle's path. */
export function bundle(name: string, code: string, options: BuildOptions = {}): string {
  const outfile = join(folder, `${name}.mjs`);
  writeFileSync(join(folder, `${name}.ts`), code);
  buildSync({
    entryPoints: [join(folder, `${name}.ts`)],
    alias: { "kfor/log": source("log"), "kfor/node": source("node"), kfor: source(".") },
    bundle: true,
    platform: "node",
    format: "esm",
    target: "es2022",
    outfile,
    ...options,
  });
  return outfile;
}

/** Runs a command to its end, without the variables that would change a logger. */
export function run(
  command: string,
  args: string[],
  env: NodeJS.ProcessEnv = {},
): Promise<{ code: unknown; stdout: string; stderr: string }> {
  const options = { env: { PATH: process.env.PATH, TERM: "xterm", ...env }, maxBuffer: 1e8, cwd: folder };
  return new Promise((resolve) => {
    execFile(command, args, options, (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr }));
  });
}
