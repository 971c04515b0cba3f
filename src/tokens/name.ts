import { memoize } from "../text/strings.js";
import type { ClassPlacement } from "./placement.js";

/** How a field or a class appears in other people's XML. */
export interface XmlOptions {
  /**
   * Where the value stands. By default it is read from either an attribute or an element, and written as an element.
   * With `"children"`, a list takes the child elements whose tags name its classes; and text, if it holds strings.
   * A `choiceOf` or `AnyElement`, or a list of them, takes its children so too. With `"attributes"`, a `recordOf(String)`
   * takes the attributes that no other field does.
   */
  readonly as?: "attribute" | "element" | "text" | "children" | "attributes";
  /** The tag of each item, for a list that has an element around it. With `"*"`, the name of the item's class. */
  readonly item?: string;
  /** The list is one value, with white space between its items, as XML Schema's `xs:list` is. */
  readonly list?: boolean;
  /** Text is written as a CDATA section. */
  readonly cdata?: boolean;
  /** The namespace's URI. The document may use any prefix for it. */
  readonly namespace?: string;
  /** The text that an element with no content stands for. */
  readonly default?: string;
  /** For `AnyElement` and `"attributes"`: the only namespaces that it takes. `""` is no namespace. */
  readonly only?: readonly string[];
  /** The namespaces that it does not take. */
  readonly except?: readonly string[];
  /** @internal What the field's type tells a writer. */
  readonly holds?: "choices" | "qNames";
  /** @internal Each item of the list is a list of words. */
  readonly hasListItems?: boolean;
}

/** How a class appears in other people's XML. */
export interface ClassXmlOptions {
  /** The namespace of its root element and of its type. */
  readonly namespace?: string;
  /**
   * The class follows a schema. Its fields are elements in their declared order, in its namespace or, if `"unqualified"`,
   * in none, unless they say otherwise. Only those namespaces are read, and `style: "elements"` is the default.
   */
  readonly form?: "qualified" | "unqualified";
  /** Its tag as a root, if that is not its name. One in another namespace is `{uri}name`. */
  readonly root?: string;
  /** Its name in `xsi:type`, if that is not its name. */
  readonly type?: string;
  /** The namespaces that its root declares, by prefix. `""` is the default namespace. */
  readonly prefixes?: Readonly<Record<string, string>>;
  /** The default of the option `dialect`, for a document that it is the root of. */
  readonly dialect?: "foreign";
}

/** A field or class name on its way to a writer. It remembers its encoded form. */
export class Name {
  /** The name, with no quotes or escapes. */
  readonly text: string;
  /** The `xml` options of the field or class, if it has any. */
  readonly xml: XmlOptions | undefined;
  /** The name in other people's XML, where two fields can share one. */
  readonly xmlText: string;
  /** @internal How the value stood in the document that it was read from. */
  declare placement?: ClassPlacement;
  #encoder: unknown = undefined;
  #encoded: unknown = undefined;

  /** @internal */
  constructor(text: string, xml?: XmlOptions, xmlText: string = text) {
    this.text = text;
    this.xml = xml;
    this.xmlText = xmlText;
  }

  /** What `encoder` makes of the name. It is not called again until another encoder has been. */
  encode<T>(encoder: (text: string, name: Name) => T): T {
    if (this.#encoder !== encoder) {
      this.#encoded = encoder(this.text, this);
      this.#encoder = encoder;
    }
    return this.#encoded as T;
  }
}

/** The Name of a key that no class declares. */
export const nameOf: (text: string) => Name = /* @__PURE__ */ memoize((text) => new Name(text));
