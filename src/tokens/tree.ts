import { detach } from "../text/strings.js";
import { Kind } from "./kind.js";
import { type Name, nameOf } from "./name.js";
import type { Cursor } from "./reading/cursor.js";
import { spellingOf } from "./reading/token-data.js";
import type { Emitter } from "./writing/emitter.js";

/** A value held in memory with every token intact. Unknown data is kept in this form. */
export interface Tree {
  readonly kind: Kind;
  name: string | undefined;
  /** A scalar's spelling, or an object's class name. */
  text: string | undefined;
  readonly children: Tree[] | undefined;
  /** The value that was built of it, if its identity counts or it came from memory. That is written in its place. */
  readonly value?: unknown;
  /** The text of a scalar whose syntax gave it no type. */
  readonly untypedText?: string | undefined;
  /** For a number that a migration passed on: it is not known how it was spelt, in its final zeros or in more. */
  readonly doubt?: "zeros" | "digits";
  /** What it was in a markup language. The children of an `element` are not grouped into fields. */
  readonly as?: KeptNode["as"];
}

/** An attribute, an element or a run of text, as it stood. `space` stood between elements. */
export interface KeptNode extends Tree {
  readonly name: string;
  readonly namespace: string;
  readonly as: "attribute" | "element" | "text" | "space";
  readonly children: KeptNode[] | undefined;
  /** An element that stands for null, or an attribute that only speaks to the reader. */
  readonly isNil?: boolean;
  readonly isDirective?: boolean;
  /** Its place among the children of a declared element. */
  readonly rank?: number | undefined;
}

export function node(kind: Kind, name: string | undefined, text?: string, children?: Tree[]): Tree {
  return { kind, name, text, children };
}

/** Consumes the value at `cursor`, which has no elements to group. */
export function readTree(cursor: Cursor): Tree {
  const { kind, name, className, untypedText } = cursor;
  if (kind >= Kind.Object) {
    const children: Tree[] = [];
    while (cursor.next() < Kind.EndObject) children.push(readTree(cursor));
    return node(kind, name, kind === Kind.Object ? className : undefined, children);
  }
  if (kind > Kind.Number) return node(Kind.String, name, detach(cursor.text));
  cursor.checkDigits(false);
  const tree = node(
    kind,
    name,
    kind === Kind.Number ? detach(spellingOf(cursor)) : kind === Kind.Boolean ? `${cursor.number === 1}` : undefined,
  );
  return untypedText === undefined ? tree : { ...tree, untypedText: detach(untypedText) };
}

/** Writes `tree` as the field `name`, or as an item or a root. */
export function writeTree(tree: Tree, name: Name | undefined, emitter: Emitter): void {
  const { kind, text = "", children = [], untypedText } = tree;
  if (untypedText !== undefined) emitter.writer.spellAs?.(untypedText);
  if (kind === Kind.Object) {
    emitter.openObject(name, tree.text === undefined ? undefined : nameOf(text), true);
    writeFields(children, emitter);
    emitter.closeObject();
  } else if (kind === Kind.Collection) {
    emitter.openCollection(name);
    for (const item of children) writeTree(item, undefined, emitter);
    emitter.closeCollection();
  } else if (kind === Kind.Number) emitter.number(name, text, false);
  else if (kind === Kind.Boolean) emitter.boolean(name, text === "true", false);
  else if (kind === Kind.Null) emitter.null(name);
  else emitter.string(name, text);
}

export function writeFields(fields: readonly Tree[], emitter: Emitter): void {
  for (const field of fields) writeTree(field, nameOf(field.name ?? ""), emitter);
}
