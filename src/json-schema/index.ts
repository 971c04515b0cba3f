import { BINDING, JSON_SCHEMA } from "../model/options/table.js";
import { checkChoice, checkNames } from "../text/option-checks.js";
import { optionCheck } from "../text/option-table.js";
import type { Type } from "../tokens/declared-type.js";
import type { JsonSchema, JsonSchemaOptions, Subject } from "./parts.js";
import { documentFor, TARGETS } from "./targets.js";
import { TypeSchemas } from "./types.js";

export type { JsonSchema, JsonSchemaOptions };

const checkOptions = /* @__PURE__ */ optionCheck<JsonSchemaOptions>(() => ({ ...BINDING, ...JSON_SCHEMA }));

/** Describes the JSON that is written for `type`, as a JSON Schema: of draft 2020-12, unless `target` names another. */
export function toJsonSchema(type: Type, options: JsonSchemaOptions = {}): JsonSchema {
  checkOptions(options);
  return jsonSchemaOf(type, options, "json");
}

/** The same for any `subject`. */
export function jsonSchemaOf(type: Type, options: JsonSchemaOptions, subject: Subject): JsonSchema {
  checkNames("groups", options.groups);
  checkChoice("target", options.target, TARGETS);
  const schemas = new TypeSchemas(options, subject);
  return documentFor(options.target, schemas.of(type), schemas.definitions.byName);
}
