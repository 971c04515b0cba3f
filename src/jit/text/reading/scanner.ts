import { TYPE_FIELD } from "../../../tokens/kind.js";
import { roundedInteger } from "../../../tokens/numbers.js";
import type { Punctuation } from "../../../tokens/punctuation.js";
import { type Key, UNDECLARED } from "../keys.js";
import { BAIL_OUT, COMMA, DEEPEST, FALSE, isSmall, Lexer, NULL, TRUE } from "../lexer.js";
import type { ObjectKeys } from "../object-keys.js";
import { NodeKind, type TypeNode } from "../type-node.js";
import { isAt } from "../units.js";
import { AnyReader } from "./any-reader.js";
import { END_OF_FIELDS, Tape } from "./tape.js";
import { readTime } from "./time.js";

/** How deeply the fields before a tag may nest. Each union around them passes over them once more. */
const DEEPEST_BEFORE_TAG = 6;

/**
 * Checks a text against a type, and puts its values on a tape. It runs none of the user's code, so it can give up at
 * any point and leave no trace.
 */
export class Scanner extends Lexer {
  readonly tape: Tape = new Tape();
  readonly any: AnyReader;

  constructor(punctuation: Punctuation) {
    super(punctuation);
    this.any = new AnyReader(this, punctuation);
  }

  /** Scans the value at `start`, and gives the index after it. */
  scan(start: number, node: TypeNode): number {
    const { tape } = this;
    tape.text = this.text;
    tape.rewind();
    const end = this.#value(start, node, 0);
    tape.rewind();
    return end;
  }

  /** Lets go of the text. */
  release(): void {
    this.text = "";
    this.tape.text = "";
  }

  #value(at: number, node: TypeNode, depth: number): number {
    switch (node.kind) {
      case NodeKind.String: {
        const end = this.string(at);
        this.tape.putString(at + 1, end - 1, this.hasEscapes);
        return end;
      }
      case NodeKind.Number:
        return this.#number(at);
      case NodeKind.Object:
        return this.#object(at, node.objectKeys as ObjectKeys, depth);
      case NodeKind.Union: {
        const index = this.#caseAt(at, node);
        this.tape.putInt(index);
        return this.#value(at, node.cases[index] as TypeNode, depth);
      }
      case NodeKind.List:
        return this.#list(at, node.inner as TypeNode, depth);
      case NodeKind.Date: {
        const end = readTime(this, at);
        this.tape.putDouble(this.latestNumber);
        return end;
      }
      case NodeKind.Boolean: {
        const isTrue = this.units[at] === TRUE[0];
        this.tape.putInt(isTrue ? 1 : 0);
        return this.word(at, isTrue ? TRUE : FALSE);
      }
      case NodeKind.Nullable: {
        // In KFOR, a class's name may start with "null".
        const isNull = isAt(this.units, at, NULL) && this.bracketAt(at) < 0;
        this.tape.putInt(isNull ? 1 : 0);
        return isNull ? at + NULL.length : this.#value(at, node.inner as TypeNode, depth);
      }
      case NodeKind.Enum:
        return this.#choice(at, node.spellings, depth);
      case NodeKind.Checked:
      case NodeKind.Converted:
        return this.#value(at, node.inner as TypeNode, depth);
      case NodeKind.Any:
      case NodeKind.Delegated:
        return this.#delegate(at, depth);
    }
  }

  /** Notes where a value is that is read later. */
  #delegate(at: number, depth: number): number {
    this.tape.putInt(at);
    return this.value(at, depth);
  }

  #choice(at: number, spellings: readonly Uint16Array[], depth: number): number {
    const end = this.value(at, depth);
    const index = this.#indexAmong(spellings, at, end);
    if (index === spellings.length) throw BAIL_OUT;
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
  #caseAt(start: number, { cases, spellings, tagKey }: TypeNode): number {
    const { units } = this;
    if (!tagKey) return cases.findIndex(({ objectKeys }) => !objectKeys || isAt(units, start, objectKeys.lead));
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
      if (!isSafe && (!Number.isFinite(value) || roundedInteger(this.text.slice(start, end), value))) throw BAIL_OUT;
      this.tape.putDouble(value);
    }
    return end;
  }

  /** On the tape: the length, then the items. */
  #list(start: number, item: TypeNode, depth: number): number {
    if (depth >= DEEPEST) throw BAIL_OUT;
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

  /** On the tape: 1 (or 0, if it is delegated), a bit for each field that came, each field's index and value, and END_OF_FIELDS. */
  #object(start: number, objectKeys: ObjectKeys, depth: number): number {
    if (depth >= DEEPEST) throw BAIL_OUT;
    const { units, tape } = this;
    const isUnnamed = units[start] === this.openObject;
    const isOpened = isUnnamed || isAt(units, start, objectKeys.opener);
    let at = isOpened ? this.blank(start + (isUnnamed ? 1 : objectKeys.opener.length)) : start;
    const isUsual = isOpened && (!this.mayBeOwnName(at) || objectKeys.header?.name === TYPE_FIELD);
    tape.putInt(isUsual ? 1 : 0);
    if (!isUsual) return this.#delegate(start, depth);
    const bitsAt = tape.at;
    for (let word = 0; word < objectKeys.words; word++) tape.putInt(0);
    let missing = objectKeys.requiredCount;
    let key = objectKeys.start;
    while (key !== objectKeys.start || units[at] !== this.closeObject) {
      const isGuessed = isAt(units, at, key.next.spelling);
      key = isGuessed ? key.next : objectKeys.keys.read(this, at, key);
      at = this.blank(isGuessed ? at + key.spelling.length : objectKeys.keys.end);
      at = this.blank(this.#field(at, key, objectKeys, bitsAt, depth + 1));
      if (key.isRequired) missing--;
      if (units[at] !== COMMA) break;
      at = this.blank(at + 1);
    }
    if (missing > 0) throw BAIL_OUT;
    tape.putInt(END_OF_FIELDS);
    return this.mark(at, this.closeObject);
  }

  #field(at: number, { index, node, name }: Key, objectKeys: ObjectKeys, bitsAt: number, depth: number): number {
    if (index === UNDECLARED) {
      const { rest, resolved } = objectKeys.plan;
      if (rest || resolved.unknownFields !== "ignore" || name.startsWith("$")) throw BAIL_OUT;
      return this.value(at, depth);
    }
    const { tape } = this;
    const wordAt = bitsAt + (index >> 5);
    const bits = tape.ints[wordAt] as number;
    if (bits & (1 << index)) throw BAIL_OUT;
    tape.ints[wordAt] = bits | (1 << index);
    tape.putInt(index);
    return this.#value(at, node as TypeNode, depth);
  }
}
