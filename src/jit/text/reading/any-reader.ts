import { bindingOf } from "../../../binding/compile.js";
import { setKey } from "../../../model/plain-objects.js";
import { Any } from "../../../model/types/constructors.js";
import { detach } from "../../../text/strings.js";
import { isAt, unitsOf } from "../../../text/units.js";
import { TYPE_FIELD } from "../../../tokens/kind.js";
import type { Punctuation } from "../../../tokens/punctuation.js";
import { type Key, Keys } from "../keys.js";
import { BAIL_OUT, COMMA, FALSE, isDigit, isSmall, type Lexer, MINUS, NULL, QUOTE, TRUE } from "../lexer.js";
import { readTime } from "./time.js";
import type { FallbackReader } from "./try-read.js";

const isPlainClass = (name: string, { longestName }: Lexer): boolean =>
  !name.startsWith("js.") && name.length <= longestName;

/** Reads values that nothing declares. They are the same for every type, so this needs no generating. */
export class AnyReader {
  /** The index after the latest value. */
  end = 0;
  protected readonly lexer: Lexer;
  readonly #keys: Keys;
  readonly #dateOpener: Uint16Array;
  readonly #setOpener: Uint16Array;
  #key: Key;

  constructor(lexer: Lexer, punctuation: Punctuation) {
    this.lexer = lexer;
    this.#keys = new Keys(punctuation, 2000);
    this.#key = this.#keys.first;
    this.#dateOpener = unitsOf(punctuation.spellWrapper("js.Date"));
    this.#setOpener = unitsOf(punctuation.spellWrapper("js.Set") + punctuation.collection.charAt(0));
  }

  value(at: number, depth: number, fallback: FallbackReader): unknown {
    const lexer = this.lexer;
    const { units } = lexer;
    const unit = units[at] as number;
    if (unit === QUOTE) {
      this.end = lexer.string(at);
      return detach(lexer.textBetween(at, this.end));
    }
    if (isDigit(unit) || unit === MINUS) {
      this.end = lexer.decimal(at);
      const value = lexer.latestNumber;
      if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return isSmall(value) ? value | 0 : value;
    } else if (unit === lexer.openCollection) return this.#list(at, depth, fallback);
    else if (unit === lexer.openObject && !lexer.mayBeOwnName(lexer.blank(at + 1)))
      return this.object(at, {}, depth, fallback);
    return this.other(at, depth, fallback);
  }

  protected other(at: number, depth: number, fallback: FallbackReader): unknown {
    const lexer = this.lexer;
    const { units } = lexer;
    const heedsNames = !fallback.isApi && depth < lexer.deepest;
    if (heedsNames && isAt(units, at, this.#dateOpener)) {
      this.#closeWrapper(readTime(lexer, lexer.blank(at + this.#dateOpener.length)));
      return new Date(lexer.latestNumber);
    }
    if (heedsNames && isAt(units, at, this.#setOpener)) {
      const items = this.#list(at + this.#setOpener.length - 1, depth + 1, fallback);
      this.#closeWrapper(this.end);
      return new Set(items);
    }
    const bracket = lexer.bracketAt(at);
    if (bracket >= 0 && heedsNames && !fallback.listsClasses) {
      const className = bracket > at ? detach(lexer.text.slice(at, bracket)) : undefined;
      if (className === undefined ? this.#hasPlainType(bracket) : isPlainClass(className, lexer)) {
        return this.object(bracket, className === undefined ? {} : { [TYPE_FIELD]: className }, depth, fallback);
      }
    }
    this.end = lexer.value(at, depth);
    if (this.end - at === NULL.length && isAt(units, at, NULL)) return null;
    if (this.end - at === TRUE.length && isAt(units, at, TRUE)) return true;
    if (this.end - at === FALSE.length && isAt(units, at, FALSE)) return false;
    return fallback.read(bindingOf(Any), at, depth);
  }

  protected put(object: Record<string, unknown>, name: string, value: unknown): void {
    setKey(object, name, value);
  }

  /** Whether the first field of the object at `bracket`, if it is a class name, is only data. */
  #hasPlainType(bracket: number): boolean {
    const lexer = this.lexer;
    const at = lexer.blank(lexer.colon(lexer.name(lexer.blank(bracket + 1))));
    return lexer.units[at] !== QUOTE || isPlainClass(lexer.textBetween(at, lexer.string(at)), lexer);
  }

  #closeWrapper(at: number): void {
    this.end = this.lexer.mark(this.lexer.blank(at), this.lexer.closeObject);
  }

  #list(start: number, depth: number, fallback: FallbackReader): unknown[] {
    if (depth >= this.lexer.deepest) throw BAIL_OUT;
    const lexer = this.lexer;
    const items: unknown[] = [];
    let at = lexer.blank(start + 1);
    for (let hasMore = lexer.units[at] !== lexer.closeCollection; hasMore; ) {
      items.push(this.value(at, depth + 1, fallback));
      at = lexer.blank(this.end);
      hasMore = lexer.units[at] === COMMA;
      if (hasMore) at = lexer.blank(at + 1);
    }
    this.end = lexer.mark(at, lexer.closeCollection);
    return items;
  }

  protected object(bracket: number, object: Record<string, unknown>, depth: number, fallback: FallbackReader): object {
    if (depth >= this.lexer.deepest) throw BAIL_OUT;
    const lexer = this.lexer;
    let at = lexer.blank(bracket + 1);
    for (let hasMore = lexer.units[at] !== lexer.closeObject; hasMore; ) {
      const previous = this.#key;
      const isGuessed = lexer.hasKey(at, previous.next);
      this.#key = isGuessed ? previous.next : this.#keys.read(lexer, at, previous);
      const { name, spelling } = this.#key;
      at = lexer.blank(isGuessed ? at + spelling.length : this.#keys.end);
      if (name.length > lexer.longestName || (name === TYPE_FIELD && Object.hasOwn(object, name))) throw BAIL_OUT;
      this.put(object, name, this.value(at, depth + 1, fallback));
      at = lexer.blank(this.end);
      hasMore = lexer.units[at] === COMMA;
      if (hasMore) at = lexer.blank(at + 1);
    }
    this.end = lexer.mark(at, lexer.closeObject);
    return object;
  }
}
