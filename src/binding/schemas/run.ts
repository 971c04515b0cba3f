import type { Rule } from "../../model/options/types.js";
import { STANDARD_SCHEMA_HINT } from "../../model/schemas/other-schemas.js";
import { isZod } from "../../model/schemas/zod.js";
import { KforError } from "../../text/error.js";
import type { Key, Path } from "../../text/path.js";
import type { StandardSchema } from "../../tokens/declared-type.js";
import type { Nesting } from "../../tokens/nesting.js";

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export interface SchemaResult {
  readonly value?: unknown;
  readonly issues?: readonly Issue[] | undefined;
}

/** zod's `safeParse` or `safeEncode`. */
export type SafeMethod = (value: unknown) => { data?: unknown; error?: SchemaResult };

function asSchema(rule: Rule): StandardSchema {
  if (typeof rule !== "function" || "~standard" in rule) return rule as StandardSchema;
  const validate = (value: unknown): unknown => {
    const verdict = rule(value);
    if (!verdict || verdict instanceof Promise) return verdict || {};
    const { message, keys } = (typeof verdict === "string" ? { message: verdict } : verdict) as {
      message: string;
      keys?: Key[];
    };
    return { issues: [{ message, path: keys }] };
  };
  return { "~standard": { validate } };
}

/** Runs `rule`. It throws whatever the schema's own code does. */
export function runSchema(rule: Rule, value: unknown): SchemaResult {
  const schema = asSchema(rule);
  const standard: (StandardSchema["~standard"] & { vendor?: string }) | undefined = schema["~standard"];
  if (!standard) throw new KforError("model", `This \`validate\` cannot be run. ${STANDARD_SCHEMA_HINT}`);
  const result =
    standard.vendor === "zod" && "safeParse" in schema ? parseByZod(schema, value) : standard.validate(value);
  if (result instanceof Promise) result.catch(() => {});
  else if (result) return result;
  throw new KforError("model", "The schema is asynchronous. Validate the result yourself.");
}

/**
 * When a check throws, zod's `validate` runs the schema again with promises, and a rejection that it leaves unhandled
 * ends the process. So this calls `safeParse`. It gives nothing for a schema that is asynchronous.
 */
function parseByZod(schema: { readonly safeParse: unknown }, value: unknown): SchemaResult | undefined {
  try {
    const { data, error } = (schema.safeParse as SafeMethod)(value);
    return { value: data, issues: error?.issues };
  } catch (thrown) {
    if (/synchronous parse/i.test(`${thrown}`)) return undefined;
    throw thrown;
  }
}

function keysOf({ path = [] }: Issue): Key[] {
  // ArkType's path is an array of its own class.
  return Array.from(path, (step) => {
    const key = typeof step === "object" ? step.key : step;
    return typeof key === "number" ? key : String(key);
  });
}

/** The error for what `schema` found in the value at `path`. It has the first issue, or with `allErrors` up to 100. */
export function validationError(
  found: readonly Issue[],
  schema: Rule,
  nesting: Nesting,
  path: Path,
  fail: (reason: string, path: Path, keys: Key[]) => KforError,
  allErrors = false,
): KforError {
  // zod's own messages never quote the input; other libraries' do.
  const hidesInput = nesting.hidesInput() && !isZod(asSchema(schema));
  const all = found.length > 0 ? [...found] : [{ message: "The schema refuses this value." }];
  const faults = all.slice(0, allErrors ? 100 : 1).map((issue) => {
    const reason = hidesInput ? "The schema refuses this value; its message may hold a secret." : issue.message;
    return fail(reason, path.to(...keysOf(issue)), keysOf(issue));
  });
  const first = faults[0] as KforError;
  const others = all.slice(1, allErrors || hidesInput ? 1 : 10);
  const more = others.map((issue) => `\n  also ${path.to(...keysOf(issue))}: ${issue.message}`);
  nesting.lastError = new KforError("validation", first.reason + more.join(""), {
    ...first,
    excerpt: first.excerpt,
    cause: hidesInput ? undefined : found,
    issues: faults.flatMap(({ issues }) => issues),
  });
  return nesting.lastError;
}

/** The keys of the innermost part of `value` that a zod schema's own code throws for, down to a few levels. */
export function keysOfThrow(rule: Rule, value: unknown, levels = 16): Key[] {
  const schema = asSchema(rule);
  if (!isZod(schema) || levels === 0 || !(value instanceof Object)) return [];
  const { def, innerType = def.innerType ?? def.in } = schema._zod;
  if (innerType) return keysOfThrow(innerType, value, levels - 1);
  for (const [key, part] of Object.entries(value)) {
    const inner = def.shape?.[key] ?? def.element ?? def.valueType;
    try {
      if (inner?._zod) runSchema(inner, part);
    } catch {
      return [def.element ? Number(key) : key, ...keysOfThrow(inner, part, levels - 1)];
    }
  }
  return [];
}
