import { BINDING, JSON_SCHEMA, SCHEMA_OF } from "../model/options/table.js";
import { checkChoice, checkNames } from "../text/option-checks.js";
import { optionCheck } from "../text/option-table.js";
import type { Type } from "../tokens/declared-type.js";
import type { JsonSchema, JsonSchemaOptions, Subject } from "./parts.js";
import { documentFor, TARGETS } from "./targets.js";
import { TypeSchemas } from "./types.js";

export type { JsonSchema, JsonSchemaOptions };

const checkOptions = /* @__PURE__ */ optionCheck<JsonSchemaOptions>(() => ({
  ...BINDING,
  ...JSON_SCHEMA,
  ...SCHEMA_OF,
}));

/**
 * Describes the JSON that is written for `type`, as a JSON Schema: of draft 2020-12, unless `target` names another.
 * Under `api` it is what that side sends, or with `direction: "read"` what it accepts.
 */
export function toJsonSchema(type: Type, options: JsonSchemaOptions = {}): JsonSchema {
  checkOptions(options);
  const subject = !options.api ? "json" : options.direction === "read" ? "fromPlain" : "toPlain";
  return jsonSchemaOf(type, options, subject, true);
}

/** The same for any `subject`. See `Dialect` for `suitsFastify`. */
export function jsonSchemaOf(
  type: Type,
  options: JsonSchemaOptions,
  subject: Subject,
  suitsFastify = false,
): JsonSchema {
  checkNames("groups", options.groups);
  checkChoice("target", options.target, TARGETS);
  const schemas = new TypeSchemas(options, subject);
  const dialect = {
    target: options.target,
    isApi: options.api !== undefined,
    suitsFastify: suitsFastify || !options.api,
  };
  return documentFor(dialect, schemas.of(type), schemas.definitions.byName);
}
