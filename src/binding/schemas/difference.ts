import { isMap, isSet } from "../../model/plain-objects.js";
import type { Key } from "../../text/path.js";

type Parts = Record<string, unknown> & { toJSON?(): unknown };

const partsOf = (value: unknown): Parts => (isMap(value) || isSet(value) ? [...value] : value) as Parts;

/**
 * The keys of the first place where a schema's `copy` differs from `original`. A field that the schema drops, or
 * fills in, is no difference.
 */
export function difference(original: unknown, copy: unknown, seen = new Map()): Key[] | undefined {
  if (original === copy || original === undefined || Object.is(original, copy)) return undefined;
  if (typeof original !== typeof copy || Object(original) !== original || !copy) return [];
  if (seen.get(copy) === original) return undefined;
  seen.set(copy, original);
  const [before, after] = [partsOf(original), partsOf(copy)];
  // The state of a Date, a URL or a Decimal is private.
  if (typeof before.toJSON === "function" && typeof after.toJSON === "function") {
    return difference(before.toJSON(), after.toJSON(), seen) && [];
  }
  const isList = Array.isArray(after);
  if (isList !== Array.isArray(before) || (isList && before.length !== after.length)) return [];
  for (const key of Object.keys(after)) {
    const keys = difference(before[key], after[key], seen);
    if (keys) return after === copy ? [isList ? Number(key) : key, ...keys] : [];
  }
  return undefined;
}
