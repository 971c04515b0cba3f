import type { Target } from "../../../binding/references/reader.js";
import { BAIL_OUT } from "../lexer.js";

/** The objects that have been read, by `$id`. Most are never referred to, so those of generated code get no key. */
export class NumberedIds extends Map<string, Target> {
  readonly #numbered: (object | undefined)[] = [undefined];

  add(id: number, value: object): void {
    if (this.#numbered[id] !== undefined || (this.size > 0 && this.has(`${id}`))) throw BAIL_OUT;
    this.#numbered[id] = value;
  }

  override get(id: string): Target | undefined {
    const value = `${Number(id)}` === id ? this.#numbered[Number(id)] : undefined;
    // No `$id` that the binding reads has this offset, so it takes another of the same name for a repeat.
    return value ? { value, offset: -1 } : super.get(id);
  }
}
