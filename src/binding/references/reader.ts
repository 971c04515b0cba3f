import { modelOf } from "../../model/classes/class-model.js";
import { ID_FIELD, REF_FIELD, unescapeKey } from "../../model/own-fields.js";
import { Kind } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { mismatch } from "../../tokens/reading/scalars.js";
import { spellingOf, type TokenData } from "../../tokens/reading/token-data.js";
import { blankInstance } from "../classes/building.js";
import { peekField, peekToken } from "../look-ahead.js";
import type { Reading } from "../reading.js";
import { DEEPEST, type PieceTypes, type Place, pieceTypesOf } from "./place.js";

/** Refuses a `$ref` of our own writing where references are off: the object would read as one with no fields. */
export function refuseUnexpectedReference(field: Cursor): void {
  const isOurs =
    field.kind === Kind.Number ||
    (field.kind === Kind.Collection && field.frame.depth > DEEPEST) ||
    (field.untyped && field.kind === Kind.String && /^\d+$/.test(field.text));
  if (field.name !== REF_FIELD || !isOurs) return;
  throw field.fail("reference", [
    "Found a $ref to another object.",
    "Read this input with the option `references: true`.",
  ]);
}

/** What the `$id` or `$ref` of an object says. */
export interface Identity {
  /** For a `$ref`: the object that it stands for. */
  readonly target?: object;
  /** For an `$id` that a `$ref` has come before: the object that was made then, to be filled now. */
  readonly blank?: object | undefined;
  /** For an `$id`: call it with the object, as soon as that exists. */
  readonly register?: (value: object) => void;
}

/** An object that has an `$id`. */
export interface Target {
  readonly value: object;
  /** Of its `$id`; `undefined` until that has come. */
  readonly offset: number | undefined;
}

export const idOf = (field: TokenData): string => (field.kind === Kind.Number ? spellingOf(field) : field.text);
export const isIdentity = ({ name }: { name: string | undefined }): boolean => name === ID_FIELD || name === REF_FIELD;
/** Where to report a fault in the `$id` or `$ref` of the object at `cursor`. */
const identityIn = (cursor: Cursor): Cursor => peekField(cursor, isIdentity) as Cursor;

/** Whether the object at `cursor` is a flat graph. Consumes nothing. */
function isFlatGraph(cursor: Cursor): boolean {
  const hold = cursor.hold();
  cursor.expect(isIdentity);
  const isFlat = cursor.next() === Kind.Collection && cursor.name === REF_FIELD;
  cursor.rewind(hold);
  return isFlat;
}

/** Finds objects by their `$id`. */
export class ReadReferences {
  /** Objects that were there before the input, by the ids that it may use for them. */
  readonly existing = new Map<string, object>();
  /** The objects that have been read. */
  ids = new Map<string, Target>();
  /** Of the flat graphs that are being read. Only inside one may a `$ref` come before its `$id`. */
  readonly #graphs: PieceTypes[] = [];
  readonly #pieceTypes = new Map<Place, PieceTypes>();
  readonly #reading: Reading;
  #blankCount = 0;

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  /** The user's key that the field at `cursor` has; `undefined` for an `$id`, which is one token and no data. */
  keyOf(cursor: Cursor): string | undefined {
    if (cursor.name === ID_FIELD && cursor.kind >= Kind.Object) throw mismatch(cursor, "a number or a string");
    return this.tokenName(cursor.name as string, true);
  }

  /** The name to show for the field `name`. */
  tokenName(name: string, hidesId: boolean): string | undefined {
    return hidesId && name === ID_FIELD ? undefined : unescapeKey(name);
  }

  /** Looks into the object at `cursor`. One that is a `$ref` is consumed, and must be `expected`. */
  identify(cursor: Cursor, expected: string, matches: (value: object) => boolean, place: Place): Identity {
    const field = peekToken(cursor, isIdentity);
    if (!field) return {};
    const isFlat = field.kind === Kind.Collection && isFlatGraph(cursor);
    if (!isFlat && field.kind !== Kind.Number && field.kind !== Kind.String) {
      throw mismatch(identityIn(cursor), "a number or a string");
    }
    const id = isFlat ? "" : idOf(field);
    if (field.name === ID_FIELD) return this.#expect(id, field.valueStart, cursor);
    const target = isFlat
      ? this.#readGraph(cursor, place)
      : (this.objectWith(id) ?? this.#makeBlank(id, cursor.className));
    if (!target || !matches(target)) {
      const at = isFlat ? cursor : identityIn(cursor);
      if (!target) throw at.fail("reference", `Nothing that has been read has the $id ${at.show(id)}.`);
      const hint = "If it was first written where no type is declared, list its class in the option `classes`.";
      throw at.fail("reference", [`Expected ${expected}, found a $ref to something else.`, hint]);
    }
    if (isFlat) return { target };
    closeReference(cursor, cursor.next() < Kind.Object);
    return { target };
  }

  objectWith(id: string): object | undefined {
    return this.ids.get(id)?.value ?? this.existing.get(id);
  }

  #expect(id: string, offset: number, cursor: Cursor): Identity {
    const known = this.ids.get(id);
    const blank = known?.offset === undefined ? known?.value : undefined;
    // A union may read the same object twice.
    if (known && !blank && known.offset !== offset) {
      throw identityIn(cursor).fail("reference", `The $id ${cursor.show(id)} comes twice.`);
    }
    const register = (value: object): void => {
      if (blank && blank !== value) {
        throw cursor.failAt(offset, "reference", `A $ref to the $id ${cursor.show(id)} names another class.`);
      }
      if (blank) this.#blankCount--;
      this.ids.set(id, { value, offset });
    };
    return { blank, register };
  }

  #makeBlank(id: string, className: string | undefined): object | undefined {
    if (this.#graphs.length === 0) return undefined;
    const type = this.#graphs.map((types) => types(className).type).find((each) => "class" in each);
    const model = type ? modelOf(type.class) : this.#reading.listedClass(className);
    const value = model ? blankInstance(model) : {};
    if (value) this.ids.set(id, { value, offset: undefined });
    this.#blankCount++;
    return value;
  }

  /** Reads each object of a flat graph, and gives the last. */
  #readGraph(cursor: Cursor, place: Place): object {
    const types = pieceTypesOf(place, this.#pieceTypes);
    let last: unknown;
    this.#graphs.push(types);
    cursor.next();
    while (cursor.next() === Kind.Object) last = types(cursor.className).read(cursor, this.#reading);
    this.#graphs.pop();
    if (cursor.kind !== Kind.EndCollection || Object(last) !== last) throw mismatch(cursor, "an object");
    if (this.#graphs.length === 0 && this.#blankCount > 0) {
      throw cursor.fail("reference", "A $ref among these objects leads to none of them.");
    }
    closeReference(cursor, true);
    return last as object;
  }
}

/** The object that the `$ref` at `cursor` stands for, if that has been read. Consumes nothing. */
export function peekTarget(cursor: Cursor, references: ReadReferences): object | undefined {
  const field = peekToken(cursor, isIdentity);
  return field?.name === REF_FIELD && field.kind < Kind.Object ? references.objectWith(idOf(field)) : undefined;
}

function closeReference(cursor: Cursor, isAtLastToken: boolean): void {
  if (isAtLastToken && cursor.next() === Kind.EndObject) return;
  throw cursor.fail("reference", "An object with a $ref has no other field.");
}
