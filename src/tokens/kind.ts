import type { SpeltName } from "./placement.js";

/** The kinds of token. Scalars come first, then what opens, then what ends. */
export enum Kind {
  Null,
  Boolean,
  Number,
  String,
  Text,
  Object,
  Collection,
  EndObject,
  EndCollection,
  EndStream,
}

/** The field that holds a class name where a format has no other place for it. */
export const TYPE_FIELD = "$type";

/** The field that holds character data where a format has no other place for it. */
export const TEXT_FIELD = "$text";

/** @internal The prefixes that one element declares. The default namespace has the prefix `""`. */
export interface Scope {
  readonly prefixes: ReadonlyMap<string, string>;
  readonly outer: Scope | undefined;
}

/** What a markup language says of a token beyond its name and value. */
export interface Markup {
  /**
   * An `element` is an object that is named by its tag and may repeat. A `directive` is an attribute
   * that speaks to the reader, such as `xmlns`. The tag of a `foreignRoot` need not be its class.
   */
  readonly role: "root" | "foreignRoot" | "element" | "attribute" | "directive";
  /** The name without its prefix, if it has one. */
  readonly localName: string | undefined;
  /** The URI of the name's namespace, if it is in one. */
  readonly namespace: string | undefined;
  /** The element stands for null. */
  readonly nil: boolean;
  /** The class that the element says it has. */
  readonly typeName: string | undefined;
  /** @internal That name as it is spelt, and its namespace. */
  readonly type?: SpeltName | undefined;
  /** @internal The prefixes that are declared at the token. */
  readonly scope?: Scope | undefined;
  /** @internal The element is known to have no attributes, so nobody need look ahead for them. */
  readonly isBare?: boolean | undefined;
  /** @internal A list has taken the element's tag as the name of its class. */
  readonly isNamedByTag?: boolean | undefined;
}
