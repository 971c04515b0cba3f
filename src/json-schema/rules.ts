// A rule narrows the schema of the type that it checks, as far as it can describe itself.
import type { Rule } from "../model/options/types.js";
import type { Zod } from "../model/schemas/zod.js";
import { describeType, partsOf } from "../model/types/description.js";
import { KforError } from "../text/error.js";
import type { Type } from "../tokens/declared-type.js";
import { embeddedSchema } from "./embedded.js";
import { anyOf, type JsonSchema, mapParts } from "./parts.js";
import type { TypeSchemas } from "./types.js";

/** What `rule` says of itself; nothing for a function, or a schema that cannot describe itself. */
export function ruleSchema(rule: Rule | undefined, context: TypeSchemas): JsonSchema {
  if (!rule || !("~standard" in rule)) return {};
  try {
    return withoutDefaults(embeddedSchema(rule, context));
  } catch (thrown) {
    if (thrown instanceof KforError) return {};
    throw thrown;
  }
}

/** A rule only checks, so it fills in nothing. */
function withoutDefaults({ default: _default, ...schema }: JsonSchema): JsonSchema {
  return mapParts(schema, withoutDefaults);
}

/** `schema`, which is that of `type`, narrowed by the schema of a `rule`. A rule sees a value, and not its JSON. */
export function narrowed(schema: JsonSchema, type: Type, rule: JsonSchema): JsonSchema {
  if (isOwnJson(type)) return both(schema, rule);
  const description = describeType(type);
  const inner = description["~kfor"] === "nullable" ? describeType(description.inner) : description;
  if (inner["~kfor"] !== "list") return schema;
  const counts = branchesOf(rule).map(({ type, minItems, maxItems }) => ({ type, minItems, maxItems }));
  return both(schema, anyOf(JSON.parse(JSON.stringify(counts))));
}

/** Whether the values of `type` are the same in memory as in JSON. */
function isOwnJson(type: Type): boolean {
  const parts = new Set([describeType(type)]);
  for (const part of parts) {
    const isPlain = /^(?:string|number|boolean|enum|any|nullable|list|tuple|record|oneOf)$/.test(part["~kfor"]);
    if (part["~kfor"] === "schema" ? !keepsValues(part.schema) : !isPlain || "fallback" in part) return false;
    for (const inner of partsOf(part)) parts.add(describeType(inner));
  }
  return true;
}

/** Whether a schema that is a field's type gives what it is given, as zod's strings and numbers do. */
function keepsValues(schema: unknown): boolean {
  const def = (schema as Partial<Zod> | undefined)?._zod?.def;
  if (/^(?:optional|nullable|default|array)$/.test(`${def?.type}`)) return keepsValues(def?.innerType ?? def?.element);
  return /^(?:string|number|boolean|enum)$/.test(`${def?.type}`);
}

/** The alternatives of `schema`, each with one `type` at most. */
function branchesOf(schema: JsonSchema): JsonSchema[] {
  const { anyOf: choice, ...others } = schema;
  if (Array.isArray(schema.type)) return schema.type.map((type) => ({ ...schema, type }));
  return choice && Object.keys(others).length === 0 ? (choice as JsonSchema[]).flatMap(branchesOf) : [schema];
}

/** What fits both, with no `allOf` where that can be, since many tools do not look inside one. */
function both(first: JsonSchema, second: JsonSchema): JsonSchema {
  if (Object.keys(second).length === 0) return first;
  const pairs = branchesOf(first)
    .flatMap((a) => branchesOf(second).map((b) => merged(a, b)))
    .filter((pair) => pair !== undefined);
  return pairs.length > 0 ? anyOf(pairs) : { not: {} };
}

const kindOf = (value: unknown): string => (value === null ? "null" : typeof value);
const widened = (type: unknown): unknown => (type === "integer" ? "number" : type);

/** Keywords whose meaning depends on each other, so that those of two schemas cannot stand together. */
const RELATED = [
  ["properties", "additionalProperties"],
  ["properties", "properties"],
  ["prefixItems", "items"],
] as const;

/** One schema for two that are no choices; nothing if no value is of both their types. */
function merged(a: JsonSchema, b: JsonSchema): JsonSchema | undefined {
  if (a.type && b.type && widened(a.type) !== widened(b.type)) return undefined;
  if (RELATED.some(([x, y]) => (x in a && y in b) || (y in a && x in b))) return { allOf: [a, b] };
  const all = { ...a, ...b };
  for (const [key, own] of Object.entries(a)) {
    const other = b[key];
    if (other === undefined || JSON.stringify(own) === JSON.stringify(other)) continue;
    if (key === "type") all.type = "integer";
    else if (/^(?:items|additionalProperties)$/.test(key) && kindOf(own) === "object" && kindOf(other) === "object") {
      all[key] = both(own as JsonSchema, other as JsonSchema);
    } else if (/^m(?:in|ax)[A-Zi]/.test(key)) {
      all[key] = (key.startsWith("min") ? Math.max : Math.min)(Number(own), Number(other));
    } else return { allOf: [a, b] };
  }
  if (!Array.isArray(all.enum) || !all.type) return all;
  all.enum = all.enum.filter((value) => kindOf(value) === widened(all.type));
  return (all.enum as unknown[]).length > 0 ? all : undefined;
}
