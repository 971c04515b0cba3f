// Loads the files of a schema, and finds what each `$ref` refers to.
import { Any, KforError } from "../../index.js";
import { isPlainObject } from "../../model/plain-objects.js";
import { baseName, bytesOf, type Inputs, isUrl, locate, normalized, unescaped } from "../files.js";
import { type Dialect, Node } from "./node.js";
import { faultAt } from "./report.js";

/** The keywords whose entries or items are schemas that we follow, and those that hold one. */
const HOLD_MANY = ["properties", "patternProperties", "allOf", "anyOf", "oneOf", "prefixItems"];
const HOLD_ONE = ["additionalProperties", "unevaluatedProperties", "propertyNames", "items", "additionalItems"];
/** The keywords that hold data, and those whose keys are the author's own. */
const DATA = ["const", "enum", "default", "example", "examples"];
const NAMED = ["properties", "patternProperties", "definitions", "$defs", "schemas"];
/** Keywords that would be a poor name for the schema under them. */
const NAMELESS = /^(?:\d+|items|schema|additionalProperties|properties|(?:all|any|one)Of|content|.*\/.*)$/;

export const META_SCHEMA = /^https?:\/\/json-schema\.org\//;

function dialectOf(root: unknown, outer: Dialect | undefined): Dialect {
  const { $schema, openapi, swagger, definitions } = isPlainObject(root) ? root : ({} as Record<string, unknown>);
  if (openapi ?? swagger)
    return { isOpenApi: true, ignoresSiblings: /^(?:2|3(?:\.0|$))/.test(`${openapi ?? swagger}`) };
  const isOpenApi = outer?.isOpenApi ?? false;
  if (typeof $schema === "string") return { isOpenApi, ignoresSiblings: /draft-0/.test($schema) };
  return outer ?? { isOpenApi, ignoresSiblings: definitions !== undefined };
}

/** What to call the schema at `node`, which has no entry in a list of definitions. */
export function nameFor(node: Node): string {
  if (node.parent?.key === "properties" && node.parent.parent) return `${nameFor(node.parent.parent)} ${node.key}`;
  if (node.parent) return NAMELESS.test(node.key) ? `${nameFor(node.parent)} item` : node.key;
  const title = node
    .text("title")
    ?.replace(/\b(?:json )?schemas?(?: for| of)?\b/gi, "")
    .trim();
  if (title && title.split(/\s+/).length <= 4) return title;
  const stems = [node.file.path, node.text("$id") ?? node.text("id") ?? ""].map((path) =>
    baseName(path).replace(/(?:[.-]schema)?(?:\.[a-z]+)?#?$/, ""),
  );
  return stems.find((stem) => /^\p{L}/u.test(stem) && stem !== "schema") ?? "Root";
}

/** The files that are loaded. */
export class Documents {
  readonly #inputs: Inputs;
  /** The schemas that have an address: a path, an `$id`, or one of those with an anchor. */
  readonly #resources = new Map<string, Node>();
  readonly #addresses = new Map<Node, string>();
  readonly #linked = new Set<Node>();

  constructor(inputs: Inputs) {
    this.#inputs = inputs;
  }

  /** The root of the file at `path`. One that names no dialect has the `outer` one. */
  async open(path: string, outer?: Dialect): Promise<Node> {
    const known = this.#resources.get(normalized(path));
    if (known) return known;
    const root = await this.#inputs.load(path, async (opened) => {
      const { format, options } = opened;
      const bytes = await bytesOf(opened);
      const value = format.parse(bytes, Any, options);
      return new Node(value, { path, bytes, format, options, dialect: dialectOf(value, outer) });
    });
    this.#register(root, normalized(path));
    this.#index(root);
    return root;
  }

  #register(node: Node, address: string): void {
    this.#addresses.set(node, address);
    if (!this.#resources.has(address)) this.#resources.set(address, node);
  }

  #index(node: Node): void {
    const id = node.text("$id") ?? (node.file.dialect.isOpenApi ? undefined : node.text("id"));
    const [address = "", fragment] = id?.split("#") ?? [];
    if (address) this.#register(node, this.#absolute(address, node));
    for (const anchor of [fragment, node.text("$anchor"), node.text("$dynamicAnchor")]) {
      if (anchor) this.#resources.set(`${this.#addresses.get(this.#resourceOf(node))}#${anchor}`, node);
    }
    for (const key of node.keys) {
      if (typeof node.get(key) !== "object" || DATA.includes(key)) continue;
      for (const child of NAMED.includes(key) ? node.children(key) : [node.child(key) as Node]) this.#index(child);
    }
  }

  #resourceOf(node: Node): Node {
    return this.#addresses.has(node) || !node.parent ? node : this.#resourceOf(node.parent);
  }

  #absolute(address: string, from: Node): string {
    if (isUrl(address)) return address;
    const base = this.#addresses.get(this.#resourceOf(from)) as string;
    if (!isUrl(base)) return locate(address, base, {}) as string;
    try {
      return new URL(address, base).href;
    } catch {
      // A URN is no base for another address.
      return address;
    }
  }

  /** The schema or the file at `address`. */
  async #resource(address: string, at: Node): Promise<Node> {
    const { map } = this.#inputs;
    const absolute = this.#absolute(address, at);
    const known = this.#resources.get(absolute);
    if (known) return known;
    const { path, dialect } = at.file;
    let root = at;
    while (root.parent) root = root.parent;
    // Files that are published together are kept together.
    const folder = this.#addresses.get(root)?.replace(/[^/]*$/, "") ?? "";
    const isSibling = isUrl(folder) && absolute.startsWith(folder);
    const mapped = isUrl(absolute) ? locate(absolute, path, map) : undefined;
    const local = mapped ?? locate(isSibling && isUrl(address) ? absolute.slice(folder.length) : address, path, map);
    const advice = `Save it as a file, and give --map ${absolute}=FILE.`;
    if (local === undefined)
      throw faultAt(at, "reference", [`This refers to ${absolute}, and the network is never used.`, advice]);
    try {
      return await this.open(local, dialect);
    } catch (thrown) {
      if (!(thrown instanceof KforError) || thrown.code !== "file") throw thrown;
      throw faultAt(at, "reference", `This refers to ${local}. ${thrown.reason}${isUrl(absolute) ? ` ${advice}` : ""}`);
    }
  }

  /** What the reference `text`, which stands at `at`, refers to. */
  async find(text: string, at: Node): Promise<Node> {
    const [address = "", ...rest] = text.split("#");
    const fragment = unescaped(rest.join("#"));
    const resource = address ? await this.#resource(address, at) : this.#resourceOf(at);
    const step = (node: Node | undefined, key: string): Node | undefined =>
      node?.child(key.replaceAll("~1", "/").replaceAll("~0", "~"));
    const follow = (start: Node): Node | undefined => fragment.split("/").slice(1).reduce(step, start);
    let found = /^(?:\/|$)/.test(fragment)
      ? follow(resource)
      : this.#resources.get(`${this.#addresses.get(resource)}#${fragment}`);
    // Many schemas give their parts an `$id`, and still point from the root of the file.
    if (!found && !address && fragment.startsWith("/")) found = follow(await this.open(at.file.path));
    if (!found) throw faultAt(at, "reference", `The reference ${JSON.stringify(text)} leads to nothing.`);
    return found;
  }

  /** `node`, or what its `$ref` leads to. It is for the parts of an OpenAPI document that are no schemas. */
  async dereferenced(node: Node): Promise<Node> {
    const seen = new Set([node]);
    let last = node;
    for (let reference = last.child("$ref"); reference; reference = last.child("$ref")) {
      last = await this.find(`${reference.value}`, reference);
      if (seen.has(last)) throw faultAt(reference, "reference", "This reference leads back to itself.");
      seen.add(last);
    }
    return last;
  }

  /** Gives a `target` to every reference that the schemas `roots` reach, and a name to what it refers to. */
  async link(roots: readonly Node[]): Promise<void> {
    const waiting = [...roots];
    for (const node of waiting) {
      if (this.#linked.has(node)) continue;
      this.#linked.add(node);
      if (!isPlainObject(node.value) && typeof node.value !== "boolean") {
        throw faultAt(node, "type-mismatch", "Expected a schema, which is an object or a boolean.");
      }
      const reference = node.child("$ref");
      if (typeof reference?.value === "string" && !this.#isMetaSchema(reference.value, reference)) {
        node.target = await this.find(reference.value, reference);
        node.target.name ??= nameFor(node.target);
        waiting.push(node.target);
      }
      for (const key of HOLD_MANY) for (const child of node.children(key)) waiting.push(child);
      for (const child of HOLD_ONE.flatMap((key) => node.child(key) ?? [])) {
        waiting.push(...(Array.isArray(child.value) ? child.children() : [child]));
      }
      for (const entry of node.child("discriminator")?.children("mapping") ?? []) {
        if (!/[#/]|\.(?:json|ya?ml)$/.test(`${entry.value}`)) continue;
        entry.target = await this.find(`${entry.value}`, entry);
        entry.target.name ??= nameFor(entry.target);
        waiting.push(entry.target);
      }
    }
  }

  /** A value that is itself a schema is left unchecked, unless that meta-schema is at hand. */
  #isMetaSchema(text: string, at: Node): boolean {
    const [address = ""] = text.split("#");
    return (
      META_SCHEMA.test(address) && !this.#resources.has(address) && !locate(address, at.file.path, this.#inputs.map)
    );
  }
}
