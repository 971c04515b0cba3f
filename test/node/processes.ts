import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { buildSync } from "esbuild";
import { KforError } from "kfor";
import { afterAll, onTestFinished } from "vitest";

const makeFolder = (): string => realpathSync(mkdtempSync(join(tmpdir(), "kfor-")));

/** An empty folder that lasts as long as the current test. */
export function scratchFolder(): string {
  const folder = makeFolder();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Bundles a program for the tests of one file, and gives its path. */
export function bundle(entry: string): string {
  const folder = makeFolder();
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const outfile = join(folder, basename(entry).replace(/\.ts$/, ".mjs"));
  buildSync({ entryPoints: [entry], outfile, bundle: true, platform: "node", format: "esm", target: "es2022" });
  return outfile;
}

export interface Running {
  readonly child: ChildProcessWithoutNullStreams;
  /** The next line that it prints. */
  line(): Promise<string>;
  /** Its exit status, or the signal that ended it. */
  readonly ended: Promise<number | string>;
}

/** Starts a program, which is killed at the end of the current test if it still runs. */
export function start(program: string, ...args: string[]): Running {
  return startUnder([], program, ...args);
}

/** As `start`, by way of a command such as `unshare`. */
export function startUnder(wrapper: readonly string[], program: string, ...args: string[]): Running {
  const [command = "", ...words] = [...wrapper, process.execPath, program, ...args];
  const child = spawn(command, words);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  const ended = once(child, "close").then(([status, signal]) => status ?? signal);
  onTestFinished(() => void child.kill("SIGKILL"));
  async function line(): Promise<string> {
    const next = await lines.next();
    if (next.done) throw new Error(`The program ended with ${await ended}: ${errors}`);
    return next.value;
  }
  return { child, line, ended };
}

/** Whether this system lets us run a program under `wrapper`. */
export function canRunUnder([command = "", ...words]: readonly string[]): boolean {
  return spawnSync(command, [...words, "true"]).status === 0;
}

/** The KforError with which `work` rejects. */
export async function rejection(work: Promise<unknown>): Promise<KforError> {
  try {
    await work;
  } catch (thrown) {
    if (thrown instanceof KforError) return thrown;
    throw thrown;
  }
  throw new Error("Expected a KforError, but nothing was thrown.");
}
