import { KforError } from "../text/error.js";
import { reasonOf } from "../text/reason.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import type { Reading } from "./reading.js";
import { waiting } from "./schemas/waiting.js";

const MOST_ISSUES = 100;
/** After these, the input or the program is too broken to go on with. */
const FATAL = /^(?:syntax|unexpected-end|encoding|limit|cycle|unsupported|model|misuse)$/;

/** The faults of one object or collection, under the option `allErrors`. */
export type Faults = KforError[] | undefined;

/**
 * For the `catch` around one child of the container that is open at `depth`. With `allErrors` it moves to the end of
 * that child, and gives the faults so far; otherwise it throws.
 */
export function recover(thrown: unknown, cursor: Cursor, reading: Reading, depth: number, earlier: Faults): Faults {
  // The rules of the other children are started too, so that all can be awaited together.
  if (thrown && thrown === waiting.current?.pending) {
    cursor.leave(depth + 1);
    return earlier ?? [thrown as KforError];
  }
  if (!reading.allErrors || cursor.source.cursor.secretPath) throw thrown;
  const error = cursor.explain(thrown);
  if (FATAL.test(error.code) || (cursor.isApi && error.code === "callback")) throw error;
  const faults = [...(earlier ?? []), error];
  if (faults.flatMap(({ issues }) => issues).length >= MOST_ISSUES) throwFaults(faults);
  cursor.leave(depth + 1);
  return faults;
}

/** Throws the first of `faults`, with the issues of all. Nothing is built of a value that has any. */
export function throwFaults(faults: Faults): void {
  if (!faults) return;
  const [first, second] = faults as [KforError, KforError?];
  if (!second) throw first;
  const { code, path, location, excerpt, cause } = first;
  const issues = faults.flatMap((fault) => fault.issues).slice(0, MOST_ISSUES);
  throw new KforError(code, reasonOf(first), { path, location, excerpt, cause, issues });
}
