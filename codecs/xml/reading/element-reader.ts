import {
  CodecReader,
  checkChoice,
  type KforError,
  type Markup,
  memoize,
  type Name,
  type ReaderOptions,
  type TextInput,
  withStreamParser,
} from "../../../src/codec.js";
import { isBlank } from "../chars.js";
import { sniffEncoding } from "../declaration.js";
import { unescapeChars } from "../escapes.js";
import { interned, isDeclaration, lookUp, markupOf, namespaceOf, prefixOf, type Scope, XSI } from "../namespaces.js";
import { type XmlName, xmlName } from "./names.js";
import { StartTag } from "./start-tag.js";

/** What XML adds to the options for reading. */
export interface XmlReadOptions {
  /** `"foreign"` turns off every special name: `_id`, `collection`, `null` and the rest. */
  readonly dialect?: "own" | "foreign" | undefined;
  /** Keep the white space between child elements as text. */
  readonly keepSpace?: boolean | undefined;
  /** Refuse a root, a record or an item named by its tag that is not in its class's `xml.namespace`. */
  readonly strictNamespace?: boolean | undefined;
}

interface OpenElement {
  readonly tag: XmlName;
  readonly isCollection: boolean;
  readonly scope: Scope | undefined;
  readonly outer: OpenElement | undefined;
  /** Under `xml:space="preserve"` or the option `keepSpace`. */
  readonly preservesSpace: boolean;
  hasChild: boolean;
  hasText: boolean;
}

const PLAIN_ELEMENT = /* @__PURE__ */ markupOf("element", "", undefined);
const BARE_ELEMENT = /* @__PURE__ */ markupOf("element", "", undefined, false, undefined, undefined, true);
const DIRECTIVE = /* @__PURE__ */ markupOf("directive", "", undefined);
const MOST_MARKUPS = 500;
const TYPE_ATTRIBUTE = "_x0024_type";

const parseKinds = /* @__PURE__ */ memoize(
  (kinds) => new Map(kinds.split(" ").map((entry) => entry.split(":", 2) as [string, string])),
);

const Base: typeof CodecReader = /* @__PURE__ */ withStreamParser(CodecReader);

/**
 * Turns tags and text into tokens: own XML by its special names, and anyone else's as elements.
 * A subclass supplies the syntax.
 */
export abstract class ElementReader extends Base {
  protected readonly tag: StartTag = new StartTag();
  /** Set by `readContent`: a reference or CDATA was in it, so it counts even if it is all space. */
  protected isTextExplicit = false;
  /** Whether it has met a name that only our own writer uses. Conversion asks. */
  hasOwnMarks = false;
  readonly #isForeign: boolean;
  readonly #keepsSpace: boolean;
  #open: OpenElement | undefined;
  #hasRoot = false;
  /** Of the latest start tag: the next attribute to emit, how many there are, and what they need. */
  #nextAttribute = 0;
  #attributeCount = 0;
  #kinds: ReadonlyMap<string, string> | undefined;
  #isQualified = false;
  #hasEscapes = false;
  #hasPendingEnd = false;
  /** The text of an element that has been read whole, if it has yet to be emitted. */
  #pendingText = "";
  /** Where the end tag of such an element starts; -1 when there is none. */
  #leafEnd = -1;
  /** The latest markup of each qualified name, of elements with no attributes and then of those with plain ones. */
  readonly #bareMarkups = new Map<string, Markup>();
  readonly #plainMarkups = new Map<string, Markup>();

  constructor(input: TextInput, options: ReaderOptions & XmlReadOptions) {
    super(input, options, sniffEncoding);
    checkChoice("dialect", options.dialect, ["own", "foreign"]);
    this.#isForeign = options.dialect === "foreign";
    this.#keepsSpace = options.keepSpace === true;
    this.declareUntyped();
  }

  /** Reads what lies before or after the root. Stops at the root's start tag, or at the end of the input. */
  protected abstract readOutside(isAfterRoot: boolean): void;
  /** Reads the text up to the next tag, inside the element `parent`. */
  protected abstract readContent(parent: string): string;
  /** A short cut: moves to the next tag if nothing lies before it but space that is dropped, and says so. */
  protected abstract passToTag(hasChild: boolean, dropsSpace: boolean): boolean;
  /** Whether the tag that `readContent` stopped at is an end tag. */
  protected abstract isAtEndTag(): boolean;
  /** Reads a start tag into `tag`. */
  protected abstract readStartTag(): void;
  protected abstract readEndTag(name: XmlName): void;
  /** A short cut: if plain text and the end tag `</name>` come next, reads them and gives the text. */
  protected abstract readLeaf(name: XmlName): string | undefined;

  /** A short cut: if `<name>`, plain text that starts with no space, and `</name>` come next, reads them and gives the text. */
  protected abstract readWholeLeaf(name: XmlName, dropsSpace: boolean): string | undefined;

  /** @internal See `LeafReader`. */
  takeLeaf(declared: Name): boolean {
    const name = declared.encode(xmlName);
    const { length } = name.spelling;
    const { cursor, limits } = this;
    const open = this.#open;
    // A cursor that has looked ahead is behind the reader.
    const isNext = cursor.end === this.offset && this.#leafEnd < 0 && this.#nextAttribute >= this.#attributeCount;
    if (!open || !isNext || open.isCollection || (this.tag.isEmpty && cursor.start === this.tag.start)) return false;
    if (cursor.frame.depth + 1 > limits.depth || length > limits.nameLength) return false;
    const text = this.readWholeLeaf(name, !open.hasText && !open.preservesSpace);
    if (text === undefined) return false;
    open.hasChild = true;
    cursor.name = name.text;
    cursor.markup = undefined;
    this.beginToken(this.offset - text.length - 2 * length - "<></>".length);
    this.emitString(text);
    return true;
  }

  /** A short cut: whether just `</name>` comes next. */
  protected isAtPlainEndTag(_name: XmlName): boolean {
    return false;
  }

  /** @internal See `LeafReader`. */
  isAtLastText(): boolean {
    const { end } = this.cursor;
    if (this.#leafEnd >= 0) return end === this.#leafEnd && this.#pendingText === "";
    const isNext = end === this.offset && this.#open !== undefined;
    return isNext && this.isAtPlainEndTag((this.#open as OpenElement).tag);
  }

  /** Whether the object that was just opened has its class for a tag, as anyone's element would. Conversion asks. */
  get isNamedByTag(): boolean {
    return this.tag.name.text !== "_object";
  }

  /** The offset at which the next text starts. */
  protected get contentStart(): number {
    return this.offset;
  }

  protected scan(): void {
    if (this.#nextAttribute < this.#attributeCount) {
      this.#emitAttribute();
      return;
    }
    if (this.#leafEnd >= 0) {
      this.#emitRestOfLeaf();
      return;
    }
    const open = this.#open;
    if (open === undefined) {
      this.readOutside(this.#hasRoot);
      if (this.scanEndOfStream()) return;
    } else if (this.#hasPendingEnd) {
      this.#hasPendingEnd = false;
      this.#noteSpace("", 0, 0);
      this.beginToken(this.tag.end);
      this.#close(open);
      return;
    } else if (this.#scanContent(open)) return;
    this.beginToken();
    this.readStartTag();
    const { name, count } = this.tag;
    if (open && !open.isCollection && count === 0 && name.text !== "_text") this.#emitBareStart(open);
    else this.#emitStart(open);
    if (open) open.hasChild = true;
    this.#hasRoot = true;
  }

  /** Emits the text or the end tag that comes next in `open`, and says whether there was one. */
  #scanContent(open: OpenElement): boolean {
    const start = this.contentStart;
    const { pos } = this;
    const isAtTag = this.passToTag(open.hasChild, !open.hasText && !open.preservesSpace);
    const text = isAtTag ? "" : this.readContent(open.tag.text);
    if (isAtTag) this.#noteSpace(this.text, pos, this.pos);
    else this.#noteSpace(text, 0, text.length);
    const ends = this.isAtEndTag();
    if (text !== "") {
      const isSpace = !this.isTextExplicit && isBlank(text);
      if (open.isCollection) {
        if (!isSpace) throw this.#dialectError(start, "A <collection> holds elements only, but this one has text.");
      } else if (!isSpace || open.hasText || open.preservesSpace || (ends && !open.hasChild)) {
        open.hasText = true;
        this.beginToken(start);
        this.emitText(text);
        return true;
      }
    }
    if (!ends) return false;
    this.beginToken();
    this.readEndTag(open.tag);
    this.#close(open);
    return true;
  }

  /** A tag's token carries the space that was dropped before it: only the declared type knows if content is mixed. */
  #noteSpace(text: string, from: number, to: number): void {
    const { cursor } = this;
    if (from < to) cursor.text = text;
    cursor.from = from;
    cursor.to = to;
  }

  #close(open: OpenElement): void {
    this.#open = open.outer;
    this.emitEnd();
  }

  /** Most of other people's elements have no attributes. One that also holds only text is read at once. */
  #emitBareStart(outer: OpenElement): void {
    const { name, isEmpty, start, end } = this.tag;
    const { scope, preservesSpace } = outer;
    const text = isEmpty ? undefined : this.readLeaf(name);
    if (text === undefined) this.#enter(outer, false, scope, preservesSpace);
    else {
      this.#pendingText = text;
      this.#leafEnd = end + text.length;
    }
    this.beginValue(name.text, start);
    this.setMarkup(scope || name.isQualified ? this.#elementMarkup(name.text, scope, true) : BARE_ELEMENT);
    this.emitObject(undefined, end);
  }

  /** Opens the element of the latest start tag. */
  #enter(
    outer: OpenElement | undefined,
    isCollection: boolean,
    scope: Scope | undefined,
    preservesSpace: boolean,
  ): void {
    const { name, count, isEmpty } = this.tag;
    this.#nextAttribute = 0;
    this.#attributeCount = count;
    this.#hasPendingEnd = isEmpty;
    this.#open = { tag: name, isCollection, scope, outer, preservesSpace, hasChild: false, hasText: false };
  }

  #emitRestOfLeaf(): void {
    const text = this.#pendingText;
    const end = this.#leafEnd;
    if (text !== "") {
      this.#pendingText = "";
      this.beginToken(end - text.length);
      this.emitText(text, end);
    } else {
      this.#leafEnd = -1;
      this.#noteSpace("", 0, 0);
      this.beginToken(end);
      this.emitEnd();
    }
  }

  #emitStart(outer: OpenElement | undefined): void {
    const { tag } = this;
    const { name } = tag;
    const isMember = outer !== undefined && !outer.isCollection;
    const id = isMember && !this.#isForeign ? tag.remove("_id") : undefined;
    const isOwn = !this.#isForeign && (!isMember || id !== undefined || name.text === "_text");
    if (id !== undefined) this.beginValue(unescapeChars(id), tag.start);
    let { isQualified } = name;
    let hasEscapes = false;
    for (let at = 0; at < tag.count; at++) {
      const attribute = tag.at(at).name;
      isQualified ||= attribute.isQualified;
      hasEscapes ||= attribute.isEscaped;
    }
    // A root with a namespace is someone else's, whatever it is called.
    const isSpecial = isOwn && (outer !== undefined || !isQualified);
    this.hasOwnMarks ||= isSpecial && (name.text === "_object" || (name.isScalarTag && name.text !== "null"));
    if (isSpecial && name.isScalarTag) {
      this.#emitScalarElement(isMember && id === undefined);
      return;
    }
    const isCollection = isSpecial && name.text === "collection";
    if (isCollection && tag.count > 0) throw this.#dialectError(tag.at(0).start, "A <collection> has no attributes.");
    const scope = isQualified ? this.#declare(outer?.scope) : outer?.scope;
    const space = isQualified ? tag.indexOf("xml:space") : -1;
    const preservesSpace =
      this.#keepsSpace || (space < 0 ? outer?.preservesSpace === true : tag.at(space).value === "preserve");
    const kinds = isOwn ? tag.remove("_kinds") : undefined;
    this.hasOwnMarks ||= kinds !== undefined;
    this.#kinds = kinds === undefined ? undefined : parseKinds(kinds);
    this.#isQualified = isQualified;
    this.#hasEscapes = isOwn && hasEscapes;
    this.#enter(outer, isCollection, scope, preservesSpace);
    if (isCollection) this.emitCollection();
    else if (isOwn || outer === undefined) {
      const isClassless = isOwn && name.text === "_object";
      const typeField = isClassless ? this.#takeTypeField() : undefined;
      // A root's markup says that its class name is only a tag, which a record does not keep.
      if (outer === undefined && typeField === undefined) {
        this.setMarkup(this.#markup(isOwn ? "root" : "foreignRoot", scope));
      }
      this.emitObject(isClassless ? typeField : isOwn ? name.unescaped : name.text);
    } else {
      this.beginValue(name.text, tag.start);
      this.setMarkup(this.#markup("element", scope));
      this.emitObject();
    }
  }

  /** As in every format, a first field `$type` that holds a string is the class name. */
  #takeTypeField(): string | undefined {
    if (this.tag.count === 0) return undefined;
    const { name, value } = this.tag.at(0);
    const kind = this.#kinds?.get(name.text) ?? "string";
    if (name.text !== TYPE_ATTRIBUTE || (kind !== "string" && kind !== "escaped")) return undefined;
    this.#nextAttribute = 1;
    return kind === "escaped" ? unescapeChars(value) : value;
  }

  /** `<null/>`, `<_number>1</_number>` and their like: a whole element that is one token. */
  #emitScalarElement(isText: boolean): void {
    const { name: tag, isEmpty, start, count } = this.tag;
    const name = tag.text;
    if (count > 0) throw this.#dialectError(this.tag.at(0).start, `A <${name}> has no attributes but _id.`);
    const leaf = isEmpty ? "" : name === "null" ? undefined : this.readLeaf(tag);
    const text = leaf ?? this.readContent(name);
    if (leaf === undefined) {
      if (this.peek(1) < 0) {
        this.pos = this.text.length;
        throw this.unexpected(`</${name}>`);
      }
      if (!this.isAtEndTag() || (name === "null" && !isBlank(text))) {
        throw this.#dialectError(this.offset, `Expected </${name}>, found more content.`);
      }
      this.readEndTag(tag);
    }
    if (isText) this.emitText(unescapeChars(text));
    else if (name === "null") this.emitNull();
    else this.#emitScalar(name.slice(1), text, start, this.offset);
  }

  #emitAttribute(): void {
    const { name, value, start, valueStart, end } = this.tag.at(this.#nextAttribute++);
    const open = this.#open as OpenElement;
    this.beginToken(start);
    this.beginValue(this.#hasEscapes ? name.unescaped : name.text, valueStart);
    if (name.isQualified) {
      const markup = isDeclaration(name.text) ? DIRECTIVE : markupOf("attribute", name.text, open.scope);
      this.setMarkup(markup.namespace === XSI || name.text === "xml:space" ? { ...markup, role: "directive" } : markup);
    }
    const kind = this.#kinds?.get(name.text);
    if (kind === undefined) this.emitString(value, end);
    else this.#emitScalar(kind, value, valueStart, end);
  }

  #emitScalar(kind: string, text: string, start: number, end: number): void {
    if (kind === "string") this.emitString(text, end);
    else if (kind === "number") this.emitNumber(text.trim(), end);
    else if (kind === "escaped") this.emitString(unescapeChars(text), end);
    else if (kind === "boolean" && /^\s*(?:true|false)\s*$/.test(text)) this.emitBoolean(text.includes("true"), end);
    else throw this.#dialectError(start, `Expected a value of the kind ${this.show(kind)}, found ${this.show(text)}.`);
  }

  #declare(outer: Scope | undefined): Scope | undefined {
    const prefixes = new Map<string, string>();
    for (let at = 0; at < this.tag.count; at++) {
      const { name, value } = this.tag.at(at);
      if (isDeclaration(name.text)) prefixes.set(name.text.slice("xmlns:".length), interned(value));
    }
    return prefixes.size > 0 ? { prefixes, outer } : outer;
  }

  #markup(role: Markup["role"], scope: Scope | undefined): Markup {
    const { tag } = this;
    if (!scope && !this.#isQualified && role === "element") return tag.count === 0 ? BARE_ELEMENT : PLAIN_ELEMENT;
    let nil = false;
    let typeName: string | undefined;
    let type: Markup["type"];
    for (let at = 0; this.#isQualified && at < tag.count; at++) {
      const { name, value } = tag.at(at);
      const prefix = prefixOf(name.text);
      if (prefix === "" || namespaceOf(scope, prefix) !== XSI) continue;
      const text = value.trim();
      if (name.text.endsWith(":nil")) nil = text === "true" || text === "1";
      if (!name.text.endsWith(":type")) continue;
      typeName = text.slice(prefixOf(text) === "" ? 0 : text.indexOf(":") + 1);
      type = { name: text, namespace: lookUp(scope, prefixOf(text)) ?? "" };
    }
    if (role === "element" && !nil && !type) return this.#elementMarkup(tag.name.text, scope, tag.count === 0);
    return markupOf(role, tag.name.text, scope, nil, typeName, type, tag.count === 0);
  }

  /** The markup of an element that says nothing of its type. A name mostly comes again in the same scope. */
  #elementMarkup(name: string, scope: Scope | undefined, isBare: boolean): Markup {
    const known = isBare ? this.#bareMarkups : this.#plainMarkups;
    let markup = known.get(name);
    if (markup === undefined || markup.scope !== scope) {
      if (known.size >= MOST_MARKUPS) known.clear();
      markup = markupOf("element", name, scope, false, undefined, undefined, isBare);
      known.set(name, markup);
    }
    return markup;
  }

  #dialectError(offset: number, reason: string): KforError {
    return this.errorAt(offset, [reason, 'For someone else\'s XML, use the option `dialect: "foreign"`.']);
  }
}
