import type { Plan } from "../binding/objects/plan.js";
import type { ClassModel } from "../model/class-model.js";
import type { Punctuation } from "../tokens/punctuation.js";
import { type Key, Keys } from "./keys.js";
import type { Shape } from "./shape.js";
import { unitsOf } from "./units.js";

/** The fields of a class or of a schema's object, as one format spells them. */
export class Layout {
  readonly plan: Plan;
  /** A schema's object has none. */
  readonly model: ClassModel | undefined;
  /** What is written first: the bracket, and any class name before it. */
  readonly opener: Uint16Array;
  /** The key that each field is written with, by its index. */
  readonly fields: Key[] = [];
  readonly keys: Keys;
  /** Stands before the first key. */
  start: Key;
  readonly requiredCount: number;
  /** How many integers have a bit for each field. */
  readonly words: number;

  constructor(plan: Plan, model: ClassModel | undefined, punctuation: Punctuation) {
    this.plan = plan;
    this.model = model;
    this.opener = unitsOf((model ? punctuation.spellClassName(model.name.text) : "") + punctuation.object.charAt(0));
    this.keys = new Keys(punctuation, 100);
    this.start = this.keys.start();
    this.requiredCount = plan.fields.filter((field) => !field.isOptional).length;
    this.words = Math.ceil(plan.fields.length / 32);
  }

  /** Takes the shapes of the fields. They come later than the layout, since they may hold it. */
  fill(shapes: readonly Shape[]): void {
    for (const { index, names, isOptional, name } of this.plan.fields) {
      const add = (text: string): Key => this.keys.add(text, index, shapes[index], !isOptional);
      names.forEach(add);
      this.fields.push(add(name.text));
    }
    // Again, in case the empty name is declared.
    this.start = this.keys.start();
  }
}
