// A schema's file as a tree of elements, each of which knows where it stands.
import { isDeclaration, lookUp, prefixOf, type Scope } from "../../../codecs/xml/namespaces.js";
import { NodeReader } from "../../../codecs/xml/reading/node-reader.js";
import { withoutPrefix } from "../../markup/fit.js";
import { collapse } from "../../markup/schema/lexical.js";
import { type CodeLocation, type ErrorCode, KforError, type Reason } from "../../text/error.js";
import { Kind } from "../../tokens/kind.js";

export const XSD = "http://www.w3.org/2001/XMLSchema";

/** One file of a schema. A file with no target namespace is one of these for each namespace that includes it. */
export interface SchemaFile {
  readonly path: string;
  namespace: string;
  /** It has its namespace from the file that includes it. */
  isChameleon: boolean;
  locate(offset: number): CodeLocation;
}

/** An element of a schema's file. */
export class Node {
  readonly attributes = new Map<string, string>();
  readonly content: (Node | string)[] = [];
  scope: Scope | undefined;
  /** For a component in `xs:redefine`: the one that it takes the place of. */
  original: Node | undefined;
  #parts: Node[] | undefined;

  constructor(
    readonly tag: string,
    readonly parent: Node | undefined,
    readonly file: SchemaFile,
    readonly offset: number,
  ) {
    this.scope = parent?.scope;
  }

  /** Its local name, such as `element`. */
  get kind(): string {
    return withoutPrefix(this.tag);
  }

  get isOfXsd(): boolean {
    return lookUp(this.scope, prefixOf(this.tag)) === XSD;
  }

  get root(): Node {
    return this.parent?.root ?? this;
  }

  get isGlobal(): boolean {
    return this.parent?.kind === "schema" || this.parent?.kind === "redefine";
  }

  get name(): string {
    const name = this.get("name");
    if (!name) throw this.fault(`This ${this.tag} needs a name.`);
    return name;
  }

  /** Its child elements, but for annotations. */
  get parts(): readonly Node[] {
    this.#parts ??= elementsOf(this).filter(({ kind }) => kind !== "annotation");
    return this.#parts;
  }

  /** The attribute `name`, without space around it. */
  get(name: string): string | undefined {
    return this.attributes.get(name)?.trim();
  }

  is(flag: string): boolean {
    return /^(?:true|1)$/.test(this.get(flag) ?? "");
  }

  part(...kinds: string[]): Node | undefined {
    return this.parts.find(({ kind }) => kinds.includes(kind));
  }

  /** The namespace and the local name of a QName that stands in this element. */
  expand(text: string): readonly [namespace: string, name: string] {
    const prefix = prefixOf(text);
    const namespace = lookUp(this.scope, prefix);
    if (prefix && !namespace) throw this.fault(`The prefix of ${text} is not declared.`);
    return [namespace ?? (this.file.isChameleon ? this.file.namespace : ""), withoutPrefix(text)];
  }

  fault(reason: Reason, code: ErrorCode = "model"): KforError {
    return new KforError(code, reason, { file: this.file.path, location: this.file.locate(this.offset) });
  }
}

const elementsOf = ({ content }: Node): Node[] => content.filter((each) => each instanceof Node);

/** The root of the schema's file at `path`. */
export function parseSchema(input: Uint8Array | string, path: string): Node {
  const locate = (offset: number): CodeLocation => reader.cursor.source.window.holding(offset).locate(offset);
  const file: SchemaFile = { path, namespace: "", isChameleon: false, locate };
  let open: Node | undefined;
  let root: Node | undefined;
  const reader: NodeReader = new NodeReader(
    input,
    {},
    {
      open(tag) {
        const node = new Node(tag, open, file, reader.cursor.start);
        open?.content.push(node);
        open = node;
        root ??= node;
      },
      attribute(name, value) {
        const node = open as Node;
        if (!isDeclaration(name)) node.attributes.set(name, value);
        else node.scope = { prefixes: new Map([[name.slice("xmlns:".length), value]]), outer: node.scope };
      },
      text: (text) => void open?.content.push(text),
      misc() {},
      close() {
        open = open?.parent;
      },
    },
  );
  reader.pinned = 0;
  while (reader.cursor.next() !== Kind.EndStream);
  const schema = root as Node;
  if (schema.kind !== "schema" || !schema.isOfXsd)
    throw schema.fault(`Expected the root xs:schema, found ${schema.tag}.`);
  file.namespace = schema.get("targetNamespace") ?? "";
  return schema;
}

function textOf(node: Node): string {
  return node.content.map((each) => (typeof each === "string" ? each : textOf(each))).join("");
}

/** The element that holds the description, where documentation is a record, as that of UN/CEFACT's components is. */
function definitionIn(node: Node): Node | undefined {
  return node.kind === "Definition" ? node : elementsOf(node).map(definitionIn).find(Boolean);
}

/** The documentation of `node`, as paragraphs. */
export function docOf(node: Node): string | undefined {
  const all = elementsOf(node)
    .filter(({ kind }) => kind === "annotation")
    .flatMap(elementsOf)
    .filter(({ kind }) => kind === "documentation");
  const described = all.filter((each) => /^(?:description|definition)$/i.test(each.get("source") ?? ""));
  const paragraphs = (described.length > 0 ? described : all)
    .flatMap((each) => textOf(definitionIn(each) ?? each).split(/\n\s*\n/))
    // The items of a list keep their lines.
    .map((paragraph) =>
      paragraph
        .split(/\n(?=\s*(?:[-*]|\d+\.) )/)
        .map(collapse)
        .filter(Boolean)
        .join("\n"),
    );
  return paragraphs.filter(Boolean).join("\n\n") || undefined;
}
