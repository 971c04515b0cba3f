import type { Binding } from "../../binding/binding.js";
import { type ClassModel, modelOfInstance } from "../../model/classes/class-model.js";
import { formatDate } from "../../model/types/dates.js";
import type { Limits } from "../../text/limits.js";
import { type Convert, DEEPEST, type Delegate, FAULT, isUsualKey } from "./usual.js";

/** Under the option `native`: whether `value` stays as it is. Every valid Date does. */
export type Keeps = ((type: Binding, value: unknown) => boolean) | undefined;

export function fromDate(date: Date, { keeps }: PlainWriting): unknown {
  const time = date.getTime();
  if (Number.isNaN(time)) throw FAULT;
  return keeps ? date : formatDate(time);
}

/** The code for the instances of a class, if it has any. */
type CodeOf = (model: ClassModel) => Convert<PlainWriting> | undefined;

/** One call of `toPlain` that generated code serves. It finds the instances in values that nothing declares. */
export class PlainWriting {
  readonly delegate: Delegate;
  readonly keeps: Keeps;
  readonly #limits: Limits;
  readonly #any: Binding;
  readonly #codeOf: CodeOf;
  /** Of the latest instance, since the next is likely of the same class. */
  #prototype: unknown = undefined;
  #code: Convert<PlainWriting> | undefined = undefined;

  constructor(delegate: Delegate, keeps: Keeps, limits: Limits, any: Binding, codeOf: CodeOf) {
    this.delegate = delegate;
    this.keeps = keeps;
    this.#limits = limits;
    this.#any = any;
    this.#codeOf = codeOf;
  }

  undeclared(value: unknown, depth: number): unknown {
    if (value === null || this.keeps?.(this.#any, value)) return value;
    if (typeof value === "object" && depth < DEEPEST && depth < this.#limits.depth)
      return this.#container(value, depth);
    if (typeof value === "string" && value.length <= this.#limits.stringLength) return value;
    return typeof value === "boolean" || Number.isFinite(value) ? value : this.delegate(this.#any, value, depth);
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
    return this.#code ? this.#code(value, depth, this) : this.delegate(this.#any, value, depth);
  }

  #list(source: readonly unknown[], depth: number): unknown[] {
    const items: unknown[] = [];
    for (let at = 0; at < source.length; at++) items.push(this.undeclared(source[at], depth));
    return items;
  }

  #object(source: Record<string, unknown>, depth: number): unknown {
    const keys = Object.keys(source);
    if (!keys.every((key) => isUsualKey(key, this.#limits))) return this.delegate(this.#any, source, depth - 1);
    const target: Record<string, unknown> = {};
    for (const key of keys) {
      const value = source[key];
      if (value !== undefined) target[key] = this.undeclared(value, depth);
    }
    return target;
  }
}
