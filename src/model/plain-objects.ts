/** A value that stands for itself in `enumOf` and `oneOf`. */
export type Literal = string | number | boolean | null;

export function isLiteral(value: unknown): value is Literal {
  return value === null || /^(?:string|number|boolean)$/.test(typeof value);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  // The last test is for another realm's objects.
  return (
    prototype === Object.prototype ||
    prototype === null ||
    (!Object.getPrototypeOf(prototype) && prototype.constructor?.name === "Object")
  );
}

/** Sets an own property, even one called `__proto__`. */
export function setKey(target: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== "__proto__") target[key] = value;
  else Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
}

/** The class that `value` says it is of. Unlike `instanceof`, this knows another realm's values, and MobX's. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || tagOf(value) === "Date";
}

export function isInvalidDate(value: unknown): boolean {
  return isDate(value) && Number.isNaN(value.getTime());
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || tagOf(value) === "Map";
}

export function isSet(value: unknown): value is Set<unknown> {
  return value instanceof Set || tagOf(value) === "Set";
}

/** Whether `value` spells a finite number as JSON does. */
export function isNumberText(value: unknown): value is string {
  return typeof value === "string" && /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/.test(value);
}
