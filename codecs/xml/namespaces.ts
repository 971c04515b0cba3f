import { intern, type Markup, memoize, type Scope } from "../../src/codec.js";

export const XSI = "http://www.w3.org/2001/XMLSchema-instance";
const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

export type { Scope };

/** For a text that mostly comes again, and is compared with a declared name. */
export const interned: (text: string) => string = /* @__PURE__ */ memoize(intern);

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

/** A prefix that nothing declares is a namespace of its own; but `xsi` is, as in any fragment, what it always is. */
export function namespaceOf(scope: Scope | undefined, prefix: string): string | undefined {
  return lookUp(scope, prefix) ?? (prefix === "" ? undefined : prefix === "xsi" ? XSI : `${prefix}:`);
}

/** Whether Namespaces in XML lets `prefix` be declared as `uri`. */
export function mayDeclare(prefix: string, uri: string): boolean {
  if (prefix === "xmlns" || uri === XMLNS_NAMESPACE) return false;
  return (prefix === "xml") === (uri === XML_NAMESPACE) && (prefix === "" || uri !== "");
}

/** The markup of the element or attribute `name`. */
export function markupOf(
  role: Markup["role"],
  name: string,
  scope: Scope | undefined,
  nil = false,
  typeName?: string,
  type?: Markup["type"],
  isBare = false,
): Markup {
  const prefix = prefixOf(name);
  return {
    role,
    localName: prefix === "" ? undefined : interned(name.slice(prefix.length + 1)),
    namespace: namespaceOf(scope, prefix),
    nil,
    typeName,
    type,
    scope,
    isBare,
    isNamedByTag: false,
  };
}
