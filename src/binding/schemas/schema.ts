import type { Rule } from "../../model/options/types.js";
import { isZod, type Zod } from "../../model/schemas/zod.js";
import type { Described } from "../../model/types/description.js";
import type { StandardSchema } from "../../tokens/declared-type.js";
import { type Binding, binding } from "../binding.js";
import { carryKept, holds } from "./carry.js";
import { checkHeight } from "./depth.js";
import { difference } from "./difference.js";
import { asyncRules, fromZod, isAsynchronous, runSchema, type SchemaResult, type Started } from "./run.js";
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
      let stored = isZod(schema) ? validateForWriting(schema, value, name, writing, encodeOrStart) : value;
      // Under `api`, what the schema makes of the value is sent: trimmed, perhaps, and without the keys that it drops.
      const isSentAsRead = out.isApi && (stored === ONE_WAY || !isZod(schema));
      if (isSentAsRead) stored = validateForWriting(schema, value, name, writing);
      if (out.isApi && asyncRules.has(schema) && !declaresKeys(schema)) throw isAsynchronous();
      // Only reading shows what a schema does to a value. An edit writes just a part, and checks that itself.
      const isReadBack =
        stored !== ONE_WAY && !observer?.copied && !observer?.isSnapshot && (isSentAsRead || !out.isApi);
      const readBack = isReadBack && validateForWriting(schema, stored, name, writing);
      const keys = stored === ONE_WAY ? [] : isReadBack && difference(isSentAsRead ? stored : value, readBack);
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

/** Whether the binding alone keeps back the keys that the schema would drop. */
function declaresKeys(schema: StandardSchema): boolean {
  return isZod(schema) && !holds(schema, (def) => def.type === "union" && !def.discriminator);
}

/** Runs a zod schema backwards, to get what it would have to read to give `value`. Before 4.1, zod runs it forwards. */
export function encode(schema: StandardSchema, value: unknown): SchemaResult {
  return encodeOrStart(schema, value, false) as SchemaResult;
}

function encodeOrStart(rule: Rule, value: unknown, canWait: boolean): Started {
  const schema = rule as Zod & { safeEncode?(value: unknown): Parameters<typeof fromZod>[0] };
  try {
    const result = schema._zod.run({ value, issues: [] }, { direction: "backward", async: canWait });
    if (result instanceof Promise) return canWait ? result.then(() => ({})) : { value };
    if (result.issues.length === 0) return { value: result.value };
    // Those issues have no messages. zod/mini has no methods, and gives its messages only going forwards.
    return schema.safeEncode ? fromZod(schema.safeEncode(value)) : { issues: runSchema(schema, value).issues ?? [] };
  } catch (thrown) {
    if (thrown instanceof Error && thrown.name === "ZodEncodeError") return { value: ONE_WAY };
    // Running forwards reports a schema that is asynchronous.
    if (/synchronous parse/.test(`${thrown}`)) return { value };
    throw thrown;
  }
}
