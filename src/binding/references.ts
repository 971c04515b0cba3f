import { ID_FIELD, REF_FIELD, unescapeKey } from "../model/own-fields.js";
import type { Cursor } from "../tokens/cursor.js";
import type { Emitter } from "../tokens/emitter.js";
import { Kind } from "../tokens/kind.js";
import { type Name, nameOf } from "../tokens/name.js";
import { mismatch } from "../tokens/scalars.js";
import { spellingOf } from "../tokens/token-data.js";
import { peekField } from "./look-ahead.js";

/** Refuses a `$ref` of our own writing where references are off: the object would read as one with no fields. */
export function refuseStrayReference(field: Cursor): void {
  const isOurs =
    field.kind === Kind.Number || (field.untyped && field.kind === Kind.String && /^\d+$/.test(field.text));
  if (field.name !== REF_FIELD || !isOurs) return;
  throw field.fail("reference", "Found a $ref to another object. Read this input with the option `references: true`.");
}

/** Numbers objects as they are written. A stream cannot know which will be shared, so all are. */
export class WriteReferences {
  /** Instances that are being written, and that a reader can only build once it has their fields. */
  readonly unbuilt = new Set<object>();
  readonly #ids = new Map<object, string>();
  readonly #out: Emitter;

  constructor(out: Emitter) {
    this.#out = out;
  }

  /** Writes a `$ref` if `value` has been written, and says so. */
  refersTo(value: object, name: Name | undefined): boolean {
    const id = this.#ids.get(value);
    if (id === undefined) return false;
    const out = this.#out;
    if (this.unbuilt.has(value)) {
      throw out.failNext(
        name,
        "cycle",
        "This instance is inside itself, so its `create` factory could never be called.",
      );
    }
    out.openObject(name, undefined, false);
    out.number(nameOf(REF_FIELD), id, true);
    out.closeObject();
    return true;
  }

  /** Writes the `$id` of the object that is open. */
  identify(value: object): void {
    const id = `${this.#ids.size + 1}`;
    this.#ids.set(value, id);
    this.#out.number(nameOf(ID_FIELD), id, true);
  }
}

/** What the `$id` or `$ref` of an object says. */
export interface Identity {
  /** For a `$ref`: the object that it stands for. */
  readonly target?: object;
  /** For an `$id`: call it with the object, as soon as that exists. */
  readonly register?: (value: object) => void;
}

/** Finds objects by their `$id`. */
export class ReadReferences {
  readonly #targets = new Map<string, { readonly value: object; readonly offset: number }>();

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
  identify(cursor: Cursor, expected: string, matches: (value: object) => boolean): Identity {
    const field = peekField(cursor, ({ name }) => name === ID_FIELD || name === REF_FIELD);
    if (!field) return {};
    if (field.kind !== Kind.Number && field.kind !== Kind.String) throw mismatch(field, "a number or a string");
    const id = field.kind === Kind.Number ? spellingOf(field) : field.text;
    const known = this.#targets.get(id);
    const offset = field.valueStart;
    if (field.name === ID_FIELD) {
      // A union may read the same object twice.
      if (known && known.offset !== offset) throw field.fail("reference", `The $id ${field.show(id)} comes twice.`);
      return { register: (value) => this.#targets.set(id, { value, offset }) };
    }
    if (!known) throw field.fail("reference", `Nothing that has been read has the $id ${field.show(id)}.`);
    if (!matches(known.value)) {
      const cure = "If it was first written where no type is declared, list its class in the option `classes`.";
      throw field.fail("reference", `Expected ${expected}, found a $ref to something else. ${cure}`);
    }
    if (cursor.next() >= Kind.Object || cursor.next() !== Kind.EndObject) {
      throw cursor.fail("reference", "An object with a $ref has no other field.");
    }
    return { target: known.value };
  }
}
