import { type Shape, type Test, unaliased } from "../model.js";
import { call, quoted, regExpLiteral, type Text } from "./layout.js";
import type { Scope } from "./scope.js";

const BOUNDS = { minimum: "min", exclusiveMinimum: "gt", maximum: "max", exclusiveMaximum: "lt" } as const;

const refine = (accepts: string, message: string): Text => call(".refine", accepts, quoted(message));

/** The calls that make a zod schema check `tests`. */
export function refinements(tests: readonly Test[], scope: Scope): Text[] {
  return tests.map(({ accepts, message }) => refine(scope.code(accepts), message));
}

/** The zod schema that checks the facets of `shape`, if it has any. `type` gives its TypeScript type. */
export function ruleOf(shape: Shape, scope: Scope, type: () => string): Text | undefined {
  const { facets } = shape;
  if (!facets || !scope.hasRules) return undefined;
  const bare = unaliased(shape);
  const kind = (bare.kind === "code" && bare.like) || bare.kind;
  const { minLength, maxLength, tooFew, patterns = [], integer, tests = [] } = facets;
  const checks: Text[] = [];
  const isText = kind === "string" || kind === "numberText";
  if (isText || kind === "list") {
    if (minLength && minLength === maxLength && !tooFew) checks.push(`.length(${minLength})`);
    else {
      if (minLength) checks.push(`.min(${minLength}${tooFew ? `, ${quoted(tooFew)}` : ""})`);
      if (maxLength !== undefined) checks.push(`.max(${maxLength})`);
    }
  } else {
    const [size, unit] = kind === "record" ? ["Object.keys(value).length", "keys"] : ["value.length", "bytes"];
    if (minLength) checks.push(refine(`(value) => ${size} >= ${minLength}`, `Expected ${minLength} or more ${unit}`));
    if (maxLength !== undefined) {
      checks.push(refine(`(value) => ${size} <= ${maxLength}`, `Expected ${maxLength} or fewer ${unit}`));
    }
  }
  for (const pattern of patterns) checks.push(`.regex(${regExpLiteral(pattern)})`);
  for (const [facet, method] of Object.entries(BOUNDS)) {
    const bound = facets[facet as keyof typeof BOUNDS];
    if (bound !== undefined) checks.push(`.${method}(${bound}${kind === "bigint" ? "n" : ""})`);
  }
  if (integer && kind === "number") checks.unshift(".int()");
  checks.push(...refinements(tests, scope));
  if (checks.length === 0) return undefined;
  scope.usesZod = true;
  if (isText) return ["z.string()", checks];
  if (kind === "number" || kind === "bigint") return [`z.${kind}()`, checks];
  return [kind === "list" ? "z.array(z.any())" : `z.custom<${type()}>()`, checks];
}
