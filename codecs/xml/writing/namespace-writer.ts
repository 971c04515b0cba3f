import type { KeptNode } from "../../../src/codec.js";
import { isBlank, LOCAL_NAME } from "../chars.js";
import { asAttributeValue, asContent } from "../escapes.js";
import { isDeclaration, lookUp, mayDeclare, prefixOf, type Scope, XSI } from "../namespaces.js";
import { type Tag, tagOf } from "./element-tags.js";
import { TagWriter } from "./tag-writer.js";

interface OpenElement {
  readonly tag: Tag;
  readonly outer: OpenElement | undefined;
  scope: Scope | undefined;
  hasText: boolean;
}

/** A name in the open start tag that has a prefix, and the namespace that it has to be in, if it was given one. */
type Prefixed = readonly [name: string, namespace: string | undefined];

function isValidName(name: string): boolean {
  const prefix = prefixOf(name);
  return prefix === ""
    ? LOCAL_NAME.test(name)
    : LOCAL_NAME.test(prefix) && LOCAL_NAME.test(name.slice(prefix.length + 1));
}

/** Writes well-formed elements, attributes and text, and declares the namespaces that they need. */
export abstract class NamespaceWriter extends TagWriter {
  /** A class of a schema has been written, so our own style is no way out. */
  protected followsSchema = false;
  #open: OpenElement | undefined;
  /** The attributes of the open start tag. */
  readonly #attributes = new Map<string, string>();
  /** Those with a prefix, which a later one may declare. */
  readonly #prefixed: Prefixed[] = [];
  /** The same for the tags of held elements. */
  readonly #heldTags: string[] = [];
  #hasType = false;
  /** A value in the open start tag means the default namespace, so that can no longer change. */
  #usesDefault = false;

  protected namespaceOf(prefix: string): string {
    return lookUp(this.#open?.scope, prefix) ?? "";
  }

  /** A prefix that stands for `namespace` here. */
  protected prefixFor(namespace: string): string | undefined {
    for (let scope = this.#open?.scope; scope; scope = scope.outer) {
      for (const prefix of scope.prefixes.keys()) if (prefix && this.namespaceOf(prefix) === namespace) return prefix;
    }
    return undefined;
  }

  protected startElement(tag: Tag): void {
    const { name, namespace, isSimple } = tag;
    if (isSimple) this.checkName(name);
    else this.#checkValid(name);
    this.openTag(tag.lead);
    this.#open = { tag, outer: this.#open, scope: this.#open?.scope, hasText: false };
    this.#usesDefault = false;
    if (this.#attributes.size > 0) {
      this.#attributes.clear();
      this.#prefixed.length = 0;
      this.#hasType = false;
    }
    if (namespace === undefined) return;
    const prefix = prefixOf(name);
    if (this.namespaceOf(prefix) !== namespace) {
      this.attribute(prefix === "" ? "xmlns" : `xmlns:${prefix}`, undefined, namespace);
    }
  }

  protected endElement(): void {
    const { tag, outer } = this.#open as OpenElement;
    this.closeTag(tag.end);
    this.#open = outer;
  }

  /** Writes a whole `element` called `name`. If that has a prefix, its parent's start tag may have yet to declare it. */
  protected heldElement(name: string, element: string): void {
    this.#checkValid(name);
    this.heldLeaf(element);
    if (prefixOf(name) === "") return;
    if (this.isInStartTag) this.#heldTags.push(name);
    else this.#resolve(name);
  }

  /** `content` is `value` escaped. */
  protected ownText(value: string, content: string): void {
    const open = this.#open as OpenElement;
    if (value === "") this.stopLayout();
    // Beside child elements, bare space would be taken for indentation.
    else if (!open.hasText && isBlank(content)) this.content(`&#${value.charCodeAt(0)};${asContent(value.slice(1))}`);
    else this.content(content);
    open.hasText ||= value !== "";
  }

  /** Writes kept nodes into the open element. Its attributes come first among them. */
  protected nodes(nodes: readonly KeptNode[]): void {
    if (nodes.some(({ as }) => as === "text" || as === "space")) this.stopLayout();
    for (const { as, name, namespace, text = "", children, rank } of nodes) {
      if (as !== "attribute") this.placeAt(rank);
      if (children) {
        this.startElement(tagOf(name, namespace));
        this.nodes(children);
        this.endElement();
      } else if (as === "attribute") this.attribute(name, namespace, text);
      else if (as === "text") this.ownText(text, asContent(text));
      else this.content(asContent(text));
    }
  }

  protected attribute(localName: string, namespace: string | undefined, value: string): void {
    if (!this.isInStartTag) throw this.refuse(`The attribute ${localName} comes after its element's content.`);
    // A kept `xsi:type` may repeat the one that was written for the class.
    if (localName === "xsi:type" || (namespace === XSI && /(?:^|:)type$/.test(localName))) {
      if (this.#hasType) return;
      this.#hasType = true;
    }
    const name = namespace ? this.qualify(localName, namespace) : localName;
    this.#checkValid(name);
    if (isDeclaration(name)) {
      if (!this.#declare(name, value)) return;
    } else if (name.includes(":")) this.#prefixed.push([name, namespace || undefined]);
    if (this.#attributes.has(name)) throw this.refuse(`The attribute ${name} comes twice.`);
    if (name === "xml:space" && value !== "default") {
      if (value !== "preserve") throw this.refuse('xml:space is either "default" or "preserve".');
      this.stopLayout();
    }
    this.#attributes.set(name, value);
    this.put(` ${name}="${asAttributeValue(value)}"`);
  }

  /** `name` with a prefix for `namespace`, which the open start tag declares if need be. */
  protected qualify(name: string, namespace: string): string {
    const given = prefixOf(name);
    let prefix =
      given ||
      this.prefixFor(namespace) ||
      (namespace === XSI ? "xsi" : this.namespaceOf("xml") === namespace ? "xml" : "ns1");
    for (let count = 2; (this.namespaceOf(prefix) || namespace) !== namespace; count++) prefix = `ns${count}`;
    if (this.namespaceOf(prefix) === "") this.attribute(`xmlns:${prefix}`, undefined, namespace);
    return `${prefix}:${name.slice(given === "" ? 0 : given.length + 1)}`;
  }

  /** `names`, each `{namespace}name` or `name`, as QNames of the open start tag. */
  protected spellQNames(names: string, mayDeclareDefault = true): string {
    return names.replace(/(?:\{([^}]*)\})?(\S+)/g, (_, namespace = "", name) => {
      // Programs that take a QName for an id, as those for BPMN do, expect no prefix on one of the element's own namespace.
      const { tag } = this.#open as OpenElement;
      const isOwn = namespace === tag.namespace && prefixOf(tag.name) !== "" && !this.#attributes.has("xmlns");
      const usual = this.namespaceOf("");
      if (
        mayDeclareDefault &&
        isOwn &&
        !this.#hasType &&
        usual !== "" &&
        usual !== namespace &&
        !this.#usesDefault &&
        this.isInStartTag
      ) {
        this.attribute("xmlns", undefined, namespace);
      }
      if (namespace === this.namespaceOf("")) {
        this.#usesDefault = true;
        return name;
      }
      if (namespace !== "") return this.qualify(name, namespace);
      const hint =
        "Give the QName a namespace; or give the default namespace a prefix too, in the class's `xml.prefixes`.";
      throw this.refuse(["A QName in no namespace cannot stand where a default namespace is declared.", hint]);
    });
  }

  protected override lastAttributes(): string {
    const { tag } = this.#open as OpenElement;
    if (!tag.isSimple && prefixOf(tag.name) !== "") this.#resolve(tag.name);
    if (this.#heldTags.length > 0) for (const name of this.#heldTags.splice(0)) this.#resolve(name);
    if (this.#prefixed.length === 0) return "";
    const seen = new Set<string>();
    for (const [name, wanted] of this.#prefixed) {
      const namespace = this.#resolve(name);
      if (namespace !== (wanted ?? namespace)) {
        throw this.refuse(`The prefix of ${name} is declared as two namespaces.`);
      }
      const fullName = `${name.slice(name.indexOf(":"))} ${namespace}`;
      if (seen.has(fullName)) throw this.refuse(`The attribute ${name} comes twice, under two prefixes.`);
      seen.add(fullName);
    }
    return "";
  }

  #resolve(name: string): string {
    const namespace = this.namespaceOf(prefixOf(name));
    if (namespace !== "") return namespace;
    throw this.refuse([`The prefix of ${name} is not declared.`, "Give the field the option `xml.namespace`."]);
  }

  /** Says whether the declaration is to be written. A kept one gives way to the element's own namespace. */
  #declare(name: string, uri: string): boolean {
    const prefix = name.slice("xmlns:".length);
    const open = this.#open as OpenElement;
    const { tag } = open;
    if (this.#attributes.get(name) === uri) return false;
    if (tag.namespace !== undefined && tag.namespace !== uri && prefixOf(tag.name) === prefix) return false;
    if (!mayDeclare(prefix, uri)) throw this.refuse(`XML does not allow ${name} to declare this namespace.`);
    open.scope = { prefixes: new Map([[prefix, uri]]), outer: open.scope };
    return true;
  }

  #checkValid(name: string): void {
    this.checkName(name);
    if (isValidName(name)) return;
    const other = name === "$version" ? " The option `versions: false` leaves out a class's." : "";
    throw this.refuse([
      `${JSON.stringify(name)} is not an XML name.`,
      this.followsSchema ? "" : `Only the option \`style: "own"\` can write it.${other}`,
    ]);
  }
}
