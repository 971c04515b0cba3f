import type { Option } from "commander";
import type { Stdio } from "./stdio.js";

/** One of the things that `kfor` does: its help, its flags, whose values are `F`, and its work. */
export interface Subcommand<F extends object = object> {
  readonly name: string;
  readonly summary: string;
  readonly description: string;
  readonly argument: readonly [syntax: string, help: string];
  readonly examples: readonly string[];
  options(): Option[];
  /** Gives the exit status. */
  run(files: readonly string[], flags: F, stdio: Stdio): Promise<number>;
}
