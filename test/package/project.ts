import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

// A user's shell has none of what npm sets for our script, and asks no runtime to call home.
const { PATH = "", ...inherited } = process.env;
const ENVIRONMENT = {
  ...Object.fromEntries(
    Object.entries(inherited).filter(([name]) => !/^npm_(?:package|lifecycle|config_local)/.test(name)),
  ),
  PATH: PATH.replace(/[^:]*node_modules\/\.bin:/g, ""),
  NODE_PATH: undefined,
  FORCE_COLOR: undefined,
  NO_COLOR: "1",
  DENO_NO_UPDATE_CHECK: "1",
  DO_NOT_TRACK: "1",
};

/** What the program prints. Throws, with all its output, if it fails. */
export function run(cwd: string, program: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, env: ENVIRONMENT, encoding: "utf8" });
  if (status === 0) return stdout;
  throw new Error(`${program} ${args.join(" ")} failed (${error?.message ?? `exit ${status}`}):\n${stdout}${stderr}`);
}

/** A new npm project that has nothing but what is installed into it. */
export class Project {
  readonly folder: string;

  constructor(folder: string, ...installArguments: string[]) {
    this.folder = folder;
    mkdirSync(folder);
    this.write("package.json", '{ "private": true }');
    this.run("npm", "install", "--no-audit", "--no-fund", ...installArguments);
  }

  /** The path of something installed. */
  module(path: string): string {
    return join(this.folder, "node_modules", path);
  }

  write(name: string, text: string): void {
    writeFileSync(join(this.folder, name), text);
  }

  run(program: string, ...args: string[]): string {
    return run(this.folder, program, ...args);
  }
}
