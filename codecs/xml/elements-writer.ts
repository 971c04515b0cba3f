import { type Name, nonFiniteValue, type WriterOptions } from "../../src/codec.js";
import { FORBIDDEN_CHAR, LOCAL_NAME } from "./chars.js";
import { asAttributeValue, asContent, isPlain } from "./escapes.js";
import { isDeclaration, lookUp, prefixOf, type Scope, XSI } from "./namespaces.js";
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
}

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
  /** The name of the open start tag, if it may have a prefix that one of its attributes is yet to declare. */
  #tagName = "";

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
    if (name && item === undefined) this.#open.push({ endTag: "", item: tag, scope: this.#open.at(-1)?.scope });
    else this.#start(tag, tagOf(item ?? DEFAULT_ITEM, tag.namespace));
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
    if (this.#tagName === "" && this.#attributes.size === 0) return "";
    for (const name of [this.#tagName, ...this.#attributes.keys()]) {
      const prefix = prefixOf(name);
      if (prefix === "" || prefix === "xmlns" || lookUp(this.#open.at(-1)?.scope, prefix) !== undefined) continue;
      throw this.refuse(`The prefix of ${name} is not declared. Give the field the option \`xml.namespace\`.`);
    }
    return "";
  }

  #tagFor(name: Name | undefined, className?: Name): Tag {
    const parent = this.#open.at(-1);
    if (name) {
      const tag = name.encode(fieldTag);
      if (tag.place === "element") return tag;
      throw this.refuse("Only a string, a number or a boolean can be an attribute or text.");
    }
    if (parent?.item) return parent.item;
    const root = this.#root ?? className?.text;
    if (root === undefined) throw this.refuse("The root has no class to name its element. Use the option `root`.");
    return tagOf(root, className?.xml?.namespace);
  }

  #scalar(name: Name | undefined, value: string, content: string): void {
    const tag = name ? name.encode(fieldTag) : this.#tagFor(undefined);
    if (tag.isSimple && content !== "" && tag.name.length <= this.limits.nameLength)
      this.leaf(tag.start + content + tag.end);
    else if (tag.place === "attribute") this.#attribute(tag.name, tag.namespace, value);
    else {
      if (tag.place === "element") this.#start(tag, undefined);
      if (content !== "") this.content(content);
      if (tag.place === "element") this.closeObject();
    }
  }

  #start({ name, namespace, isSimple, end }: Tag, item: Tag | undefined): void {
    if (isSimple) this.checkName(name);
    else this.#checkValid(name);
    this.openTag(`<${name}`);
    const scope = this.#open.at(-1)?.scope;
    this.#open.push({ endTag: end, item, scope });
    if (this.#attributes.size > 0) this.#attributes.clear();
    this.#tagName = isSimple ? "" : name;
    if (isSimple) return;
    const prefix = prefixOf(name);
    if (namespace !== undefined && (lookUp(scope, prefix) ?? "") !== namespace) {
      this.#attribute(prefix === "" ? "xmlns" : `xmlns:${prefix}`, undefined, namespace);
    }
  }

  #attribute(localName: string, namespace: string | undefined, value: string): void {
    if (!this.isInStartTag) throw this.refuse(`The attribute ${localName} comes after its element's content.`);
    const name = namespace ? this.#qualify(localName, namespace) : localName;
    const earlier = this.#attributes.get(name);
    // A kept `xmlns` or `xsi:type` may say again what the class has said.
    if (earlier === value || (earlier !== undefined && name === "xsi:type")) return;
    if (earlier !== undefined) throw this.refuse(`The attribute ${name} comes twice.`);
    this.#checkValid(name);
    this.#attributes.set(name, value);
    this.out += ` ${name}="${asAttributeValue(value)}"`;
    const open = this.#open.at(-1) as Open;
    if (isDeclaration(name))
      open.scope = { prefixes: new Map([[name.slice("xmlns:".length), value]]), outer: open.scope };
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
