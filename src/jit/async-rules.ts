import { waiting } from "../binding/schemas/waiting.js";

/** Runs generated code that writes. It throws at an asynchronous rule, which only the binding can report in its place. */
export function withoutWaiting<T>(write: () => T): T {
  const waiter = waiting.current;
  if (!waiter || waiter.isGenerated) return write();
  waiter.isGenerated = true;
  try {
    return write();
  } finally {
    waiter.isGenerated = false;
  }
}
