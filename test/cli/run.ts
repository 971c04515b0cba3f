import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { afterAll } from "vitest";
import { run } from "../../src/cli/program.js";

export interface Setup {
  /** Standard input: all of it, or its chunks. */
  readonly input?: string | Uint8Array | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  /** The streams that are a terminal. */
  readonly terminal?: readonly ("stdin" | "stdout" | "stderr")[];
  readonly env?: Record<string, string>;
}

/** Runs the command in this process. */
export async function command(args: readonly string[], { input = "", terminal = [], env = {} }: Setup = {}) {
  const printed = { stdout: "", stderr: "" };
  const capture = (name: "stdout" | "stderr") => {
    const stream = new Writable({
      write(chunk, _, done) {
        printed[name] += chunk;
        done();
      },
    });
    return Object.assign(stream, { isTTY: terminal.includes(name) });
  };
  const chunks = typeof input === "string" || input instanceof Uint8Array ? [Buffer.from(input)] : input;
  const stdin = Object.assign(Readable.from(chunks), { isTTY: terminal.includes("stdin") });
  const status = await run(args, { stdin, stdout: capture("stdout"), stderr: capture("stderr"), env });
  return { status, ...printed };
}

/** What a run that must succeed prints. `line` holds the arguments, with spaces between them. */
export async function outputOf(line: string, input: Setup["input"] = ""): Promise<string> {
  const { status, stdout, stderr } = await command(line.split(" "), { input });
  if (status !== 0 || stderr !== "") throw new Error(`kfor ${line} gave ${status}: ${stderr}`);
  return stdout;
}

/** A folder that lasts as long as the test file. `file` gives a path in it, and writes any content there. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "kfor-cli-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const file = (name: string, content?: string | Uint8Array): string => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return { folder, file };
}
