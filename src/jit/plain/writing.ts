import type { Binding } from "../../binding/binding.js";
import { type ClassModel, modelOfInstance } from "../../model/classes/class-model.js";
import { type Convert, DEEPEST, type Helper, isUsualKey, LIMITS } from "./usual.js";
import { fromDate, type WriteHelper } from "./write-code.js";

/** The code for the instances of a class, if it has any. */
type CodeOf = (model: ClassModel) => Convert<WriteHelper> | undefined;

/** One call of `toPlain` that generated code serves. It finds the instances in values that nothing declares. */
export class PlainWriting implements WriteHelper {
  readonly delegate: Helper["delegate"];
  readonly keeps: WriteHelper["keeps"];
  readonly #any: Binding;
  readonly #codeOf: CodeOf;
  /** Of the latest instance, since the next is likely of the same class. */
  #prototype: unknown = undefined;
  #code: Convert<WriteHelper> | undefined = undefined;

  constructor({ delegate, keeps }: Omit<WriteHelper, "undeclared">, any: Binding, codeOf: CodeOf) {
    this.delegate = delegate;
    this.keeps = keeps;
    this.#any = any;
    this.#codeOf = codeOf;
  }

  undeclared(value: unknown, depth: number): unknown {
    if (value === null || this.keeps?.(this.#any, value)) return value;
    if (typeof value === "object" && depth < DEEPEST) return this.#container(value, depth);
    if (typeof value === "string" && value.length <= LIMITS.stringLength) return value;
    return typeof value === "boolean" || Number.isFinite(value) ? value : this.delegate(this.#any, value);
  }

  #container(value: object, depth: number): unknown {
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype) return this.#object(value as Record<string, unknown>, depth + 1);
    if (prototype === Date.prototype) return fromDate(value as Date, this);
    if (prototype === Array.prototype) return this.#list(value as unknown[], depth + 1);
    if (prototype !== this.#prototype) {
      const model = modelOfInstance(value);
      this.#code = model && this.#codeOf(model);
      this.#prototype = prototype;
    }
    return this.#code ? this.#code(value, depth, this) : this.delegate(this.#any, value);
  }

  #list(source: readonly unknown[], depth: number): unknown[] {
    const items: unknown[] = [];
    for (let at = 0; at < source.length; at++) items.push(this.undeclared(source[at], depth));
    return items;
  }

  #object(source: Record<string, unknown>, depth: number): unknown {
    const keys = Object.keys(source);
    if (!keys.every(isUsualKey)) return this.delegate(this.#any, source);
    const target: Record<string, unknown> = {};
    for (const key of keys) {
      const value = source[key];
      if (value !== undefined) target[key] = this.undeclared(value, depth);
    }
    return target;
  }
}
