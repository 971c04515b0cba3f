import type { Plan } from "../binding/objects/plan.js";
import type { ClassModel } from "../model/class-model.js";
import { detach } from "../text/strings.js";
import type { Punctuation } from "../tokens/punctuation.js";
import { GIVE_UP } from "./lexer.js";
import type { Shape } from "./shape.js";
import { unitsOf } from "./units.js";

/** In place of a field's index. */
export const UNDECLARED = -1;

/** So many undeclared names are remembered, if they are so short. */
const MOST_STRANGERS = 100;
const LONGEST_STRANGER = 100;

/** A name that an object may have. */
export class Key {
  /** The name as the format writes it, with its colon. */
  readonly spelling: Uint16Array;
  readonly index: number;
  readonly shape: Shape | undefined;
  readonly isRequired: boolean;
  /** The key that came after this one last time. */
  next: Key = this;

  constructor(spelling: string, index = UNDECLARED, shape?: Shape, isRequired = false) {
    this.spelling = unitsOf(spelling);
    this.index = index;
    this.shape = shape;
    this.isRequired = isRequired;
  }
}

/** A spelling that no text has, since the scanner stops at a control character. */
const UNSPELLABLE = "\0\x01";

/** The fields of a class or of a schema's object, as one format spells them. */
export class Layout {
  readonly plan: Plan;
  /** A schema's object has none. */
  readonly model: ClassModel | undefined;
  /** What is written first: the bracket, and any class name before it. */
  readonly opener: Uint16Array;
  /** By the index of their fields. */
  readonly keys: Key[] = [];
  /** Stands before the first key. */
  readonly start: Key = new Key(UNSPELLABLE);
  readonly requiredCount: number;
  /** How many integers have a bit for each field. */
  readonly words: number;
  readonly #byName = new Map<string, Key>();
  readonly #stranger = new Key(UNSPELLABLE);
  readonly #punctuation: Punctuation;

  constructor(plan: Plan, model: ClassModel | undefined, punctuation: Punctuation) {
    this.plan = plan;
    this.model = model;
    this.opener = unitsOf((model ? punctuation.spellClassName(model.name.text) : "") + punctuation.object.charAt(0));
    this.requiredCount = plan.fields.filter((field) => !field.isOptional).length;
    this.words = Math.ceil(plan.fields.length / 32);
    this.#punctuation = punctuation;
  }

  /** Takes the shapes of the fields. They come later than the layout, since they may hold it. */
  fill(shapes: readonly Shape[]): void {
    for (const { index, names, isOptional, name } of this.plan.fields) {
      for (const each of names) this.#byName.set(each, new Key(this.#spell(each), index, shapes[index], !isOptional));
      this.keys.push(this.keyOf(name.text));
    }
  }

  keyOf(name: string): Key {
    const known = this.#byName.get(name);
    if (known) return known;
    // It may be one of the library's own.
    if (name.startsWith("$")) throw GIVE_UP;
    if (name.length > LONGEST_STRANGER || this.#byName.size >= this.keys.length + MOST_STRANGERS) return this.#stranger;
    const key = new Key(this.#spell(name));
    this.#byName.set(detach(name), key);
    return key;
  }

  #spell(name: string): string {
    return `${this.#punctuation.spellFieldName(name)}:`;
  }
}
