import type { Rule } from "../../model/options/types.js";
import type { KforError } from "../../text/error.js";
import type { Cursor, TokenSource } from "../../tokens/reading/cursor.js";
import type { SchemaResult } from "./run.js";

/** What a call that can await a rule lends to the binding, which cannot. */
export interface Waiter {
  /** The input that the call itself reads. A hook or generated code may read another, which gets no waiting. */
  source: TokenSource | undefined;
  /** The result of `rule` for a value that was read. It throws `pending` if that is still to come. */
  resultOf(rule: Rule, value: unknown, cursor: Cursor): SchemaResult;
  /** Generated code is writing. It does not know the path of a value, so it must give way at an asynchronous rule. */
  isGenerated?: boolean;
  readonly pending: KforError;
  /** The checks of values that were written. Each rejects if its value is refused. */
  readonly checks: Promise<unknown>[];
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
