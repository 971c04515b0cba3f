import { spawnSync } from "node:child_process";

// A user's shell has none of what npm and vitest set for our script, and asks no runtime to call home.
const { PATH = "", ...inherited } = process.env;
export const ENVIRONMENT = {
  ...Object.fromEntries(
    Object.entries(inherited).filter(([name]) => !/^(?:npm_(?:package|lifecycle|config_local)|VITEST)/.test(name)),
  ),
  PATH: PATH.replace(/[^:]*node_modules\/\.bin:/g, ""),
  NODE_ENV: undefined,
  NODE_PATH: undefined,
  FORCE_COLOR: undefined,
  NO_COLOR: "1",
  DENO_NO_UPDATE_CHECK: "1",
  DO_NOT_TRACK: "1",
};

/** What the program prints. Throws, with all its output, if it fails. */
export function runIn(cwd: string, env: NodeJS.ProcessEnv, program: string, args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, env, encoding: "utf8" });
  if (status === 0) return stdout;
  throw new Error(`${program} ${args.join(" ")} failed (${error?.message ?? `exit ${status}`}):\n${stdout}${stderr}`);
}

export const run = (cwd: string, program: string, ...args: string[]): string => runIn(cwd, ENVIRONMENT, program, args);
