import { KforError, type Reason } from "../../text/error.js";
import { Path } from "../../text/path.js";
import { Kind } from "../../tokens/kind.js";
import { Name } from "../../tokens/name.js";
import type { Emitter } from "../../tokens/writing/emitter.js";
import { cached, holdsAny, Table } from "../table.js";

/** What a recording holds of each token. `Next` is the token after its whole value. */
export enum Column {
  Bits,
  Next,
  Name,
  ClassName,
}

/** What `Column.Bits` holds beside the kind. */
export enum Bit {
  Kind = 15,
  /** A number or a boolean is declared; an object's class name is needed. */
  Typed = 16,
  /** A field that the class does not know, and keeps. */
  Kept = 32,
}

/** The class name that stands, in newly written text, for an object whose text is copied from the document. */
export const PLACEHOLDER = "kfor_hole_";

/** Numbers names, from 1. Recordings that are compared share one. */
export class Names {
  readonly list: (Name | undefined)[] = [undefined];
  readonly #numbers = new Map<string, number>();

  numberOf(name: Name | undefined): number {
    return name === undefined ? 0 : name.encode(this.#number);
  }

  readonly #number = (text: string, name: Name): number => {
    const { xml, xmlText, placement } = name;
    const key = xml || placement ? JSON.stringify([text, xmlText, xml, placement]) : ` ${text}`;
    return cached(this.#numbers, key, () => this.list.push(name) - 1);
  };
}

/** The tokens that a value was written as. */
export class Recording {
  readonly names: Names;
  readonly table: Table;
  /** For each token: a scalar's text, or the object that a container was written from. */
  readonly contents: unknown[];
  /** If it shares its table with another recording: the sorted indexes of the tokens whose contents differ. */
  changedAt: readonly number[] = [];
  /** By the index of a scalar: how it was written, where it had no type of its own. */
  untypedTexts: ReadonlyMap<number, string> | undefined = undefined;
  #indexes: Map<unknown, number> | undefined;

  constructor(names = new Names(), table = new Table(4), contents: unknown[] = []) {
    this.names = names;
    this.table = table;
    this.contents = contents;
  }

  get root(): Value {
    return new Value(this, 0);
  }

  /** A copy of the first `length` tokens. */
  head(length = this.table.length): Recording {
    return new Recording(this.names, this.table.head(length), this.contents.slice(0, length));
  }

  /** The index at which the object that `value` was written from first occurs here. */
  indexOf({ identity }: Value): number | undefined {
    if (identity === undefined) return undefined;
    if (!this.#indexes) {
      this.#indexes = new Map();
      for (const [index, content] of this.contents.entries())
        if (typeof content === "object" && !this.#indexes.has(content)) this.#indexes.set(content, index);
    }
    return this.#indexes.get(identity);
  }
}

/** One value in a recording. */
export class Value {
  readonly recording: Recording;
  readonly index: number;
  readonly parent: Value | undefined;
  /** If set, members that equal those of `#base` are left out. */
  #base: Value | undefined = undefined;
  /** The objects in it, by their indexes, that are written as placeholders. */
  #placeholders: ReadonlyMap<number, unknown> | undefined = undefined;

  constructor(recording: Recording, index: number, parent?: Value) {
    this.recording = recording;
    this.index = index;
    this.parent = parent;
  }

  get kind(): Kind {
    return this.#cell(Column.Bits) & Bit.Kind;
  }

  get isScalar(): boolean {
    return this.kind < Kind.Object;
  }

  get isTyped(): boolean {
    return (this.#cell(Column.Bits) & Bit.Typed) !== 0;
  }

  get isKept(): boolean {
    return (this.#cell(Column.Bits) & Bit.Kept) !== 0;
  }

  get name(): Name | undefined {
    return this.recording.names.list[this.#cell(Column.Name)];
  }

  /** A member's name; empty for an item. */
  get key(): string {
    return this.name?.text ?? "";
  }

  get className(): Name | undefined {
    return this.recording.names.list[this.#cell(Column.ClassName)];
  }

  /** A scalar's spelling; empty for a container. */
  get text(): string {
    return this.isScalar ? (this.recording.contents[this.index] as string) : "";
  }

  /** The object that a container was written from, if that is known. */
  get identity(): object | undefined {
    return this.isScalar ? undefined : (this.recording.contents[this.index] as object | undefined);
  }

  get isInstance(): boolean {
    return this.className !== undefined && Object.getPrototypeOf(this.identity ?? {}) !== Object.prototype;
  }

  /** Whether it is a list of elements that takes text too. */
  get isMixed(): boolean {
    return this.name?.placement?.isMixed === true;
  }

  /** The index after its last token. */
  get next(): number {
    return this.#cell(Column.Next);
  }

  get path(): Path {
    const { parent } = this;
    if (!parent) return new Path(this.className?.text);
    return parent.path.to(this.name?.text ?? parent.children().findIndex(({ index }) => index === this.index));
  }

  /** The error for a change to this value that the document cannot take. */
  error(reason: Reason): KforError {
    const { path } = this;
    return new KforError("unserializable", reason, { path: `${path}`, keys: path.keys });
  }

  /** Its members or items; with `withKept`, unknown fields too. */
  children(withKept = false): Value[] {
    const children: Value[] = [];
    for (let index = this.index + 1, { next } = this; index < next; ) {
      const child = new Value(this.recording, index, this);
      child.#placeholders = this.#placeholders;
      if (withKept || !child.isKept) children.push(child);
      index = child.next;
    }
    if (!this.#base) return children;
    const olds = new Map(this.#base.children().map((old) => [old.key, old]));
    return children.flatMap((child) => {
      const old = olds.get(child.key);
      // Fields such as `$version` stay, since they say how to read the rest.
      return !old || child.key.startsWith("$") ? child : child.equals(old) ? [] : child.without(old);
    });
  }

  /** Its items, or itself alone if it is no list. */
  items(): Value[] {
    return this.kind === Kind.Collection ? this.children() : [this];
  }

  /** This object with only the members that differ from those of `base`. */
  without(base: Value): Value {
    const isSameClass = this.kind === Kind.Object && this.className?.text === base.className?.text;
    return isSameClass ? this.#view(base, this.#placeholders) : this;
  }

  /** This value, in which the objects at `placeholders` are written as empty ones of the class `PLACEHOLDER` and their index. */
  withPlaceholders(placeholders: ReadonlyMap<number, unknown>): Value {
    return this.#view(this.#base, placeholders);
  }

  get isPlaceholder(): boolean {
    return this.kind === Kind.Object && this.#placeholders?.has(this.index) === true;
  }

  /** Whether the two have the same tokens, whatever their own names. */
  equals(other: Value): boolean {
    const length = this.next - this.index;
    if (length !== other.next - other.index) return false;
    const [mine, theirs] = [this.recording, other.recording];
    if (mine.table === theirs.table && this.index === other.index) {
      return mine === theirs || ![mine, theirs].some(({ changedAt }) => holdsAny(changedAt, this.index, this.next));
    }
    for (let step = 0; step < length; step++) {
      const at = this.index + step;
      const counterpart = other.index + step;
      const bits = mine.table.get(at, Column.Bits);
      const isSame =
        bits === theirs.table.get(counterpart, Column.Bits) &&
        (step === 0 || mine.table.get(at, Column.Name) === theirs.table.get(counterpart, Column.Name)) &&
        ((bits & Bit.Kind) < Kind.Object
          ? mine.contents[at] === theirs.contents[counterpart]
          : mine.table.get(at, Column.ClassName) === theirs.table.get(counterpart, Column.ClassName) &&
            mine.table.get(at, Column.Next) - at === theirs.table.get(counterpart, Column.Next) - counterpart);
      if (!isSame) return false;
    }
    return true;
  }

  /** A key that is the same for equal values. */
  fingerprint(): string {
    if (this.isScalar) return `${this.kind}${this.text}`;
    const parts = this.children().map((child) => `${child.#cell(Column.Name)}:${child.fingerprint()}`);
    return `${this.kind}${this.#cell(Column.ClassName)}(${parts.join("\0")})`;
  }

  /** Writes the value's tokens again, under `name`. */
  write(out: Emitter, name: Name | undefined): void {
    const { kind, text, isTyped } = this;
    const untypedText = this.recording.untypedTexts?.get(this.index);
    if (untypedText !== undefined) out.writer.spellAs?.(untypedText);
    if (kind === Kind.Null) out.null(name);
    else if (kind === Kind.Boolean) out.boolean(name, text === "true", isTyped);
    else if (kind === Kind.Number) out.number(name, text, isTyped);
    else if (kind === Kind.Text && name === this.name) out.text(text);
    else if (kind < Kind.Object) out.string(name, text);
    else if (this.isPlaceholder) {
      out.openObject(name, new Name(PLACEHOLDER + this.index), true);
      out.closeObject();
    } else {
      if (kind === Kind.Object) out.openObject(name, this.className, isTyped);
      else out.openCollection(name);
      for (const child of this.children(true)) child.write(out, child.name);
      if (kind === Kind.Object) out.closeObject();
      else out.closeCollection();
    }
  }

  #view(base: Value | undefined, placeholders: ReadonlyMap<number, unknown> | undefined): Value {
    const value = new Value(this.recording, this.index, this.parent);
    value.#base = base;
    value.#placeholders = placeholders;
    return value;
  }

  #cell(column: Column): number {
    return this.recording.table.get(this.index, column);
  }
}
