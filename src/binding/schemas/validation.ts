import type { Rule } from "../../model/options/types.js";
import { rulesOf } from "../../model/types/checked.js";
import type { Description } from "../../model/types/description.js";
import type { Key, Path } from "../../text/path.js";
import type { StandardSchema } from "../../tokens/declared-type.js";
import { Kind } from "../../tokens/kind.js";
import type { Name } from "../../tokens/name.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { type Binding, binding } from "../binding.js";
import type { Reading } from "../reading.js";
import type { Writing } from "../writing.js";
import { carryKept } from "./carry.js";
import { keysOfThrow, runSchema, type SchemaResult, validationError } from "./run.js";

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

/** `inner`, with what it reads checked by `schema`. With `takesOutput`, the schema's result is the value. */
export function validated(inner: Binding, schema: Rule, takesOutput: boolean): Binding {
  const check = (value: unknown, cursor: Cursor, locate: (keys: Key[]) => number, allErrors?: boolean): unknown => {
    let result: SchemaResult;
    try {
      result = runSchema(schema, value);
    } catch (thrown) {
      const keys = keysOfThrow(schema, value);
      const path = cursor.path().to(...keys);
      cursor.valueStart = locate(keys);
      throw cursor.explain(thrown, path);
    }
    const { issues, value: output } = result;
    if (issues) {
      const fail = (reason: string, path: Path, keys: Key[]) => cursor.failAt(locate(keys), "validation", reason, path);
      throw validationError(issues, schema, cursor, cursor.path(), fail, allErrors);
    }
    if (!takesOutput) return value;
    carryKept(value, output, schema as StandardSchema);
    return output;
  };
  const { list } = inner;
  return binding(inner.type, {
    ...inner,
    list: list && {
      item: list.item,
      build: (items, place) => check(list.build(items, place), place(), () => place().valueStart),
    },
    read(cursor, reading) {
      const { valueStart, frame } = cursor;
      const hasPlaces = cursor.kind >= Kind.Object && !cursor.isInMemory;
      // Only input that cannot be opened again is taped, in case a fault must be located.
      const hold = hasPlaces && !cursor.reopen && cursor.capture();
      const locate = (keys: Key[]): number => {
        if (!hasPlaces) return valueStart;
        if (hold) cursor.rewind(hold);
        return follow(hold ? cursor : reopenAt(cursor, valueStart, frame.depth, reading), keys, reading);
      };
      return check(inner.read(cursor, reading), cursor, locate, reading.allErrors);
    },
    write(value, name, writing) {
      if (!writing.observer?.isSnapshot) validateForWriting(schema, value, name, writing);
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

/** What `run` makes of the value that is to be written next. It throws if that has issues. */
export function validateForWriting(
  schema: Rule,
  value: unknown,
  name: Name | undefined,
  { out }: Writing,
  run: (schema: never, value: unknown) => SchemaResult = runSchema,
): unknown {
  let result: SchemaResult;
  try {
    result = run(schema as never, value);
  } catch (thrown) {
    throw out.explain(thrown, out.nextPath(name?.text).to(...(run === runSchema ? keysOfThrow(schema, value) : [])));
  }
  if (!result.issues) return result.value;
  const fail = (reason: string, path: Path) => out.fail("validation", reason, path);
  throw validationError(result.issues, schema, out, out.nextPath(name?.text), fail);
}
