import { Keeper, type Kept, keptFields, writeKeptField } from "../binding/kept.js";
import type { Plan } from "../binding/objects/plan.js";
import type { Reading } from "../binding/reading.js";
import type { Writing } from "../binding/writing.js";
import { unescapeKey } from "../model/own-fields.js";
import { groupNodes, readGrouped } from "../tokens/grouping.js";
import { Name } from "../tokens/name.js";
import type { ClassPlacement, KeptNode } from "../tokens/placement.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { Inference } from "../tokens/reading/inference.js";
import { isElement } from "../tokens/reading/token-data.js";
import type { Tree } from "../tokens/tree.js";
import type { Emitter } from "../tokens/writing/emitter.js";
import type { ListShape } from "./markup-plan.js";
import { peekNode, textNode } from "./reading/nodes.js";
import type { Place } from "./reading/values.js";

export interface MarkupKept extends Kept {
  /** How the object itself stood in someone else's XML, and by their names its fields. */
  readonly own?: ClassPlacement | undefined;
  readonly places?: ReadonlyMap<string, Place> | undefined;
  /** The lists that were read by tags without asking to be. */
  readonly shapes?: ReadonlyMap<string, ListShape> | undefined;
  /** While the unknown fields are verbatim, the declared ones have ranks among them. */
  readonly isOrdered?: boolean;
}

const SOME_ATTRIBUTE = /* @__PURE__ */ new Name("attribute", { as: "attribute" });
/** Empty text tells the writer in time that indenting the children would change the content. */
export const NO_TEXT: KeptNode = /* @__PURE__ */ textNode("text", "");

/** Whether the writer puts a field where its `xml` options say, whatever its value. */
export function writesElements({ writer }: Emitter): boolean {
  return writer.goesFirst?.(SOME_ATTRIBUTE, false) === true;
}

/** The unknown nodes as they stood, if that is how they are kept. */
export function nodesOf(kept: Kept | undefined): readonly KeptNode[] | undefined {
  return kept?.group ? (kept.fields as KeptNode[]) : undefined;
}

/** Keeps unknown fields as they stood, unless one of them holds our own markup. */
export class MarkupKeeper extends Keeper {
  /** The place of the next field among its siblings. */
  rank = 0;
  readonly #elements = new Set<Tree>();

  override add(cursor: Cursor, reading: Reading): void {
    const node = cursor.untyped ? peekNode(cursor) : undefined;
    if (node) {
      cursor.skip();
      const name = reading.references ? unescapeKey(node.name) : node.name;
      this.fields.push({ ...node, name, rank: this.rank } as KeptNode);
    } else if (isElement(cursor)) {
      const element = readGrouped(cursor, new Inference({}));
      this.#elements.add(element);
      this.fields.push(element);
    } else super.add(cursor, reading);
  }

  override finish(): Kept {
    const isVerbatim = this.fields.every(({ as }) => as);
    return isVerbatim
      ? { fields: this.fields, group: groupNodes }
      : { fields: groupNodes(this.fields, this.#elements) };
  }
}

/** Writes the kept fields that the writer wants `first`, or the others. */
export function writeKept(kept: Kept, first: boolean, plan: Plan, writing: Writing): void {
  const { out } = writing;
  const nodes = nodesOf(kept);
  if (!plan.resolved.writesKept) return;
  if (nodes && writesElements(out)) {
    writing.observer?.kept?.(true);
    for (const node of nodes) if ((node.as === "attribute") === first) writeNode(node, out);
    writing.observer?.kept?.(false);
    return;
  }
  for (const field of keptFields(kept)) {
    const isAttribute = field.as === "attribute";
    const name = new Name(writing.key(field.name as string).text, isAttribute ? { as: "attribute" } : undefined);
    if ((out.writer.goesFirst?.(name, isAttribute) ?? false) === first) writeKeptField(field, name, plan, writing);
  }
}

export function writeNode(node: KeptNode, out: Emitter, rank?: number): void {
  const { as, namespace, text = "", children } = node;
  const name = new Name(node.name, { as: as === "space" ? "text" : as, namespace });
  if (as === "space") name.placement = { content: [{ ...node, rank }] };
  else if (rank !== undefined) name.placement = { rank };
  if (!children) {
    out.string(name, text);
    return;
  }
  out.openObject(name, undefined, false);
  if (children.some((child) => child.as === "text" || child.as === "space")) writeNode(NO_TEXT, out);
  for (const child of children) writeNode(child, out);
  out.closeObject();
}
