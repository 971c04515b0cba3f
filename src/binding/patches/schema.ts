import { isMap, isPlainObject, setKey } from "../../model/plain-objects.js";
import { isZod, type Zod } from "../../model/schemas/zod.js";
import type { Described } from "../../model/types/description.js";
import { cached } from "../../text/cached.js";
import type { StandardSchema } from "../../tokens/declared-type.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import type { Binding } from "../binding.js";
import { handOnKept } from "../kept.js";
import type { Reading } from "../reading.js";
import { carryKept } from "../schemas/carry.js";
import { difference } from "../schemas/difference.js";
import { runSchema } from "../schemas/run.js";
import { encode, ONE_WAY } from "../schemas/schema.js";
import { validated } from "../schemas/validation.js";
import type { Patch } from "./patch.js";

/** Stands for the input of a one-way transform, which nobody knows. It holds the output. */
export class Transformed {
  constructor(readonly value: unknown) {}
}

export function entriesOf(value: unknown): Map<unknown, unknown> {
  return new Map(isMap(value) ? value : Object.entries(Object(value)));
}

/** Merges the object at `cursor` into what the schema would read to give `base`, and has the schema check the result. */
export function patchSchema(
  type: Described<"schema">,
  base: unknown,
  cursor: Cursor,
  reading: Reading,
  patch: Patch,
): unknown {
  let { schema } = type;
  let input = base;
  if (isZod(schema) && base !== undefined) {
    if (encode(schema, base).value === ONE_WAY) schema = reversible(schema);
    const { value, issues } = encode(schema, base);
    if (!issues && value !== ONE_WAY) input = value;
    carryKept(base, input);
  }
  const merging = patch.over(patch.bind(type.input), input);
  const depth = cursor.path().keys.length;
  let merged: unknown;
  const read: Binding["read"] = (at) => {
    const count = patch.removals.length;
    merged = merging.read(at, reading);
    restoreNulls(schema, merged, patch.removals.splice(count), depth);
    return merged;
  };
  const output = validated({ ...merging, read }, schema, true).read(cursor, reading);
  const unpatched = patch.named.has(merged) && Object(base) === base ? runSchema(schema, input) : undefined;
  return unpatched ? keepUnnamed(base, unpatched.issues ? output : unpatched.value, output, merged, patch) : output;
}

/** Only the schema knows where null is a value. So each null that it misses is put back. */
function restoreNulls(schema: StandardSchema, value: unknown, removals: Patch["removals"], depth: number): void {
  const issues = removals.length > 0 ? runSchema(schema, value).issues : undefined;
  const blamed = removals.filter(({ keys }) =>
    issues?.some(({ path = [] }) => path.every((step, at) => (Object(step).key ?? step) === keys[depth + at])),
  );
  // A union blames all of them together, so a few are tried in every combination, the most first.
  const all = 2 ** Math.min(blamed.length, 6) - 1;
  for (let bits = all; all > 0 && bits >= 0; bits--) {
    blamed.forEach(({ holder, keys }, at) => {
      const key = keys.at(-1) as string;
      if ((bits >> Math.min(at, 5)) & 1) setKey(holder as Record<string, unknown>, key, null);
      else Reflect.deleteProperty(holder, key);
    });
    if (!runSchema(schema, value).issues) return;
  }
}

/**
 * A schema copies, drops and fills in fields that a patch does not name. This gives `output` with those as `base` has
 * them, unless they differ from `unpatched`, which is what the schema gives with no patch.
 */
function keepUnnamed(base: unknown, unpatched: unknown, output: unknown, merged: unknown, patch: Patch): unknown {
  const named = patch.named.get(merged);
  if (!named || ![base, unpatched, output].every(isMap(base) ? isMap : isPlainObject)) return output;
  const [entries, before, after] = [entriesOf(base), entriesOf(unpatched), entriesOf(output)];
  for (const key of new Set([...before.keys(), ...after.keys()])) {
    const [old, value] = [before.get(key), after.get(key)];
    if (!named.has(key) && !difference(old, value) && !difference(value, old)) continue;
    if (after.has(key)) entries.set(key, keepUnnamed(entries.get(key), old, value, named.get(key), patch));
    else entries.delete(key);
  }
  for (const [key, value] of named)
    if (value === undefined && unpatched === output && !after.has(key)) entries.delete(key);
  const result = isMap(base) ? entries : Object.fromEntries(entries);
  handOnKept(output as object, result);
  return Object.isFrozen(output) ? Object.freeze(result) : result;
}

/** A copy of a zod schema in which a one-way transform runs backwards to a `Transformed`, and from that forwards. */
const reversible: (schema: Zod) => Zod = /* @__PURE__ */ cached((schema: Zod) => {
  const { def, run, constr } = schema._zod as Zod["_zod"] & { constr: new (def: object) => Zod };
  if ([def.in, Reflect.get(def, "out")].some((side) => side?._zod.def.type === "transform")) {
    const both: typeof run = (payload, context) => {
      const { value } = payload;
      if (Reflect.get(context, "direction") === "backward") return { ...payload, value: new Transformed(value) };
      return value instanceof Transformed ? { ...payload, value: value.value } : run(payload, context);
    };
    const copy = new constr(def);
    copy._zod.run = both;
    return copy;
  }
  const copyOf = (part: unknown): unknown =>
    Array.isArray(part)
      ? part.map(copyOf)
      : Object(part)._zod && Object(part)["~standard"]
        ? reversible(part as Zod)
        : part;
  const changed = Object.fromEntries(
    Object.entries(def).map(([key, part]) => [key, key === "checks" ? part : copyOf(part)]),
  );
  // These two may hold the schema itself.
  if (def.type === "lazy") changed.getter = () => reversible(schema._zod.innerType);
  if (def.shape) {
    const lazily = Object.keys(def.shape).map((key) => [key, { enumerable: true, get: () => copyOf(def.shape[key]) }]);
    changed.shape = Object.defineProperties({}, Object.fromEntries(lazily));
  }
  return new constr(changed);
});
