import { type Name, nonFiniteValue, type WriterOptions } from "../../src/codec.js";
import { FORBIDDEN_CHAR, isBlank, LOCAL_NAME } from "./chars.js";
import { asAttributeValue, asContent, isPlain } from "./escapes.js";
import { isDeclaration, lookUp, mayDeclare, prefixOf, type Scope, XSI } from "./namespaces.js";
import { TagWriter, type XmlWriteOptions } from "./tag-writer.js";

const DEFAULT_ITEM = "item";

/** What an element is called, and where a scalar of that name goes. */
interface Tag {
  readonly name: string;
  readonly namespace: string | undefined;
  readonly place: "attribute" | "element" | "text";
  /** The name is valid and needs no namespace declared, so these can be written as they are. */
  readonly isSimple: boolean;
  readonly start: string;
  readonly end: string;
}

/** An open object or collection. */
interface Open {
  /** Empty for a list whose items stand directly in its parent. */
  readonly endTag: string;
  /** For a collection: the tag of its items. */
  readonly item: Tag | undefined;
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

function tagOf(name: string, namespace?: string, place: Tag["place"] = "element"): Tag {
  const isSimple = place === "element" && namespace === undefined && LOCAL_NAME.test(name);
  return { name, namespace, place, isSimple, start: ["<", name, ">"].join(""), end: ["</", name, ">"].join("") };
}

/** A plain value has no options, so there the key decides where it goes. */
function fieldTag(text: string, { xml, xmlText }: Name): Tag {
  const isAttribute = isDeclaration(text) || /^(?:xml|xsi):/.test(text);
  return tagOf(xmlText, xml?.namespace, xml?.as ?? (text === "$text" ? "text" : isAttribute ? "attribute" : "element"));
}

/** Writes XML for other programs: an element for each field, and none of our markup. */
export class ElementsWriter extends TagWriter {
  override readonly writesBareValues = true;
  readonly #root: string | undefined;
  readonly #open: Open[] = [];
  /** The attributes of the open start tag. */
  readonly #attributes = new Map<string, string>();
  /** Those with a prefix, which a later one may declare. */
  readonly #prefixed: Prefixed[] = [];
  /** The open start tag, unless it is simple. */
  #tag: Tag | undefined;

  constructor(options: WriterOptions & XmlWriteOptions) {
    super(options);
    this.#root = options.root;
  }

  override goesFirst(name: Name): boolean {
    return name.encode(fieldTag).place === "attribute";
  }

  openObject(name: Name | undefined, className: Name | undefined, isNeeded: boolean): void {
    const isNamedByClass = this.#open.length === 0 && this.#root === undefined;
    this.#start(this.#tagFor(name, className), undefined);
    if (className && isNeeded && !isNamedByClass) this.#attribute("type", XSI, className.text);
  }

  closeObject(): void {
    const { endTag } = this.#open.at(-1) as Open;
    if (endTag !== "") this.closeTag(endTag);
    this.#open.pop();
  }

  openCollection(name: Name | undefined): void {
    const tag = this.#tagFor(name);
    const item = name?.xml?.item;
    if (name && item === undefined) {
      this.#open.push({ endTag: "", item: tag, scope: this.#open.at(-1)?.scope, hasText: false });
    } else this.#start(tag, tagOf(item ?? DEFAULT_ITEM, tag.namespace));
  }

  closeCollection(): void {
    this.closeObject();
  }

  string(name: Name | undefined, value: string): void {
    const plain = isPlain(value);
    if (!plain && FORBIDDEN_CHAR.test(value)) {
      throw this.refuse('This string holds a character that XML cannot. Only the option `style: "own"` escapes those.');
    }
    this.#scalar(name, value, plain ? value : asContent(value));
  }

  number(name: Name | undefined, spelling: string): void {
    const nonFinite = nonFiniteValue(spelling);
    const text = nonFinite === undefined ? spelling : `${nonFinite}`.replace("Infinity", "INF");
    this.#scalar(name, text, text);
  }

  boolean(name: Name | undefined, value: boolean): void {
    const text = value ? "true" : "false";
    this.#scalar(name, text, text);
  }

  null(name: Name | undefined): void {
    this.#start(this.#tagFor(name), undefined);
    this.#attribute("nil", XSI, "true");
    this.closeObject();
  }

  protected override lastAttributes(): string {
    if (this.#tag && prefixOf(this.#tag.name) !== "") this.#resolve(this.#tag.name);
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
    const namespace = lookUp(this.#open.at(-1)?.scope, prefixOf(name));
    if (namespace !== undefined) return namespace;
    throw this.refuse(`The prefix of ${name} is not declared. Give the field the option \`xml.namespace\`.`);
  }

  #tagFor(name: Name | undefined, className?: Name): Tag {
    const parent = this.#open.at(-1);
    if (name) {
      const tag = name.encode(fieldTag);
      if (tag.place === "element") return tag;
      throw this.refuse("An attribute or text cannot be null, a list or an object. Write it as an element.");
    }
    if (parent?.item) return parent.item;
    const root = this.#root ?? className?.text;
    if (root === undefined) throw this.refuse("The root has no class to name its element. Use the option `root`.");
    return tagOf(root, className?.xml?.namespace);
  }

  #scalar(name: Name | undefined, value: string, content: string): void {
    const tag = name ? name.encode(fieldTag) : this.#tagFor(undefined);
    if (tag.isSimple && tag.name.length <= this.limits.nameLength) {
      const element = content === "" ? `<${tag.name}/>` : tag.start + content + tag.end;
      // Attributes may follow a discriminator; and `xmlns`, a key that was read from an attribute.
      if (name) this.heldLeaf(element);
      else this.leaf(element);
    } else if (tag.place === "attribute") this.#attribute(tag.name, tag.namespace, value);
    else if (tag.place === "text") this.#text(value, content);
    else {
      this.#start(tag, undefined);
      if (content !== "") this.content(content);
      this.closeObject();
    }
  }

  #text(value: string, content: string): void {
    const open = this.#open.at(-1) as Open;
    if (value === "") this.stopLayout();
    // Beside child elements, bare space would be taken for indentation.
    else if (!open.hasText && isBlank(value)) this.content(`&#${value.charCodeAt(0)};${asContent(value.slice(1))}`);
    else this.content(content);
    open.hasText ||= value !== "";
  }

  #start(tag: Tag, item: Tag | undefined): void {
    const { name, namespace, isSimple, end } = tag;
    if (isSimple) this.checkName(name);
    else this.#checkValid(name);
    this.openTag(`<${name}`);
    const scope = this.#open.at(-1)?.scope;
    this.#open.push({ endTag: end, item, scope, hasText: false });
    if (this.#attributes.size > 0) {
      this.#attributes.clear();
      this.#prefixed.length = 0;
    }
    this.#tag = isSimple ? undefined : tag;
    if (isSimple) return;
    const prefix = prefixOf(name);
    if (namespace !== undefined && (lookUp(scope, prefix) ?? "") !== namespace) {
      this.#attribute(prefix === "" ? "xmlns" : `xmlns:${prefix}`, undefined, namespace);
    }
  }

  #attribute(localName: string, namespace: string | undefined, value: string): void {
    if (!this.isInStartTag) throw this.refuse(`The attribute ${localName} comes after its element's content.`);
    // A kept `xsi:type` may say again what the class has said.
    const isType = localName === "xsi:type" || (namespace === XSI && localName.endsWith(":type"));
    if (isType && this.#attributes.has("xsi:type")) return;
    const name = namespace ? this.#qualify(localName, namespace) : localName;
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
    this.out += ` ${name}="${asAttributeValue(value)}"`;
  }

  /** Says whether the declaration is to be written. A kept one gives way to the element's own namespace. */
  #declare(name: string, uri: string): boolean {
    const prefix = name.slice("xmlns:".length);
    const tag = this.#tag;
    if (this.#attributes.get(name) === uri) return false;
    if (tag?.namespace !== undefined && tag.namespace !== uri && prefixOf(tag.name) === prefix) return false;
    if (!mayDeclare(prefix, uri)) throw this.refuse(`XML does not allow ${name} to declare this namespace.`);
    const open = this.#open.at(-1) as Open;
    open.scope = { prefixes: new Map([[prefix, uri]]), outer: open.scope };
    return true;
  }

  /** An attribute is in a namespace only by a prefix, so one is declared if need be. */
  #qualify(name: string, namespace: string): string {
    const { scope } = this.#open.at(-1) as Open;
    const given = prefixOf(name);
    let prefix = given || (namespace === XSI ? "xsi" : lookUp(scope, "xml") === namespace ? "xml" : "ns1");
    for (let count = 2; (lookUp(scope, prefix) ?? namespace) !== namespace; count++) prefix = `ns${count}`;
    if (lookUp(scope, prefix) === undefined) this.#attribute(`xmlns:${prefix}`, undefined, namespace);
    return `${prefix}:${name.slice(given === "" ? 0 : given.length + 1)}`;
  }

  #checkValid(name: string): void {
    this.checkName(name);
    if (isValidName(name)) return;
    throw this.refuse(`${JSON.stringify(name)} is not an XML name. Only the option \`style: "own"\` can write it.`);
  }
}
