import type { Field } from "../binding/objects/plan.js";
import { Kind, type Markup } from "../tokens/kind.js";
import { isElement, type TokenData } from "../tokens/reading/token-data.js";

/** How well an attribute or an element fits a field of its name. */
export enum Fit {
  None,
  /** The field takes it if nothing better comes: `m:Price` for `Price`, in a SOAP body. */
  LastResort,
  Good,
  /** The field's `xml` options ask for just this. */
  Exact,
}

/** Whether the object that has `markup` may be of our own writing, in which every scalar is an attribute. */
export function mayBeOwn(markup: Markup | undefined): boolean {
  return markup === undefined || (markup.role === "root" && markup.namespace === undefined);
}

/** The field that has the token's namespace and name, but is declared with a prefix that the token lacks. */
export function fieldWithOtherPrefix(fields: readonly Field[], token: Readonly<TokenData>): Field | undefined {
  const { namespace, localName = token.name } = token.markup ?? {};
  if (namespace === undefined) return undefined;
  return fields.find(
    (field) =>
      field.name.xml?.namespace === namespace &&
      withoutPrefix(field.name.xmlText) === localName &&
      fitOf(field, token, undefined, true) === Fit.Exact,
  );
}

/** Whether an element is in the namespace of its parent or of its parent's `xsi:type`, or in none. */
export function isAtHome({ namespace }: Markup, parent: Markup | undefined): boolean {
  return namespace === undefined || namespace === parent?.namespace || namespace === parent?.type?.namespace;
}

/** Whether writing an object by its declaration says all that its own `markup` does. */
export function isImplied(markup: Markup | undefined): boolean {
  return markup === undefined || (markup.role === "element" && markup.type === undefined && !markup.isNamedByTag);
}

/** What is left of a name under any of the usual namings. */
export function looseName(name: string): string {
  return name.replace(/[-_#]/g, "").toLowerCase();
}

export function withoutPrefix(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

/** `byLocalName` says that the names agree only once the token's prefix is taken off. */
export function fitOf(field: Field, token: Readonly<TokenData>, parent: Markup | undefined, byLocalName: boolean): Fit {
  const { as, namespace } = field.name.xml ?? {};
  const { markup } = token;
  const isChild = isElement(token);
  if (markup === undefined) {
    // Our own XML, and a conversion, pay no heed to the options: they use the name that other formats do.
    const isOwnName = token.name === field.name.text || token.name !== field.name.xmlText;
    if (token.kind !== Kind.String) return isOwnName ? Fit.Good : Fit.None;
    if (as === "children" || as === "attributes") return Fit.None;
    if (!namespace && as === "attribute") return Fit.Exact;
    if (!namespace && as === undefined) return Fit.Good;
    return isOwnName && mayBeOwn(parent) ? Fit.LastResort : Fit.None;
  }
  if (as !== undefined && as !== (isChild ? "element" : "attribute")) return Fit.None;
  if (namespace !== undefined) return namespace === (markup.namespace ?? "") ? Fit.Exact : Fit.None;
  // `xsi:type` is not the field `type`.
  if (byLocalName && markup.role === "directive") return Fit.None;
  // An attribute of another vocabulary has nothing to do with one that only shares its local name.
  const isLanguage = token.name === "xml:lang";
  if (byLocalName && !isChild && markup.namespace !== parent?.namespace && !isLanguage) return Fit.None;
  const spellsPrefix = !byLocalName && (markup.localName !== undefined || !isChild);
  if (!spellsPrefix && !(isChild && isAtHome(markup, parent))) return Fit.LastResort;
  return as === undefined ? Fit.Good : Fit.Exact;
}
