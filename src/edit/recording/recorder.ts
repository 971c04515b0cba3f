import type { Observer } from "../../binding/observer.js";
import { isMap, isSet } from "../../model/plain-objects.js";
import { Kind, TEXT_FIELD } from "../../tokens/kind.js";
import { type Name, nameOf } from "../../tokens/name.js";
import { CodecWriter } from "../../tokens/writing/codec-writer.js";
import { isObject } from "../change.js";
import { Bit, Column, Recording } from "./recording.js";

export interface RecorderOptions {
  /** A recording that this one is expected to match. Its storage is shared until their structures differ. */
  readonly like?: Recording | undefined;
  /** Ignore the identities of objects, and their unknown fields, when matching `like`. */
  readonly isCopy?: boolean | undefined;
}

/** A writer that keeps the tokens that it is given, and the observer that says which objects they come from. */
export class Recorder extends CodecWriter implements Observer {
  readonly isSnapshot: boolean;
  override readonly writesBareValues: boolean;
  override readonly writesUntypedText: boolean;
  readonly #like: Recording | undefined;
  readonly #isCopy: boolean;
  #recording: Recording;
  #length = 0;
  /** The scalars that differed from `like` while the storage was shared. */
  readonly #changes = new Map<number, unknown>();
  readonly #untypedTexts = new Map<number, string>();
  readonly #open: number[] = [];
  #keptDepth = 0;
  #isEntering = false;
  #identity: object | undefined = undefined;
  /** What each of a schema's copies was made from, or `undefined` where that cannot be told. */
  readonly #originals = new Map<unknown, object | undefined>();

  /** Copies the capabilities of `model`, the format's writer, so as to be given the same tokens. */
  constructor(model: CodecWriter, { like, isCopy = false }: RecorderOptions, isSnapshot = true) {
    super({ limits: model.limits });
    this.isSnapshot = isSnapshot;
    this.writesBareValues = model.writesBareValues;
    this.writesUntypedText = model.writesUntypedText;
    if (model.goesFirst) this.goesFirst = model.goesFirst.bind(model);
    this.#like = like;
    this.#isCopy = isCopy;
    this.#recording = like ?? new Recording();
  }

  /** The recording, which is `like` itself if nothing differs. */
  finish(): Recording {
    let recording = this.#recording;
    if (recording === this.#like && this.#changes.size > 0) {
      recording = new Recording(recording.names, recording.table, recording.contents.slice());
      recording.changedAt = [...this.#changes.keys()];
    }
    for (const [index, content] of this.#changes) recording.contents[index] = content;
    if (recording !== this.#like) recording.untypedTexts = this.#untypedTexts;
    return recording;
  }

  enter(value: object): void {
    // A converter enters the user's object, then its stored form. The first is the identity.
    if (this.#isCopy || this.#isEntering) return;
    this.#isEntering = true;
    const isCopy = this.#originals.size > 0 && this.#originals.has(value);
    this.#identity = isCopy ? this.#originals.get(value) : value;
    if (isCopy) this.#tracePartsOf(value, this.#identity);
  }

  copied(original: unknown, copy: unknown): void {
    if (this.#isCopy || original === copy || !isObject(copy)) return;
    const source = this.#originals.has(original) ? this.#originals.get(original) : original;
    this.#originals.set(copy, isObject(source) ? source : undefined);
  }

  kept(isOn: boolean): void {
    this.#keptDepth += isOn ? 1 : -1;
  }

  openObject(name: Name | undefined, className: Name | undefined, isNeeded: boolean): void {
    this.#open.push(this.#add(Kind.Object | (isNeeded ? Bit.Typed : 0), name, this.#identity, className));
  }

  closeObject(): void {
    this.#skipKept();
    const opener = this.#open.pop() as number;
    if (this.#recording === this.#like) {
      if (this.#like.table.get(opener, Column.Next) === this.#length) return;
      this.#recording = this.#like.head(this.#length);
    }
    this.#recording.table.set(opener, Column.Next, this.#length);
  }

  openCollection(name: Name | undefined): void {
    this.#open.push(this.#add(Kind.Collection, name, this.#identity));
  }

  closeCollection(): void {
    this.closeObject();
  }

  string(name: Name | undefined, value: string): void {
    this.#add(Kind.String, name, value);
  }

  number(name: Name | undefined, spelling: string, isDeclared: boolean): void {
    this.#add(Kind.Number | (isDeclared ? Bit.Typed : 0), name, spelling);
  }

  boolean(name: Name | undefined, value: boolean, isDeclared: boolean): void {
    this.#add(Kind.Boolean | (isDeclared ? Bit.Typed : 0), name, value ? "true" : "false");
  }

  null(name: Name | undefined): void {
    this.#add(Kind.Null, name, "null");
  }

  override spellAs(untypedText: string): void {
    this.#untypedTexts.set(this.#length, untypedText);
  }

  override text(value: string): void {
    this.#add(Kind.Text, nameOf(TEXT_FIELD), value);
  }

  #add(kind: number, name: Name | undefined, content: unknown, className?: Name): number {
    this.#isEntering = false;
    this.#identity = undefined;
    this.#skipKept();
    const bits = this.#keptDepth > 0 ? kind | Bit.Kept : kind;
    const like = this.#like;
    const { names } = this.#recording;
    const nameNumber = names.numberOf(name);
    const classNumber = names.numberOf(className);
    const index = this.#length++;
    if (this.#recording === like) {
      const isAlike =
        index < this.#endOfOpen(like) &&
        like.table.get(index, Column.Bits) === bits &&
        like.table.get(index, Column.Name) === nameNumber &&
        like.table.get(index, Column.ClassName) === classNumber;
      const isScalar = (kind & Bit.Kind) < Kind.Object;
      if (isAlike && (like.contents[index] === content || (this.#isCopy && !isScalar))) return index;
      if (isAlike && isScalar && !this.#isCopy) {
        this.#changes.set(index, content);
        return index;
      }
      this.#recording = like.head(index);
    }
    const { table, contents } = this.#recording;
    table.add();
    table.set(index, Column.Bits, bits);
    table.set(index, Column.Next, index + 1);
    table.set(index, Column.Name, nameNumber);
    table.set(index, Column.ClassName, classNumber);
    contents.push(content);
    return index;
  }

  #endOfOpen({ table }: Recording): number {
    const depth = this.#open.length;
    return depth === 0 ? 1 : table.get(this.#open[depth - 1] as number, Column.Next);
  }

  #skipKept(): void {
    const like = this.#like;
    if (!this.#isCopy || this.#recording !== like) return;
    while (like.table.get(this.#length, Column.Bits) & Bit.Kept && this.#length < this.#endOfOpen(like)) {
      this.#length = like.table.get(this.#length, Column.Next);
    }
  }

  #tracePartsOf(copy: object, original: object | undefined): void {
    const sources = original && partsOf(original);
    for (const [key, part] of Object.entries(partsOf(copy))) {
      const source = sources?.[key];
      if (!isObject(part) || part === source) continue;
      // An encoder may have put a list in another order.
      const isTraced = isObject(source) && !(Symbol.iterator in copy && contradicts(part, source));
      this.#originals.set(part, isTraced ? source : undefined);
    }
  }
}

function partsOf(value: object): Record<string, unknown> {
  return (isMap(value) || isSet(value) ? [...value.values()] : value) as Record<string, unknown>;
}

function contradicts(copy: object, source: object): boolean {
  return Object.entries(copy).some(([key, part]) => {
    const other: unknown = Reflect.get(source, key);
    return !isObject(part) && typeof part === typeof other && !Object.is(part, other);
  });
}
