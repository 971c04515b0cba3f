import { ID_FIELD } from "../model/own-fields.js";
import { KforError } from "../text/error.js";
import type { StandardSchema } from "../tokens/declared-type.js";
import { DEFINITIONS, identified, type JsonSchema, type JsonSchemaOptions, mapParts } from "./parts.js";
import type { TypeSchemas } from "./types.js";
import { amend, wrapsValues, type ZodNode } from "./zod.js";

/** What we use of Standard JSON Schema. */
interface SelfTypeSchemas {
  readonly jsonSchema?: { input(options: { target: string; libraryOptions: object }): JsonSchema };
}

/** A schema's own description. The parts that it refers to join our definitions. */
export function embeddedSchema(schema: StandardSchema, context: TypeSchemas): JsonSchema {
  const { definitions } = context;
  const { $schema: _draft, $defs = {}, ...root } = ask(schema, context);
  const define = (key: string): JsonSchema => {
    const part = key === "" ? root : ($defs as Record<string, JsonSchema>)[key];
    return definitions.define(schema, key, key.replace(/^(?:__schema\d+)?$/, "Schema"), () => relink(part ?? {}));
  };
  const relink = (part: JsonSchema): JsonSchema => {
    const copy = allowingReferences(mapParts(part, relink), context.options);
    const pointer = part.$ref;
    if (typeof pointer !== "string" || !pointer.startsWith("#")) return copy;
    const [key = "", ...rest] = pointer.startsWith(DEFINITIONS)
      ? pointer.slice(DEFINITIONS.length).split("/")
      : pointer.slice(1).split("/");
    const name = Object.hasOwn($defs as object, key)
      ? key
      : decodeURIComponent(key).replace(/~1/g, "/").replace(/~0/g, "~");
    return { ...copy, $ref: [define(name).$ref, ...rest].join("/") };
  };
  const relinked = relink(root);
  return definitions.nameOf(schema, "") === undefined ? relinked : define("");
}

/** With references, an object in a schema may have an `$id`, or a `$ref` in its place. */
function allowingReferences(part: JsonSchema, options: JsonSchemaOptions): JsonSchema {
  if (!options.references) return part;
  const { oneOf, propertyNames, ...others } = part;
  // A reference fits every object of a choice.
  if (oneOf && !part.anyOf) return { ...others, anyOf: oneOf };
  if (part.type !== "object") return part;
  const named = propertyNames ? { ...part, propertyNames: { anyOf: [{ const: ID_FIELD }, propertyNames] } } : part;
  return identified(named, options, false);
}

function ask(schema: StandardSchema, context: TypeSchemas): JsonSchema {
  const { jsonSchema } = schema["~standard"] as SelfTypeSchemas;
  if (!jsonSchema) {
    const reason = "A schema in this type has no `~standard.jsonSchema`, so it cannot describe itself.";
    throw new KforError(
      "model",
      `${reason} Those of zod 4.2 and ArkType have it, and Valibot's through toStandardJsonSchema.`,
    );
  }
  const input = (override: (node: ZodNode) => void): JsonSchema => {
    try {
      return jsonSchema.input({ target: "draft-2020-12", libraryOptions: { unrepresentable: "any", override } });
    } catch (cause) {
      const reason = `A schema in this type cannot describe itself: ${cause instanceof Error ? cause.message : cause}`;
      throw new KforError("model", reason, { cause });
    }
  };
  let mayWrap = false;
  input((node) => {
    mayWrap ||= !context.options.api && wrapsValues(node);
  });
  return input((node) => amend(node, mayWrap, context));
}
