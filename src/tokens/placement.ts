import type { KeptNode } from "./tree.js";

/** A name as a document spells it, and the URI of its namespace: empty for none. */
export interface SpeltName {
  readonly name: string;
  readonly namespace: string;
}

export type { Scope } from "./kind.js";
export type { KeptNode };

/** How a value stood in someone else's XML, so that it can be written back there. It is plain data. */
export interface Placement {
  as?: "attribute" | "element" | undefined;
  /** Its tag or its attribute's name, as spelt. */
  name?: string | undefined;
  namespace?: string | undefined;
  /** The namespace of the children that have none of their own. */
  home?: string | undefined;
  /** Its place among its siblings. */
  rank?: number | undefined;
  /** Attributes and children that its type has no place for. */
  extras?: readonly KeptNode[] | undefined;
  /** What to write for a scalar that has not changed: the document's own spelling. */
  content?: readonly KeptNode[] | undefined;
  /** For a list: its items. */
  items?: readonly Placement[] | undefined;
  /** For a list: text may come among its items, so they are not indented. */
  isMixed?: boolean | undefined;
  /** For a record: its entries, by key. */
  entries?: ReadonlyMap<string, Placement> | undefined;
}

/** The names that a class has in its schema. */
export interface ClassForm {
  readonly root: SpeltName;
  readonly type: SpeltName;
  /** The root needs no `xsi:type` to be of this class. */
  readonly isTypeOfRoot: boolean;
  readonly prefixes: Readonly<Record<string, string>> | undefined;
}

/** The same for an instance, which carries it wherever it is written. Its `name` is its tag in a list of tags. */
export interface ClassPlacement extends Placement {
  /** What its class declares, where the rest says nothing. */
  form?: ClassForm | undefined;
  /** It has no class that `xsi:type` could name, and `name` is its tag as a root too. */
  isAnyElement?: boolean | undefined;
  /** That tag named its class. */
  isNamedByTag?: boolean | undefined;
  /** Its tag as a root. */
  root?: string | undefined;
  /** What its `xsi:type` said. */
  type?: SpeltName | undefined;
  /** Its class's discriminator, which is left out where the element names the class, unless it stood there. */
  discriminator?: string | undefined;
  discriminatorStood?: Placement | undefined;
}
