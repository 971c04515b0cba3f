import type { Rule } from "../../model/options/types.js";
import { STANDARD_SCHEMA_HINT } from "../../model/schemas/other-schemas.js";
import { isZod } from "../../model/schemas/zod.js";
import { KforError } from "../../text/error.js";
import type { Key } from "../../text/path.js";

/** An issue as a Standard Schema gives it. Its library may add more. */
export interface RuleIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export interface SchemaResult {
  readonly value?: unknown;
  readonly issues?: readonly RuleIssue[] | undefined;
}

export type Started = SchemaResult | Promise<SchemaResult>;

/** What zod's `safeParse` and `safeEncode` give. */
interface SafeResult {
  readonly data?: unknown;
  readonly error?: SchemaResult;
}

/** The rules that have given a promise, so that a call which will not await one need not start it. */
export const asyncRules: WeakSet<Rule> = /* @__PURE__ */ new WeakSet();

export function isAsynchronous(): KforError {
  const hint = "Use a call that awaits it, such as readBody, load or schemaOf.";
  return new KforError("model", ["This rule is asynchronous.", hint]);
}

/** Runs `rule`, and refuses one that is asynchronous. It throws whatever the rule's own code does. */
export function runSchema(rule: Rule, value: unknown): SchemaResult {
  const result = startRule(rule, value);
  if (result instanceof Promise) throw isAsynchronous();
  return result;
}

/** Runs `rule`, or starts it. `canWait` says that the caller may take a promise. One that is dropped does no harm. */
export function startRule(rule: Rule, value: unknown, canWait = false, run = start): Started {
  const result = run(rule, value, canWait);
  if (result instanceof Promise) {
    asyncRules.add(rule);
    result.catch(() => {});
  }
  return result;
}

function start(rule: Rule, value: unknown, canWait: boolean): Started {
  if (!("~standard" in Object(rule))) {
    if (typeof rule === "function") return resultOf(rule(value));
    throw new KforError("model", `This \`validate\` cannot be run. ${STANDARD_SCHEMA_HINT}`);
  }
  // zod's `validate` first tries a schema without promises, and a rejection that it leaves unhandled ends the process.
  const standard = Reflect.get(rule, "~standard");
  if (standard.vendor !== "zod" || !("safeParse" in rule)) return standard.validate(value);
  const isKnown = canWait && asyncRules.has(rule);
  if (!canWait || isKnown || !isZod(rule)) return parseByZod(rule, value, isKnown, canWait);
  // This gives a promise only if a check does. But its issues have no messages yet.
  const finish = (result: { value: unknown; issues: unknown[] }, isAsync: boolean): Started =>
    result.issues.length === 0 ? { value: result.value } : parseByZod(rule, value, isAsync);
  const result = rule._zod.run({ value, issues: [] }, { async: true });
  return result instanceof Promise ? result.then((late) => finish(late, true)) : finish(result, false);
}

export function fromZod({ data, error }: SafeResult): SchemaResult {
  return { value: data, issues: error?.issues };
}

function parseByZod(schema: object, value: unknown, isAsync = false, canWait = false): Started {
  const zod = schema as { safeParse(value: unknown): SafeResult; safeParseAsync(value: unknown): Promise<SafeResult> };
  try {
    return isAsync ? zod.safeParseAsync(value).then(fromZod) : fromZod(zod.safeParse(value));
  } catch (thrown) {
    if (!/synchronous parse/i.test(`${thrown}`)) throw thrown;
    if (canWait) return parseByZod(schema, value, true);
    throw isAsynchronous();
  }
}

/** What a function said, as a schema would say it. */
function resultOf(verdict: unknown): Started {
  if (verdict === undefined || verdict === null) return {};
  if (typeof verdict === "string") return { issues: [{ message: verdict }] };
  const { then, keys, ...issue } = verdict as RuleIssue & { then?: unknown; keys?: Key[] };
  if (then) return Promise.resolve(verdict).then(resultOf);
  if (typeof issue.message === "string") return { issues: [{ ...issue, path: keys }] };
  // `false` could mean either, so a test such as `(n) => n > 0` is not guessed at.
  throw new KforError("model", "A rule that is a function returns nothing, a message, or { message, keys }.");
}

/** The keys of the innermost part of `value` that a zod schema's own code throws for, down to a few levels. */
export function keysOfThrow(schema: Rule, value: unknown, levels = 16): Key[] {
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
