import type { Option } from "commander";
import type { Stdio } from "../stdio.js";

/** One of the things that `kfor` does: its help, its flags, whose values are `F`, and its work. */
export interface Subcommand<F extends object = object> {
  readonly name: string;
  readonly summary: string;
  readonly description: string;
  readonly arguments: readonly (readonly [syntax: string, help: string])[];
  readonly examples: readonly string[];
  /** `run` is given any arguments past those declared, and says itself what is wrong with them. */
  readonly takesExcess?: boolean;
  options(): Option[];
  /** Gives the exit status. */
  run(args: readonly string[], flags: F, stdio: Stdio): Promise<number>;
}
