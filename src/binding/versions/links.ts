import { ID_FIELD, REF_FIELD } from "../../model/own-fields.js";
import { isPlainObject, setKey } from "../../model/plain-objects.js";

type Plain = Record<string, unknown>;

const isNested = (value: unknown): value is Plain => isPlainObject(value) || Array.isArray(value);

/** Keeps references whole through a migration, which may move or drop the field that holds an `$id`. */
export class Links {
  readonly #objects = new Map<string, Plain>();
  readonly #placed = new Map<string, Plain>();
  readonly #keyOrder: WeakMap<object, string[]>;

  constructor(original: Plain, keyOrder: WeakMap<object, string[]>) {
    this.#keyOrder = keyOrder;
    this.#note(original);
  }

  /** `migrated`, with each object in the place that first mentions it. */
  mend(migrated: Plain): Plain {
    this.#note(migrated);
    return this.#place(migrated);
  }

  #note(root: Plain): void {
    const waiting = new Set([root]);
    for (const value of waiting) {
      // A `$ref` to the root finds the instance that is being read.
      if (value !== root && ID_FIELD in value) this.#objects.set(`${value[ID_FIELD]}`, value);
      for (const child of Object.values(value)) if (isNested(child)) waiting.add(child);
    }
  }

  #place(given: Plain): Plain {
    const id = `${given[REF_FIELD] ?? given[ID_FIELD]}`;
    const placed = this.#placed.get(id);
    const value = REF_FIELD in given && !placed ? (this.#objects.get(id) ?? given) : given;
    if (placed === value) return { [REF_FIELD]: id };
    // A copy of an object that has its place is another object.
    if (placed) delete value[ID_FIELD];
    else if (ID_FIELD in value) this.#placed.set(id, value);
    for (const key of new Set([...(this.#keyOrder.get(value) ?? []), ...Object.keys(value)])) {
      const child = value[key];
      const mended = isNested(child) ? this.#place(child) : child;
      if (!Object.is(mended, child)) setKey(value, key, mended);
    }
    return value;
  }
}
