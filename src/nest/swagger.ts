// Describes routes in the metadata that the decorators of @nestjs/swagger would write, so that package is not needed here.
import { COMPONENTS, type ComponentOptions, componentsOf, type Use } from "../json-schema/components.js";
import type { JsonSchema } from "../json-schema/parts.js";
import { namesIn } from "../json-schema/targets.js";
import { reachableClasses } from "../model/classes/reach.js";
import { cached } from "../text/cached.js";
import type { Type } from "../tokens/declared-type.js";
import { declaredOrNone } from "./classes.js";
import { getMetadata, setMetadata } from "./metadata.js";
import type { Parameter, Route } from "./routes.js";

const PARAMETERS = "swagger/apiParameters";
const RESPONSES = "swagger/apiResponse";
const EXTRA_MODELS = "swagger/apiExtraModels";

/** What `@ApiBody`, `@ApiQuery`, `@ApiResponse` and the like record. */
interface Entry {
  readonly [key: string]: unknown;
  readonly type?: unknown;
  readonly isArray?: boolean;
}

/** What a handler's own decorators said, before ours was added. A test may make many applications of one controller. */
const ownEntries = cached((handler: object) => ({
  parameters: getMetadata<Entry[]>(PARAMETERS, handler) ?? [],
  responses: getMetadata<Record<string, Entry>>(RESPONSES, handler) ?? {},
  models: getMetadata<unknown[]>(EXTRA_MODELS, handler) ?? [],
}));

function typeOf({ type, isArray }: Entry = {}): Type | undefined {
  const declared = declaredOrNone(type);
  return declared && isArray ? [declared] : declared;
}

/** The type that `@ApiResponse`, or the compiler plugin of Nest, gives to a successful response, if it is ours. */
export function documentedResultOf(handler: object, status: number): Type | undefined {
  return typeOf(ownEntries(handler).responses[status]);
}

const strings = { type: "array", items: { type: "string" } };
const issue = {
  type: "object",
  properties: {
    code: { type: "string" },
    path: { type: "string" },
    keys: { type: "array", items: { anyOf: [{ type: "string" }, { type: "integer" }] } },
    reason: { type: "string" },
    details: { type: "object", additionalProperties: true },
  },
  required: ["code", "path", "keys", "reason"],
};
/** A handler may answer 400 for reasons of its own, and then there are no `issues`. */
const BAD_REQUEST = {
  description: "The request has issues",
  schema: {
    type: "object",
    properties: {
      statusCode: { type: "integer" },
      error: { type: "string" },
      message: { anyOf: [strings, { type: "string" }] },
      issues: { type: "array", items: issue },
    },
  },
};

/** The types of one route, by the parameter, the entry or the status that each is for. */
function usesOf({ handler, status, parameters, writer }: Route): Map<unknown, Use> {
  const own = ownEntries(handler);
  const uses = new Map<unknown, Use>();
  const add = (key: unknown, type: Type | undefined, isRequest: boolean, by?: Pick<Route["writer"], "options">) =>
    type && uses.set(key, { type, isRequest, options: { ...writer.defaults, ...by?.options } });
  for (const parameter of parameters) add(parameter, parameter.reader?.type, true, parameter.reader);
  for (const entry of own.parameters) add(entry, typeOf(entry), true);
  if (status !== 204) add(`${status}`, writer.type, false, writer);
  for (const [code, entry] of Object.entries(own.responses)) if (!uses.has(code)) add(code, typeOf(entry), false);
  return uses;
}

export function documentRoutes(routes: readonly Route[], target: ComponentOptions["target"]): void {
  const uses = routes.map(usesOf);
  const all = uses.flatMap((each) => [...each.values()]);
  let described: ReturnType<typeof componentsOf>;
  try {
    described = componentsOf(all, target);
  } catch (thrown) {
    // Only an application that asks for its document needs every schema to describe itself. Nest calls a model named `type`.
    const type = (): never => {
      throw thrown;
    };
    for (const { handler } of routes) setMetadata(EXTRA_MODELS, handler, [type]);
    return;
  }
  const { schemas, roots, names } = described;
  const byName = new Map(Object.entries(schemas));
  const describe = (model: object, name: string): object => {
    setMetadata("swagger/apiSchema", model, [{ type: undefined, properties: undefined, ...byName.get(name), name }]);
    return model;
  };
  // A route can add a component only as a class that `@ApiSchema` describes.
  const models = new Map([...byName.keys()].map((name) => [name, describe(class {}, name)]));
  const modelsIn = (used: unknown[]): object[] =>
    [...namesIn({ anyOf: used }, byName, COMPONENTS)].flatMap((name) => models.get(name) ?? []);
  // Where Nest comes upon one of our classes itself, it would put one with no properties in its place.
  for (const { model } of reachableClasses(all.map(({ type }) => type))) {
    const name = names.find(model, undefined);
    if (name !== undefined) setMetadata(EXTRA_MODELS, describe(model.type, name), modelsIn([byName.get(name)]));
  }
  routes.forEach((route, at) => {
    const own = ownEntries(route.handler);
    const schemaFor: SchemaFor = (key) => roots.get(uses[at]?.get(key) as Use);
    const parameters = parameterEntries(route.parameters, own.parameters, schemaFor, schemas);
    const responses = responseEntries(route, own.responses, schemaFor);
    const used = [...parameters, ...Object.values(responses)].map(({ schema }) => schema ?? {});
    setMetadata(PARAMETERS, route.handler, parameters);
    setMetadata(RESPONSES, route.handler, responses);
    setMetadata(EXTRA_MODELS, route.handler, [...own.models, ...modelsIn(used)]);
  });
}

type SchemaFor = (key: unknown) => JsonSchema | undefined;
type Schemas = Readonly<Record<string, JsonSchema>>;

const nameOf = ({ $ref }: JsonSchema): string | undefined =>
  typeof $ref === "string" && $ref.startsWith(COMPONENTS) ? $ref.slice(COMPONENTS.length).split("/")[0] : undefined;

/** `type: String` keeps @nestjs/swagger from describing the class itself, as one with no properties. */
const withSchema = (entry: Entry, schema: JsonSchema): Entry => ({ ...entry, type: String, isArray: false, schema });

function parameterEntries(
  parameters: readonly Parameter[],
  own: readonly Entry[],
  schemaFor: SchemaFor,
  schemas: Schemas,
): Entry[] {
  const resolve = (schema: JsonSchema): JsonSchema => schemas[nameOf(schema) ?? ""] ?? schema;
  const found: Entry[] = [];
  const parts: Record<string, JsonSchema> = {};
  for (const parameter of parameters) {
    const schema = schemaFor(parameter);
    if (!schema) continue;
    const { type, data } = parameter;
    if (type === "body" && data !== undefined) parts[data] = schema;
    else if (type === "body") found.push(withSchema({ in: "body", required: true }, schema));
    else {
      const fields = data === undefined ? fieldsOf(schema, resolve) : [{ name: data, part: schema, required: true }];
      for (const { name, part, required } of fields) {
        const { description, deprecated } = part;
        const isObject = resolve((part.allOf as JsonSchema[] | undefined)?.[0] ?? part).type === "object";
        const style = type === "query" && isObject && { style: "deepObject", explode: true };
        const notes = { ...(description ? { description } : {}), ...(deprecated ? { deprecated } : {}), ...style };
        const place = type === "param" ? { in: "path", required: true } : { in: type, required };
        found.push(withSchema({ name, ...place, ...notes }, part));
      }
    }
  }
  if (Object.keys(parts).length > 0 && !found.some((entry) => entry.in === "body")) {
    found.push(withSchema({ in: "body", required: true }, { type: "object", properties: parts }));
  }
  const isSame = (a: Entry, b: Entry): boolean => a.in === b.in && (a.in === "body" || a.name === b.name);
  const merged = own.map((entry) => {
    const ours = found.find((each) => isSame(each, entry));
    const schema = schemaFor(entry) ?? (entry.schema || entry.enum ? undefined : (ours?.schema as JsonSchema));
    return schema ? withSchema({ ...ours, ...entry }, schema) : entry;
  });
  return [...merged, ...found.filter((each) => !own.some((entry) => isSame(each, entry)))];
}

/** The properties of an object, or of all the objects of a choice. */
function fieldsOf(
  schema: JsonSchema,
  resolve: (schema: JsonSchema) => JsonSchema,
): { name: string; part: JsonSchema; required: boolean }[] {
  const objects = ((resolve(schema).anyOf as JsonSchema[] | undefined) ?? [schema]).map(resolve);
  const partsOf = (object: JsonSchema): Schemas => (object.properties ?? {}) as Schemas;
  return [...new Set(objects.flatMap((object) => Object.keys(partsOf(object))))].map((name) => {
    const parts = objects.flatMap((object) => partsOf(object)[name] ?? []);
    const required = objects.every((object) => (object.required as string[] | undefined)?.includes(name));
    return { name, part: parts.length > 1 ? { anyOf: parts } : (parts[0] as JsonSchema), required };
  });
}

function responseEntries(
  { status, parameters }: Route,
  own: Readonly<Record<string, Entry>>,
  schemaFor: SchemaFor,
): Record<string, Entry> {
  const hasSuccess = Object.keys(own).some((code) => !(Number(code) >= 400));
  const entries: Record<string, Entry> = {
    ...((!hasSuccess || schemaFor(`${status}`)) && { [status]: { description: "" } }),
    ...(parameters.some(({ reader }) => reader) && { 400: BAD_REQUEST }),
    ...own,
  };
  for (const [code, { type: _type, isArray: _isArray, ...entry }] of Object.entries(entries)) {
    const schema = schemaFor(code);
    if (schema && !entry.schema && !entry.content) entries[code] = { ...entry, schema };
  }
  return entries;
}
