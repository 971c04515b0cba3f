import { handOnKept } from "../binding/kept.js";
import { isMap, isSet } from "../model/plain-objects.js";
import { KforError } from "../text/error.js";

/**
 * Call it before a function changes `value`; what it gives takes that function's result, and gives the value to save.
 * An arrow function with no braces returns something whether it means to or not, so a result replaces an object only
 * if it is a new object; where it could be meant either way, it is refused.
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
      throw unclear("returned a part of the value");
    }
    if (Array.isArray(result) !== Array.isArray(value))
      throw unclear("returned another kind of value than it was given");
    // As from `list => list.splice(0, 1)`.
    if (itemsBefore && !hasItems(value as unknown[], itemsBefore))
      throw unclear("changed the array and returned another");
    handOnKept(value, result);
    return result;
  };
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function hasItems(list: readonly unknown[], items: readonly unknown[]): boolean {
  return list.length === items.length && items.every((item, index) => Object.is(item, list[index]));
}

/** Only every so many objects are remembered: that ends any cycle, at a fraction of the cost of remembering all. */
const REMEMBERED = 64;

/** Every object that can be reached from `root`, some perhaps more than once. */
function partsOf(root: unknown): object[] {
  const parts = isObject(root) ? [root] : [];
  const seen = new Set<object>();
  // A tree needs no memory of what was seen. Once anything comes twice, the value is no tree.
  let isTree = true;
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at] as object;
    if (ArrayBuffer.isView(part)) continue;
    const children = isMap(part) || isSet(part) ? [...part.values()] : Array.isArray(part) ? part : Object.values(part);
    if (!isTree || at % REMEMBERED === 0 || children.length > REMEMBERED) {
      const isRepeat = seen.size === seen.add(part).size;
      isTree &&= !isRepeat;
      if (isRepeat) continue;
    }
    for (const child of children) if (isObject(child)) parts.push(child);
  }
  return parts;
}

function unclear(what: string): KforError {
  const advice = "To change the value in place, put the function's body in braces. To replace it, return a new one.";
  return new KforError("misuse", `Nothing was changed: the function ${what}. ${advice}`);
}
