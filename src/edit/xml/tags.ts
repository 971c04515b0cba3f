import { KforError } from "../../text/error.js";
import { Kind } from "../../tokens/kind.js";
import type { Span } from "../source/spans.js";
import { isTagItem } from "./lists.js";

const TAG_NAME = /<([^\s/>]+)/y;
const ATTRIBUTE = /(\s+)([^\s=/>]+)(\s*=\s*)("[^"]*"|'[^']*')/y;
const TAG_END = /\s*(\/?)>/y;

/** An attribute as it is spelt. Our own, such as `_id`, are not reported as tokens. */
export interface SpeltAttribute {
  readonly name: string;
  /** Where the white space before it starts. */
  readonly from: number;
  readonly space: string;
  readonly equals: string;
  /** With its quotes. */
  readonly value: string;
  readonly to: number;
}

/** The tags of the element at `start` in `text`. */
export class Tags {
  readonly name: string;
  readonly attributes: SpeltAttribute[] = [];
  readonly attributesEnd: number;
  readonly contentStart: number;
  readonly contentEnd: number;
  readonly isEmptyTag: boolean;

  constructor(text: string, start: number, end: number) {
    const match = (pattern: RegExp, at: number): RegExpExecArray | null => {
      pattern.lastIndex = at;
      return pattern.exec(text);
    };
    this.name = match(TAG_NAME, start)?.[1] ?? "";
    let from = start + this.name.length + 1;
    for (let found = match(ATTRIBUTE, from); found; found = match(ATTRIBUTE, from)) {
      const [whole, space = "", name = "", equals = "", value = ""] = found;
      this.attributes.push({ name, from, space, equals, value, to: from + whole.length });
      from += whole.length;
    }
    const [ending = "", slash] = match(TAG_END, from) ?? [];
    this.attributesEnd = from;
    this.contentStart = from + ending.length;
    this.isEmptyTag = slash === "/";
    this.contentEnd = this.isEmptyTag ? end : text.lastIndexOf("<", end - 1);
  }

  attribute(name: string): SpeltAttribute | undefined {
    return this.attributes.find((attribute) => attribute.name === name);
  }
}

export function tagsOf(element: Span): Tags {
  refuseEntity(element);
  return new Tags(element.spans.text, element.start, element.end);
}

/** The name in an element's tags. */
export function tagOf(element: Span): string {
  return element.isElement ? (element.name as string) : tagsOf(element).name;
}

export function isFromEntity({ kind, spans, start }: Span): boolean {
  return kind !== Kind.Text && spans.text[start] === "&";
}

/** An entity's markup is in the DOCTYPE and shared by all its uses, so it cannot be edited in one place. */
export function refuseEntity(span: Span): void {
  if (!isFromEntity(span)) return;
  const hint = "To write that out, use the option `rewrite: true`.";
  throw new KforError("unsupported", ["The change touches markup that comes from an entity.", hint]);
}

/** The namespace of each prefix. The default one has the prefix `""`. */
export type Scope = ReadonlyMap<string, string>;

export function scopeOf(element: Span): Map<string, string> {
  if (element.index === 0) return new Map();
  const scope = scopeOf(element.parent);
  for (const child of element.eachChild()) {
    if (!child.isAttribute) break;
    const prefix = /^xmlns(?::(.*))?$/.exec(child.name as string);
    if (prefix && element.spans.text[child.start] !== "_") scope.set(prefix[1] ?? "", child.text);
  }
  return scope;
}

/** Whether an attribute is a namespace declaration, or an `xml:` or `xsi:` one, and so is not data. */
export function isDirective(name: string): boolean {
  return /^(?:xmlns$|(?:xmlns|xml|xsi):)/.test(name);
}

/** The children between an element's tags. White space alone does not count as one. */
export function contentOf(element: Span): Span[] {
  const children = element.children().filter(({ isAttribute }) => !isAttribute);
  const [only, other] = children;
  const isSpace =
    !other && only?.kind === Kind.Text && !/&|<!\[|<_/.test(element.spans.text.slice(only.start, only.end));
  return isSpace && only.text.trim() === "" && !isTagItem(only) ? [] : children;
}
