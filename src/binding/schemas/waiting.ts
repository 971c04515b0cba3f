import type { Rule } from "../../model/options/types.js";
import type { KforError } from "../../text/error.js";
import type { Path } from "../../text/path.js";
import type { Cursor, TokenSource } from "../../tokens/reading/cursor.js";
import type { Emitter } from "../../tokens/writing/emitter.js";
import type { SchemaResult } from "./run.js";

/** Throws if a rule has refused a value that was written. */
export type Judge = (result: SchemaResult, out: Emitter) => void;

/** What a call that can await a rule lends to the binding, which cannot. */
export interface Waiter {
  /** The input that the call itself reads. A hook or generated code may read another, which gets no waiting. */
  source: TokenSource | undefined;
  /** The result of `rule` for a value that was read. It throws `pending` if that is still to come. */
  resultOf(rule: Rule, value: unknown, cursor: Cursor): SchemaResult;
  /** Generated code is writing. It does not know the path of a value, so it must give way at an asynchronous rule. */
  isGenerated?: boolean;
  readonly pending: KforError;
  /** Has `judge` see the `result` for the value that `out` is to write at `path`, before the call ends. */
  checkLater(result: Promise<SchemaResult>, judge: Judge, out: Emitter, path: Path): void;
}

/** It holds a waiter only while synchronous code runs, so calls that overlap do not meet. */
export const waiting: { current?: Waiter | undefined } = {};

/** Runs `work` with `waiter` lent to it. */
export function lend<T>(waiter: Waiter, work: () => T): T {
  const outer = waiting.current;
  waiting.current = waiter;
  try {
    return work();
  } finally {
    waiting.current = outer;
  }
}
