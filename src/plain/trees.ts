// The transformer's fast path, for what most messages are: a shallow tree of plain objects, scalars, dates and
// collections. It runs no hook or constructor, so on meeting anything else it can leave the whole value to the binding.
import { formatDate, parseDate } from "../model/types/dates.js";
import { resolveLimits } from "../text/limits.js";

type Properties = Record<string, unknown>;
type Convert = (value: unknown, depth: number) => unknown;
/** `undefined` if the value is no such tree. */
type Outcome = { readonly value: unknown } | undefined;

/** Far below the default limit, though a Map takes three levels in JSON. */
const DEEPEST = 64;
const LIMITS = /* @__PURE__ */ resolveLimits(undefined);
const UNUSUAL = {};

function attempt(convert: Convert, value: unknown): Outcome {
  try {
    return { value: convert(value, 0) };
  } catch {
    // If that was a fault, the binding will meet it too, and knows where it is.
    return undefined;
  }
}

function isScalar(value: unknown): boolean {
  if (typeof value === "string") return value.length <= LIMITS.stringLength;
  return value === null || typeof value === "boolean" || (Number.isFinite(value) && !Object.is(value, -0));
}

function mapItems(items: readonly unknown[], convert: Convert, depth: number): unknown[] {
  if (depth > DEEPEST || Object.getPrototypeOf(items) !== Array.prototype) throw UNUSUAL;
  const converted = new Array<unknown>(items.length);
  for (let at = 0; at < items.length; at++) converted[at] = convert(items[at], depth + 1);
  return converted;
}

function mapFields(object: Properties, convert: Convert, depth: number): Properties {
  if (depth > DEEPEST) throw UNUSUAL;
  const converted: Properties = {};
  for (const key of Object.keys(object)) {
    if (key[0] === "$" || key === "__proto__" || key.length > LIMITS.nameLength) throw UNUSUAL;
    converted[key] = convert(object[key], depth + 1);
  }
  return converted;
}

/** What the binding would write for a tree, less the `$id`s that nothing refers to. A converter may have `claimed` any value. */
export function packTree(root: unknown, isClaimed: ((value: unknown) => boolean) | undefined): Outcome {
  const seen = new Set<unknown>();
  const pack: Convert = (value, depth) => {
    if (value === undefined) return { $type: "js.Undefined" };
    if (value !== null && isClaimed?.(value)) throw UNUSUAL;
    if (isScalar(value)) return value;
    const prototype = typeof value === "object" && Object.getPrototypeOf(value);
    if (prototype === Date.prototype && !Number.isNaN((value as Date).getTime())) {
      return { $type: "js.Date", value: formatDate((value as Date).getTime()) };
    }
    if (prototype && seen.size === seen.add(value).size) throw UNUSUAL;
    if (prototype === Object.prototype) return mapFields(value as Properties, pack, depth);
    if (prototype === Array.prototype) return mapItems(value as unknown[], pack, depth);
    if (prototype === Set.prototype) return { $type: "js.Set", value: mapItems([...(value as [])], pack, depth) };
    if (prototype === Map.prototype) {
      const pairs = mapItems([...(value as [])], (pair, at) => mapItems(pair as [], pack, at), depth);
      return { $type: "js.Map", value: pairs };
    }
    if (typeof value === "bigint" && `${value}`.length <= LIMITS.numberLength) {
      return { $type: "js.BigInt", value: `${value}` };
    }
    throw UNUSUAL;
  };
  return attempt(pack, root);
}

/** What the binding would read from a tree that `packTree` could have given. */
export function unpackTree(root: unknown): Outcome {
  return attempt(unpack, root);
}

function unpack(value: unknown, depth: number): unknown {
  if (isScalar(value)) return value;
  if (Array.isArray(value)) return mapItems(value, unpack, depth);
  if (Object.getPrototypeOf(value) !== Object.prototype) throw UNUSUAL;
  const object = value as Properties;
  if (object.$type !== undefined) return unwrap(object, depth);
  return mapFields(object, unpack, depth);
}

function unwrap(wrapper: Properties, depth: number): unknown {
  const { $type, value } = wrapper;
  const keys = Object.keys(wrapper);
  if (keys[0] === "$type" && keys.length === 1 && $type === "js.Undefined") return undefined;
  if (keys[0] !== "$type" || keys[1] !== "value" || keys.length > 2) throw UNUSUAL;
  if (typeof value === "string" && value.length <= LIMITS.numberLength) {
    const date = $type === "js.Date" && parseDate(value);
    if (date && !Number.isNaN(date.getTime())) return date;
    if ($type === "js.BigInt" && /^-?[1-9]\d*$|^0$/.test(value)) return BigInt(value);
  } else if (Array.isArray(value)) {
    if ($type === "js.Set") return new Set(mapItems(value, unpack, depth));
    const map = $type === "js.Map" && new Map(mapItems(value, unpackPair, depth) as []);
    if (map && map.size === value.length) return map;
  }
  throw UNUSUAL;
}

function unpackPair(pair: unknown, depth: number): unknown {
  if (!Array.isArray(pair) || pair.length !== 2) throw UNUSUAL;
  return mapItems(pair, unpack, depth);
}
