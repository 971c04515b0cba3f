import type { Cursor } from "../../tokens/cursor.js";
import { Kind, TEXT_FIELD } from "../../tokens/kind.js";
import { Name } from "../../tokens/name.js";
import { Shape } from "../../tokens/shape.js";
import { isElement } from "../../tokens/token-data.js";
import { FieldGatherer, type Tree, writeTree } from "../../tokens/tree.js";
import { writeAny } from "../bindings/any.js";
import { readAny } from "../bindings/any-reader.js";
import type { Reading } from "../reading.js";
import { unescapeKey } from "../references.js";
import type { Writing } from "../writing.js";
import type { ClassModel } from "./class-model.js";
import { type KeptMarkup, peekMarkup, takesMarkup, writeMarkup } from "./kept-markup.js";
import type { Plan } from "./plan.js";

/** What a class does not know, kept to be written back. It is plain data, for every copy of the package. */
export interface Kept {
  readonly fields: readonly KeptField[];
  /** The same as it stood in someone else's XML, before its elements were grouped into fields. */
  readonly markup: readonly KeptMarkup[] | undefined;
}

interface KeptField {
  readonly name: string;
  readonly isAttribute: boolean;
  /** Its tokens, with every digit. */
  readonly tree?: Tree;
  /** With references, its value instead: objects are numbered afresh when they are written. */
  readonly value?: unknown;
}

/** Collects the unknown fields of one object. */
export class Keeper {
  readonly #gatherer = new FieldGatherer(new Shape({}));
  readonly #attributes = new Set<string | undefined>();
  readonly #values: KeptField[] = [];
  #markup: KeptMarkup[] | undefined = [];

  /** Consumes the field at `cursor`. */
  add(cursor: Cursor, reading: Reading): void {
    const name = cursor.name as string;
    const markup = this.#markup && cursor.untyped ? peekMarkup(cursor) : undefined;
    if (markup) this.#markup?.push(markup);
    else this.#markup = undefined;
    if (reading.references && !isElement(cursor)) {
      this.#values.push({ name: unescapeKey(name), isAttribute: false, value: readAny(cursor, reading) });
      return;
    }
    if (cursor.untyped && cursor.kind === Kind.String && name !== TEXT_FIELD) this.#attributes.add(name);
    this.#gatherer.add(cursor);
  }

  finish(): Kept {
    const trees = this.#gatherer.finish().map((tree) => ({
      name: tree.name as string,
      isAttribute: this.#attributes.has(tree.name) && tree.kind === Kind.String,
      tree,
    }));
    return { fields: [...trees, ...this.#values], markup: this.#markup };
  }

  attachTo(instance: object, { declaration }: ClassModel): void {
    declaration.kept ??= new WeakMap();
    declaration.kept.set(instance, this.finish());
  }
}

export function keptFieldsOf(instance: object, { declaration }: ClassModel): Kept | undefined {
  return declaration.kept?.get(instance) as Kept | undefined;
}

/** Writes the kept fields that the writer wants `first`, or the others. */
export function writeKept({ fields, markup }: Kept, first: boolean, plan: Plan, writing: Writing): void {
  const { out } = writing;
  if (markup && takesMarkup(out)) {
    for (const node of markup) if ((node.as === "attribute") === first) writeMarkup(node, out);
    return;
  }
  for (const { name: text, isAttribute, tree, value } of fields) {
    const name = new Name(writing.key(text).text, isAttribute ? { as: "attribute" } : undefined);
    const goesFirst = out.writer.goesFirst?.(name, isAttribute) ?? false;
    if (goesFirst !== first || plan.byName.has(name.text)) continue;
    if (tree) writeTree(tree, name, out);
    else writeAny(value, name, writing);
  }
}
