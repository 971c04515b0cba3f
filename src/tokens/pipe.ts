import type { Cursor, Hold } from "./cursor.js";
import type { Emitter } from "./emitter.js";
import { Kind } from "./kind.js";
import { nameOf } from "./name.js";
import type { Shape } from "./shape.js";
import { isElement, spellingOf } from "./token-data.js";
import { FieldGatherer, readTree, writeFields, writeTree } from "./tree.js";

/** How many leading scalars wait to see whether an element shares a name with one of them. */
const MOST_WAITING = 1000;

/**
 * Copies a value from a reader to a writer. It keeps its place between calls, so it can be
 * interrupted whenever the reader runs out of input.
 */
export class Pipe {
  readonly #cursor: Cursor;
  readonly #emitter: Emitter;
  readonly #shape: Shape;
  /** The depth at which the value being copied has ended. */
  #floor = 0;
  /** The fields of the innermost object that are not written yet. */
  #waiting: FieldGatherer | undefined;
  /** An element was met, so all of its parent waits: a sibling of the same name may still come. */
  #isGrouping = false;
  /** A value that must arrive whole before it is looked at. */
  #arriving: Hold | undefined;

  constructor(cursor: Cursor, emitter: Emitter, shape: Shape) {
    this.#cursor = cursor;
    this.#emitter = emitter;
    this.#shape = shape;
  }

  /** Starts on the value at the cursor. */
  begin(): void {
    const cursor = this.#cursor;
    this.#floor = cursor.frame.depth - (cursor.kind >= Kind.Object ? 1 : 0);
    if (isElement(cursor)) this.#arriving = cursor.hold();
    else {
      cursor.name = undefined;
      this.#copyToken();
    }
  }

  /** Copies the rest of the value. */
  finish(): void {
    const cursor = this.#cursor;
    for (;;) {
      if (this.#arriving) this.#takeArrived(this.#arriving);
      if (cursor.frame.depth <= this.#floor) return;
      cursor.next();
      if (cursor.untyped) this.#groupToken();
      else this.#copyToken();
    }
  }

  #copyToken(): void {
    const cursor = this.#cursor;
    const emitter = this.#emitter;
    const name = cursor.name === undefined ? undefined : nameOf(cursor.name);
    switch (cursor.kind) {
      case Kind.Number:
        emitter.number(name, spellingOf(cursor), false);
        break;
      case Kind.String:
      case Kind.Text:
        if (cursor.untyped) writeTree(readTree(cursor, this.#shape), name, emitter);
        else emitter.string(name, cursor.text);
        break;
      case Kind.Object:
        emitter.openObject(name, cursor.className === undefined ? undefined : nameOf(cursor.className), true);
        if (cursor.untyped) this.#startWaiting();
        break;
      case Kind.EndObject:
        emitter.closeObject();
        break;
      case Kind.Collection:
        emitter.openCollection(name);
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

  #startWaiting(): void {
    const fixedLists = this.#shape.listsIn(this.#cursor);
    this.#waiting = new FieldGatherer(this.#shape, fixedLists);
    this.#isGrouping = fixedLists.length > 0;
  }

  #groupToken(): void {
    const cursor = this.#cursor;
    const { kind } = cursor;
    if (kind === Kind.Text || isElement(cursor)) {
      this.#waiting ??= new FieldGatherer(this.#shape);
      this.#isGrouping = true;
    }
    const waiting = this.#waiting;
    if (waiting) {
      if (kind < Kind.Object && (this.#isGrouping || waiting.fields.length < MOST_WAITING)) {
        waiting.add(cursor);
        return;
      }
      if (kind < Kind.EndObject && this.#isGrouping) {
        this.#arriving = cursor.hold();
        return;
      }
      writeFields(kind === Kind.EndObject ? waiting.finish() : waiting.fields, this.#emitter);
      this.#waiting = undefined;
      this.#isGrouping = false;
    }
    this.#copyToken();
  }

  #takeArrived(hold: Hold): void {
    const cursor = this.#cursor;
    // With all the input at hand, the value can be read as it comes.
    if (!cursor.reader.hasAllInput) cursor.leave(hold.frame.depth);
    cursor.rewind(hold);
    this.#arriving = undefined;
    if (this.#waiting) this.#waiting.add(cursor);
    else writeTree(readTree(cursor, this.#shape), undefined, this.#emitter);
  }
}
