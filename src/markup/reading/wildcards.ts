import { isDeclaration, prefixOf, XSI } from "../../../codecs/xml/namespaces.js";
import type { Reading } from "../../binding/reading.js";
import { setKey } from "../../model/plain-objects.js";
import { detach } from "../../text/strings.js";
import { Kind, type Markup, type Scope } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { trimSpace } from "../../tokens/reading/scalars.js";
import { allows } from "../groups.js";
import type { Slot } from "../markup-plan.js";
import type { AnyElement } from "../schema/any-element.js";
import { expandedName } from "../schema/q-name.js";
import { attributeName } from "../writing/wildcards.js";
import { declareUsed, expand } from "./prepare.js";

/** Gives an `AnyElement` the parts of its tag, unless that is the name of a field. */
export function takeTag(
  element: Partial<AnyElement>,
  { role, isNamedByTag, localName, namespace }: Markup,
  tag: string,
): void {
  if (role === "element" && !isNamedByTag) return;
  element.name = detach(localName ?? tag);
  if (namespace !== undefined) element.namespace = detach(namespace);
  if (localName !== undefined) element.prefix = detach(prefixOf(tag));
}

/** Gathers the attributes of one element that no field of their own takes. */
export class OtherAttributes {
  readonly slot: Slot;
  readonly #scope: Scope | undefined;
  readonly #isOfAnyElement: boolean;
  readonly #attributes: Record<string, string> = {};

  constructor(slot: Slot, scope: Scope | undefined, isOfAnyElement: boolean) {
    this.slot = slot;
    this.#scope = scope;
    this.#isOfAnyElement = isOfAnyElement;
  }

  /** Takes the token if it is such an attribute, and says whether it did. */
  take({ kind, name = "", markup, text, start }: Cursor, { observer }: Reading): boolean {
    const { field } = this.slot;
    const { namespace, localName = name } = markup ?? {};
    if (kind !== Kind.String || isDeclaration(name)) return false;
    // An element's class deals with `xsi:type` and `xsi:nil`, unless it takes just any element.
    if (namespace === XSI ? !this.#isOfAnyElement : !allows(field.name.xml ?? {}, namespace)) return false;
    const key = detach(expandedName(localName, namespace));
    const written = attributeName(key);
    observer?.field?.(start, written, field.property);
    const expanded = written.xml?.holds && expand(trimSpace(text), this.#scope);
    setKey(this.#attributes, key, detach(expanded || text));
    return true;
  }

  /** The field's value, if it gets one. That has the declarations which the values, or the text of `owner`, may need. */
  finish(owner: Partial<AnyElement>): Record<string, string> | undefined {
    const { resolved, isOptional } = this.slot.field;
    const attributes = this.#attributes;
    const values = Object.keys(attributes).flatMap((key) => (attributeName(key).xml?.holds ? [] : attributes[key]));
    declareUsed(attributes, [...values, ...((this.#isOfAnyElement && owner.children) || [])], this.#scope);
    return resolved.isRead && (!isOptional || Object.keys(attributes).length > 0) ? attributes : undefined;
  }
}
