import { handOnKept } from "../binding/kept.js";
import { isMap, isSet } from "../model/plain-objects.js";
import { KforError } from "../text/error.js";

/**
 * Call this before the user's function changes `value`. It returns a function from that function's result to the value
 * to save. An arrow function with no braces may return something by accident, so only a new object replaces an object,
 * and an ambiguous result is refused.
 */
export function watchChange(value: unknown): (result: unknown) => unknown {
  const partsBefore = partsOf(value);
  const itemsBefore = Array.isArray(value) ? [...value] : undefined;
  return (result) => {
    if (result === undefined || result === value) return value;
    if (!isObject(value)) return result;
    // As from `c => c.count++`.
    if (!isObject(result)) return value;
    if (partsBefore.includes(result) || partsOf(value).includes(result)) {
      // As from `c => c.tags.add("new")`; but `node => node.next` may be meant.
      if (Object.getPrototypeOf(result) !== Object.getPrototypeOf(value)) return value;
      throw ambiguousResult("returned a part of the value");
    }
    if (Array.isArray(result) !== Array.isArray(value))
      throw ambiguousResult("returned another kind of value than it was given");
    // As from `list => list.splice(0, 1)`.
    if (itemsBefore && !hasItems(value as unknown[], itemsBefore))
      throw ambiguousResult("changed the array and returned another");
    handOnKept(value, result);
    return result;
  };
}

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function hasItems(list: readonly unknown[], items: readonly unknown[]): boolean {
  return list.length === items.length && items.every((item, index) => Object.is(item, list[index]));
}

/** Only one in this many objects is marked as seen. That still ends any cycle, and costs far less than marking all. */
const MARK_INTERVAL = 64;

/** Every object that can be reached from `root`, some perhaps more than once. */
function partsOf(root: unknown): object[] {
  const parts = isObject(root) ? [root] : [];
  const seen = new Set<object>();
  // Once an object is met twice, the value is not a tree, and every object is marked from then on.
  let isTree = true;
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at] as object;
    if (ArrayBuffer.isView(part)) continue;
    const children = isMap(part) || isSet(part) ? [...part.values()] : Array.isArray(part) ? part : Object.values(part);
    if (!isTree || at % MARK_INTERVAL === 0 || children.length > MARK_INTERVAL) {
      const isRepeat = seen.size === seen.add(part).size;
      isTree &&= !isRepeat;
      if (isRepeat) continue;
    }
    for (const child of children) if (isObject(child)) parts.push(child);
  }
  return parts;
}

function ambiguousResult(what: string): KforError {
  const advice = "To change the value in place, put the function's body in braces. To replace it, return a new one.";
  return new KforError("misuse", `Nothing was changed: the function ${what}. ${advice}`);
}
