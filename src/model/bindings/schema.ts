import type { KforError } from "../../text/error.js";
import type { StandardSchema } from "../../tokens/declared-type.js";
import { type Binding, binding } from "../binding.js";
import { anyBinding } from "./any.js";
import { carryKept } from "./schema-kept.js";
import { judge, refuseIssues, type Verdict, validated } from "./validation.js";
import { isZod } from "./zod.js";
import { guideFor } from "./zod-guides.js";

/** A schema as a type: zod's say what to read, and any other sees the plain value. */
export function schemaBinding(schema: StandardSchema): Binding {
  const guide = isZod(schema) ? guideFor(schema) : anyBinding();
  return binding({
    ...validated(guide, schema, true),
    wrapper: undefined,
    write(value, name, writing) {
      const verdict = encode(schema, value, (reason) => writing.out.failNext(name, "unserializable", reason));
      refuseIssues(verdict, schema, name, writing);
      carryKept(value, verdict.value);
      guide.write(verdict.value, name, writing);
    },
  });
}

/** Runs the schema backwards, to get what it would have to read to give `value`. */
function encode(schema: StandardSchema, value: unknown, refuse: (reason: string) => KforError): Verdict {
  if (!isZod(schema)) return { issues: judge(schema, value).issues, value };
  try {
    if (schema.safeEncode) {
      const { data, error } = schema.safeEncode(value);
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
