import { prefixOf } from "../../../codecs/xml/namespaces.js";
import { Kind } from "../../tokens/kind.js";
import type { Tree } from "../../tokens/tree.js";
import { isPrefixed } from "./path.js";

/** The name for a new child of an XML element: `key`, with the prefix that the document would give it. */
export function qualified(key: string, parent: Tree, root: Tree): string {
  if (key.includes(":") || key.startsWith("$") || key === "xmlns") return key;
  const tag = parent.name ?? parent.text ?? "";
  const isPrecedent = (name: string): boolean => name === key || isPrefixed(name, key);
  const trees = [root];
  for (const tree of trees) {
    const precedent = tree.name === tag ? namesIn(tree).find(isPrecedent) : undefined;
    if (precedent !== undefined) return precedent;
    for (const child of tree.children ?? []) trees.push(child);
  }
  // The children of a prefixed element may have no prefix, as the arguments of a SOAP call do.
  const prefix = prefixOf(tag);
  const sharesPrefix = !parent.children || namesIn(parent).some((name) => prefixOf(name) === prefix);
  return prefix !== "" && sharesPrefix ? `${prefix}:${key}` : key;
}

function namesIn({ kind, children = [] }: Tree): string[] {
  return kind === Kind.Object ? children.map(({ name = "" }) => name) : [];
}
