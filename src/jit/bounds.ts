import { type Limits, resolveLimits } from "../text/limits.js";

export const DEFAULT_LIMITS: Limits = resolveLimits(undefined);

/** Deeper nesting is left to the binding, whatever the limit on it. */
export const DEEPEST = 100;

/** Short numbers, dates and the names of wrappers are not measured, so lower limits than these are for the binding. */
const LOWEST = { numberLength: 16, stringLength: 24, nameLength: 8 };

/** The limits of a call, if code whose longest name or tag has `longestName` units can keep to them. */
export function limitsFor(given: Partial<Limits> | undefined, longestName: number): Limits | undefined {
  if (given === undefined) return DEFAULT_LIMITS;
  try {
    const limits = resolveLimits(given);
    const fits =
      limits.depth === Math.floor(limits.depth) &&
      limits.numberLength >= LOWEST.numberLength &&
      limits.stringLength >= Math.max(LOWEST.stringLength, longestName) &&
      limits.nameLength >= Math.max(LOWEST.nameLength, longestName);
    return fits ? limits : undefined;
  } catch {
    // The binding reports a wrong option.
    return undefined;
  }
}

/** `limits`, for a value that stands inside `depth` containers. */
export function inside(limits: Limits, depth: number): Limits {
  return depth === 0 ? limits : { ...limits, depth: limits.depth - depth };
}

/** A limit as an integer that the engine holds unboxed. No string is longer. */
export const small = (limit: number): number => Math.min(limit, 2 ** 30 - 1) | 0;
