import { Kind } from "../../tokens/kind.js";
import type { Span } from "../spans.js";
import { tagsOf } from "./tags.js";

/** Whose XML a document is; `undefined` where a root with only attributes could be anyone's. */
export function styleOf(root: Span): "own" | "elements" | undefined {
  if (root.markup === undefined) return "own";
  if (root.markup.role === "foreignRoot") return "elements";
  const tags = tagsOf(root);
  const children = root.children();
  const hasOwnChild = children.some((child) => !child.isAttribute && !child.isElement && child.kind !== Kind.Text);
  if (hasOwnChild || tags.attributes.some(({ name }) => /^_(?:kinds|version|anchor)$/.test(name))) return "own";
  const isQualified = (name: string): boolean => name === "xmlns" || /^[^:]+:[^:]+$/.test(name);
  const hasPrefix = isQualified(tags.name) || tags.attributes.some(({ name }) => isQualified(name));
  return hasPrefix || children.some(({ isAttribute }) => !isAttribute) ? "elements" : undefined;
}

/** Whether a root with only attributes stands as our own writer would leave it. */
export function looksOwn(root: Span, hasDeclaration: boolean | undefined): boolean {
  const prolog = root.spans.text.slice(0, root.start);
  return tagsOf(root).isEmptyTag && !prolog.includes("<!DOCTYPE") && (hasDeclaration || !prolog.includes("<?"));
}
