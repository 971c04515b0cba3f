import { prefixOf } from "../../../codecs/xml/namespaces.js";
import { Kind } from "../../tokens/kind.js";
import { isPrefixed } from "./select.js";
import type { Entry } from "./trees.js";

/** The name for a new child or attribute of an XML element: `key`, with the prefix that the document would give it. */
export function qualified(key: string, parent: Entry, root: Entry, isAttribute: boolean): string {
  if (key.includes(":") || key.startsWith("$") || key === "xmlns") return key;
  const tag = parent.name ?? parent.text ?? "";
  const isPrecedent = (name: string): boolean => name === key || isPrefixed(name, key);
  const trees = [root];
  for (const tree of trees) {
    const precedent = tree.name === tag ? namesIn(tree, isAttribute).find(isPrecedent) : undefined;
    if (precedent !== undefined) return precedent;
    for (const child of tree.children ?? []) trees.push(child);
  }
  if (isAttribute) return key;
  // The children of a prefixed element may have no prefix, as the arguments of a SOAP call do.
  const prefix = prefixOf(tag);
  const sharesPrefix = !parent.children?.length || namesIn(parent, false).some((name) => prefixOf(name) === prefix);
  return prefix !== "" && sharesPrefix ? `${prefix}:${key}` : key;
}

function namesIn({ kind, children = [] }: Entry, onlyAttributes: boolean): string[] {
  const fields = kind === Kind.Object ? children : [];
  return fields.filter(({ isAttribute }) => isAttribute || !onlyAttributes).map(({ name = "" }) => name);
}
