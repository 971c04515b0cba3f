// Where an OpenAPI document has schemas: in its components, and in the bodies and parameters of its operations.
import { isOnlyReference } from "./conjunction.js";
import type { Documents } from "./documents.js";
import type { Node } from "./node.js";
import { type ParameterGroup, schemaOfParameter } from "./parameters.js";
import { faultAt } from "./report.js";

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];

/** What the class for each `in` is called after its operation. Swagger 2's `formData` is a body. */
const LOCATIONS = { path: "path", query: "query", header: "headers", cookie: "cookies", formData: "request" };

/** OpenAPI 3 says to ignore these parameters. */
const RESERVED_HEADERS = /^(?:accept|content-type|authorization)$/i;

/** Finds the schemas of a document, and names them. */
export class OpenApiSchemas {
  readonly found: Node[] = [];
  /** Those of them that are the body of a PATCH. */
  readonly patches: Node[] = [];
  readonly groups: ParameterGroup[] = [];
  readonly #documents: Documents;
  readonly #paths = new Set<Node>();

  constructor(documents: Documents) {
    this.#documents = documents;
  }

  async addDocument(root: Node): Promise<void> {
    const components = (key: string): Node[] => root.child("components")?.children(key) ?? [];
    for (const schema of [...components("schemas"), ...root.children("definitions")]) this.#add(schema, schema.key);
    for (const body of components("requestBodies")) await this.#addBody(body, suffixed(body.key, "request"));
    for (const body of [...components("responses"), ...root.children("responses")]) {
      await this.#addBody(body, suffixed(body.key, "response"));
    }
    for (const path of [...root.children("paths"), ...root.children("webhooks"), ...root.children("x-webhooks")]) {
      if (!isExtension(path)) await this.#addPath(path, path.key);
    }
  }

  #add(schema: Node, name: string): void {
    if (schema.name !== undefined) return;
    schema.name = name;
    this.found.push(schema);
  }

  async #addPath(reference: Node, pathName: string): Promise<void> {
    const path = await this.#documents.dereferenced(reference);
    if (this.#paths.has(path)) return;
    this.#paths.add(path);
    for (const operation of METHODS.flatMap((method) => path.child(method) ?? [])) {
      const name = operation.text("operationId") ?? `${operation.key} ${pathName}`;
      const parameters = await this.#parametersOf(path, operation);
      await this.#addParameters(parameters, name);
      // Swagger 2 has the body among the parameters.
      const bodies = [operation.child("requestBody") ?? [], parameters.filter((each) => each.get("in") === "body")];
      for (const body of bodies.flat()) {
        const schemas = await this.#addBody(body, `${name} request`);
        if (operation.key === "patch") this.patches.push(...schemas);
      }
      const responses = operation.children("responses").filter((each) => !isExtension(each));
      const usual = responses.find(({ key }) => key.startsWith("2"));
      for (const each of responses) await this.#addBody(each, `${name} ${each === usual ? "" : each.key} response`);
      for (const callback of operation.children("callbacks")) {
        const paths = (await this.#documents.dereferenced(callback)).children();
        for (const each of paths) if (!isExtension(each)) await this.#addPath(each, callback.key);
      }
    }
  }

  /** Those of `path` and of its `operation`, whose own replace any with the same name and location. */
  async #parametersOf(path: Node, operation: Node): Promise<Node[]> {
    const parameters = new Map<string, Node>();
    for (const reference of [...path.children("parameters"), ...operation.children("parameters")]) {
      const parameter = await this.#documents.dereferenced(reference);
      const [location, name = ""] = [parameter.text("in"), parameter.text("name")];
      if (!location || (!name && location !== "body"))
        throw faultAt(parameter, "missing-field", 'Expected a parameter, which has the fields "name" and "in".');
      const isHeader = location === "header";
      if (isHeader && parameter.child("schema") && RESERVED_HEADERS.test(name)) continue;
      parameters.set(`${location} ${isHeader ? name.toLowerCase() : name}`, parameter);
    }
    return [...parameters.values()];
  }

  async #addParameters(all: readonly Node[], operationName: string): Promise<void> {
    for (const [location, suffix] of Object.entries(LOCATIONS)) {
      const parameters = all.filter((each) => each.get("in") === location);
      if (parameters.length > 0) this.groups.push({ name: `${operationName} ${suffix}`, location, parameters });
      await this.#documents.link(parameters.flatMap((each) => schemaOfParameter(each) ?? []));
    }
  }

  /** Gives its schemas. */
  async #addBody(reference: Node, name: string): Promise<Node[]> {
    const body = await this.#documents.dereferenced(reference);
    const isJson = ({ key }: Node): number => Number(key.includes("json"));
    const holders = [body, ...body.children("content").sort((a, b) => isJson(b) - isJson(a))];
    const schemas = holders.flatMap((holder) => holder.child("schema") ?? []);
    await this.#documents.link(schemas);
    const seen = new Map<string, Node>();
    for (const schema of schemas) {
      const text = JSON.stringify(schema.value, (_, value) => (typeof value === "bigint" ? `${value}` : value));
      if (seen.has(text) || schema.get("format") === "binary" || schema.get("type") === "file") continue;
      if (isOnlyReference(schema)) this.found.push(schema.target as Node);
      else this.#add(schema, seen.size === 0 ? name : `${name} ${schema.parent?.key.replace(/^.*[/+-]|;.*/g, "")}`);
      seen.set(text, isOnlyReference(schema) ? (schema.target as Node) : schema);
    }
    return [...seen.values()];
  }
}

const isExtension = ({ key }: Node): boolean => key.startsWith("x-");

const suffixed = (name: string, suffix: string): string =>
  name.toLowerCase().includes(suffix) ? name : `${name} ${suffix}`;
