// What generated code takes. It is made from the resolved class, so an option that only changes how a class is resolved
// needs nothing here. The tests of law 8 draw every option from the table, and fail for one that is handled otherwise.
import type { ClassModel } from "../model/classes/class-model.js";
import type { Settings } from "../model/classes/settings.js";
import type { ClassOptions } from "../model/options/types.js";
import type { Description } from "../model/types/description.js";

export const names = (list: string): ReadonlySet<string> => new Set(list.split(" "));

/** These belong to the functions that call a format, and mean nothing to it. */
export const OF_CALLERS = "format signal maxBytes ifMissing status headers end";

const DESCRIPTIONS = names(
  "~kfor isKnown values fallback members inner flatten converter label wrapper class fields schema input takesAnyValue tag tags options rest takesClassName",
);

/** Whether all that `options` sets is `allowed`, or among the `settings`. One with a prototype of its own could hide more. */
export function setsOnly(options: object, allowed: ReadonlySet<string>, settings?: Settings): boolean {
  for (const key in options) {
    if (allowed.has(key) || (options as Record<string, unknown>)[key] === undefined) continue;
    if (!settings || !Object.hasOwn(settings, key)) return false;
  }
  return Object.getPrototypeOf(options) === Object.prototype;
}

/** Whether the description says no more than generated code knows of. A rule that `checked` adds is more. */
export function isUsualType(type: Description): boolean {
  return setsOnly(type, DESCRIPTIONS);
}

/** Whether the binding makes an instance with `new`, and does no more with it than its fields, header and hooks say. */
export function isMadeOfFields({ isConcrete, streamsItself, rules, options, lineage }: ClassModel): boolean {
  const hasEnvelope = ({ content, tagAsKey }: ClassOptions): unknown => tagAsKey || content !== undefined;
  const hasOwnSteps = streamsItself || rules.length > 0 || options.create || options.fallback;
  return isConcrete && !hasOwnSteps && !lineage.some(hasEnvelope);
}
