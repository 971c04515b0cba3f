import { limitReason, type Name } from "../../../src/codec.js";
import { FORBIDDEN_CHAR, isBlank } from "../chars.js";
import { asAttributeValue, asContent, escapeChars, escapeClassName, escapeName, isPlain } from "../escapes.js";
import { TagWriter } from "./tag-writer.js";

/** A reader holds a start tag whole, so an object's scalars past this many are elements. */
const MOST_ATTRIBUTES = 256;

interface Spelt {
  readonly attribute: string;
  /** The attribute up to its opening quote. */
  readonly lead: string;
  readonly id: string;
  readonly tag: string;
  readonly startTag: string;
  readonly endTag: string;
}

function spell(text: string): Spelt {
  const attribute = escapeName(text);
  const tag = escapeClassName(text);
  return {
    attribute,
    lead: [" ", attribute, '="'].join(""),
    id: [' _id="', asAttributeValue(escapeChars(text)), '"'].join(""),
    tag,
    startTag: ["<", tag].join(""),
    endTag: ["</", tag, ">"].join(""),
  };
}

function idOf(name: Name | undefined): string {
  return name === undefined ? "" : name.encode(spell).id;
}

/** Writes objects' own XML, which keeps every token. */
export class OwnWriter extends TagWriter {
  override readonly writesUntypedText = true;
  readonly #endTags: string[] = [];
  /** The names in the open start tag: the first `#attributeCount` of these. */
  readonly #attributes: string[] = [];
  #attributeCount = 0;
  #kinds = "";
  /** The output position is just after text, with which more text would merge. */
  #isAfterText = false;

  override goesFirst(_name: Name, isScalar: boolean): boolean {
    return isScalar;
  }

  openObject(name: Name | undefined, className: Name | undefined): void {
    const spelt = className?.encode(spell);
    if (spelt) this.checkName(spelt.tag);
    this.#open((spelt?.startTag ?? "<_object") + idOf(name), spelt?.endTag ?? "</_object>");
  }

  closeObject(): void {
    this.closeTag(this.#endTags.pop() as string);
    this.#isAfterText = false;
  }

  openCollection(name: Name | undefined): void {
    this.#open(`<collection${idOf(name)}`, "</collection>");
  }

  closeCollection(): void {
    this.closeObject();
  }

  string(name: Name | undefined, value: string): void {
    if (isPlain(value)) {
      if (!this.#tryAttribute(name, value, "")) this.#element(name, "_string", value);
      return;
    }
    const isEscaped = FORBIDDEN_CHAR.test(value);
    const text = isEscaped ? this.#escape(value) : value;
    if (this.#tryAttribute(name, asAttributeValue(text), isEscaped ? "escaped" : "")) return;
    this.#element(name, isEscaped ? "_escaped" : "_string", asContent(text));
  }

  number(name: Name | undefined, spelling: string, isDeclared: boolean): void {
    if (!this.#tryAttribute(name, spelling, isDeclared ? "" : "number")) this.#element(name, "_number", spelling);
  }

  boolean(name: Name | undefined, value: boolean, isDeclared: boolean): void {
    const text = value ? "true" : "false";
    if (!this.#tryAttribute(name, text, isDeclared ? "" : "boolean")) this.#element(name, "_boolean", text);
  }

  null(name: Name | undefined): void {
    this.#element(name, "null", "");
  }

  override text(value: string): void {
    if (this.#isAfterText || isBlank(value) || FORBIDDEN_CHAR.test(value)) {
      this.content(`<_text>${asContent(this.#escape(value))}</_text>`);
      this.#isAfterText = false;
    } else {
      this.content(asContent(value));
      this.#isAfterText = true;
    }
  }

  protected override lastAttributes(): string {
    const kinds = this.#kinds;
    if (kinds === "") return "";
    this.#kinds = "";
    return ` _kinds="${kinds}"`;
  }

  #escape(value: string): string {
    const text = escapeChars(value);
    if (text.length > this.limits.stringLength) throw this.refuse(limitReason(this.limits, "stringLength"), "limit");
    return text;
  }

  #open(start: string, endTag: string): void {
    this.openTag(start);
    this.#endTags.push(endTag);
    this.#attributeCount = 0;
    this.#isAfterText = false;
  }

  #tryAttribute(name: Name | undefined, escaped: string, kind: string): boolean {
    const count = this.#attributeCount;
    if (name === undefined || !this.isInStartTag || count === MOST_ATTRIBUTES) return false;
    const { attribute, lead } = name.encode(spell);
    for (let at = 0; at < count; at++) if (this.#attributes[at] === name.text) return false;
    this.checkName(attribute);
    this.#attributes[this.#attributeCount++] = name.text;
    if (kind !== "") this.#kinds += `${this.#kinds && " "}${attribute}:${kind}`;
    this.out += `${lead}${escaped}"`;
    return true;
  }

  #element(name: Name | undefined, tag: string, escaped: string): void {
    this.leaf(escaped === "" ? `<${tag}${idOf(name)}/>` : `<${tag}${idOf(name)}>${escaped}</${tag}>`);
    this.#isAfterText = false;
  }
}
