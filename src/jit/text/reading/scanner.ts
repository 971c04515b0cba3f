import { isAt } from "../../../text/units.js";
import { roundedInteger } from "../../../tokens/numbers.js";
import type { Punctuation } from "../../../tokens/punctuation.js";
import { IDENTITY, type Key, type Keys, NOT_READ } from "../keys.js";
import { BAIL_OUT, COMMA, FALSE, isDigit, isSmall, Lexer, NULL, QUOTE, TRUE } from "../lexer.js";
import { OldDataReader } from "../migration/old-data.js";
import type { ObjectKeys } from "../object-keys.js";
import { NodeKind, type TypeNode } from "../type-node.js";
import { AnyReader } from "./any-reader.js";
import { END_OF_FIELDS, NO_ID, Tape } from "./tape.js";
import { readTime } from "./time.js";

/** In place of the index after an object or a field: the binding must read the object. */
const UNUSUAL = -1;

/** How deeply the fields before a tag may nest. Each union around them passes over them once more. */
const DEEPEST_BEFORE_TAG = 6;

/**
 * Checks a text against a type, and puts its values on a tape. It runs none of the user's code, so it can give up at
 * any point and leave no trace.
 */
export class Scanner extends Lexer {
  readonly tape: Tape = new Tape();
  readonly any: AnyReader;
  readonly oldData: OldDataReader;

  constructor(punctuation: Punctuation) {
    super(punctuation);
    this.any = new AnyReader(this, punctuation);
    this.oldData = new OldDataReader(this, punctuation);
  }

  /** Scans the value at `start`, and gives the index after it. */
  scan(start: number, node: TypeNode): number {
    const { tape } = this;
    tape.text = this.text;
    if (tape.names.length > 0) tape.names = [];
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
      case NodeKind.Record: {
        const { tape } = this;
        const { at: flagAt, doubleAt } = tape;
        tape.putInt(1);
        const end = node.objectKeys ? this.#object(at, node.objectKeys, depth) : this.#record(at, node, depth);
        if (end !== UNUSUAL) return end;
        tape.at = flagAt;
        tape.doubleAt = doubleAt;
        tape.putInt(0);
        return this.#delegate(at, depth);
      }
      case NodeKind.Nested:
        return this.#object(at, node.objectKeys as ObjectKeys, depth);
      case NodeKind.BigInt:
      case NodeKind.NumberText:
        return this.#digits(at, node.kind === NodeKind.BigInt);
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
    this.tape.putInt(depth);
    return this.value(at, depth);
  }

  /** A number whose every digit counts, bare or in quotes. On the tape: where it starts and ends. */
  #digits(at: number, isInteger: boolean): number {
    const start = this.units[at] === QUOTE ? at + 1 : at;
    const end = isInteger ? this.integer(start) : this.decimal(start);
    this.tape.putInt(start);
    this.tape.putInt(end);
    if (start === at) return end;
    if (end - start > this.longestString) throw BAIL_OUT;
    return this.mark(end, QUOTE);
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
      const end = this.value(at, this.deepest - DEEPEST_BEFORE_TAG);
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
    if (depth >= this.deepest) throw BAIL_OUT;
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

  /** On the tape: each key and its value, and END_OF_FIELDS. */
  #record(start: number, node: TypeNode, depth: number): number {
    if (depth >= this.deepest) throw BAIL_OUT;
    const { units, tape } = this;
    if (units[start] !== this.openObject) return UNUSUAL;
    const keys = node.keys as Keys;
    let key = keys.first;
    let at = this.blank(start + 1);
    for (let hasMore = units[at] !== this.closeObject; hasMore; ) {
      if (this.mayBeOwnName(at)) return UNUSUAL;
      const isGuessed = this.hasKey(at, key.next);
      key = isGuessed ? key.next : keys.read(this, at, key);
      if (key.name.length > this.longestName) throw BAIL_OUT;
      tape.putName(key.name);
      at = this.blank(isGuessed ? at + key.spelling.length : keys.end);
      at = this.blank(this.#value(at, node.inner as TypeNode, depth + 1));
      hasMore = units[at] === COMMA;
      if (hasMore) at = this.blank(at + 1);
    }
    tape.putInt(END_OF_FIELDS);
    return this.mark(at, this.closeObject);
  }

  /** On the tape: any `$id`, a bit for each field that came, each field's index and value, and END_OF_FIELDS. */
  #object(start: number, objectKeys: ObjectKeys, depth: number): number {
    if (depth >= this.deepest) throw BAIL_OUT;
    const { units, tape } = this;
    const isUnnamed = units[start] === this.openObject;
    if (!isUnnamed && !isAt(units, start, objectKeys.opener)) return UNUSUAL;
    let at = this.blank(start + (isUnnamed ? 1 : objectKeys.opener.length));
    if (objectKeys.hasIdentity) tape.putInt(NO_ID);
    const bitsAt = tape.at;
    for (let word = 0; word < objectKeys.words; word++) tape.putInt(0);
    let missing = objectKeys.requiredCount;
    let key = objectKeys.keys.first;
    while (key !== objectKeys.keys.first || units[at] !== this.closeObject) {
      const isGuessed = this.hasKey(at, key.next);
      key = isGuessed ? key.next : objectKeys.keys.read(this, at, key);
      at = this.blank(isGuessed ? at + key.spelling.length : objectKeys.keys.end);
      at = this.#field(at, key, objectKeys, bitsAt, depth + 1);
      if (at === UNUSUAL) return UNUSUAL;
      at = this.blank(at);
      if (key.isRequired) missing--;
      if (units[at] !== COMMA) break;
      at = this.blank(at + 1);
    }
    if (missing > 0) {
      // Data with no `$version` may only need migrating.
      if (objectKeys.model?.version !== undefined) return UNUSUAL;
      throw BAIL_OUT;
    }
    tape.putInt(END_OF_FIELDS);
    return this.mark(at, this.closeObject);
  }

  #field(at: number, key: Key, objectKeys: ObjectKeys, bitsAt: number, depth: number): number {
    const { index, node } = key;
    if (index < 0) {
      if (index === IDENTITY) return this.#identity(at, bitsAt - 1);
      return index === NOT_READ ? this.value(at, depth) : this.#unknown(at, key, objectKeys, depth);
    }
    const { tape } = this;
    const wordAt = bitsAt + (index >> 5);
    const bits = tape.ints[wordAt] as number;
    if (bits & (1 << index)) throw BAIL_OUT;
    tape.ints[wordAt] = bits | (1 << index);
    if (!node) return this.#header(at, objectKeys.headerValues[index - objectKeys.nodes.length] as Uint16Array, depth);
    tape.putInt(index);
    return this.#value(at, node, depth);
  }

  /** An `$id` that is a small whole number goes to `idAt` on the tape. */
  #identity(at: number, idAt: number): number {
    if (!isDigit(this.units[at] as number) || this.tape.ints[idAt] !== NO_ID) return UNUSUAL;
    const end = this.decimal(at);
    if (end !== this.integer(at) || !isSmall(this.latestNumber)) return UNUSUAL;
    this.tape.ints[idAt] = this.latestNumber;
    return end;
  }

  #header(at: number, expected: Uint16Array, depth: number): number {
    const end = this.value(at, depth);
    return end - at === expected.length && isAt(this.units, at, expected) ? end : UNUSUAL;
  }

  #unknown(at: number, { name }: Key, { plan, model }: ObjectKeys, depth: number): number {
    const { unknownFields, ignoreCase, id } = plan.resolved;
    if (name.length > this.longestName) throw BAIL_OUT;
    if (name.startsWith("$")) return UNUSUAL;
    if (!plan.rest && unknownFields === "ignore" && !ignoreCase) return this.value(at, depth);
    // What a schema's object does with other keys may depend on the schema around it.
    if (!model && id === undefined) throw BAIL_OUT;
    return UNUSUAL;
  }
}
