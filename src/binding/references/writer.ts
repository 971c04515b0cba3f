import { ID_FIELD, REF_FIELD } from "../../model/own-fields.js";
import { type Name, nameOf } from "../../tokens/name.js";
import type { WriterOptions } from "../../tokens/writing/codec-writer.js";
import type { Writing } from "../writing.js";
import { DryRun } from "./dry-run.js";
import { classNameOf, flatten } from "./flatten.js";
import { DEEPEST, type PieceTypes, type Place, pieceTypesOf } from "./place.js";

/** Room for the objects of a flat graph, before one of them starts another. */
const ROOM = 128;
/** An instance makes a better start than a plain object, since its class leads to others. */
const WAIT_FOR_INSTANCE = 16;

/** What bindings ask about the identity of the objects that they write. */
export interface References {
  /** Instances that are being written, and that a reader can only build once it has their fields. */
  readonly unbuilt: Set<object>;
  /** Writes what stands for `value`, if it is not to be written here and now, and says so. */
  refersTo(value: object, name: Name | undefined, place: Place, isUndeclared?: boolean): boolean;
  /** Writes the `$id` of the object that is open. */
  identify(value: object): void;
  /** Whether `value` stands alone in a flat graph, where only its name says its class. */
  needsName(value: object): boolean;
}

/** Numbers objects as they are written. A stream cannot know which will be shared, so all are. */
export class WriteReferences implements References {
  readonly unbuilt = new Set<object>();
  readonly ids = new Map<object, number>();
  /** The objects of a flat graph that are not finished, with their class names. */
  readonly #awaited = new Map<object, string | undefined>();
  readonly #pieceTypes = new Map<Place, PieceTypes>();
  readonly #writing: Writing;
  #deepest: number;
  /** The object that is about to be written in full. */
  #next: object | undefined;

  constructor(writing: Writing) {
    this.#writing = writing;
    this.#deepest = (writing.options as WriterOptions).classNames === "never" ? Number.POSITIVE_INFINITY : DEEPEST;
  }

  refersTo(value: object, name: Name | undefined, place: Place): boolean {
    const { out } = this.#writing;
    const isNext = value === this.#next;
    this.#next = undefined;
    if (isNext) return false;
    const id = this.ids.get(value);
    if (id === undefined) {
      const isDeep = out.frame.depth >= this.#deepest + (place.pieceTypes ? 0 : WAIT_FOR_INSTANCE);
      if (isDeep) this.#writeFlat(value, name, place);
      return isDeep;
    }
    if (this.unbuilt.has(value)) {
      const reason = "This instance is inside itself, so its `create` factory could never be called.";
      throw out.failNext(name, "cycle", reason);
    }
    this.#open(name, this.#awaited.get(value));
    out.number(nameOf(REF_FIELD), `${id}`, true);
    out.closeObject();
    return true;
  }

  identify(value: object): void {
    if (!this.#awaited.has(value)) this.ids.set(value, this.ids.size + 1);
    this.#writing.out.number(nameOf(ID_FIELD), `${this.ids.get(value)}`, true);
  }

  needsName(value: object): boolean {
    return this.#awaited.has(value);
  }

  #open(name: Name | undefined, className: string | undefined): void {
    this.#writing.out.openObject(name, className === undefined ? undefined : nameOf(className), true);
  }

  /** Writes `root` as a `$ref` that holds a list of objects: each after those that it holds, and `root` last. */
  #writeFlat(root: object, name: Name | undefined, place: Place): void {
    const writing = this.#writing;
    const { out, isDeclared } = writing;
    const dryRun = new DryRun(writing);
    const last = { value: root, place, depth: 0 };
    const pieces = flatten(last, pieceTypesOf(place, this.#pieceTypes), this.ids, dryRun);
    const isList = pieces.length > 1;
    this.#deepest += ROOM;
    if (isList) {
      for (const piece of pieces) {
        const { value } = piece;
        this.ids.set(value, this.ids.size + 1);
        this.#awaited.set(value, classNameOf(piece));
        if (dryRun.builtLast.has(value)) this.unbuilt.add(value);
      }
      this.#open(name, classNameOf(last));
      out.openCollection(nameOf(REF_FIELD));
      writing.isDeclared = false;
    }
    for (const { value, place: own } of pieces) {
      this.#next = value;
      own.binding.write(value, isList ? undefined : name, writing);
      this.#awaited.delete(value);
    }
    if (isList) {
      out.closeCollection();
      out.closeObject();
    }
    writing.isDeclared = isDeclared;
    this.#deepest -= ROOM;
  }
}
