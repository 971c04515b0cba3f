import { sniffEncoding } from "../../../codecs/xml/declaration.js";
import { withoutPrefix } from "../../markup/fit.js";
import { isPlainObject } from "../../model/plain-objects.js";
import { Kind, TYPE_FIELD } from "../../tokens/kind.js";
import type { Span } from "../source/spans.js";
import type { Splicer } from "../splicer.js";
import { XmlEditor, type XmlOptions } from "./editor.js";
import { XmlSpans } from "./spans.js";
import { tagOf, tagsOf } from "./tags.js";

export const xmlSplicer: Splicer = {
  sniffEncoding,
  Spans: XmlSpans,
  writeOptions(root, value, options: XmlOptions, record): XmlOptions {
    const shown = styleOf(root);
    const style = options.rewrite ? (options.style ?? shown) : (shown ?? options.style);
    const own: XmlOptions = { ...options, style: style ?? "own" };
    // Where neither the document nor the options give the style, classes with `xml` options mean "elements".
    const guessesOwn = (): boolean =>
      looksOwn(root, options.declaration) && !record(own)?.names.list.some((name) => name?.xml);
    if (style ? style !== "elements" : guessesOwn()) return own;
    // A root that is not named after a class keeps its tag.
    const tag = withoutPrefix(tagOf(root));
    const isPlain = isPlainObject(value)
      ? !(TYPE_FIELD in value)
      : options.dialect === "foreign" || Array.isArray(value);
    return { ...options, style: "elements", ...(isPlain && { root: options.root ?? tag }) };
  },
  isLossy: ({ style }: XmlOptions) => style === "elements",
  createEditor: (...parts) => new XmlEditor(...parts),
};

/** The style that a document is written in; `undefined` for a root with only attributes, which could be either. */
function styleOf(root: Span): "own" | "elements" | undefined {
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

/** Whether a root with only attributes looks like the output of the style "own". */
function looksOwn(root: Span, hasDeclaration: boolean | undefined): boolean {
  const prolog = root.spans.text.slice(0, root.start);
  return tagsOf(root).isEmptyTag && !prolog.includes("<!DOCTYPE") && (hasDeclaration || !prolog.includes("<?"));
}
