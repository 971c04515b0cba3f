import { isMap, isSet } from "../../model/plain-objects.js";
import type { Name } from "../../tokens/name.js";
import type { Writing } from "../writing.js";

/**
 * Reading by a schema takes more of the call stack than writing does. This refuses a value that lies deeper in its
 * schema than a `share` of the default or a raised depth limit, which a new process can still read.
 */
export function checkDepth(share: number, name: Name | undefined, writing: Writing): void {
  checkLevel(writing.out.frame.depth - writing.schemaDepth, share, name, writing);
}

/** The same for the whole `value` of a schema whose parts we cannot see. */
export function checkHeight(value: unknown, name: Name | undefined, writing: Writing): void {
  if (typeof value !== "object" || value === null) return;
  const levels = new Map<object, number>().set(value, 1);
  for (const [object, level] of levels) {
    checkLevel(level, 0.5, name, writing);
    if (ArrayBuffer.isView(object)) continue;
    for (const part of isMap(object) || isSet(object) ? object.values() : Object.values(object)) {
      if (typeof part === "object" && part !== null && !levels.has(part)) levels.set(part, level + 1);
    }
  }
}

function checkLevel(level: number, share: number, name: Name | undefined, { out }: Writing): void {
  if (level <= Math.max(out.limits.depth, 1000) * share) return;
  throw out.failNext(name, "limit", "This value lies too deep in its schema to be read back.");
}
