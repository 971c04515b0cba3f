import type { ClassModel } from "../model/classes/class-model.js";
import type { ClassOptions } from "../model/options/types.js";
import type { Description } from "../model/types/description.js";

/** Whether a call has an option that bears on every value, so that all of them are for the binding. */
export function needsBinding(options: object): boolean {
  const { into, observer, rawStrings, classNames } = options as Record<string, unknown>;
  return into !== undefined || classNames !== undefined || !!observer || !!rawStrings;
}

const DESCRIPTIONS = new Set(
  "~kfor isKnown values fallback members inner flatten converter label labelInData wrapper class fields schema input takesAnyValue tag tags options rest takesClassName".split(
    " ",
  ),
);

/** Whether the description says no more than generated code knows of. A rule that `checked` adds is more. */
export function isUsualType(type: Description): boolean {
  const isKnown = ([key, value]: [string, unknown]): boolean => value === undefined || DESCRIPTIONS.has(key);
  return Object.getPrototypeOf(type) === Object.prototype && Object.entries(type).every(isKnown);
}

/** Whether the binding makes an instance with `new`, and does no more with it than its fields, header and hooks say. */
export function isMadeOfFields({ isConcrete, streamsItself, rules, options, lineage }: ClassModel): boolean {
  const hasEnvelope = ({ content, tagAsKey }: ClassOptions): unknown => tagAsKey || content !== undefined;
  const hasOwnSteps = streamsItself || rules.length > 0 || options.create || options.fallback;
  return isConcrete && !hasOwnSteps && !lineage.some(hasEnvelope);
}
