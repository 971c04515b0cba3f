// The binding is synchronous. Where a rule gives a promise, reading passes over that value as if it had a fault, so that
// nothing is built of it, and starts the other rules. When all have settled it reads again, with their results.
import type { Rule } from "../../model/options/types.js";
import { KforError } from "../../text/error.js";
import type { Path } from "../../text/path.js";
import type { Cursor, TokenSource } from "../../tokens/reading/cursor.js";
import type { Emitter } from "../../tokens/writing/emitter.js";
import { asyncRules, isAsynchronous, type SchemaResult, type Started, startRule } from "./run.js";
import { type Judge, lend, type Waiter } from "./waiting.js";

const PENDING = /* @__PURE__ */ new KforError("validation", "A rule has not settled yet.", { issues: [] });

/** For each rule, how it settled at each place in the input. */
type Outcomes = Map<Rule, Map<string, () => SchemaResult>>;

/** One run of a call. */
class Round implements Waiter {
  readonly pending = PENDING;
  /** The checks of values that were written. Each rejects if its value is refused. */
  readonly checks: Promise<unknown>[] = [];
  /** The rules that this run started for what it read. */
  readonly started: Promise<unknown>[] = [];
  outcomes: Outcomes | undefined;
  source: TokenSource | undefined;
  #visits: Map<string, number> | undefined;

  constructor(source: TokenSource | undefined, outcomes: Outcomes | undefined) {
    this.source = source;
    this.outcomes = outcomes;
  }

  checkLater(result: Promise<SchemaResult>, judge: Judge, out: Emitter, path: Path): void {
    // The emitter will have moved on by the time that the promise settles.
    const { secretPath } = out;
    const hidesInput = out.hidesInput();
    const asNow: Emitter = Object.assign(Object.create(out), { secretPath, hidesInput: () => hidesInput });
    const check = result.then(
      (late) => judge(late, asNow),
      (thrown) => Promise.reject(asNow.explain(thrown, secretPath ?? path)),
    );
    // Writing may throw before anyone awaits it.
    check.catch(() => {});
    this.checks.push(check);
  }

  resultOf(rule: Rule, value: unknown, cursor: Cursor): SchemaResult {
    let started: Started | undefined;
    if (!asyncRules.has(rule)) {
      started = startRule(rule, value, true);
      if (!(started instanceof Promise)) return started;
    }
    if (cursor.source !== this.source) throw isAsynchronous();
    this.outcomes ??= new Map();
    const known = this.outcomes.get(rule) ?? new Map();
    this.outcomes.set(rule, known);
    const place = this.#placeOf(cursor, [...this.outcomes.keys()].indexOf(rule));
    const outcome = known.get(place);
    if (outcome) return outcome();
    started ??= startRule(rule, value, true);
    if (!(started instanceof Promise)) return started;
    const remember = started.then(
      (result) => known.set(place, () => result),
      (thrown) =>
        known.set(place, () => {
          throw thrown;
        }),
    );
    this.started.push(remember);
    throw PENDING;
  }

  /** The same in every run. A key of a Map and its value may have one path, so visits are counted. */
  #placeOf(cursor: Cursor, rule: number): string {
    const place = JSON.stringify([rule, cursor.isInMemory || cursor.valueStart, cursor.path().keys]);
    this.#visits ??= new Map();
    const count = this.#visits.get(place) ?? 0;
    this.#visits.set(place, count + 1);
    return place + count;
  }
}

/**
 * What `work` gives once its asynchronous rules have settled: at once if it meets none. Work that reads is run again
 * for that. `source` is its input, if that is open already.
 */
export function settle<T>(work: () => T, source?: TokenSource, outcomes?: Outcomes): T | Promise<T> {
  const round = new Round(source, outcomes);
  const { started, checks } = round;
  try {
    const value = lend(round, work);
    if (started.length === 0) return checks.length === 0 ? value : Promise.all(checks).then(() => value);
  } catch (thrown) {
    if (started.length === 0) throw thrown;
  }
  return Promise.all(started).then(() => settle(work, source, round.outcomes));
}

/** What `work` gives if every asynchronous rule passes, and whether it met one. */
export function withoutAsyncRules<T>(work: () => T): [value: T, metOne: boolean] {
  const round = new Round(undefined, undefined);
  let metOne = false;
  round.resultOf = (rule, value) => {
    const result = asyncRules.has(rule) ? undefined : startRule(rule, value, true);
    if (result && !(result instanceof Promise)) return result;
    metOne = true;
    return { value };
  };
  return [lend(round, work), metOne || round.checks.length > 0];
}
