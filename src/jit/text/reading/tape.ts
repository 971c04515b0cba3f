import { detach } from "../../../text/strings.js";

/** In place of a small integer: the number is the next of the doubles. */
const A_DOUBLE = -(2 ** 31);

/** In place of a field's index. */
export const END_OF_FIELDS = -1;

/** In place of an `$id`. */
export const NO_ID = -1;

function doubled<A extends Int32Array | Float64Array>(array: A): A {
  const longer = new (array.constructor as new (length: number) => A)(array.length * 2);
  longer.set(array);
  return longer;
}

/** What the scanner found in a text, as numbers: it is put on in one pass, and taken off in the same order. */
export class Tape {
  text = "";
  ints = new Int32Array(256);
  /** The index in `ints` of the next to be put on, or taken off. */
  at = 0;
  #doubles = new Float64Array(64);
  doubleAt = 0;
  /** The keys of records. One is on the tape as its index here. */
  names: string[] = [];

  rewind(): void {
    this.at = 0;
    this.doubleAt = 0;
  }

  putInt(value: number): void {
    if (this.at === this.ints.length) this.ints = doubled(this.ints);
    this.ints[this.at++] = value;
  }

  int(): number {
    return this.ints[this.at++] as number;
  }

  /** Small integers are put on with `putInt`: kept apart, they stay unboxed in the fields that take them. */
  putDouble(value: number): void {
    this.putInt(A_DOUBLE);
    if (this.doubleAt === this.#doubles.length) this.#doubles = doubled(this.#doubles);
    this.#doubles[this.doubleAt++] = value;
  }

  number(): number {
    const value = this.int();
    return value === A_DOUBLE ? (this.#doubles[this.doubleAt++] as number) : value;
  }

  putName(name: string): void {
    this.putInt(this.names.push(name) - 1);
  }

  /** The text between the next two integers. */
  slice(): string {
    return this.text.slice(this.int(), this.int());
  }

  /** `start` and `end` are inside the quotes. */
  putString(start: number, end: number, hasEscapes: boolean): void {
    this.putInt(start);
    this.putInt(hasEscapes ? -end : end);
  }

  string(): string {
    const start = this.int();
    const end = this.int();
    return end < 0 ? JSON.parse(this.text.slice(start - 1, 1 - end)) : detach(this.text.slice(start, end));
  }
}
