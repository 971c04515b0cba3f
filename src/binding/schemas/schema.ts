import { isZod, type Zod } from "../../model/schemas/zod.js";
import type { Described } from "../../model/types/description.js";
import type { StandardSchema } from "../../tokens/declared-type.js";
import { type Binding, binding } from "../binding.js";
import { carryKept } from "./carry.js";
import { checkHeight } from "./depth.js";
import { difference } from "./difference.js";
import { runSchema, type SafeMethod, type SchemaResult } from "./run.js";
import { validated, validateForWriting } from "./validation.js";

/** What `encode` gives where the schema has a transform that cannot run backwards. */
export const ONE_WAY: unique symbol = Symbol();

/** A schema as a type. `input` reads and writes what it takes. */
export function schemaBinding(type: Described<"schema">, input: Binding): Binding {
  const { schema } = type;
  return binding(type, {
    ...validated(input, schema, true),
    write(value, name, writing) {
      const { out, observer } = writing;
      // With references, a deep graph is written flat, and a schema need not follow it.
      if (!isZod(schema) && !writing.references) checkHeight(value, name, writing);
      const stored = isZod(schema) ? validateForWriting(schema, value, name, writing, encode) : value;
      // Only reading shows what a schema does to a value. An observer writes just a part, and checks that itself.
      const readBack = stored === ONE_WAY || observer ? stored : validateForWriting(schema, stored, name, writing);
      const keys = stored === ONE_WAY ? [] : !observer && difference(value, readBack);
      if (keys) {
        const reason = "The schema would read this back as another value.";
        const hint = "For one that transforms, use z.codec, or a converter.";
        throw out.fail("unserializable", [reason, hint], out.nextPath(name?.text).to(...keys));
      }
      carryKept(value, stored, schema);
      observer?.copied?.(value, stored);
      const { schemaDepth } = writing;
      writing.schemaDepth = out.frame.depth;
      try {
        input.write(stored, name, writing);
      } finally {
        writing.schemaDepth = schemaDepth;
      }
    },
  });
}

/** Runs a zod schema backwards, to get what it would have to read to give `value`. Before 4.1, zod runs it forwards. */
export function encode(schema: StandardSchema, value: unknown): SchemaResult {
  try {
    if ("safeEncode" in schema) {
      const { data, error } = (schema.safeEncode as SafeMethod)(value);
      return { value: data, issues: error?.issues };
    }
    // zod/mini has no methods, and gives its messages only going forwards.
    const result = (schema as Zod)._zod.run({ value, issues: [] }, { direction: "backward", async: false });
    if (result instanceof Promise) return { value };
    if (result.issues.length === 0) return { value: result.value };
    return { issues: runSchema(schema, value).issues ?? [] };
  } catch (thrown) {
    if (thrown instanceof Error && thrown.name === "ZodEncodeError") return { value: ONE_WAY };
    // Running forwards reports a schema that is asynchronous.
    if (/synchronous parse/.test(`${thrown}`)) return { value };
    throw thrown;
  }
}
