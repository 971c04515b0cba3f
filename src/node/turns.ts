/** A place in a line. */
interface Turn {
  /** Settles when all who came earlier have left. */
  readonly ready: Promise<void>;
  /** Gives up the turn, or the wait for it. */
  leave(): void;
}

/** Lines in which calls wait for their turn, one line for each key. */
export class Turns {
  readonly #tails = new Map<string, Promise<void>>();

  join(key: string): Turn {
    const ready = this.#tails.get(key) ?? Promise.resolve();
    let leave = (): void => {};
    const left = new Promise<void>((resolve) => (leave = resolve));
    const tail: Promise<void> = Promise.all([ready, left]).then(() => {
      if (this.#tails.get(key) === tail) this.#tails.delete(key);
    });
    this.#tails.set(key, tail);
    return { ready, leave };
  }
}
