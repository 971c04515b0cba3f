// Finds our instances in a result that has no declared type, so that none is sent with all its properties.
import { modelOf } from "../model/classes/class-model.js";
import { lineageOf } from "../model/classes/declaration.js";
import { isDate, setKey } from "../model/plain-objects.js";
import { cached } from "../text/cached.js";
import type { Class, Type } from "../tokens/declared-type.js";
import { isDeclared } from "./classes.js";

/** Gives the plain form of a value of `type`. */
export type Write = (value: unknown, type: Type) => Promise<unknown>;

/** The class that an instance of `type` is written as, if it is ours. An ORM may have put a subclass of its own there. */
const writtenAs = cached(
  (type: Class): Class | false =>
    isDeclared(type) && (lineageOf(type).findLast((each) => modelOf(each).isConcrete) ?? type),
);

/** `value`, with each instance of ours in it written. What holds none is left as it is, for Nest to send. */
export async function writeInstances(value: unknown, write: Write, seen: Map<unknown, unknown>): Promise<unknown> {
  if (typeof value !== "object" || value === null || isDate(value) || ArrayBuffer.isView(value)) return value;
  if (seen.has(value)) return seen.get(value);
  const own = Object.getPrototypeOf(value)?.constructor;
  const type = typeof own === "function" && writtenAs(own);
  if (type) return write(value, type);
  seen.set(value, value);
  const { toJSON } = value as { toJSON?: unknown };
  const shown: unknown = typeof toJSON === "function" ? toJSON.call(value) : value;
  const written = await (shown === value ? writeParts(value, write, seen) : writeInstances(shown, write, seen));
  if (written !== shown) seen.set(value, written);
  return seen.get(value);
}

async function writeParts(holder: object, write: Write, seen: Map<unknown, unknown>): Promise<object> {
  let copy: object | undefined;
  for (const [key, part] of Object.entries(holder)) {
    const written = typeof part === "object" ? await writeInstances(part, write, seen) : part;
    if (Object.is(written, part)) continue;
    copy ??= Array.isArray(holder) ? [...holder] : { ...holder };
    setKey(copy as Record<string, unknown>, key, written);
  }
  return copy ?? holder;
}
