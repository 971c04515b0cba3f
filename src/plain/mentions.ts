// A value that comes several times in a transformer's message has a number. Only its first mention holds its content.
import { converter } from "../model/types/constructors.js";
import { KforError } from "../text/error.js";
import type { TypeOf } from "../tokens/declared-type.js";

class Mention<Parts> {
  constructor(
    readonly owner: unknown,
    readonly parts: Parts,
  ) {}
}

/** The mentions of one kind of value in the message that is being written or read. Each is stored as its `Parts`. */
export abstract class Mentions<Value, Parts> {
  /** For the option `converters`. */
  readonly type: TypeOf<unknown>;
  readonly #unfilledReason: string;
  readonly #read = new Map<number, Value>();
  /** The ids whose first mention has been read. */
  readonly #filled = new Set<number>();

  constructor(type: TypeOf<Parts>, unfilledReason: string) {
    this.#unfilledReason = unfilledReason;
    this.type = converter<unknown, TypeOf<Parts>>({
      type,
      is: (value) => value instanceof Mention && value.owner === this,
      write: (mention) => (mention as Mention<never>).parts,
      read: (parts) => this.resolve(parts as Parts),
    });
  }

  /** Refuses a message in which a first mention never came, as when it was in a field that was passed over. */
  finish(): void {
    if (this.#filled.size < this.#read.size) throw new KforError("reference", this.#unfilledReason);
  }

  /** The value that a mention stands for. */
  protected abstract resolve(parts: Parts): Value;

  /** What to write for a mention. */
  protected written(parts: Parts): unknown {
    return new Mention(this, parts);
  }

  /** The one value for `id`. In a cycle a later mention ends before the first does, so any may bring it, as `blank`. */
  protected shared(id: number, blank: Value): Value {
    if (!this.#read.has(id)) this.#read.set(id, blank);
    return this.#read.get(id) as Value;
  }

  /** Whether the value for `id` still lacks its content, which the caller then gives it. */
  protected startFilling(id: number): boolean {
    return this.#filled.size < this.#filled.add(id).size;
  }
}
