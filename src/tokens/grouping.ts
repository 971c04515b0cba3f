import { detach } from "../text/strings.js";
import { Kind, type Markup, TEXT_FIELD } from "./kind.js";
import type { Cursor } from "./reading/cursor.js";
import { Inference, listsIn } from "./reading/inference.js";
import { isElement } from "./reading/token-data.js";
import { type KeptNode, node, readTree, type Tree } from "./tree.js";

function untypedLeaf(name: string | undefined, text: string, inference: Inference): Tree {
  const type = typeof inference.valueOf(text);
  return node(type === "string" ? Kind.String : type === "number" ? Kind.Number : Kind.Boolean, name, detach(text));
}

/** Gathers the fields of one object. Elements of one name become a list, at the place of the first. */
export class FieldGatherer {
  readonly fields: Tree[] = [];
  readonly #inference: Inference;
  readonly #fixedLists: readonly string[];
  /** Each name's place in `fields`; made when the first element comes. */
  #places: Map<string | undefined, number> | undefined;
  #lists: Set<Tree> | undefined;
  #text: Tree | undefined;
  /** The place of the field that took the latest element or text. */
  #latest = -1;

  constructor(inference: Inference, fixedLists: readonly string[] = []) {
    this.#inference = inference;
    this.#fixedLists = fixedLists;
  }

  /** Consumes the field at `cursor`. */
  add(cursor: Cursor): void {
    const repeats = isElement(cursor);
    if (cursor.kind === Kind.Text) this.addText(detach(cursor.text));
    else this.addField(readGrouped(cursor, this.#inference), repeats);
  }

  addText(text: string): void {
    if (this.#text) this.#text.text += text;
    else {
      this.#text = node(Kind.String, TEXT_FIELD, text);
      this.#latest = this.fields.push(this.#text) - 1;
    }
  }

  /** Takes a field that is read. One that `repeats` is an element. */
  addField(field: Tree, repeats: boolean): void {
    const { fields } = this;
    const { name } = field;
    if (repeats) this.#places ??= new Map(fields.map((earlier, index) => [earlier.name, index]));
    const place = this.#places?.get(name);
    if (repeats) this.#latest = place ?? fields.length;
    if (repeats && place !== undefined) {
      this.#listAt(place).push(field);
      return;
    }
    this.#places?.set(name, fields.length);
    fields.push(field);
    if (repeats && this.#fixedLists.includes(name as string)) this.#listAt(fields.length - 1);
  }

  /** Whether the text or the element at `cursor` would go before one that it follows. */
  reorders({ kind, name }: Cursor): boolean {
    if (kind === Kind.Text) return this.#text !== undefined && this.fields[this.#latest] !== this.#text;
    const place = this.#places ? this.#places.get(name) : this.fields.findLastIndex((field) => field.name === name);
    return place !== undefined && place >= 0 && place < this.#latest;
  }

  /** All the fields, once the object has ended. */
  finish(): Tree[] {
    const { fields } = this;
    if (this.#text)
      fields[fields.indexOf(this.#text)] = untypedLeaf(TEXT_FIELD, this.#text.text ?? "", this.#inference);
    for (const name of this.#fixedLists) {
      if (!fields.some((field) => field.name === name)) fields.push(node(Kind.Collection, name, undefined, []));
    }
    return fields;
  }

  #listAt(place: number): Tree[] {
    let field = this.fields[place] as Tree;
    this.#lists ??= new Set();
    if (!this.#lists.has(field)) {
      field = node(Kind.Collection, field.name, undefined, [field]);
      this.fields[place] = field;
      this.#lists.add(field);
    }
    return field.children as Tree[];
  }
}

/** Consumes the value at `cursor`, and groups its elements into fields. */
export function readGrouped(cursor: Cursor, inference: Inference): Tree {
  const { kind, name } = cursor;
  if (kind === Kind.Object) return readObject(cursor, inference);
  if (kind === Kind.Collection) {
    const items: Tree[] = [];
    while (cursor.next() !== Kind.EndCollection) items.push(readGrouped(cursor, inference));
    return node(kind, name, undefined, items);
  }
  return kind > Kind.Number && cursor.untyped ? untypedLeaf(name, cursor.text, inference) : readTree(cursor);
}

function readObject(cursor: Cursor, inference: Inference): Tree {
  const { name, className, markup } = cursor;
  const gatherer = new FieldGatherer(inference, listsIn(cursor, inference));
  let hasData = false;
  while (cursor.next() !== Kind.EndObject) {
    hasData ||= cursor.markup?.role !== "directive";
    gatherer.add(cursor);
  }
  return objectTree(name, className, markup, gatherer.finish(), hasData);
}

/** An object whose `fields` are read. An element may stand for null, or for its text. */
export function objectTree(
  name: string | undefined,
  className: string | undefined,
  markup: Pick<Markup, "role" | "nil"> | undefined,
  fields: Tree[],
  hasData: boolean,
): Tree {
  if (markup?.role === "element") {
    if (markup.nil && !hasData) return node(Kind.Null, name);
    const [only = node(Kind.String, TEXT_FIELD, "")] = fields;
    if (fields.length <= 1 && only.name === TEXT_FIELD) return node(only.kind, name, only.text);
  }
  return node(Kind.Object, name, className, fields);
}

/** The fields that `nodes` come to. `repeats` says which of those that are grouped already were elements. */
export function groupNodes(nodes: readonly Tree[], repeats?: ReadonlySet<Tree>): Tree[] {
  const gatherer = new FieldGatherer(new Inference({}));
  for (const each of nodes) {
    const { as, name, text = "", children = [], isNil: nil = false } = each as KeptNode;
    if (as === "element") {
      const hasData = children.some((child) => child.as !== "space" && !child.isDirective);
      gatherer.addField(objectTree(name, undefined, { role: as, nil }, groupNodes(children), hasData), true);
    } else if (as === "text") gatherer.addText(text);
    else if (as !== "space") gatherer.addField(each, repeats?.has(each) === true);
  }
  return gatherer.finish();
}
