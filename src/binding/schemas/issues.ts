import { quotesSecret } from "../../model/classes/secrets.js";
import type { Rule } from "../../model/options/types.js";
import { isZod } from "../../model/schemas/zod.js";
import { type Issue, KforError } from "../../text/error.js";
import type { Key, Path } from "../../text/path.js";
import type { Nesting } from "../../tokens/nesting.js";
import type { RuleIssue } from "./run.js";

/** A value that a rule has looked at, and where it stands. */
export interface Subject {
  readonly rule: Rule;
  readonly value: unknown;
  readonly path: Path;
  /** The outermost cursor, or the emitter. */
  readonly nesting: Nesting;
  readonly hidesInput: boolean;
  /** Gives the keys in the file for those that the rule names. */
  readonly rename?: ((keys: Key[]) => Key[]) | undefined;
  fail(reason: string, path: Path, keys: Key[]): KforError;
}

function keysOf({ path = [] }: RuleIssue): Key[] {
  // ArkType's path is an array of its own class.
  return Array.from(path, (step) => {
    const key = typeof step === "object" ? step.key : step;
    return typeof key === "number" ? key : String(key);
  });
}

/** The error for what a rule `found`. It has the first issue, or with `allErrors` up to 100. */
export function validationError(found: readonly RuleIssue[], subject: Subject, allErrors: boolean): KforError {
  const { rule, value, path, nesting, hidesInput, rename = (keys) => keys } = subject;
  const { secretPath } = nesting;
  const isZodRule = isZod(rule);
  // Other libraries print an object in ways that we could not recognize.
  const isOpaque = secretPath && Object(value) === value && "~standard" in rule && !isZodRule;
  const quotes = hidesInput || secretPath ? quotesSecret(value, secretPath !== undefined) : undefined;
  // zod names a JavaScript type in "Too small: expected bigint to be >=1".
  const inData = (message: string): string =>
    nesting.isApi ? message.replace("expected bigint", "expected integer") : message;
  const reasonOf = ({ message }: RuleIssue): string =>
    isOpaque || quotes?.(message) ? "The schema refuses this value; its message may hold a secret." : inData(message);
  const all = found.length > 0 ? [...found] : [{ message: "The schema refuses this value." }];
  const issues: Issue[] = [];
  const [first] = all.slice(0, allErrors ? 100 : 1).map((issue) => {
    // The keys inside a secret are part of it.
    const keys = secretPath ? [] : rename(keysOf(issue));
    const fault = subject.fail(reasonOf(issue), secretPath ?? path.to(...keys), keys);
    issues.push({ ...(fault.issues[0] as Issue), ...(!isOpaque && detailsOf(issue, quotes)) });
    return fault;
  }) as [KforError];
  const others = all.slice(1, allErrors || secretPath ? 1 : 10);
  const more = others.map((issue) => `\n  also ${path.to(...rename(keysOf(issue)))}: ${reasonOf(issue)}`);
  const isSafe = !quotes || (isZodRule && !secretPath && !all.some(({ message }) => quotes(message)));
  nesting.lastError = new KforError("validation", first.reason + more.join(""), {
    ...first,
    excerpt: first.excerpt,
    cause: isSafe ? found : undefined,
    issues,
  });
  return nesting.lastError;
}

/** What else the rule's library said, as far as JSON can hold it and it is not the input. */
function detailsOf(issue: RuleIssue, quotes: ((text: string) => boolean) | undefined): Pick<Issue, "details"> {
  const plain = (part: unknown): unknown => (typeof part === "bigint" ? `${part}` : part);
  const entries = Object.entries(issue).flatMap(([key, part]) => {
    const isData = Object(part) === part ? key === "values" || (key === "params" && !quotes) : part != null;
    const isInput =
      /^(?:message|path|input|received|data|actual|problem)$/.test(key) || (isData && quotes?.(`${part}`));
    return isData && !isInput ? [[key, Array.isArray(part) ? part.map(plain) : plain(part)]] : [];
  });
  return entries.length > 0 ? { details: Object.fromEntries(entries) } : {};
}
