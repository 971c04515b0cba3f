import type { Markup } from "../../src/codec.js";

export const XSI = "http://www.w3.org/2001/XMLSchema-instance";
export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";

/** The prefixes that one element declares. The default namespace has the prefix `""`. */
export interface Scope {
  readonly prefixes: ReadonlyMap<string, string>;
  readonly outer: Scope | undefined;
}

export function isDeclaration(attribute: string): boolean {
  return attribute === "xmlns" || attribute.startsWith("xmlns:");
}

/** The prefix of `name`, or `""`. KFoundation's `a::B` has none. */
export function prefixOf(name: string): string {
  const colon = name.indexOf(":");
  return colon > 0 && !name.includes(":", colon + 1) ? name.slice(0, colon) : "";
}

export function lookUp(scope: Scope | undefined, prefix: string): string | undefined {
  for (let at = scope; at; at = at.outer) {
    const uri = at.prefixes.get(prefix);
    if (uri !== undefined) return uri || undefined;
  }
  return prefix === "xml" ? XML_NAMESPACE : undefined;
}

/** The markup of the element or attribute `name`. A prefix that nothing declares is a namespace of its own. */
export function markupOf(
  role: Markup["role"],
  name: string,
  scope: Scope | undefined,
  nil = false,
  typeName?: string,
): Markup {
  const prefix = prefixOf(name);
  return {
    role,
    localName: prefix === "" ? undefined : name.slice(prefix.length + 1),
    namespace: lookUp(scope, prefix) ?? (prefix === "" ? undefined : `${prefix}:`),
    nil,
    typeName,
  };
}
