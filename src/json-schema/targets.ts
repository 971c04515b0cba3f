import { DATE_TIME, DAY } from "./built-ins.js";
import { anyOf, DATE, DEFINITIONS, type JsonSchema, type JsonSchemaOptions, mapParts, REAL_DATE } from "./parts.js";

export const TARGETS = ["draft-2020-12", "draft-07", "openapi-3.0"];

/** The formats of draft-07. A strict validator refuses a schema with one that it does not know. */
const FORMATS = /^(?:date(?:-time)?|time|email|hostname|ipv[46]|uri(?:-reference|-template)?|uuid|json-pointer|regex)$/;

/** The keywords of OpenAPI 3.0's Schema Object, and its extensions. */
const OPENAPI =
  /^(?:\$ref|title|description|multipleOf|m(?:in|ax)(?:imum|Length|Items|Properties)|exclusiveM(?:in|ax)imum|pattern|uniqueItems|required|enum|type|(?:all|one|any)Of|not|items|properties|additionalProperties|format|default|nullable|(?:read|write)Only|example|deprecated|externalDocs|x-.*)$/;

/** The keywords that say nothing of which values fit. */
const ANNOTATIONS = /^(?:title|description|examples?|deprecated|default|readOnly|writeOnly)$/;

type ByName = ReadonlyMap<string, JsonSchema>;

/** The form of a document. */
export interface Dialect {
  readonly target: JsonSchemaOptions["target"];
  /** It is for other people's tools, which look for `type` at the root and may drop `definitions`. */
  readonly isApi: boolean;
  /** Its draft-07 has keywords that Fastify needs, and that OpenAI's helpers refuse. */
  readonly suitsFastify: boolean;
}

/** The whole document in a `dialect`, from a `root` and its `definitions` in draft 2020-12. */
export function documentFor(
  { target, isApi, suitsFastify }: Dialect,
  root: JsonSchema,
  definitions: ByName,
): JsonSchema {
  const canInline = (name: string): boolean => !namesIn(definitions.get(name) ?? {}, definitions).has(name);
  if (target === "draft-07") {
    const convert = (schema: JsonSchema): JsonSchema => toDraft07(schema, suitsFastify);
    const lowered = lower(root, definitions, "definitions", convert, (name) => isApi && canInline(name));
    return {
      $schema: "http://json-schema.org/draft-07/schema#",
      ...(isApi && suitsFastify ? withIds(lowered) : lowered),
    };
  }
  // OpenAPI has no place for definitions inside a schema, so only those that hold themselves are left.
  if (target === "openapi-3.0") return lower(root, definitions, "definitions", toOpenApi, canInline);
  const $schema = "https://json-schema.org/draft/2020-12/schema";
  if (isApi)
    return {
      $schema,
      ...lower(
        root,
        definitions,
        "$defs",
        (schema) => schema,
        () => false,
      ),
    };
  return { $schema, ...root, ...(definitions.size > 0 && { $defs: Object.fromEntries(definitions) }) };
}

/** A schema of draft 2020-12 whose references are final, for a document of OpenAPI 3.1 or 3.0. */
export function toComponent(schema: JsonSchema, isOpenApi30: boolean): JsonSchema {
  return lower(
    schema,
    new Map(),
    isOpenApi30 ? "definitions" : "$defs",
    isOpenApi30 ? toOpenApi : withDateFormat,
    () => false,
  );
}

/** The name of the definition that `schema` refers to, and the rest of the pointer. */
function targetOf({ $ref }: JsonSchema, prefix = DEFINITIONS): string[] {
  return typeof $ref === "string" && $ref.startsWith(prefix) ? $ref.slice(prefix.length).split("/") : [];
}

/** The names of the definitions that `root` leads to, the nearest first. */
export function namesIn(root: JsonSchema, definitions: ByName, prefix?: string): Set<string> {
  const reached = new Set<string>();
  const visit = (schema: JsonSchema): JsonSchema => {
    const [next] = targetOf(schema, prefix);
    if (next !== undefined) reached.add(next);
    return mapParts(schema, visit);
  };
  visit(root);
  for (const next of reached) visit(definitions.get(next) ?? {});
  return reached;
}

/**
 * Applies `convert` to each schema, innermost first, and puts the definitions that are left under `keyword`. The root's
 * is put in its place, since tools look there.
 */
function lower(
  root: JsonSchema,
  definitions: ByName,
  keyword: string,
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
      target = { $ref: ["#", keyword, name, ...rest].join("/") };
    }
    if (Object.keys(own).length === 0) return target;
    if (!Object.keys(own).every((key) => ANNOTATIONS.test(key))) return { allOf: [target, own] };
    // Before draft 2019-09, a keyword beside `$ref` is ignored.
    return { ...(target.$ref && keyword === "definitions" ? { allOf: [target] } : target), ...own };
  };
  const lowered = visit(root, true);
  const kept = new Map<string, JsonSchema>();
  for (const name of used) kept.set(name, visit(definitions.get(name) ?? {}));
  return kept.size > 0 ? { ...lowered, [keyword]: Object.fromEntries(kept) } : lowered;
}

/**
 * Puts each definition where it is first used, with an `$id` for the other uses, since @fastify/swagger drops
 * `definitions`. All routes share those names, so each has a digest of the definitions in it.
 */
function withIds({ definitions, ...root }: JsonSchema): JsonSchema {
  if (!definitions) return root;
  let digest = 0;
  for (const char of JSON.stringify(definitions)) digest = (Math.imul(digest, 31) + char.charCodeAt(0)) >>> 0;
  const unplaced = new Map(Object.entries(definitions));
  const relink = (_key: string, value: unknown): unknown => {
    const [name, ...rest] = targetOf((value ?? {}) as JsonSchema, "#/definitions/");
    if (name === undefined) return value;
    const $id = `${name}-${digest.toString(36)}`;
    if (rest.length > 0) return { $ref: `${$id}#/${rest.join("/")}` };
    const definition = unplaced.get(name);
    return unplaced.delete(name) ? { $id, ...definition } : { $ref: $id };
  };
  return JSON.parse(JSON.stringify(root, relink));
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

function toDraft07({ prefixItems, format, ...schema }: JsonSchema, suitsFastify: boolean): JsonSchema {
  if (FORMATS.test(`${format}`)) schema.format = format;
  if (prefixItems)
    Object.assign(schema, "items" in schema && { additionalItems: schema.items }, { items: prefixItems });
  if (!suitsFastify) {
    // Its `pattern` says the same.
    if (schema.pattern) delete schema.contentEncoding;
    return schema;
  }
  // Fastify's Ajv deletes what `additionalProperties` forbids, even for a branch that it only tries. This fails sooner.
  const names = Object.keys(schema.properties ?? {});
  if (schema.additionalProperties === false && names.length > 0 && !schema.patternProperties) {
    schema.propertyNames ??= { enum: names };
  }
  // It also coerces null to the type of the first branch, unless that allows null.
  const [first, ...rest] = besideNull(schema, ({ type }) => type === "null") ?? [];
  return first ? withBranches(schema, [{ ...first, type: [first.type, "null"] }, ...rest]) : schema;
}

/** Generators of clients and of examples go by `format`. */
function withDateFormat(schema: JsonSchema): JsonSchema {
  const { pattern } = schema;
  const format = pattern === DAY ? "date" : [DATE, REAL_DATE, DATE_TIME].includes(pattern as string) && "date-time";
  return { ...schema, ...(format && { format: schema.format ?? format }) };
}

function toOpenApi(given: JsonSchema): JsonSchema {
  const asObject = (part: unknown): JsonSchema =>
    (part === true ? {} : part === false ? { not: {} } : part) as JsonSchema;
  const schema = withDateFormat(given);
  if (Array.isArray(schema.type)) {
    const { type: types, ...others } = schema;
    const keywords = (isKept: (keyword: string) => boolean): JsonSchema =>
      Object.fromEntries(Object.entries(others).filter(([keyword]) => isKept(keyword)));
    const branches = (types as string[]).map((type) => {
      const foreign = type === "string" ? /^m(?:in|ax)imum$/ : /^pattern$/;
      return toOpenApi({ ...keywords((each) => !ANNOTATIONS.test(each) && !foreign.test(each)), type });
    });
    return toOpenApi({ ...keywords((each) => ANNOTATIONS.test(each)), anyOf: branches });
  }
  // A list of types among the branches has become a choice of its own.
  schema.anyOf &&= anyOf(schema.anyOf as JsonSchema[]).anyOf ?? schema.anyOf;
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
