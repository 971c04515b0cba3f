import { KforError } from "../text/error.js";
import type { StandardSchema } from "../tokens/declared-type.js";
import {
  anyOf,
  DEFINITIONS,
  type Describing,
  date,
  exactNumber,
  type JsonSchema,
  mapParts,
  wrap,
} from "./json-schema-parts.js";
import type { Zod } from "./zod.js";

/** What we use of Standard JSON Schema. */
interface SelfDescribing {
  readonly jsonSchema?: { input(options: { target: string; libraryOptions: object }): JsonSchema };
}

/** What zod hands to its option `override`. */
interface ZodNode {
  readonly zodSchema: Zod;
  readonly jsonSchema: JsonSchema;
}

/** A schema's own description. The parts that it refers to join our definitions. */
export function embeddedSchema(schema: StandardSchema, describing: Describing): JsonSchema {
  const { definitions } = describing;
  const { $schema: _draft, $defs = {}, ...root } = ask(schema, describing);
  const define = (key: string): JsonSchema => {
    const part = key === "" ? root : ($defs as Record<string, JsonSchema>)[key];
    return definitions.define(schema, key, key.replace(/^(?:__schema\d+)?$/, "Schema"), () => relink(part ?? {}));
  };
  const relink = (part: JsonSchema): JsonSchema => {
    const copy = mapParts(part, relink);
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

function ask(schema: StandardSchema, { options, subject }: Describing): JsonSchema {
  const { jsonSchema } = schema["~standard"] as SelfDescribing;
  if (!jsonSchema) {
    const reason = "A schema in this type has no `~standard.jsonSchema`, so it cannot describe itself.";
    throw new KforError("model", `${reason} Use one that has, such as zod 4.2's rather than zod/mini's.`);
  }
  const input = (override: (node: ZodNode) => void): JsonSchema =>
    jsonSchema.input({ target: "draft-2020-12", libraryOptions: { unrepresentable: "any", override } });
  // In a union or an intersection a value may have to describe itself, and then it is wrapped.
  let mayWrap = false;
  input(({ zodSchema: { _zod } }) => {
    mayWrap ||= /union|intersection/.test(_zod.def.type) && _zod.def.discriminator === undefined;
  });
  return input(({ zodSchema: { _zod }, jsonSchema: node }) => {
    const fill = (wrapper: string, bare: JsonSchema): unknown =>
      Object.assign(node, mayWrap ? anyOf([bare, wrap(wrapper, bare, options)]) : bare);
    if (_zod.def.type === "date") fill("js.Date", date());
    else if (_zod.def.type === "bigint") fill("js.BigInt", exactNumber("integer", subject));
    else if (_zod.def.type === "literal") respellBigInts(node, [...(_zod.values ?? [])], { options, subject }, mayWrap);
    else if (_zod.def.type === "set") fill("js.Set", { type: "array" });
    else if (_zod.def.type === "map")
      fill("js.Map", anyOf([{ type: "object", additionalProperties: true }, { type: "array" }]));
  });
}

/** zod describes a bigint literal as a number. In memory it is a string, and in a union it may be wrapped. */
function respellBigInts(
  node: JsonSchema,
  values: unknown[],
  { options, subject }: Pick<Describing, "options" | "subject">,
  mayWrap: boolean,
): void {
  if (!values.some((value) => typeof value === "bigint")) return;
  const spellings = (value: unknown): unknown[] => {
    if (typeof value !== "bigint") return value === undefined ? [] : [value];
    return subject === "json" ? [Number(value)] : subject === "toPlain" ? [`${value}`] : [`${value}`, Number(value)];
  };
  const bare = { enum: [...new Set(values.flatMap(spellings))] };
  for (const keyword of ["type", "const", "enum"]) delete node[keyword];
  Object.assign(node, mayWrap || values.length > 1 ? anyOf([bare, wrap("js.BigInt", bare, options)]) : bare);
}
