import { type CodeLocation, type ErrorCode, KforError, type Reason } from "../../text/error.js";
import type { Limits } from "../../text/limits.js";
import type { Path } from "../../text/path.js";
import { joinReasons } from "../../text/reason.js";
import { Kind, type Markup } from "../kind.js";
import { type Frame, Nesting } from "../nesting.js";
import type { CodecReader } from "./codec-reader.js";
import { type LocatedToken, type TokenData, TokenRecord } from "./token-data.js";

/** A token to come back to. */
export interface Hold {
  readonly index: number;
  readonly frame: Frame;
}

/** Turns offsets into places in the input. */
export interface Places {
  /** The `Places` that can still locate `offset` after the input has moved on. */
  holding(offset: number): Places;
  locate(offset: number): CodeLocation;
}

/** What a cursor and the binding need of where tokens come from: a reader of text, or values in memory. */
export interface TokenSource {
  readonly limits: Limits;
  /** The cursor that `advance` moves. Any other is a fork of it. */
  readonly cursor: Cursor;
  readonly window: Places;
  /** The first offset that must stay known. */
  pinned: number;
  /** The class that gives migrations this kind of data. Whoever opens the source sets it, so a bundle has only its own. */
  migrationData?: unknown;
  advance(): void;
  /** Input quoted for a message, unless it may be a secret. */
  show(text: string): string;
  errorIn(places: Places, offset: number, code: ErrorCode, reason: Reason, path: Path, cause?: unknown): KforError;
}

/** The fields that a class or a schema declares. */
export interface DeclaredFields {
  readonly byName: ReadonlyMap<string, unknown>;
}

/** Picks fields by their first token. If it takes a name at all, it takes it with a string. */
export type FieldTest = (field: Readonly<TokenData>) => boolean;

/**
 * The current token of a reader, moved in place so that reading allocates nothing. It can look
 * ahead: tokens read after `hold` go on a tape, and `rewind` plays them again.
 */
export class Cursor extends Nesting implements LocatedToken {
  kind = Kind.Null;
  name: string | undefined = undefined;
  className: string | undefined = undefined;
  text = "";
  from = 0;
  to = 0;
  number = Number.NaN;
  untypedText: string | undefined = undefined;
  markup: Markup | undefined = undefined;
  start = 0;
  valueStart = 0;
  end = 0;
  untyped = false;
  /** What the codec declares as its `isMarkup`. */
  declaresMarkup: boolean | undefined = undefined;
  isMigrated = false;
  /** The hint that errors in this data end with. */
  hint = "";
  /** Opens the same input again, where all of it is at hand. Then nothing has to be taped in case a fault must be located. */
  reopen: (() => Cursor) | undefined = undefined;
  /** Set on the source's own cursor while a reading is only tried: its errors are dropped, so they get no place. */
  isSpeculative = false;
  #tape: TokenRecord[] = [];
  #played = 0;
  #recorded = 0;
  #recording = false;

  constructor(readonly source: TokenSource) {
    super(source.limits);
    // The first cursor of a source is told by its maker.
    this.isApi = source.cursor?.isApi === true;
  }

  /** Whether the tokens stand for values in memory, which can be more than tokens say. */
  get isInMemory(): boolean {
    return false;
  }

  /** The source, for code that opened the cursor on text. */
  get reader(): CodecReader {
    return this.source as CodecReader;
  }

  next(): Kind {
    if (this.#played < this.#recorded) {
      this.#load(this.#played);
      this.accept(this.kind);
    } else {
      this.source.advance();
      if (this.#recording) this.#record();
    }
    return this.kind;
  }

  /** Takes the token whose fields were just set as the current one. */
  accept(kind: Kind): void {
    this.kind = kind;
    if (kind <= Kind.Collection) {
      this.addChild(this.name);
      if (kind >= Kind.Object) this.push(kind === Kind.Object);
    } else if (kind !== Kind.EndStream) {
      this.pop(kind === Kind.EndObject);
    }
  }

  /**
   * At the start of an object: says which fields will be looked for, until its end or a `rewind`. Text gives all its
   * fields anyway; an object in memory gives these, inherited ones too, and leaves the others untouched.
   */
  expect(_fields: DeclaredFields | FieldTest): void {}

  /** Moves to the last token of the current value. */
  skip(): void {
    if (this.kind !== Kind.Object && this.kind !== Kind.Collection) return;
    if (this.#played < this.#recorded) this.#played = this.#tape[this.#played - 1]?.tapeEnd || this.#played;
    this.leave(this.frame.depth);
  }

  /** Moves to the end of the container that is open at `depth`. */
  leave(depth: number): void {
    while (this.frame.depth >= depth) this.next();
  }

  /** Starts to look ahead from the first token of a value, no further than its last. */
  hold(): Hold {
    if (this.#played === this.#recorded) {
      this.#recorded = 0;
      this.#record();
    }
    this.#recording = true;
    return { index: this.#played - 1, frame: this.frame };
  }

  /** Makes the held token the current one again. */
  rewind({ index, frame }: Hold): void {
    this.#recording = false;
    this.#load(index);
    this.frame = frame;
    if (this.kind >= Kind.Object) frame.count = 0;
  }

  /** Puts the whole of the current value on the tape, so that it can be read more than once. */
  capture(): Hold {
    const hold = this.hold();
    this.skip();
    this.rewind(hold);
    return hold;
  }

  /** At the start of an object: stands for one that has only its fields, and no class or tag. */
  becomePlainObject(): this {
    this.className = undefined;
    this.markup = undefined;
    return this;
  }

  /** At the start of an object: has this `markup` instead, even after a look ahead. */
  becomeMarked(markup: Markup): void {
    this.markup = markup;
    if (this.#played < this.#recorded) (this.#tape[this.#played - 1] as TokenRecord).markup = markup;
  }

  /** Consumes the current value, and returns a cursor that stands at its start. */
  extract(): Cursor {
    return this.fork(this.takeTokens());
  }

  /** Consumes the current value, and gives copies of its tokens. */
  takeTokens(): TokenRecord[] {
    const records = [new TokenRecord().copy(this)];
    const depth = this.kind >= Kind.Object ? this.frame.depth : Number.POSITIVE_INFINITY;
    while (this.frame.depth >= depth) {
      this.next();
      records.push(new TokenRecord().copy(this));
    }
    return records;
  }

  /** A cursor at the first of `records`, the tokens of one value that stands in for the one at `path`. */
  fork(records: TokenRecord[], path = this.path()): Cursor {
    // Each container is told its end, so that `skip` is one step.
    const open: TokenRecord[] = [];
    records.forEach((record, index) => {
      if (record.kind > Kind.Collection) (open.pop() as TokenRecord).tapeEnd = index;
      else if (record.kind >= Kind.Object) open.push(record);
    });
    const fork = new Cursor(this.source);
    fork.inherit(this, path);
    fork.#tape = records;
    fork.#recorded = records.length;
    fork.#load(0);
    if (fork.kind >= Kind.Object) fork.push(fork.kind === Kind.Object);
    return fork;
  }

  /** Refuses the current number if its spelling is not known. With `needsZeros`, final zeros count too. */
  checkDigits(_needsZeros: boolean): void {}

  /** Makes this a cursor over a value that stands at `path` of `parent`. */
  protected inherit(parent: Cursor, path: Path): void {
    this.origin = path;
    this.untyped = parent.untyped;
    this.declaresMarkup = parent.declaresMarkup;
    this.isMigrated = parent.isMigrated;
    this.hint = parent.hint;
    this.hidesInput = () => parent.hidesInput();
  }

  fail(code: ErrorCode, reason: Reason, path?: Path, cause?: unknown): KforError {
    return this.failAt(this.valueStart, code, reason, path, cause);
  }

  failAt(offset: number, code: ErrorCode, reason: Reason, path = this.path(), cause?: unknown): KforError {
    if (this.source.cursor.isSpeculative) return new KforError(code, reason);
    // A validator's or a migration's message is left as it is.
    const advised = code === "validation" || code === "version" ? reason : joinReasons(reason, ["", this.hint]);
    return this.source.errorIn(this.source.window, offset, code, advised, path, cause);
  }

  show(text: string): string {
    return this.source.show(text);
  }

  #record(): void {
    const index = this.#recorded++;
    this.#played = this.#recorded;
    if (index === this.#tape.length) this.#tape.push(new TokenRecord());
    (this.#tape[index] as TokenRecord).copy(this);
    if (this.kind < Kind.Object) return;
    if (this.kind <= Kind.Collection) this.frame.tapeIndex = index;
    else (this.#tape[(this.frame.child as Frame).tapeIndex] as TokenRecord).tapeEnd = index;
  }

  #load(index: number): void {
    const token = this.#tape[index] as TokenRecord;
    this.#played = index + 1;
    this.kind = token.kind;
    this.name = token.name;
    this.className = token.className;
    this.text = token.text;
    this.from = token.from;
    this.to = token.to;
    this.number = token.number;
    this.untypedText = token.untypedText;
    this.markup = token.markup;
    this.start = token.start;
    this.valueStart = token.valueStart;
    this.end = token.end;
  }
}

// These are no methods, so that a bundle which has no use for them drops them.

/** Whether the objects of `cursor` are elements. A codec that does not say is taken for markup if its strings have no type. */
export function readsMarkup(cursor: Cursor): boolean {
  return cursor.declaresMarkup ?? (cursor.untyped && !cursor.isInMemory);
}

/** At the end of an element: makes `cursor` stand for its `text` instead, as a string located at `offset`. */
export function becomeString(cursor: Cursor, text: string, offset: number): Cursor {
  cursor.kind = Kind.String;
  cursor.text = text;
  cursor.valueStart = offset;
  return cursor;
}
