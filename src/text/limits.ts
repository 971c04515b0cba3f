import { checkAmount, checkChoice } from "./option-checks.js";
import { limitReason } from "./reason.js";

/** Bounds on what is read and written. Lengths are in UTF-16 units; `Infinity` lifts a limit. */
export interface Limits {
  /** Objects and collections inside one another. Default 1,000. */
  readonly depth: number;
  /** One string. Default 100,000,000. */
  readonly stringLength: number;
  /** One field or class name. Default 50,000. */
  readonly nameLength: number;
  /** The spelling of one number. Default 1,000. */
  readonly numberLength: number;
  /** All the text that a document's XML entities or YAML aliases expand to. Default 1,000,000. */
  readonly entityExpansion: number;
}

const DEFAULTS: Limits = {
  depth: 1000,
  stringLength: 100_000_000,
  nameLength: 50_000,
  numberLength: 1000,
  entityExpansion: 1_000_000,
};

export function resolveLimits(given: Partial<Limits> | undefined): Limits {
  if (given === undefined) return DEFAULTS;
  const limits = { ...DEFAULTS };
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    checkChoice("limits", name, Object.keys(DEFAULTS));
    checkAmount(`limits.${name}`, value);
    limits[name as keyof Limits] = value;
  }
  return limits;
}

/** The reason to give when the limit `name` is passed. */
export function breach(limits: Limits, name: keyof Limits): string {
  return limitReason(limits, name).join(" ");
}
