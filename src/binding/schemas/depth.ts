import type { Name } from "../../tokens/name.js";
import type { Writing } from "../writing.js";

/** The depth at which the schema that is being written starts. */
export const schemaRoot = { depth: 0 };

/**
 * Reading by a schema takes more of the call stack than writing does. This refuses a value that lies deeper in its
 * schema than a `share` of the default or a raised depth limit, which a new process can still read.
 */
export function checkDepth(share: number, name: Name | undefined, { out }: Writing): void {
  if (out.frame.depth - schemaRoot.depth <= Math.max(out.limits.depth, 1000) * share) return;
  throw out.failNext(name, "limit", "This value lies too deep in its schema to be read back.");
}
