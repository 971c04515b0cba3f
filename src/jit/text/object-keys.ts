import type { Plan } from "../../binding/objects/plan.js";
import type { ClassModel } from "../../model/classes/class-model.js";
import type { Punctuation } from "../../tokens/punctuation.js";
import { type Key, Keys } from "./keys.js";
import type { TypeNode } from "./type-node.js";
import { unitsOf } from "./units.js";

/** A field that says which class an object is, and that no property holds. Its node is an enum of one value. */
export interface Header {
  readonly name: string;
  readonly node: TypeNode;
}

/** The fields of a class or of a schema's object, as one format spells them. */
export class ObjectKeys {
  readonly plan: Plan;
  /** A schema's object has none. */
  readonly model: ClassModel | undefined;
  readonly header: Header | undefined;
  /** The bracket, and any class name before it. */
  readonly opener: Uint16Array;
  /** What is written before the fields: the opener, and any header. */
  readonly lead: Uint16Array;
  /** The key that each field is written with, by its index. */
  readonly fields: Key[] = [];
  readonly keys: Keys;
  /** Stands before the first key. */
  start: Key;
  readonly requiredCount: number;
  /** How many integers have a bit for each field, and for a header after them. */
  readonly words: number;

  constructor(plan: Plan, model: ClassModel | undefined, header: Header | undefined, punctuation: Punctuation) {
    this.plan = plan;
    this.model = model;
    this.opener = unitsOf((model ? punctuation.spellClassName(model.name.text) : "") + punctuation.object.charAt(0));
    this.header = header;
    this.keys = new Keys(punctuation, 100);
    const key = header && this.keys.add(header.name, plan.fields.length, header.node, true);
    this.lead = Uint16Array.of(...this.opener, ...(key?.spelling ?? []), ...(header?.node.spellings[0] ?? []));
    this.start = this.keys.start();
    this.requiredCount = plan.fields.filter((field) => !field.isOptional).length + (header ? 1 : 0);
    this.words = Math.ceil((plan.fields.length + 1) / 32);
  }

  /** Takes the nodes of the fields. They come after the constructor, since a field's type may refer back to this object. */
  fill(nodes: readonly TypeNode[]): void {
    for (const { index, names, isOptional, name } of this.plan.fields) {
      const add = (text: string): Key => this.keys.add(text, index, nodes[index], !isOptional);
      names.forEach(add);
      this.fields.push(add(name.text));
    }
    // Again, in case the empty name is declared.
    this.start = this.keys.start();
  }
}
