import { lookUp } from "../../../codecs/xml/namespaces.js";
import { expandedName } from "../../markup/schema/q-name.js";
import { KforError } from "../../text/error.js";
import { bytesOf, type Inputs, locate, normalized } from "../files.js";
import { type Node, parseSchema, XSD } from "./nodes.js";

export const XML_NAMESPACE = lookUp(undefined, "xml") as string;

/** The attributes that XML itself defines, for a schema that imports them and has no file of them. */
const XML_ATTRIBUTES = `<schema xmlns="${XSD}" targetNamespace="${XML_NAMESPACE}">
  <attribute name="lang" type="token"/><attribute name="base" type="anyURI"/><attribute name="id" type="ID"/>
  <attribute name="space"><simpleType><restriction base="token">
    <enumeration value="default"/><enumeration value="preserve"/>
  </restriction></simpleType></attribute>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
  </attributeGroup>
</schema>`;

/** What has a name of its own. Simple and complex types share theirs. */
export type Space = "type" | "element" | "attribute" | "group" | "attributeGroup";

const SPACES = new Map<string, Space>([
  ["simpleType", "type"],
  ["complexType", "type"],
  ["element", "element"],
  ["attribute", "attribute"],
  ["group", "group"],
  ["attributeGroup", "attributeGroup"],
]);

/** The elements of XML Schema 1.0 that can stand inside a component. */
const KNOWN = new Set(
  `all any anyAttribute attribute attributeGroup choice complexContent complexType element enumeration extension field
  fractionDigits group key keyref length list maxExclusive maxInclusive maxLength minExclusive minInclusive minLength
  pattern restriction selector sequence simpleContent simpleType totalDigits union unique whiteSpace`.split(/\s+/),
);

const mapHint = (reference: string): string => `Save the schema, and pass --map ${reference}=FILE.`;

/** The files of a schema, and their components by name. */
export class SchemaSet {
  /** The roots of the files, in the order that they were met. */
  readonly schemas: Node[] = [];
  /** The namespaces of the files that were asked for. */
  readonly entries = new Set<string>();
  /** Every declaration of an element, global or local. */
  readonly elements: Node[] = [];
  readonly #warnings = new Map<Node, Map<string, KforError>>();
  readonly #inputs: Inputs;
  readonly #components = new Map<string, Node>();
  readonly #bytes = new Map<string, Uint8Array>();
  readonly #loaded = new Set<string>();
  /** Imports whose file could not be had. Another file may yet bring their namespace. */
  readonly #missing: (readonly [namespace: string, error: KforError])[] = [];

  private constructor(inputs: Inputs) {
    this.#inputs = inputs;
  }

  static async load(inputs: Inputs): Promise<SchemaSet> {
    const set = new SchemaSet(inputs);
    for (const path of inputs.paths) {
      const schema = await set.#parse(path);
      set.entries.add(schema.file.namespace);
      await set.#add(schema);
    }
    if (!set.#has(XML_NAMESPACE)) await set.#add(parseSchema(XML_ATTRIBUTES, "xml.xsd"));
    for (const [namespace, error] of set.#missing) if (!set.#has(namespace)) throw error;
    return set;
  }

  get warnings(): KforError[] {
    return [...this.#warnings.values()].flatMap((each) => [...each.values()]);
  }

  /** Notes, once, something that `node` says and the code will not. */
  warn(node: Node, reason: string): void {
    const known = this.#warnings.get(node) ?? new Map<string, KforError>();
    if (!known.has(reason)) this.#warnings.set(node, known.set(reason, node.fault(reason, "unsupported")));
  }

  /** The global components of one kind, in their files' order. */
  globals(kind: string): Node[] {
    return [...this.#components.values()].filter((node) => node.kind === kind);
  }

  /** The component that the QName `text` in `node` names, if there is one. */
  find(space: Space, node: Node, text: string): Node | undefined {
    const [namespace, name] = node.expand(text);
    const found = this.#components.get(`${space} ${expandedName(name, namespace)}`);
    // What is redefined is derived from its former self.
    const isSelf = node.kind !== "element" && node.kind !== "attribute";
    for (let at: Node | undefined = node; at && isSelf; at = at.parent) {
      if (at.kind === "element") break;
      if (at.original && SPACES.get(at.kind) === space && at.name === name && at.file.namespace === namespace)
        return at.original;
    }
    return found;
  }

  /** The same, where there has to be one. */
  resolve(space: Space, node: Node, text: string | undefined): Node {
    if (text === undefined) throw node.fault(`This ${node.tag} does not say which ${space} it means.`);
    const found = this.find(space, node, text);
    if (found) return found;
    const [namespace] = node.expand(text);
    const isKnown = namespace === "" || namespace === XSD || this.#has(namespace);
    const reason = `The ${space} ${text} is not declared.`;
    throw node.fault(isKnown ? reason : [`${reason} No file has its namespace.`, mapHint(namespace)], "reference");
  }

  #has(namespace: string): boolean {
    return this.schemas.some(({ file }) => file.namespace === namespace);
  }

  #parse(path: string): Promise<Node> {
    const known = this.#bytes.get(normalized(path));
    if (known) return Promise.resolve(parseSchema(known, path));
    return this.#inputs.load(path, async (file) => {
      const bytes = await bytesOf(file);
      this.#bytes.set(normalized(path), bytes);
      return parseSchema(bytes, path);
    });
  }

  async #add(schema: Node): Promise<void> {
    const key = `${normalized(schema.file.path)} ${schema.file.namespace}`;
    if (this.#loaded.has(key)) return;
    this.#loaded.add(key);
    this.schemas.push(schema);
    for (const node of schema.parts) {
      if (SPACES.has(node.kind)) this.#declare(node, false);
      else if (!/^(?:include|import|redefine|notation)$/.test(node.kind)) throw notXsd(node);
    }
    for (const node of schema.parts) {
      if (node.kind === "import") await this.#import(node);
      else if (node.kind === "include" || node.kind === "redefine") await this.#include(node);
    }
  }

  #declare(node: Node, isRedefinition: boolean): void {
    const key = `${SPACES.get(node.kind)} ${expandedName(node.name, node.file.namespace)}`;
    const other = this.#components.get(key);
    if (isRedefinition && !other)
      throw node.fault(`${node.name} is redefined, but the other file does not declare it.`);
    if (other && !isRedefinition) {
      throw node.fault(`The ${node.kind} ${node.name} is declared twice. It is also in ${other.file.path}.`);
    }
    node.original = other;
    this.#components.set(key, node);
    this.#survey(node);
  }

  #survey(node: Node): void {
    if (node.kind === "assert" || node.kind === "assertion") return;
    if (!node.isOfXsd || !KNOWN.has(node.kind)) throw notXsd(node);
    if (node.kind === "element" && node.attributes.has("name")) this.elements.push(node);
    for (const part of node.parts) this.#survey(part);
  }

  async #include(node: Node): Promise<void> {
    const schema = await this.#open(node, node.get("schemaLocation") ?? "");
    if (schema instanceof KforError) throw schema;
    const { file } = schema;
    const { namespace } = node.file;
    if (file.namespace === "") Object.assign(file, { namespace, isChameleon: true });
    if (file.namespace !== namespace) throw node.fault(`${file.path} has another target namespace. Use xs:import.`);
    await this.#add(schema);
    for (const part of node.parts) this.#declare(part, true);
  }

  async #import(node: Node): Promise<void> {
    const namespace = node.get("namespace") ?? "";
    const isMapped = Object.hasOwn(this.#inputs.map, namespace);
    const reference = isMapped ? namespace : node.get("schemaLocation");
    if (reference === undefined || namespace === XSD) return;
    const schema = await this.#open(node, reference);
    if (schema instanceof KforError) this.#missing.push([namespace, schema]);
    else if (schema.file.namespace !== namespace) {
      throw node.fault(`${schema.file.path} does not have the target namespace "${namespace}".`);
    } else if (!this.#isCopy(schema)) await this.#add(schema);
  }

  /** Whether another file has brought the components of `schema`, as copies of a much-imported schema do. */
  #isCopy({ parts, file }: Node): boolean {
    const first = parts.find(({ kind }) => SPACES.has(kind));
    return (
      first !== undefined &&
      this.#components.has(`${SPACES.get(first.kind)} ${expandedName(first.name, file.namespace)}`)
    );
  }

  /** The file that `node` refers to; or, if there is none, the error that says how to name one. */
  async #open(node: Node, reference: string): Promise<Node | KforError> {
    const path = locate(reference, node.file.path, this.#inputs.map);
    if (path === undefined) {
      return node.fault([`${reference} is no local file, and the network is never used.`, mapHint(reference)], "file");
    }
    try {
      return await this.#parse(path);
    } catch (thrown) {
      if (!(thrown instanceof KforError) || thrown.code !== "file" || thrown.location) throw thrown;
      return node.fault([`${path} cannot be read.`, `If it is elsewhere, pass --map ${reference}=FILE.`], "file");
    }
  }
}

function notXsd(node: Node): KforError {
  return node.fault(`${node.tag} is not of XML Schema 1.0, or cannot stand here.`, "unsupported");
}
