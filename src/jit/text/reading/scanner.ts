import { TYPE_FIELD } from "../../../tokens/kind.js";
import { roundedInteger } from "../../../tokens/numbers.js";
import type { Punctuation } from "../../../tokens/punctuation.js";
import { type Key, UNDECLARED } from "../keys.js";
import { COMMA, DEEPEST, FALSE, GIVE_UP, isSmall, Lexer, NULL, TRUE } from "../lexer.js";
import type { Layout } from "../object-keys.js";
import { Form, type Shape } from "../type-node.js";
import { isAt } from "../units.js";
import { AnyReader } from "./any-reader.js";
import { END_OF_FIELDS, Tape } from "./tape.js";
import { readTime } from "./time.js";

/** How deeply the fields before a tag may nest. Each union around them passes over them once more. */
const DEEPEST_BEFORE_TAG = 6;

/**
 * Checks a text against a shape, and puts its values on a tape. It runs none of the user's code, so it can give up at
 * any point and leave no trace.
 */
export class Scanner extends Lexer {
  readonly tape: Tape = new Tape();
  readonly any: AnyReader;
  /** The call's option, which goes before a class's. */

  constructor(punctuation: Punctuation) {
    super(punctuation);
    this.any = new AnyReader(this, punctuation);
  }

  /** Scans the value at `start`, and gives the index after it. */
  scan(start: number, shape: Shape): number {
    const { tape } = this;
    tape.text = this.text;
    tape.rewind();
    const end = this.#value(start, shape, 0);
    tape.rewind();
    return end;
  }

  /** Lets go of the text. */
  release(): void {
    this.text = "";
    this.tape.text = "";
  }

  #value(at: number, shape: Shape, depth: number): number {
    switch (shape.form) {
      case Form.String: {
        const end = this.string(at);
        this.tape.putString(at + 1, end - 1, this.hasEscapes);
        return end;
      }
      case Form.Number:
        return this.#number(at);
      case Form.Object:
        return this.#object(at, shape.layout as Layout, depth);
      case Form.Union: {
        const index = this.#caseAt(at, shape);
        this.tape.putInt(index);
        return this.#value(at, shape.cases[index] as Shape, depth);
      }
      case Form.List:
        return this.#list(at, shape.inner as Shape, depth);
      case Form.Date: {
        const end = readTime(this, at);
        this.tape.putDouble(this.latestNumber);
        return end;
      }
      case Form.Boolean: {
        const isTrue = this.units[at] === TRUE[0];
        this.tape.putInt(isTrue ? 1 : 0);
        return this.word(at, isTrue ? TRUE : FALSE);
      }
      case Form.Nullable: {
        // In KFOR, a class's name may start with "null".
        const isNull = isAt(this.units, at, NULL) && this.bracketAt(at) < 0;
        this.tape.putInt(isNull ? 1 : 0);
        return isNull ? at + NULL.length : this.#value(at, shape.inner as Shape, depth);
      }
      case Form.Enum:
        return this.#choice(at, shape.spellings, depth);
      case Form.Checked:
      case Form.Converted:
        return this.#value(at, shape.inner as Shape, depth);
      case Form.Any:
      case Form.Handed:
        return this.#handOver(at, depth);
    }
  }

  /** Notes where a value is that is read later. */
  #handOver(at: number, depth: number): number {
    this.tape.putInt(at);
    return this.value(at, depth);
  }

  #choice(at: number, spellings: readonly Uint16Array[], depth: number): number {
    const end = this.value(at, depth);
    const index = this.#indexAmong(spellings, at, end);
    if (index === spellings.length) throw GIVE_UP;
    this.tape.putInt(index);
    return end;
  }

  /** Which of `spellings` the text from `at` to `end` is; their number if it is none. */
  #indexAmong(spellings: readonly Uint16Array[], at: number, end: number): number {
    let index = 0;
    for (; index < spellings.length; index++) {
      const spelling = spellings[index] as Uint16Array;
      if (spelling.length === end - at && isAt(this.units, at, spelling)) break;
    }
    return index;
  }

  /** Which case of a union the value at `start` is. */
  #caseAt(start: number, { cases, spellings, tagKey }: Shape): number {
    const { units } = this;
    if (!tagKey) return cases.findIndex(({ layout }) => !layout || isAt(units, start, layout.lead));
    // `before` is the bracket, and then each comma.
    for (let before = this.bracketAt(start); before >= 0; ) {
      const key = this.blank(before + 1);
      if (units[key] === this.closeObject) break;
      const isTag = isAt(units, key, tagKey);
      const at = this.blank(isTag ? key + tagKey.length : this.colon(this.name(key)));
      const end = this.value(at, DEEPEST - DEEPEST_BEFORE_TAG);
      if (isTag) return this.#indexAmong(spellings, at, end);
      before = this.blank(end);
      if (units[before] !== COMMA) break;
    }
    return spellings.length;
  }

  #number(start: number): number {
    const end = this.decimal(start);
    const value = this.latestNumber;
    if (isSmall(value)) this.tape.putInt(value);
    else {
      const isSafe = Math.abs(value) <= Number.MAX_SAFE_INTEGER;
      if (!isSafe && (!Number.isFinite(value) || roundedInteger(this.text.slice(start, end), value))) throw GIVE_UP;
      this.tape.putDouble(value);
    }
    return end;
  }

  /** On the tape: the length, then the items. */
  #list(start: number, item: Shape, depth: number): number {
    if (depth >= DEEPEST) throw GIVE_UP;
    const { units, tape } = this;
    const lengthAt = tape.at;
    tape.putInt(0);
    let at = this.blank(this.mark(start, this.openCollection));
    if (units[at] === this.closeCollection) return at + 1;
    for (let length = 1; ; length++) {
      at = this.blank(this.#value(at, item, depth + 1));
      if (units[at] !== COMMA) {
        tape.ints[lengthAt] = length;
        return this.mark(at, this.closeCollection);
      }
      at = this.blank(at + 1);
    }
  }

  /** On the tape: 1 (or 0, if it is handed over), a bit for each field that came, each field's index and value, and END_OF_FIELDS. */
  #object(start: number, layout: Layout, depth: number): number {
    if (depth >= DEEPEST) throw GIVE_UP;
    const { units, tape } = this;
    const isUnnamed = units[start] === this.openObject;
    const isOpened = isUnnamed || isAt(units, start, layout.opener);
    let at = isOpened ? this.blank(start + (isUnnamed ? 1 : layout.opener.length)) : start;
    const isUsual = isOpened && (!this.mayBeOwnName(at) || layout.header?.name === TYPE_FIELD);
    tape.putInt(isUsual ? 1 : 0);
    if (!isUsual) return this.#handOver(start, depth);
    const bitsAt = tape.at;
    for (let word = 0; word < layout.words; word++) tape.putInt(0);
    let missing = layout.requiredCount;
    let key = layout.start;
    while (key !== layout.start || units[at] !== this.closeObject) {
      const isGuessed = isAt(units, at, key.next.spelling);
      key = isGuessed ? key.next : layout.keys.read(this, at, key);
      at = this.blank(isGuessed ? at + key.spelling.length : layout.keys.end);
      at = this.blank(this.#field(at, key, layout, bitsAt, depth + 1));
      if (key.isRequired) missing--;
      if (units[at] !== COMMA) break;
      at = this.blank(at + 1);
    }
    if (missing > 0) throw GIVE_UP;
    tape.putInt(END_OF_FIELDS);
    return this.mark(at, this.closeObject);
  }

  #field(at: number, { index, shape, name }: Key, layout: Layout, bitsAt: number, depth: number): number {
    if (index === UNDECLARED) {
      const { rest, resolved } = layout.plan;
      if (rest || resolved.unknownFields !== "ignore" || name.startsWith("$")) throw GIVE_UP;
      return this.value(at, depth);
    }
    const { tape } = this;
    const wordAt = bitsAt + (index >> 5);
    const bits = tape.ints[wordAt] as number;
    if (bits & (1 << index)) throw GIVE_UP;
    tape.ints[wordAt] = bits | (1 << index);
    tape.putInt(index);
    return this.#value(at, shape as Shape, depth);
  }
}
