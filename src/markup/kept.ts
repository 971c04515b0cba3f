import { Keeper, type Kept, type KeptField, writeKeptField } from "../binding/kept.js";
import type { Plan } from "../binding/objects/plan.js";
import type { Reading } from "../binding/reading.js";
import type { Writing } from "../binding/writing.js";
import { detach } from "../text/strings.js";
import type { Cursor } from "../tokens/cursor.js";
import type { Emitter } from "../tokens/emitter.js";
import { Kind, TEXT_FIELD } from "../tokens/kind.js";
import { Name } from "../tokens/name.js";
import type { ClassPlacement } from "../tokens/placement.js";
import { Shape } from "../tokens/shape.js";
import { isElement } from "../tokens/token-data.js";
import { FieldGatherer } from "../tokens/tree.js";

export interface MarkupKept extends Kept {
  readonly own?: ClassPlacement | undefined;
  readonly fields: readonly (KeptField & { readonly isAttribute?: boolean })[];
  /** The same as it stood in someone else's XML, before its elements were grouped into fields. */
  readonly markup?: readonly KeptMarkup[] | undefined;
}

/** An attribute, an element or a run of text of someone else's XML. */
interface KeptMarkup {
  readonly as: "attribute" | "element" | "text";
  readonly name: string;
  /** Empty for none. It travels with the name, since the declaration may be on an element that keeps nothing. */
  readonly namespace: string;
  readonly content: string | readonly KeptMarkup[];
}

const SOME_ATTRIBUTE = /* @__PURE__ */ new Name("attribute", { as: "attribute" });
const NO_TEXT: KeptMarkup = { as: "text", name: TEXT_FIELD, namespace: "", content: "" };

/** Keeps unknown fields twice: grouped, for any format, and as they stood. */
export class MarkupKeeper extends Keeper {
  readonly #gatherer = new FieldGatherer(new Shape({}));
  readonly #attributes = new Set<string | undefined>();
  #markup: KeptMarkup[] | undefined = [];

  override add(cursor: Cursor, reading: Reading): void {
    const { name, kind, untyped } = cursor;
    const markup = this.#markup && untyped ? peekMarkup(cursor) : undefined;
    if (markup) this.#markup?.push(markup);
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

/** The field at `cursor`, unless it holds our own markup. Consumes nothing. */
function peekMarkup(cursor: Cursor): KeptMarkup | undefined {
  if (!isElement(cursor)) return readMarkup(cursor);
  const hold = cursor.capture();
  const markup = readMarkup(cursor);
  cursor.rewind(hold);
  return markup;
}

function readMarkup(cursor: Cursor): KeptMarkup | undefined {
  const name = cursor.name as string;
  const namespace = detach(cursor.markup?.namespace ?? "");
  if (cursor.kind === Kind.String || cursor.kind === Kind.Text) {
    return { as: name === TEXT_FIELD ? "text" : "attribute", name, namespace, content: detach(cursor.text) };
  }
  if (!isElement(cursor)) return undefined;
  const content: KeptMarkup[] = [];
  while (cursor.next() !== Kind.EndObject) {
    const child = readMarkup(cursor);
    if (!child) return undefined;
    content.push(child);
  }
  return { as: "element", name, namespace, content };
}

/** Writes the kept fields that the writer wants `first`, or the others. */
export function writeKept({ fields, markup }: MarkupKept, first: boolean, plan: Plan, writing: Writing): void {
  const { out } = writing;
  // Such a writer puts a field where its `xml` options say, whatever its value.
  if (markup && out.writer.goesFirst?.(SOME_ATTRIBUTE, false)) {
    writing.observer?.kept?.(true);
    for (const node of markup) if ((node.as === "attribute") === first) writeMarkup(node, out);
    writing.observer?.kept?.(false);
    return;
  }
  for (const field of fields) {
    const { isAttribute = false } = field;
    const name = new Name(writing.key(field.name).text, isAttribute ? { as: "attribute" } : undefined);
    if ((out.writer.goesFirst?.(name, isAttribute) ?? false) === first) writeKeptField(field, name, plan, writing);
  }
}

function writeMarkup({ as, name: text, namespace, content }: KeptMarkup, out: Emitter): void {
  const name = new Name(text, { as, namespace });
  if (typeof content === "string") {
    out.string(name, content);
    return;
  }
  out.openObject(name, undefined, false);
  // Empty text tells the writer in time that indenting the children would change the content.
  if (content.some((child) => child.as === "text")) writeMarkup(NO_TEXT, out);
  for (const child of content) writeMarkup(child, out);
  out.closeObject();
}
