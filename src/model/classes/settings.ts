import { cached } from "../../text/cached.js";
import { checkChoice, checkNames } from "../../text/option-checks.js";
import { type BindReadOptions, type BindWriteOptions, UNKNOWN_FIELDS } from "../options/types.js";

/** The options of a call that change how a class is resolved. */
const NAMES = [
  "api",
  "naming",
  "references",
  "groups",
  "versions",
  "partial",
  "unknownFields",
  "ignoreCase",
  "nullAsAbsent",
] as const;

/** Those options of one call. Calls that agree in them share one such object, so it can be the key of a cache. */
export type Settings = Pick<BindReadOptions & BindWriteOptions, (typeof NAMES)[number]>;

export const DEFAULT_SETTINGS: Settings = {};

/** `groups` may come from a request, so the cache needs a bound. */
const MOST_SETTINGS = 64;

const byNaming = /* @__PURE__ */ cached(() => new Map<string, Settings>());
let latestGiven = DEFAULT_SETTINGS;
let latest = DEFAULT_SETTINGS;

export function settingsOf(options: Settings): Settings {
  return agree(options, DEFAULT_SETTINGS) ? DEFAULT_SETTINGS : agree(options, latestGiven) ? latest : find(options);
}

/** Each option is named here, since a loop over `NAMES` would slow down the smallest calls. */
function agree(given: Settings, known: Settings): boolean {
  return (
    given.api === known.api &&
    given.naming === known.naming &&
    given.references === known.references &&
    given.versions === known.versions &&
    given.partial === known.partial &&
    given.unknownFields === known.unknownFields &&
    given.ignoreCase === known.ignoreCase &&
    given.nullAsAbsent === known.nullAsAbsent &&
    (known.groups ? isSameList(given.groups, known.groups) : given.groups === undefined)
  );
}

function isSameList(given: unknown, known: readonly string[]): boolean {
  return Array.isArray(given) && given.length === known.length && known.every((name, at) => given[at] === name);
}

function find(options: Settings): Settings {
  const { naming, groups, unknownFields } = options;
  checkNames("groups", groups);
  checkChoice("unknownFields", unknownFields, UNKNOWN_FIELDS);
  const known = byNaming(typeof naming === "function" ? naming : DEFAULT_SETTINGS);
  const key = JSON.stringify(NAMES.map((name) => [typeof options[name], options[name]]));
  // The caller may change its list later.
  latestGiven = { ...Object.fromEntries(NAMES.map((name) => [name, options[name]])), groups: groups?.slice() };
  latest = known.get(key) ?? { ...latestGiven, ...(options.api && { references: false, versions: false }) };
  // The one that was used longest ago stands first, and goes.
  known.delete(key);
  known.set(key, latest);
  if (known.size > MOST_SETTINGS) known.delete(known.keys().next().value as string);
  return latest;
}
