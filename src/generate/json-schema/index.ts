import type { KforError } from "../../text/error.js";
import type { Inputs } from "../files.js";
import type { Definition, Module, Shape } from "../model.js";
import { pascalCase } from "../names.js";
import { Conjunction } from "./conjunction.js";
import { Documents, nameFor } from "./documents.js";
import type { Node } from "./node.js";
import { OpenApiSchemas } from "./openapi.js";
import { Parameters } from "./parameters.js";
import { faultAt } from "./report.js";
import { Types } from "./types.js";

/** The model of the JSON Schemas in `inputs`. The first is that of a whole document. */
export async function fromJsonSchema(inputs: Inputs): Promise<Module> {
  const documents = new Documents(inputs);
  const roots: Node[] = [];
  for (const path of inputs.paths) roots.push(await documents.open(path));
  const [main] = roots as [Node];
  for (const root of roots) root.name = (root === main && inputs.name) || nameFor(root);
  await documents.link(roots);
  // A file that says nothing of its root is there for its definitions.
  const listed = roots
    .filter(saysNothing)
    .flatMap((root) => [...root.children("$defs"), ...root.children("definitions")]);
  for (const node of listed) node.name = node.key;
  await documents.link(listed);
  return moduleOf([...roots.slice(1), ...listed], main);
}

/** Whether `root` allows any object. */
function saysNothing(root: Node): boolean {
  const schemas = new Conjunction([root]);
  const parts = schemas.all("properties", "items", "additionalProperties", "patternProperties", "oneOf", "anyOf");
  return parts.length === 0 && !root.target && !schemas.values && schemas.kinds.includes("object");
}

/** The model of the OpenAPI documents in `inputs`. */
export async function fromOpenApi(inputs: Inputs): Promise<Module> {
  const documents = new Documents(inputs);
  const schemas = new OpenApiSchemas(documents);
  const empty: KforError[] = [];
  for (const path of inputs.paths) {
    const root = await documents.open(path, { isOpenApi: true, ignoresSiblings: true });
    if (!["openapi", "swagger", "components", "paths"].some((key) => root.child(key))) {
      throw faultAt(root, "missing-field", 'Expected an OpenAPI document, which has the field "openapi".');
    }
    await schemas.addDocument(root);
    if (schemas.found.length + schemas.groups.length === 0)
      empty.push(faultAt(root, "unsupported", "This document has no schema in its components, bodies or parameters."));
  }
  await documents.link(schemas.found);
  const module = moduleOf(schemas.found, undefined, schemas);
  return { ...module, warnings: [...empty, ...module.warnings] };
}

function moduleOf(
  exported: readonly Node[],
  main?: Node,
  { groups = [], patches = [] }: Partial<OpenApiSchemas> = {},
): Module {
  const types = new Types();
  const root = main && types.of(new Conjunction([main]), { name: main.name as string, notes: [] });
  const parameters = new Parameters(types);
  const named = exported.map((node) => types.definitionOf(node));
  const classes = groups.map((group) => parameters.classOf(group));
  const exports = [...named, ...classes];
  const definitions = [...types.finish(), ...classes];
  types.unions.finish(definitions, (definition) => types.classes.nodeOf(definition));
  parameters.finish();
  setApart(definitions);
  for (const node of patches) markPatch(types.definitionOf(node));
  return { root: root && types.unions.simplified(root), exports, definitions, warnings: types.report.finish() };
}

/** Marks the classes that a value of `definition` may have, apart from subclasses. */
function markPatch(definition: Definition, seen = new Set<Definition>()): void {
  const mark = (shape: Shape): void => {
    if (shape.kind === "named") markPatch(shape.definition, seen);
    else if (shape.kind === "nullable") mark(shape.inner);
    else if (shape.kind === "union") shape.members.forEach(mark);
  };
  if (seen.has(definition)) return;
  seen.add(definition);
  if (definition.kind === "class") definition.isPatch = true;
  else if (definition.kind === "alias") mark(definition.shape);
}

/** A union keeps its name, and the one class in it that has no other gets a word more. */
function setApart(definitions: readonly Definition[]): void {
  const aliases = new Set(definitions.flatMap(({ kind, name }) => (kind === "alias" ? pascalCase(name) : [])));
  for (const each of definitions)
    if (each.kind === "class" && aliases.has(pascalCase(each.name))) each.name += " object";
}
