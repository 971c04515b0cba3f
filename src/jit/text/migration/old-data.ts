import type { Plain } from "../../../binding/versions/migration-data.js";
import { VERSION_FIELD } from "../../../model/own-fields.js";
import { detach } from "../../../text/strings.js";
import { TYPE_FIELD } from "../../../tokens/kind.js";
import { spellNumber } from "../../../tokens/numbers.js";
import { BAIL_OUT, DOT, isDigit, MINUS, ZERO } from "../lexer.js";
import { AnyReader } from "../reading/any-reader.js";
import type { FallbackReader } from "../reading/try-read.js";

/** An object as a migration takes it, and the two fields that it does not see. */
export interface OldData {
  readonly data: Plain;
  className: unknown;
  version: unknown;
}

/** A decimal of so many characters is the shortest spelling of its double, unless it has zeros to spare. */
const SHORT = 15;
/** JavaScript spells a smaller number with an exponent. */
const SMALLEST_DECIMAL = 1e-6;

/** Whether a field neither makes its object a wrapper, nor has a key that JavaScript might move to the front. */
export function isUsualField(name: string, value: unknown): boolean {
  return name === TYPE_FIELD ? !(typeof value === "string" && value.startsWith("js.")) : !isDigit(name.charCodeAt(0));
}

/**
 * Reads the data of a migration, if plain values hold all that its text says. So it gives up at a number that would
 * be spelt otherwise, and at a field that is repeated or unusual.
 */
export class OldDataReader extends AnyReader {
  #old: OldData | undefined = undefined;
  #current = 0;

  /** The object at `at`, unless it has the version `current`. */
  read(at: number, depth: number, current: number, fallback: FallbackReader): OldData | undefined {
    const bracket = this.lexer.bracketAt(at);
    if (bracket < 0) return undefined;
    const className = bracket > at ? this.lexer.text.slice(at, bracket) : undefined;
    const old = { data: {}, className, version: undefined };
    this.#old = old;
    this.#current = current;
    try {
      this.object(bracket, old.data, depth, fallback);
      return old;
    } catch {
      return undefined;
    } finally {
      this.#old = undefined;
    }
  }

  override value(at: number, depth: number, fallback: FallbackReader): unknown {
    const value = super.value(at, depth, fallback);
    if (typeof value === "number" && !this.#isSpeltAsUsual(value, at)) throw BAIL_OUT;
    return value;
  }

  protected override other(at: number, depth: number, fallback: FallbackReader): unknown {
    const { lexer } = this;
    const unit = lexer.units[at] as number;
    if (isDigit(unit) || unit === MINUS) throw BAIL_OUT;
    const bracket = lexer.bracketAt(at);
    if (bracket < 0) return super.other(at, depth, fallback);
    const object: Plain = {};
    if (bracket > at) this.put(object, TYPE_FIELD, detach(lexer.text.slice(at, bracket)));
    return this.object(bracket, object, depth, fallback);
  }

  protected override put(object: Plain, name: string, value: unknown): void {
    const old = this.#old as OldData;
    if (!isUsualField(name, value)) throw BAIL_OUT;
    if (object === old.data && name === VERSION_FIELD) {
      if (old.version !== undefined || value === this.#current) throw BAIL_OUT;
      old.version = value;
    } else if (object === old.data && name === TYPE_FIELD) {
      if (old.className !== undefined) throw BAIL_OUT;
      old.className = value;
    } else if (Object.hasOwn(object, name)) throw BAIL_OUT;
    else super.put(object, name, value);
  }

  #isSpeltAsUsual(value: number, start: number): boolean {
    const { end } = this;
    const { units, text } = this.lexer;
    let at = start + 1;
    while (isDigit(units[at] as number)) at++;
    const isInteger = at === end;
    if (units[at] === DOT) for (at++; isDigit(units[at] as number); ) at++;
    const hasNoSpareZero = isInteger || (at === end && units[end - 1] !== ZERO && Math.abs(value) >= SMALLEST_DECIMAL);
    return (hasNoSpareZero && end - start <= SHORT) || spellNumber(value) === text.slice(start, end);
  }
}
