import { DAY } from "./built-ins.js";
import { anyOf, DATE, DEFINITIONS, type JsonSchema, type JsonSchemaOptions, mapParts } from "./parts.js";

export const TARGETS = ["draft-2020-12", "draft-07", "openapi-3.0"];

/** The formats of draft-07. A strict validator refuses a schema with one that it does not know. */
const FORMATS = /^(?:date(?:-time)?|time|email|hostname|ipv[46]|uri(?:-reference|-template)?|uuid|json-pointer|regex)$/;

/** The keywords of OpenAPI 3.0's Schema Object, and its extensions. */
const OPENAPI =
  /^(?:\$ref|title|description|multipleOf|m(?:in|ax)(?:imum|Length|Items|Properties)|exclusiveM(?:in|ax)imum|pattern|uniqueItems|required|enum|type|(?:all|one|any)Of|not|items|properties|additionalProperties|format|default|nullable|(?:read|write)Only|example|deprecated|externalDocs|x-.*)$/;

/** The whole document in the dialect `target`, from a `root` and its `definitions` in draft 2020-12. */
export function documentFor(
  target: JsonSchemaOptions["target"],
  root: JsonSchema,
  definitions: ReadonlyMap<string, JsonSchema>,
): JsonSchema {
  if (target === "draft-07") {
    const $schema = "http://json-schema.org/draft-07/schema#";
    return { $schema, ...lower(root, definitions, toDraft07, () => false) };
  }
  // OpenAPI has no place for definitions inside a schema, so only those that hold themselves are left.
  if (target === "openapi-3.0") return lower(root, definitions, toOpenApi, (name) => !holdsItself(name, definitions));
  const $schema = "https://json-schema.org/draft/2020-12/schema";
  return { $schema, ...root, ...(definitions.size > 0 && { $defs: Object.fromEntries(definitions) }) };
}

/** The name of the definition that `schema` refers to, and the rest of the pointer. */
function targetOf({ $ref }: JsonSchema): string[] {
  return typeof $ref === "string" && $ref.startsWith(DEFINITIONS) ? $ref.slice(DEFINITIONS.length).split("/") : [];
}

function holdsItself(name: string, definitions: ReadonlyMap<string, JsonSchema>): boolean {
  const reached = new Set<string>();
  const visit = (schema: JsonSchema): JsonSchema => {
    const [next] = targetOf(schema);
    if (next !== undefined) reached.add(next);
    return mapParts(schema, visit);
  };
  visit(definitions.get(name) ?? {});
  for (const next of reached) visit(definitions.get(next) ?? {});
  return reached.has(name);
}

/** Applies `convert` to each schema, innermost first. The root's definition is put in its place, since tools look there. */
function lower(
  root: JsonSchema,
  definitions: ReadonlyMap<string, JsonSchema>,
  convert: (schema: JsonSchema) => JsonSchema,
  inlines: (name: string) => boolean,
): JsonSchema {
  const used = new Set<string>();
  const visit = (schema: JsonSchema, isRoot = false): JsonSchema => {
    const { $ref, ...beside } = schema;
    const own = convert(mapParts(beside, visit));
    if ($ref === undefined) return own;
    const [name, ...rest] = targetOf(schema);
    let target: JsonSchema = { $ref };
    if (name !== undefined && rest.length === 0 && (isRoot || inlines(name)))
      target = visit(definitions.get(name) ?? {});
    else if (name !== undefined) {
      used.add(name);
      target = { $ref: ["#/definitions", name, ...rest].join("/") };
    }
    // Before draft 2019-09, a keyword beside `$ref` is ignored.
    return Object.keys(own).length > 0 ? { allOf: [target, own] } : target;
  };
  const lowered = visit(root, true);
  const kept = new Map<string, JsonSchema>();
  for (const name of used) kept.set(name, visit(definitions.get(name) ?? {}));
  return kept.size > 0 ? { ...lowered, definitions: Object.fromEntries(kept) } : lowered;
}

/** Parts a choice that allows null into its first other branch, if that has a plain `type`, and the rest. */
function besideNull(schema: JsonSchema, isNull: (branch: JsonSchema) => boolean): JsonSchema[] | undefined {
  const branches = (schema.anyOf ?? []) as JsonSchema[];
  const others = branches.filter((branch) => !isNull(branch));
  const [first] = others;
  const isPlain = typeof first?.type === "string" && !/\b(?:const|enum|not|\w+Of)\b/.test(`${Object.keys(first)}`);
  return others.length < branches.length && isPlain ? others : undefined;
}

/** `schema`, with `branches` as its choice. */
function withBranches({ anyOf: _old, ...schema }: JsonSchema, branches: JsonSchema[]): JsonSchema {
  const choice = anyOf(branches);
  return Object.keys(choice).some((keyword) => keyword in schema)
    ? { ...schema, anyOf: branches }
    : { ...schema, ...choice };
}

function toDraft07({ prefixItems, format, ...schema }: JsonSchema): JsonSchema {
  if (FORMATS.test(`${format}`)) schema.format = format;
  if (prefixItems)
    Object.assign(schema, "items" in schema && { additionalItems: schema.items }, { items: prefixItems });
  // Fastify's Ajv deletes what `additionalProperties` forbids, even for a branch that it only tries. This fails sooner.
  const names = Object.keys(schema.properties ?? {});
  if (schema.additionalProperties === false && names.length > 0 && !schema.patternProperties) {
    schema.propertyNames ??= { enum: names };
  }
  // It also coerces null to the type of the first branch, unless that allows null.
  const [first, ...rest] = besideNull(schema, ({ type }) => type === "null") ?? [];
  return first ? withBranches(schema, [{ ...first, type: [first.type, "null"] }, ...rest]) : schema;
}

function toOpenApi(given: JsonSchema): JsonSchema {
  const asObject = (part: unknown): JsonSchema =>
    (part === true ? {} : part === false ? { not: {} } : part) as JsonSchema;
  const schema = { ...given };
  if (Array.isArray(schema.type)) {
    const { type: types, ...others } = schema;
    return anyOf((types as string[]).map((type) => toOpenApi({ ...others, type })));
  }
  if ("const" in schema) schema.enum = [schema.const];
  // `nullable` counts only beside a `type`.
  if (schema.type === "null") Object.assign(schema, { type: "object", nullable: true, enum: [null] });
  const values = schema.enum as unknown[] | undefined;
  const [kind, other] = new Set(values?.filter((value) => value !== null).map((value) => typeof value));
  if (kind && kind !== "object" && !other) schema.type ??= kind;
  if (schema.type && values?.includes(null)) schema.nullable = true;
  if (schema.type === "array") {
    const items = [schema.prefixItems ?? [], schema.items || []].flat().map(asObject);
    schema.items = items.length > 0 ? anyOf(items) : {};
  }
  for (const [strict, bound] of Object.entries({ exclusiveMinimum: "minimum", exclusiveMaximum: "maximum" })) {
    if (typeof schema[strict] === "number") Object.assign(schema, { [bound]: schema[strict], [strict]: true });
  }
  if (schema.contentEncoding === "base64") schema.format = "byte";
  // Generators of clients and of examples go by `format`.
  if (schema.pattern === DATE || schema.pattern === DAY)
    schema.format ??= schema.pattern === DAY ? "date" : "date-time";
  if (Array.isArray(schema.examples)) schema.example = schema.examples[0];
  if (schema.patternProperties) delete schema.additionalProperties;
  if ((schema.required as unknown[] | undefined)?.length === 0) delete schema.required;
  schema.properties &&= Object.fromEntries(
    Object.entries(schema.properties).map(([key, part]) => [key, asObject(part)]),
  );
  const known = Object.fromEntries(Object.entries(schema).filter(([keyword]) => OPENAPI.test(keyword)));
  const [first, ...rest] = besideNull(known, (branch) => JSON.stringify(branch.enum) === "[null]") ?? [];
  return first ? withBranches(known, [{ ...first, nullable: true }, ...rest]) : known;
}
