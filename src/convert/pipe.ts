import { readGrouped } from "../tokens/grouping.js";
import { Kind, TYPE_FIELD } from "../tokens/kind.js";
import { type Name, nameOf } from "../tokens/name.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import type { Inference } from "../tokens/reading/inference.js";
import { spellingOf } from "../tokens/reading/token-data.js";
import { writeTree } from "../tokens/tree.js";
import type { Emitter } from "../tokens/writing/emitter.js";
import type { MemberNames } from "./member-names.js";
import type { Shortcut } from "./shortcut.js";

/**
 * Copies a value from a reader to a writer. It keeps its place between calls, so it can be
 * interrupted whenever the reader runs out of input.
 */
export class Pipe {
  readonly #cursor: Cursor;
  readonly #emitter: Emitter;
  readonly #inference: Inference;
  readonly #names: MemberNames | undefined;
  readonly #shortcut: Shortcut | undefined;
  /** The depth at which the value being copied has ended. */
  #floor = 0;

  /** With `names`, an object that repeats a field's name has its class written as the field `$type`. */
  constructor(cursor: Cursor, emitter: Emitter, inference: Inference, names?: MemberNames, shortcut?: Shortcut) {
    this.#cursor = cursor;
    this.#emitter = emitter;
    this.#inference = inference;
    this.#names = names;
    this.#shortcut = shortcut;
  }

  /** Starts on the value at the cursor. */
  begin(): void {
    const cursor = this.#cursor;
    this.#floor = cursor.frame.depth - (cursor.kind >= Kind.Object ? 1 : 0);
    cursor.name = undefined;
    this.#copyToken();
  }

  /** Copies the rest of the value, and says that it has. */
  finish(): boolean {
    const cursor = this.#cursor;
    while (cursor.frame.depth > this.#floor) {
      cursor.next();
      this.#copyToken();
    }
    return true;
  }

  #copyToken(): void {
    const cursor = this.#cursor;
    const emitter = this.#emitter;
    const name = cursor.name === undefined ? undefined : nameOf(cursor.name);
    if (cursor.untypedText !== undefined) emitter.writer.spellAs?.(cursor.untypedText);
    switch (cursor.kind) {
      case Kind.Number:
        emitter.number(name, spellingOf(cursor), false);
        break;
      case Kind.String:
      case Kind.Text:
        if (cursor.untyped) writeTree(readGrouped(cursor, this.#inference), name, emitter);
        else emitter.string(name, cursor.text);
        break;
      case Kind.Object:
        if (name || !this.#shortcut?.()) this.#openObject(name);
        break;
      case Kind.EndObject:
        emitter.closeObject();
        break;
      case Kind.Collection:
        if (name || !this.#shortcut?.()) emitter.openCollection(name);
        break;
      case Kind.EndCollection:
        emitter.closeCollection();
        break;
      case Kind.Boolean:
        emitter.boolean(name, cursor.number === 1, false);
        break;
      default:
        emitter.null(name);
    }
  }

  #openObject(name: Name | undefined): void {
    const { className } = this.#cursor;
    const repeats = this.#names?.repeats(this.#cursor, true);
    this.#emitter.openObject(name, className === undefined || repeats ? undefined : nameOf(className), true);
    if (repeats) this.#emitter.string(nameOf(TYPE_FIELD), className as string);
  }
}
