import type { Described } from "../../model/description.js";
import { isZod } from "../../model/zod.js";
import type { KforError } from "../../text/error.js";
import type { StandardSchema } from "../../tokens/declared-type.js";
import { type Binding, binding } from "../binding.js";
import { carryKept } from "../kept.js";
import { judge, refuseIssues, type Verdict, validated } from "./validation.js";

/** A schema as a type. `input` reads and writes what it takes. */
export function schemaBinding(type: Described<"schema">, input: Binding): Binding {
  const { schema } = type;
  return binding(type, {
    ...validated(input, schema, true),
    write(value, name, writing) {
      const verdict = encode(schema, value, (reason) => writing.out.failNext(name, "unserializable", reason));
      refuseIssues(verdict, schema, name, writing);
      carryKept(value, verdict.value);
      writing.observer?.copied?.(value, verdict.value);
      input.write(verdict.value, name, writing);
    },
  });
}

/** Runs the schema backwards, to get what it would have to read to give `value`. */
function encode(schema: StandardSchema, value: unknown, refuse: (reason: string) => KforError): Verdict {
  if (!isZod(schema)) return { issues: judge(schema, value).issues, value };
  try {
    if ("safeEncode" in schema) {
      const { data, error } = (schema.safeEncode as (value: unknown) => { data?: unknown; error?: Verdict })(value);
      return { value: data, issues: error?.issues };
    }
    // zod/mini has no methods, and gives its messages only going forwards.
    const result = schema._zod.run({ value, issues: [] }, { direction: "backward", async: false });
    if (result.issues.length === 0) return { value: result.value };
    return { issues: judge(schema, value).issues ?? [{ message: "The schema cannot encode this value." }] };
  } catch (thrown) {
    if (!(thrown instanceof Error) || thrown.name !== "ZodEncodeError") throw thrown;
    throw refuse("A schema with a transform reads one way only. Use z.codec, or a converter.");
  }
}
