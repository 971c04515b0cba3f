import { handOnKept } from "../binding/kept.js";
import { KforError } from "../text/error.js";

/**
 * Calls `change`, and gives the value to save. An arrow function with no braces returns something whether it means to
 * or not, so a result replaces an object only if it is a new object; where it could be meant either way, it is refused.
 */
export async function applyChange(value: unknown, change: (value: never) => unknown, file: string): Promise<unknown> {
  const partsBefore = partsOf(value);
  const itemsBefore = Array.isArray(value) ? [...value] : undefined;
  const result = await change(value as never);
  if (result === undefined || result === value) return value;
  if (!isObject(value)) return result;
  // As from `c => c.count++`.
  if (!isObject(result)) return value;
  if (partsBefore.has(result) || partsOf(value).has(result)) {
    // As from `c => c.tags.add("new")`; but `node => node.next` may be meant.
    if (Object.getPrototypeOf(result) !== Object.getPrototypeOf(value)) return value;
    throw unclear(file, "returned a part of the value");
  }
  if (Array.isArray(result) !== Array.isArray(value)) {
    throw unclear(file, "returned another kind of value than it was given");
  }
  // As from `list => list.splice(0, 1)`.
  if (itemsBefore && !hasItems(value as unknown[], itemsBefore)) {
    throw unclear(file, "changed the array and returned another");
  }
  handOnKept(value, result);
  return result;
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function hasItems(list: readonly unknown[], items: readonly unknown[]): boolean {
  return list.length === items.length && items.every((item, index) => Object.is(item, list[index]));
}

/** Every object that can be reached from `root`. */
function partsOf(root: unknown): Set<object> {
  const parts = new Set<object>(isObject(root) ? [root] : []);
  // A set's iterator also visits what is added on the way.
  for (const part of parts) {
    if (ArrayBuffer.isView(part)) continue;
    const children = part instanceof Map || part instanceof Set ? part.values() : Object.values(part);
    for (const child of children) if (isObject(child)) parts.add(child);
  }
  return parts;
}

function unclear(file: string, what: string): KforError {
  const advice = "To change the value in place, put the function's body in braces. To replace it, return a new one.";
  return new KforError("misuse", `Nothing was saved: the function given to update ${what}. ${advice}`, { file });
}
