import { isZod } from "../../model/zod.js";
import { KforError } from "../../text/error.js";
import type { Path } from "../../text/path.js";
import type { Cursor } from "../../tokens/cursor.js";
import type { StandardSchema } from "../../tokens/declared-type.js";
import { Kind } from "../../tokens/kind.js";
import type { Name } from "../../tokens/name.js";
import { type Binding, binding } from "../binding.js";
import { carryKept } from "../kept.js";
import type { Reading } from "../reading.js";
import type { Writing } from "../writing.js";

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export interface Verdict {
  readonly value?: unknown;
  readonly issues?: readonly Issue[] | undefined;
}

type Step = string | number;

export function judge(schema: StandardSchema, value: unknown): Verdict {
  const verdict = schema["~standard"].validate(value);
  if (!(verdict instanceof Promise)) return verdict as Verdict;
  // zod also answers with a promise when a check of the user's throws.
  verdict.catch(() => {});
  throw new KforError("model", "The schema is asynchronous, or one of its checks threw. Validate the result yourself.");
}

function stepsOf(issue: Issue | undefined): Step[] {
  return (issue?.path ?? []).map((step) => {
    const key = typeof step === "object" ? step.key : step;
    return typeof key === "number" ? key : String(key);
  });
}

/** The reason and the path of an error for `issues`, which were found in the value at `path`. */
function summarize(issues: readonly Issue[], path: Path, isDiscreet: boolean): { reason: string; path: Path } {
  const pathOf = (issue: Issue | undefined): Path => path.to(...stepsOf(issue));
  const [first, ...others] = issues;
  if (isDiscreet) {
    return { reason: "The schema refuses this value; its message may hold a secret.", path: pathOf(first) };
  }
  const more = others.slice(0, 9).map((issue) => `\n  also ${pathOf(issue)}: ${issue.message}`);
  return { reason: `${first?.message}${more.join("")}`, path: pathOf(first) };
}

function findChild(cursor: Cursor, steps: readonly Step[], at: number): number {
  for (let index = 0; cursor.next() < Kind.EndObject; cursor.skip())
    if ((cursor.name ?? index++) === steps[at]) return 1;
  return 0;
}

/** Goes from the value at `cursor` as far along `steps` as the input does, and returns that offset. */
function follow(cursor: Cursor, steps: readonly Step[], { fitter }: Reading): number {
  let offset = cursor.valueStart;
  for (let at = 0; at < steps.length && (cursor.kind === Kind.Object || cursor.kind === Kind.Collection); ) {
    const taken = (fitter?.findChild ?? findChild)(cursor, steps, at);
    if (taken === 0) break;
    at += taken;
    offset = cursor.valueStart;
  }
  return offset;
}

/** `inner`, with what it reads checked by `schema`. With `takesOutput`, the schema's result is the value. */
export function validated(inner: Binding, schema: StandardSchema, takesOutput: boolean): Binding {
  const check = (value: unknown, cursor: Cursor, locate: (steps: Step[]) => number): unknown => {
    const { issues, value: output } = judge(schema, value);
    if (takesOutput) carryKept(value, output);
    if (!issues) return takesOutput ? output : value;
    // zod's own messages never quote the input; other libraries' do.
    const isDiscreet = cursor.isDiscreet() && !isZod(schema);
    const { reason, path } = summarize(issues, cursor.path(), isDiscreet);
    throw cursor.failAt(locate(stepsOf(issues[0])), "validation", reason, path, isDiscreet ? undefined : issues);
  };
  const { list } = inner;
  return binding(inner.type, {
    ...inner,
    list: list && {
      item: list.item,
      build: (items, place) => check(list.build(items, place), place(), () => place().valueStart),
    },
    read(cursor, reading) {
      const hold = cursor.capture();
      return check(inner.read(cursor, reading), cursor, (steps) => {
        cursor.rewind(hold);
        return follow(cursor, steps, reading);
      });
    },
    write(value, name, writing) {
      if (!writing.observer?.isSnapshot) refuseIssues(judge(schema, value), schema, name, writing);
      inner.write(value, name, writing);
    },
  });
}

/** Throws if the value that was to be written next has issues, since it could not be read back. */
export function refuseIssues(
  { issues }: Verdict,
  schema: StandardSchema,
  name: Name | undefined,
  { out }: Writing,
): void {
  if (!issues) return;
  const { reason, path } = summarize(issues, out.nextPath(name?.text), out.isDiscreet() && !isZod(schema));
  throw out.fail("validation", reason, path);
}
