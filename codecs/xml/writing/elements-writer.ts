import type { ClassPlacement, KeptNode, Name, Placement, WriterOptions, XmlOptions } from "../../../src/codec.js";
import { FORBIDDEN_CHAR, forbiddenReason } from "../chars.js";
import { asContent, isPlain } from "../escapes.js";
import { prefixOf, XSI } from "../namespaces.js";
import { asCdata, fieldTag, schemaNumber, type Tag, tagOf } from "./element-tags.js";
import { NamespaceWriter } from "./namespace-writer.js";
import type { XmlWriteOptions } from "./tag-writer.js";

const DEFAULT_ITEM = "item";
const BY_CLASS = "*";
const NO_TAG_FOR_IT = "In a list of tags, an item is an instance or a string.";

/** An open object or collection. */
class Open {
  /** For a collection: the tag of its items, and how many have come. */
  item: Tag | undefined = undefined;
  count = 0;
  /** Which items have their class for a tag: all, or those that were read so. */
  tags: "all" | "read" | undefined = undefined;
  /** For a list that is written as one value: its items so far. */
  words: string[] | undefined = undefined;
  /** For a list: the options of its field. */
  xml: XmlOptions | undefined = undefined;
  /** For an instance with a discriminator: that, if it is not written as other fields are. */
  header: ClassPlacement | undefined = undefined;

  constructor(
    readonly outer: Open | undefined,
    /** False for a list whose items stand directly in its parent. */
    readonly isElement: boolean,
    readonly placement: Placement | undefined,
    /** The namespace of the children that have none of their own, if that is not the default one. */
    public home: string | undefined,
  ) {}
}

const isNil = ({ as, name, namespace }: KeptNode): boolean =>
  as === "attribute" && namespace === XSI && name.endsWith(":nil");

/** Writes XML for other programs: an element for each field, and none of our markup. */
export class ElementsWriter extends NamespaceWriter {
  override readonly writesBareValues = true;
  readonly #root: string | undefined;
  readonly #rootItem: string | undefined;
  /** The innermost. */
  #open: Open | undefined = undefined;
  #rootNamespace = "";
  /** What the root's class declares; the root may have been read in another. */
  #declaredNamespace: string | undefined;
  /** An element takes a prefix that is declared, rather than declare a default namespace. Classes of a schema ask for it. */
  #reusesPrefixes = false;

  constructor(options: WriterOptions & XmlWriteOptions) {
    super(options);
    this.#root = options.root;
    this.#rootItem = options.item;
  }

  override goesFirst(name: Name): boolean {
    return (name.placement?.as ?? name.encode(fieldTag).place) === "attribute";
  }

  openObject(name: Name | undefined, className: Name | undefined, isNeeded: boolean): void {
    const parent = this.#open;
    const own = className?.placement;
    const isChild = name ? name.xml?.as === "children" : parent?.tags === "all";
    const isChoice = isChild && (name?.xml ?? parent?.xml)?.holds === "choices";
    this.followsSchema ||= own?.form !== undefined;
    this.#reusesPrefixes ||= isChoice || this.followsSchema;
    if (isChoice) {
      // Its one field stands in its place.
      this.placeAt(this.#tagFor(name).placement?.rank);
      this.#open = new Open(parent, false, undefined, parent?.home);
      return;
    }
    const isTagged = isChild || (!name && parent?.tags === "read" && own?.isNamedByTag === true);
    const tag = !parent
      ? this.#rootTag(className)
      : this.#tagFor(name, isTagged ? this.#classTag(className) : undefined, isTagged && own?.name !== undefined);
    const open = this.#start(tag);
    if (!className || own?.isAnyElement) return;
    if (own?.form && !parent) {
      for (const [prefix, uri] of Object.entries(own.form.prefixes ?? {})) {
        this.attribute(prefix === "" ? "xmlns" : `xmlns:${prefix}`, undefined, uri);
      }
    }
    if (own?.form && !own.type && !isTagged) {
      const { name: type, namespace } = own.form.type;
      const isSaid = parent ? isNeeded : !own.form.isTypeOfRoot;
      if (isSaid)
        this.attribute("type", XSI, this.spellQNames(`{${namespace}}${type.slice(type.indexOf(":") + 1)}`, false));
      return;
    }
    const isNamed = isTagged
      ? own?.name === undefined || own.isNamedByTag === true
      : !parent && this.#root === undefined && (own?.root === undefined || own.type === undefined);
    const saysType = own?.type ? !isNamed || (isTagged && own.name !== undefined) : isNeeded && !isNamed;
    if (saysType) this.attribute("type", XSI, this.#typeName(className));
    if (!own) return;
    open.home = own.home ?? open.home;
    if (own.discriminatorStood || (isTagged && isNamed) || (saysType && own.type)) open.header = own;
  }

  closeObject(): void {
    const { isElement, words, item, xml, outer } = this.#open as Open;
    this.#open = outer;
    if (isElement) this.endElement();
    else if (words && xml?.holds === "qNames") this.#qNamesAs(item as Tag, words.join(" "));
    else if (words) this.#stringAs(item as Tag, words.join(" "), true);
  }

  openCollection(name: Name | undefined): void {
    const parent = this.#open;
    if (!name && parent?.tags === "all") throw this.refuse(NO_TAG_FOR_IT);
    const tag = parent ? this.#tagFor(name) : this.#rootTag(undefined);
    const isWords = !name && parent?.xml?.hasListItems === true;
    const { as, list = isWords, item = parent ? undefined : this.#rootItem } = name?.xml ?? {};
    const isWrapped = !isWords && (!name || item !== undefined);
    if (!isWrapped && !list) this.#checkIsElement(tag, as && "Declare a list of scalars with xml: { list: true }.");
    const open = isWrapped ? this.#start(tag) : new Open(parent, false, tag.placement, parent?.home);
    this.#open = open;
    const itemNamespace = open.home === undefined || item?.includes(":") ? tag.namespace : undefined;
    open.item = isWrapped ? tagOf(item ?? DEFAULT_ITEM, itemNamespace, "element", tag.isCdata) : tag;
    open.tags = item === BY_CLASS || as === "children" ? "all" : name || item ? undefined : "read";
    open.xml = name?.xml ?? parent?.xml;
    if (list) open.words = [];
    // Nothing says whether text will come in a root list.
    if (tag.placement?.isMixed || (!parent && item === BY_CLASS)) this.stopLayout();
  }

  closeCollection(): void {
    this.closeObject();
  }

  string(name: Name | undefined, value: string): void {
    const plain = isPlain(value);
    if (!plain && FORBIDDEN_CHAR.test(value)) {
      throw this.refuse([
        forbiddenReason(value),
        this.followsSchema ? "" : 'Only the option `style: "own"` escapes it.',
      ]);
    }
    const content = plain ? value : asContent(value);
    if (name || this.#open?.tags !== "all") this.#scalar(name, value, content);
    else {
      const { isCdata, placement } = this.#tagFor(undefined);
      if (value === "") return;
      this.placeAt(placement?.rank);
      this.content(isCdata ? asCdata(value) : content);
    }
  }

  number(name: Name | undefined, spelling: string): void {
    const text = schemaNumber(spelling, this.limits.numberLength);
    this.#scalar(name, text, text);
  }

  boolean(name: Name | undefined, value: boolean): void {
    const text = value ? "true" : "false";
    this.#scalar(name, text, text);
  }

  null(name: Name | undefined): void {
    const parent = this.#open;
    if (!name && parent?.tags === "all") throw this.refuse(NO_TAG_FOR_IT);
    const tag = parent ? this.#tagFor(name) : this.#rootTag(undefined);
    if (tag.placement?.content) this.#stringAs(tag, "", false);
    else {
      this.#start(tag, true);
      this.closeObject();
    }
  }

  #rootTag(className: Name | undefined): Tag {
    const own = className?.placement;
    if (own?.isAnyElement) return tagOf(this.#root ?? (own.name as string), own.namespace);
    const root = this.#root ?? own?.root ?? own?.form?.root.name ?? className?.text;
    if (root === undefined) throw this.refuse(["The root has no class to name its element.", "Use the option `root`."]);
    this.#declaredNamespace = own?.form?.root.namespace ?? className?.xml?.namespace;
    // No prefix can stand for no namespace.
    const namespace = (prefixOf(root) ? own?.namespace || undefined : own?.namespace) ?? this.#declaredNamespace;
    this.#rootNamespace = namespace ?? "";
    const prefixes = prefixOf(root) === "" ? Object.entries(own?.form?.prefixes ?? {}) : [];
    const [prefix] = prefixes.find(([, uri]) => uri === namespace) ?? [];
    return tagOf(prefix ? `${prefix}:${root}` : root, namespace);
  }

  #classTag(className: Name | undefined): Tag {
    if (!className) throw this.refuse(NO_TAG_FOR_IT);
    const own = className.placement;
    return own?.name === undefined
      ? tagOf(className.text, this.#namespaceOfClass(className))
      : tagOf(own.name, own.namespace);
  }

  /** A class that is declared in the namespace of the root's class goes with the root. */
  #namespaceOfClass({ xml }: Name): string | undefined {
    const declared = xml?.namespace;
    return declared !== undefined && declared === this.#declaredNamespace ? this.#rootNamespace : declared;
  }

  /** The value of `xsi:type`, which is in the default namespace unless it has a prefix. */
  #typeName(className: Name): string {
    const read = className.placement?.type;
    const name = read?.name ?? className.text;
    const usual = this.namespaceOf("");
    const namespace = read?.namespace ?? this.#namespaceOfClass(className) ?? (usual || this.#rootNamespace);
    if (namespace === "") return name;
    if (prefixOf(name) !== "") return read ? this.qualify(name, namespace) : name;
    return namespace === usual ? name : this.qualify(name, namespace);
  }

  /** The tag of the field `name`, or of the next item, unless that is `given`. With `isSpelt`, its prefix is settled. */
  #tagFor(name: Name | undefined, given?: Tag, isSpelt = false): Tag {
    const parent = this.#open as Open;
    if (parent.words) throw this.refuse("A list that is written as words cannot hold null, a list or an object.");
    const tag = given ?? name?.encode(fieldTag) ?? (parent.item as Tag);
    const placement = name
      ? (name.placement ?? parent.placement?.entries?.get(name.text))
      : (parent.placement?.items?.[parent.count++] ?? (given && parent.item?.placement));
    const placed = placement || parent.home !== undefined ? this.#placed(tag, placement ?? tag.placement, parent) : tag;
    return this.#reusesPrefixes && !isSpelt && placement?.name === undefined ? this.#prefixed(placed) : placed;
  }

  /** `tag`, with the prefix that stands for its namespace here, if it needs one. */
  #prefixed(tag: Tag): Tag {
    const { name, namespace, place, isCdata, placement } = tag;
    if (!namespace || place !== "element" || namespace === this.namespaceOf("") || name.includes(":")) return tag;
    const prefix = this.prefixFor(namespace);
    return prefix ? tagOf(`${prefix}:${name}`, namespace, place, isCdata, placement) : tag;
  }

  #placed(tag: Tag, placement: Placement | undefined, { home }: Open): Tag {
    const place = placement?.as ?? tag.place;
    const name = placement?.name ?? tag.name;
    const isFree = place === "element" && placement?.name === undefined && prefixOf(name) === "";
    const namespace = placement?.namespace ?? tag.namespace ?? (isFree ? home : undefined);
    // What is new among prefixed elements takes their prefix, and so do its children.
    const prefix = isFree && home && home === namespace && home !== this.namespaceOf("") && this.prefixFor(home);
    const inner = prefix ? home : placement?.name === undefined ? tag.placement?.home : undefined;
    const placed = inner === undefined ? placement : { home: inner, ...placement };
    return tagOf(prefix ? `${prefix}:${name}` : name, namespace, place, tag.isCdata, placed);
  }

  #scalar(name: Name | undefined, value: string, content: string): void {
    const parent = this.#open;
    if (parent?.words) {
      if (/^$|[ \t\r\n]/.test(value)) {
        throw this.refuse("In a list that is written as words, an item cannot be empty or hold white space.");
      }
      parent.words.push(value);
    } else if (name && parent?.header?.discriminator === name.text) {
      const stood = parent.header.discriminatorStood;
      if (stood?.as === "attribute") this.attribute(name.text, undefined, value);
      else if (stood) this.#scalarAs(name.encode(fieldTag), value, content, true);
    } else if ((name ? name.xml : parent?.xml)?.holds === "qNames") this.#qNamesAs(this.#tagFor(name), value);
    else this.#scalarAs(parent ? this.#tagFor(name) : this.#rootTag(undefined), value, content, name !== undefined);
  }

  /** An element declares the prefixes of its own text. */
  #qNamesAs(tag: Tag, names: string): void {
    if (tag.place !== "element" || tag.placement?.content) {
      this.#stringAs(tag, tag.placement?.content ? names : this.spellQNames(names), true);
      return;
    }
    this.#start(tag);
    if (names !== "") this.content(asContent(this.spellQNames(names)));
    this.closeObject();
  }

  #stringAs(tag: Tag, value: string, isField: boolean): void {
    this.#scalarAs(tag, value, asContent(value), isField);
  }

  #scalarAs(tag: Tag, value: string, escaped: string, isField: boolean): void {
    if (tag.isSimple && tag.name.length <= this.limits.nameLength) {
      const element = escaped === "" ? `<${tag.name}/>` : tag.start + escaped + tag.end;
      // Attributes may follow a discriminator; and `xmlns`, a key that was read from an attribute.
      if (isField) this.heldLeaf(element);
      else this.leaf(element);
    } else this.#placeScalar(tag, value, escaped, isField);
  }

  /** Writes a scalar that is more than a simple element. */
  #placeScalar(tag: Tag, value: string, escaped: string, isField: boolean): void {
    const { name, namespace, place, placement, isCdata } = tag;
    const stood = placement?.content;
    const content = isCdata && value !== "" ? asCdata(value) : escaped;
    if (place === "attribute") this.attribute(name, namespace, stood ? (stood[0]?.text ?? "") : value);
    else if (place === "text" && stood) this.nodes(stood);
    else if (place === "text") {
      if (value !== "") this.placeAt(placement?.rank);
      this.ownText(value, content);
    } else if (isField && !isCdata && this.#mayHold(tag)) {
      this.heldElement(name, content === "" ? `<${name}/>` : tag.start + content + tag.end);
    } else {
      this.#start(tag);
      if (stood) this.nodes(stood);
      else if (content !== "") this.content(content);
      this.closeObject();
    }
  }

  /** Whether the element needs nothing but its name, so that attributes of its parent can still follow it. */
  #mayHold({ name, namespace, placement }: Tag): boolean {
    if (placement?.rank !== undefined || placement?.extras || placement?.content) return false;
    const prefix = prefixOf(name);
    return namespace === undefined ? prefix !== "" : namespace === this.namespaceOf(prefix);
  }

  #start(tag: Tag, isNull = false): Open {
    const { placement } = tag;
    this.#checkIsElement(tag);
    if (placement) this.placeAt(placement.rank);
    this.startElement(tag);
    const open = new Open(this.#open, true, placement, placement?.home);
    this.#open = open;
    // A kept `xsi:nil` is written again only if it is false and the value is not null.
    const extras = placement?.extras?.filter((node) => !isNil(node) || !(isNull || /1|true/.test(`${node.text}`)));
    if (extras) this.nodes(isNull ? extras.filter(({ as }) => as === "attribute") : extras);
    if (isNull) this.attribute("nil", XSI, "true");
    return open;
  }

  #checkIsElement({ place }: Tag, hint?: string): void {
    if (place === "element") return;
    throw this.refuse(["An attribute or text cannot be null, a list or an object. Write it as an element.", hint]);
  }
}
