/** Rows of integers in one growing array: a large document has millions, which must not be objects. */
export class Table {
  length = 0;
  readonly #width: number;
  #cells: Int32Array;

  constructor(width: number, capacity = 64) {
    this.#width = width;
    this.#cells = new Int32Array(width * Math.max(capacity, 1));
  }

  /** Adds a row of zeros, and gives its number. */
  add(): number {
    if (this.length * this.#width === this.#cells.length) {
      const cells = new Int32Array(this.#cells.length * 2);
      cells.set(this.#cells);
      this.#cells = cells;
    }
    return this.length++;
  }

  get(row: number, column: number): number {
    return this.#cells[row * this.#width + column] as number;
  }

  set(row: number, column: number, value: number): void {
    this.#cells[row * this.#width + column] = value;
  }

  /** A copy of the first `length` rows. */
  head(length: number): Table {
    const copy = new Table(this.#width, this.length + 64);
    copy.#cells.set(this.#cells.subarray(0, length * this.#width));
    copy.length = length;
    return copy;
  }
}

/** The entry of `cache` for `key`, which is made on first use. */
export function cached<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key) as V;
}

/** The last index below `length` whose key is at most `key`, or -1. The keys must rise. */
export function lastUpTo(key: number, length: number, keyAt: (index: number) => number): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (keyAt(middle) <= key) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Whether any of the `sorted` numbers is at least `from`, and below `to`. */
export function holdsAny(sorted: readonly number[], from: number, to: number): boolean {
  return (sorted[lastUpTo(to - 1, sorted.length, (index) => sorted[index] as number)] ?? -1) >= from;
}
