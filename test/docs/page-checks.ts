import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { anchorsOf, type Program, programsOf, relativeLinksOf } from "./markdown.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** What is wrong with the relative links of the page at `path`. */
export function linkFaults(path: string): string[] {
  return relativeLinksOf(fs.readFileSync(path, "utf8")).flatMap((link) => {
    const [file, anchor] = decodeURI(link).split("#");
    const target = file ? resolve(dirname(path), file) : path;
    if (!fs.existsSync(target)) return [`${link}: no such file`];
    if (!anchor || !target.endsWith(".md")) return [];
    return anchorsOf(fs.readFileSync(target, "utf8")).has(anchor) ? [] : [`${link}: no such heading`];
  });
}

/** Type-checks and runs the samples of the page at `path`, and says what is wrong. Line numbers are the page's. */
export function sampleFaults(path: string): string[] {
  const programs = programsOf(fs.readFileSync(path, "utf8"));
  if (programs.length === 0) return [];
  const project = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "kfor-docs-")));
  try {
    fs.symlinkSync(join(ROOT, "node_modules"), join(project, "node_modules"), "junction");
    const config = {
      extends: join(ROOT, "tsconfig.json"),
      compilerOptions: { noUnusedLocals: false, noUncheckedIndexedAccess: false, noImplicitOverride: false },
      include: ["*.mts"],
      exclude: [],
    };
    fs.writeFileSync(join(project, "tsconfig.json"), JSON.stringify(config));
    const fileOf = (index: number): string => join(project, `${basename(path)}.${index + 1}.mts`);
    for (const [index, program] of programs.entries()) fs.writeFileSync(fileOf(index), program.lines.join("\n"));
    return [...typeFaults(project), ...programs.flatMap((program, index) => runFaults(program, fileOf(index)))];
  } finally {
    fs.rmSync(project, { recursive: true, force: true });
  }
}

function typeFaults(project: string): string[] {
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const run = spawnSync(process.execPath, [tsc, "--pretty", "false"], { cwd: project, encoding: "utf8" });
  return run.status === 0 ? [] : [run.stdout + run.stderr];
}

function runFaults(program: Program, file: string): string[] {
  const project = dirname(file);
  // One file for both streams keeps their order, as a terminal would.
  const log = fs.openSync(`${file}.log`, "w");
  const { status, error } = spawnSync(process.execPath, ["--import", "tsx", file], {
    cwd: fs.mkdtempSync(join(project, "run-")),
    env: { ...process.env, TSX_TSCONFIG_PATH: join(project, "tsconfig.json"), FORCE_COLOR: undefined },
    stdio: ["ignore", log, log],
    timeout: 60_000,
  });
  fs.closeSync(log);
  const printed = fs.readFileSync(`${file}.log`, "utf8");
  if (status !== 0) return [`${basename(file)} failed (${error?.message ?? `exit ${status}`}):\n${printed}`];
  return program.outputs
    .filter((output) => !`\n${printed}\n`.includes(`\n${output}\n`))
    .map((output) => `${basename(file)} did not print these lines:\n${output}\n\nIt printed:\n${printed}`);
}
