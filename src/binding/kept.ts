import { type ClassModel, modelOfInstance } from "../model/classes/class-model.js";
import { unescapeKey } from "../model/own-fields.js";
import { Kind } from "../tokens/kind.js";
import type { Name } from "../tokens/name.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { node, readTree, type Tree, writeTree } from "../tokens/tree.js";
import type { Binding } from "./binding.js";
import type { Plan } from "./objects/plan.js";
import type { Reading } from "./reading.js";
import { spellerOf } from "./spellings.js";
import type { Writing } from "./writing.js";

/** What a class does not know, kept to be written back. Every copy of the package can write it. */
export interface Kept {
  readonly fields: readonly Tree[];
  /** Set if they are an element's nodes as they stood: groups them into the fields that other formats need. */
  readonly group?: ((nodes: readonly Tree[]) => Tree[]) | undefined;
}

/** The kept fields, one for each name. */
export function keptFields(kept: Kept | undefined): readonly Tree[] {
  return kept?.group?.(kept.fields) ?? kept?.fields ?? [];
}

/** Collects the unknown fields of one object. */
export class Keeper {
  protected readonly fields: Tree[] = [];
  readonly #any: Binding;

  constructor(any: Binding) {
    this.#any = any;
  }

  /** Consumes the field at `cursor`. */
  add(cursor: Cursor, reading: Reading): void {
    const { references } = reading;
    const name = references ? unescapeKey(cursor.name as string) : cursor.name;
    let tree = node(cursor.kind, name);
    if (!cursor.isInMemory) {
      const hold = references && cursor.kind >= Kind.Object && cursor.hold();
      tree = (reading.fitter?.readTree ?? readTree)(cursor);
      if (hold) cursor.rewind(hold);
    }
    // With references, objects are numbered afresh when they are written, so they have to be built.
    this.fields.push(
      references || cursor.isInMemory ? { ...tree, name, value: this.#any.read(cursor, reading) } : tree,
    );
  }

  finish(): Kept {
    return { fields: this.fields };
  }
}

export function writeKeptField(field: Tree, name: Name, plan: Plan, writing: Writing): void {
  if (plan.byName.has(name.text)) return;
  writing.observer?.kept?.(true);
  writeKeptTree(field, name, plan.any, writing);
  writing.observer?.kept?.(false);
}

function writeKeptTree(tree: Tree, name: Name, any: Binding, writing: Writing): void {
  const { out, spellKept } = writing;
  if ("value" in tree) {
    writing.spellKept = spellerOf(tree) ?? spellKept;
    any.write(tree.value, name, writing);
    writing.spellKept = spellKept;
  } else if (tree.kind === Kind.Object && tree.text === undefined) {
    // A patch may have put values among its fields.
    out.openObject(name, undefined, true);
    for (const field of tree.children ?? []) writeKeptTree(field, writing.key(field.name as string), any, writing);
    out.closeObject();
  } else writeTree(tree, name, out);
}

/** Where the kept fields of schemas' objects are; an instance's are with its class. Each map is made at first need. */
const ofSchemas: { kept: WeakMap<object, unknown> | undefined } = { kept: undefined };

/** Whether any schema's object has kept a field yet. Until then there is nothing to look for. */
export function schemasKeepAny(): boolean {
  return ofSchemas.kept !== undefined;
}

export function keepWith(object: object, kept: Kept, model?: ClassModel): void {
  const store = model?.declaration ?? ofSchemas;
  store.kept ??= new WeakMap();
  store.kept.set(object, kept);
}

export function keptWith(object: object, model?: ClassModel): Kept | undefined {
  const { kept } = model?.declaration ?? ofSchemas;
  if (!kept) return undefined;
  const found = kept.get(object) as Kept | undefined;
  // Vue's `reactive` and `readonly` put a proxy before the object that was read.
  const raw: unknown = found ? undefined : (object as { __v_raw?: unknown }).__v_raw;
  return raw && !Object.hasOwn(object, "__v_raw") ? keptWith(raw, model) : found;
}

/** Gives the kept fields of `from` to `to`, which takes its place. */
export function handOnKept(from: object, to: object): void {
  const model = modelOfInstance(from);
  const kept = keptWith(from, model);
  if (kept && (!model || modelOfInstance(to) === model)) keepWith(to, kept, model);
}
