// Classes as the named components of one OpenAPI document.
import { BINDING, JSON_SCHEMA } from "../model/options/table.js";
import { KforError } from "../text/error.js";
import { checkChoice } from "../text/option-checks.js";
import { type OptionRow, optionCheck } from "../text/option-table.js";
import type { Type } from "../tokens/declared-type.js";
import { DEFINITIONS, Definitions, type JsonSchema, type JsonSchemaOptions, mapParts, Names } from "./parts.js";
import { namesIn, toComponent } from "./targets.js";
import { TypeSchemas } from "./types.js";

/** The options of `openApiComponents`: the version, and those that the server reads and writes with. */
export interface ComponentOptions
  extends Pick<JsonSchemaOptions, "naming" | "groups" | "unknownFields" | "nullAsAbsent"> {
  /** Default `"openapi-3.1"`. */
  readonly target?: "openapi-3.0" | "openapi-3.1" | undefined;
}

/** What `openApiComponents` gives. */
export interface Components {
  /** For `components.schemas` of the document. */
  readonly schemas: Record<string, JsonSchema>;
  /** The schema of each type of request, in order. That of a class is a `$ref`. */
  readonly requests: JsonSchema[];
  /** The same for each type of response. */
  readonly responses: JsonSchema[];
}

export const COMPONENTS = "#/components/schemas/";

export const COMPONENT_TARGET: OptionRow = { takes: ["openapi-3.0", "openapi-3.1"], check: checkChoice };

const checkOptions = /* @__PURE__ */ optionCheck<ComponentOptions>(() => {
  const { unknownFields, nullAsAbsent } = JSON_SCHEMA;
  return { naming: BINDING.naming, groups: BINDING.groups, unknownFields, nullAsAbsent, target: COMPONENT_TARGET };
});

/**
 * Describes what a server accepts and sends, with each class as a named component. A class whose two forms differ is
 * both `User` and `UserRequest`.
 */
export function openApiComponents(
  types: { readonly requests?: readonly Type[]; readonly responses?: readonly Type[] },
  options: ComponentOptions = {},
): Components {
  checkOptions(options);
  if (Object.keys(types).some((key) => key !== "requests" && key !== "responses")) {
    throw new KforError(
      "misuse",
      "openApiComponents takes { requests: [...], responses: [...] }, and its options as a second argument.",
    );
  }
  const { target, ...others } = options;
  const usesOf = (all: readonly Type[] = [], isRequest: boolean): Use[] =>
    all.map((type) => ({ type, isRequest, options: others }));
  const [requests, responses] = [usesOf(types.requests, true), usesOf(types.responses, false)];
  const { schemas, roots } = componentsOf([...requests, ...responses], target);
  const rootOf = (use: Use): JsonSchema => roots.get(use) as JsonSchema;
  return { schemas, requests: requests.map(rootOf), responses: responses.map(rootOf) };
}

/** A type in a request or a response. */
export interface Use {
  readonly type: Type;
  readonly isRequest: boolean;
  readonly options: Omit<ComponentOptions, "target">;
}

/** The components of all `uses`, and the schema of each. */
export function componentsOf(
  uses: readonly Use[],
  target: ComponentOptions["target"],
): { schemas: Record<string, JsonSchema>; roots: Map<Use, JsonSchema>; names: Names } {
  const names = new Names();
  const components = new Map<string, JsonSchema>();
  /** For each definition, the components that its forms have become, by a text that is equal for equal forms. */
  const forms = new Map<string, Map<string, string>>();
  const roots = new Map<Use, JsonSchema>();
  // Responses come first, and so keep the plain names.
  for (const use of [...uses].sort((a, b) => Number(a.isRequest) - Number(b.isRequest))) {
    const { type, isRequest, options } = use;
    const definitions = new Definitions(names);
    const root = new TypeSchemas({ ...options, api: "server" }, isRequest ? "fromPlain" : "toPlain", definitions).of(
      type,
    );
    const { byName } = definitions;
    const renamed = new Map<string, string>();
    for (const name of namesIn(root, byName)) {
      const known = forms.get(name) ?? new Map<string, string>();
      const reached = [name, ...namesIn(byName.get(name) ?? {}, byName)];
      const form = JSON.stringify(reached.map((each) => byName.get(each)));
      if (!known.has(form)) known.set(form, known.size === 0 ? name : names.take(isRequest ? `${name}Request` : name));
      forms.set(name, known);
      renamed.set(name, known.get(form) as string);
    }
    const relink = (schema: JsonSchema): JsonSchema => {
      const { $ref } = schema;
      if (typeof $ref !== "string" || !$ref.startsWith(DEFINITIONS)) return mapParts(schema, relink);
      const [name = "", ...rest] = $ref.slice(DEFINITIONS.length).split("/");
      return { ...mapParts(schema, relink), $ref: COMPONENTS + [renamed.get(name), ...rest].join("/") };
    };
    const finish = (schema: JsonSchema = {}): JsonSchema => toComponent(relink(schema), target === "openapi-3.0");
    for (const [name, own] of renamed) if (!components.has(own)) components.set(own, finish(byName.get(name)));
    roots.set(use, finish(root));
  }
  return { schemas: Object.fromEntries(components), roots, names };
}
