import type { Rule } from "../../model/options/types.js";
import { rulesOf } from "../../model/types/checked.js";
import type { Description } from "../../model/types/description.js";
import { KforError } from "../../text/error.js";
import type { Key } from "../../text/path.js";
import type { StandardSchema } from "../../tokens/declared-type.js";
import { Kind } from "../../tokens/kind.js";
import type { Name } from "../../tokens/name.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { type Binding, binding } from "../binding.js";
import type { Reading } from "../reading.js";
import type { Writing } from "../writing.js";
import { carryKept } from "./carry.js";
import { type Subject, validationError } from "./issues.js";
import {
  asyncRules,
  isAsynchronous,
  keysOfThrow,
  runSchema,
  type SchemaResult,
  type Started,
  startRule,
} from "./run.js";
import { type Judge, waiting } from "./waiting.js";

/** Another cursor over the input of `cursor`, at the container that starts at `offset`. */
function reopenAt(cursor: Cursor, offset: number, depth: number, reading: Reading): Cursor {
  let second = reading.secondCursor;
  if (!second || second.valueStart > offset) second = cursor.reopen?.() as Cursor;
  reading.secondCursor = second;
  while ((second.valueStart < offset || second.frame.depth < depth) && second.next() !== Kind.EndStream);
  return second;
}

function findChild(cursor: Cursor, keys: readonly Key[], at: number): number {
  for (let index = 0; cursor.next() < Kind.EndObject; cursor.skip())
    if ((cursor.name ?? index++) === keys[at]) return 1;
  return 0;
}

/** The offset of what lies at `keys` in the value at `cursor`, or as near as the input goes. Consumes nothing. */
function follow(cursor: Cursor, keys: readonly Key[], { fitter }: Reading): number {
  const hold = cursor.hold();
  let offset = cursor.valueStart;
  for (let at = 0; at < keys.length && (cursor.kind === Kind.Object || cursor.kind === Kind.Collection); ) {
    const taken = (fitter?.findChild ?? findChild)(cursor, keys, at);
    if (taken === 0) break;
    at += taken;
    offset = cursor.valueStart;
  }
  cursor.rewind(hold);
  return offset;
}

/** Gives what `rule` makes of a value that was read, and throws if that has issues. */
export type Check = (rule: Rule, value: unknown, rename?: Subject["rename"]) => unknown;

/** The check of the value that starts at `cursor`, for when it has been read. With no `reading`, its parts are not located. */
export function checkAt(cursor: Cursor, reading?: Reading): Check {
  const { valueStart, frame } = cursor;
  const hasPlaces = reading && cursor.kind >= Kind.Object && !cursor.isInMemory;
  // Only input that cannot be opened again is taped, in case a fault must be located.
  const hold = hasPlaces && !cursor.reopen && cursor.capture();
  const locate = (keys: Key[]): number => {
    if (!hasPlaces) return valueStart;
    if (hold) cursor.rewind(hold);
    return follow(hold ? cursor : reopenAt(cursor, valueStart, frame.depth, reading), keys, reading);
  };
  return (rule, value, rename) => {
    let result: SchemaResult;
    try {
      result = waiting.current?.resultOf(rule, value, cursor) ?? runSchema(rule, value);
    } catch (thrown) {
      if (thrown instanceof KforError) throw thrown;
      const keys = asyncRules.has(rule) ? [] : keysOfThrow(rule, value);
      const path = cursor.path().to(...keys);
      cursor.valueStart = locate(keys);
      throw cursor.explain(thrown, path);
    }
    if (!result.issues) return result.value;
    const fail: Subject["fail"] = (reason, path, keys) => cursor.failAt(locate(keys), "validation", reason, path);
    const subject = {
      rule,
      value,
      rename,
      fail,
      path: cursor.path(),
      nesting: cursor.source.cursor,
      hidesInput: cursor.hidesInput(),
    };
    throw validationError(result.issues, subject, reading?.allErrors ?? cursor.isApi);
  };
}

/** `inner`, with what it reads checked by `rule`. With `takesOutput`, the rule's result is the value. */
export function validated(inner: Binding, rule: Rule, takesOutput: boolean): Binding {
  const finish = (check: Check, value: unknown): unknown => {
    const output = check(rule, value);
    if (!takesOutput) return value;
    carryKept(value, output, rule as StandardSchema);
    return output;
  };
  const { list } = inner;
  return binding(inner.type, {
    ...inner,
    list: list && { item: list.item, build: (items, place) => finish(checkAt(place()), list.build(items, place)) },
    read: (cursor, reading) => finish(checkAt(cursor, reading), inner.read(cursor, reading)),
    write(value, name, writing) {
      if (!writing.observer?.isSnapshot) validateForWriting(rule, value, name, writing);
      inner.write(value, name, writing);
    },
  });
}

/** `inner`, with the rules that `checked` gave its `type`. */
export function withChecks(inner: Binding, type: Description): Binding {
  let checked = inner;
  for (const rule of rulesOf(type)) checked = validated({ ...checked, type }, rule, false);
  return checked;
}

/**
 * What `rule` makes of the value that is to be written next; with `run`, what that does. It throws if there are issues.
 * An asynchronous rule gives the value itself. Under `api` it is for input only: a name that was free is taken by now.
 */
export function validateForWriting(
  rule: Rule,
  value: unknown,
  name: Name | undefined,
  { out }: Writing,
  run?: (rule: Rule, value: unknown, canWait: boolean) => Started,
  rename?: Subject["rename"],
): unknown {
  if (out.isApi && asyncRules.has(rule)) return value;
  const waiter = waiting.current;
  if (waiter?.isGenerated && asyncRules.has(rule)) throw isAsynchronous();
  let result: Started;
  try {
    result = startRule(rule, value, out.isApi || waiter !== undefined, run);
  } catch (thrown) {
    throw out.explain(thrown, out.nextPath(name?.text).to(...(run ? [] : keysOfThrow(rule, value))));
  }
  const isLate = result instanceof Promise;
  if (isLate ? out.isApi : !(result as SchemaResult).issues) return isLate ? value : (result as SchemaResult).value;
  const [path, hidesInput] = [out.nextPath(name?.text), out.hidesInput()];
  const judge: Judge = ({ issues }, nesting) => {
    const fail: Subject["fail"] = (reason, at) => nesting.fail("validation", reason, at);
    if (issues) throw validationError(issues, { rule, value, rename, fail, path, nesting, hidesInput }, false);
  };
  if (!(result instanceof Promise)) return judge(result, out);
  if (!waiter || waiter.isGenerated) throw isAsynchronous();
  waiter.checkLater(result, judge, out, path);
  return value;
}
