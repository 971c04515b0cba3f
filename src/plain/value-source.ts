import type { BindReadOptions } from "../model/options/types.js";
import { type ErrorCode, KforError, quote, type Reason } from "../text/error.js";
import type { Limits } from "../text/limits.js";
import type { Path } from "../text/path.js";
import type { Cursor, Places, TokenSource } from "../tokens/reading/cursor.js";
import { ValueData } from "./value-data.js";

const NOWHERE: Places = { holding: () => NOWHERE, locate: () => ({ line: 0, column: 0 }) };

/** What the cursors over one value in memory share. Its errors have a path, and no location. */
export class ValueSource implements TokenSource {
  readonly limits: Limits;
  readonly options: BindReadOptions;
  readonly window = NOWHERE;
  readonly migrationData = ValueData;
  pinned = 0;
  /** Set by the first cursor. */
  cursor!: Cursor;
  /** Once a cycle is found, no other way of reading it is tried. */
  cycle: KforError | undefined = undefined;
  #ids: Map<unknown, number> | undefined = undefined;

  constructor(options: BindReadOptions, limits: Limits) {
    this.options = options;
    this.limits = limits;
  }

  /** A number for `value`, in place of the offset that tells it from others in text. */
  idOf(value: unknown): number {
    this.#ids ??= new Map();
    if (!this.#ids.has(value)) this.#ids.set(value, this.#ids.size);
    return this.#ids.get(value) as number;
  }

  advance(): void {
    this.cursor.next();
  }

  show(text: string): string {
    return this.cursor.hidesInput() ? '"***"' : quote(text);
  }

  errorIn(_places: Places, _offset: number, code: ErrorCode, reason: Reason, path: Path, cause?: unknown): KforError {
    this.cursor.lastError = new KforError(code, reason, { path: `${path}`, keys: path.keys, cause });
    return this.cursor.lastError;
  }
}
