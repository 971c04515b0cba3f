import { Keeper, type Kept, type KeptField, writeKeptField } from "../binding/kept.js";
import type { Plan } from "../binding/objects/plan.js";
import type { Reading } from "../binding/reading.js";
import type { Writing } from "../binding/writing.js";
import { Kind, TEXT_FIELD } from "../tokens/kind.js";
import { Name } from "../tokens/name.js";
import type { ClassPlacement, KeptNode } from "../tokens/placement.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { Shape } from "../tokens/reading/inference.js";
import { isElement } from "../tokens/reading/token-data.js";
import { FieldGatherer } from "../tokens/tree.js";
import type { Emitter } from "../tokens/writing/emitter.js";
import type { ListShape } from "./markup-plan.js";
import { peekNode } from "./reading/nodes.js";
import type { Place } from "./reading/values.js";

export interface MarkupKept extends Kept {
  readonly fields: readonly (KeptField & { readonly isAttribute?: boolean })[];
  /** The same as it stood in someone else's XML, before its elements were grouped into fields. */
  readonly markup?: readonly KeptNode[] | undefined;
  /** How the object itself stood there, and by their names its fields. */
  readonly own?: ClassPlacement | undefined;
  readonly places?: ReadonlyMap<string, Place> | undefined;
  /** The lists that were read by tags without asking to be. */
  readonly shapes?: ReadonlyMap<string, ListShape> | undefined;
  /** The fields have ranks among the nodes of `markup`. */
  readonly isOrdered?: boolean;
}

const SOME_ATTRIBUTE = /* @__PURE__ */ new Name("attribute", { as: "attribute" });
/** Empty text tells the writer in time that indenting the children would change the content. */
export const NO_TEXT: KeptNode = { as: "text", name: TEXT_FIELD, namespace: "", content: "" };

/** Whether the writer puts a field where its `xml` options say, whatever its value. */
export function writesElements({ writer }: Emitter): boolean {
  return writer.goesFirst?.(SOME_ATTRIBUTE, false) === true;
}

/** Keeps unknown fields twice: grouped, for any format, and as they stood. */
export class MarkupKeeper extends Keeper {
  /** The place of the next field among its siblings. */
  rank = 0;
  readonly #gatherer = new FieldGatherer(new Shape({}));
  readonly #attributes = new Set<string | undefined>();
  #markup: KeptNode[] | undefined = [];

  override add(cursor: Cursor, reading: Reading): void {
    const { name, kind, untyped } = cursor;
    const markup = this.#markup && untyped ? peekNode(cursor) : undefined;
    if (markup) this.#markup?.push({ ...markup, rank: this.rank });
    else this.#markup = undefined;
    if (untyped && kind === Kind.String && name !== TEXT_FIELD) this.#attributes.add(name);
    if (reading.references && !isElement(cursor)) super.add(cursor, reading);
    else this.#gatherer.add(cursor);
  }

  override finish(): MarkupKept {
    const trees = this.#gatherer.finish().map((tree) => ({
      name: tree.name as string,
      isAttribute: this.#attributes.has(tree.name) && tree.kind === Kind.String,
      tree,
    }));
    return { fields: [...trees, ...this.fields], markup: this.#markup };
  }
}

/** Writes the kept fields that the writer wants `first`, or the others. */
export function writeKept({ fields, markup }: MarkupKept, first: boolean, plan: Plan, writing: Writing): void {
  const { out } = writing;
  if (!plan.resolved.writesKept) return;
  if (markup && writesElements(out)) {
    writing.observer?.kept?.(true);
    for (const node of markup) if ((node.as === "attribute") === first) writeNode(node, out);
    writing.observer?.kept?.(false);
    return;
  }
  for (const field of fields) {
    const { isAttribute = false } = field;
    const name = new Name(writing.key(field.name).text, isAttribute ? { as: "attribute" } : undefined);
    if ((out.writer.goesFirst?.(name, isAttribute) ?? false) === first) writeKeptField(field, name, plan, writing);
  }
}

export function writeNode(node: KeptNode, out: Emitter, rank?: number): void {
  const { as, namespace, content } = node;
  const name = new Name(node.name, { as: as === "space" ? "text" : as, namespace });
  if (as === "space") name.placement = { content: [{ ...node, rank }] };
  else if (rank !== undefined) name.placement = { rank };
  if (typeof content === "string") {
    out.string(name, content);
    return;
  }
  out.openObject(name, undefined, false);
  if (content.some((child) => child.as === "text" || child.as === "space")) writeNode(NO_TEXT, out);
  for (const child of content) writeNode(child, out);
  out.closeObject();
}
