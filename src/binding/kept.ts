import { type ClassModel, modelOfInstance } from "../model/classes/class-model.js";
import { unescapeKey } from "../model/own-fields.js";
import type { Name } from "../tokens/name.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { Shape } from "../tokens/reading/inference.js";
import { readTree, type Tree, writeTree } from "../tokens/tree.js";
import type { Binding } from "./binding.js";
import type { Plan } from "./objects/plan.js";
import type { Reading } from "./reading.js";
import { longSpellingsAt, speller } from "./spellings.js";
import type { Writing } from "./writing.js";

/** What a class does not know, kept to be written back. It is plain data, for every copy of the package. */
export interface Kept {
  readonly fields: readonly KeptField[];
}

export interface KeptField {
  readonly name: string;
  /** Its tokens, with every digit. */
  readonly tree?: Tree;
  /** With references, its value instead: objects are numbered afresh when they are written. So too from memory. */
  readonly value?: unknown;
  /** Those of the numbers in `value` that have more digits than a double. */
  readonly spellings?: readonly string[];
  /** For an object that a patch was merged into, its fields instead. */
  readonly parts?: readonly KeptField[];
}

/** Collects the unknown fields of one object. */
export class Keeper {
  protected readonly fields: KeptField[] = [];
  readonly #any: Binding;

  constructor(any: Binding) {
    this.#any = any;
  }

  /** Consumes the field at `cursor`. */
  add(cursor: Cursor, reading: Reading): void {
    const name = cursor.name as string;
    if (reading.references || cursor.isInMemory) {
      const spellings = longSpellingsAt(cursor);
      const value = this.#any.read(cursor, reading);
      this.fields.push({ name: reading.references ? unescapeKey(name) : name, value, spellings });
    } else this.fields.push({ name, tree: readTree(cursor, new Shape({})) });
  }

  finish(): Kept {
    return { fields: this.fields };
  }
}

export function writeKeptField(field: KeptField, name: Name, plan: Plan, writing: Writing): void {
  if (plan.byName.has(name.text)) return;
  writing.observer?.kept?.(true);
  writeContent(field, name, plan.any, writing);
  writing.observer?.kept?.(false);
}

function writeContent({ tree, value, spellings, parts }: KeptField, name: Name, any: Binding, writing: Writing): void {
  const { out, spellKept } = writing;
  if (tree) writeTree(tree, name, out);
  else if (parts) {
    out.openObject(name, undefined, true);
    for (const part of parts) writeContent(part, writing.key(part.name), any, writing);
    out.closeObject();
  } else {
    if (spellings?.length) writing.spellKept = speller(spellings);
    any.write(value, name, writing);
    writing.spellKept = spellKept;
  }
}

/** Where the kept fields of schemas' objects are; an instance's are with its class. Each map is made at first need. */
const ofSchemas: { kept: WeakMap<object, unknown> | undefined } = { kept: undefined };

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
