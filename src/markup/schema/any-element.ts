import { untagged } from "../../binding/kinds/untagged.js";
import { define } from "../../model/classes/declaration.js";
import { recordOf } from "../../model/types/constructors.js";

/** An element that no class describes, with all that is in it. It is written back as it was read, also after JSON. */
export interface AnyElement {
  /** Its local name. Absent where a field's name is the tag. */
  name?: string;
  /** Its namespace's URI, if it is in one. */
  namespace?: string;
  /** The prefix to write it with. */
  prefix?: string;
  /** By name. One in a namespace is `{uri}name`. */
  attributes: Record<string, string>;
  /** Its elements and its text, in order. */
  children: (string | AnyElement)[];
}

/** The class of `AnyElement`. */
export interface AnyElementClass {
  /** Takes any of the fields. */
  new (fields?: Partial<AnyElement>): AnyElement;
  /** What `instanceof` looks for. */
  readonly prototype: AnyElement;
}

function declareAnyElement(): AnyElementClass {
  const type = class AnyElement {
    static readonly "~anyElement" = true;
    declare name?: string;
    declare namespace?: string;
    declare prefix?: string;
    attributes: Record<string, string> = {};
    children: (string | AnyElement)[] = [];

    constructor(fields?: object) {
      Object.assign(this, fields);
      this.attributes ??= {};
      this.children ??= [];
    }
  };
  const tagPart = { type: String, optional: true };
  return define(type, {
    name: "AnyElement",
    fields: {
      name: tagPart,
      namespace: tagPart,
      prefix: tagPart,
      attributes: { type: recordOf(String), optional: true, xml: { as: "attributes" } },
      children: { type: [untagged(String, type)], optional: true, xml: { as: "children" } },
    },
  });
}

/** As a type: with `xml.as: "children"`, an element of any name (`xs:any`); otherwise one with any content (`xs:anyType`). */
export const AnyElement: AnyElementClass = /* @__PURE__ */ declareAnyElement();
