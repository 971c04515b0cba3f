import type { Kept } from "../classes/kept-fields.js";

/** The unknown fields of the objects that schemas read. Undefined until there is one, so that others pay nothing. */
let keptByObject: WeakMap<object, Kept> | undefined;

export function keepWith(object: object, kept: Kept): void {
  keptByObject ??= new WeakMap();
  keptByObject.set(object, kept);
}

export function keptWith(object: object): Kept | undefined {
  return keptByObject?.get(object);
}

/** A schema copies what it checks. This hands the kept fields in `original` on to their places in `copy`. */
export function carryKept(original: unknown, copy: unknown): void {
  if (!keptByObject || original === copy || !(original instanceof Object && copy instanceof Object)) return;
  const kept = keptByObject.get(original);
  if (kept) keptByObject.set(copy, kept);
  const isKeyed = (value: object): value is Map<unknown, unknown> | Set<unknown> =>
    value instanceof Map || value instanceof Set;
  if (isKeyed(original) && isKeyed(copy)) carryKept([...original.values()], [...copy.values()]);
  else for (const [key, value] of Object.entries(original)) carryKept(value, Reflect.get(copy, key));
}
