import { type ErrorCode, KforError, quote, type Reason } from "../../text/error.js";
import { type Chunk, declaresNothing, type EncodingSniffer, type TextInput } from "../../text/feed.js";
import { type Limits, resolveLimits } from "../../text/limits.js";
import type { Path } from "../../text/path.js";
import { joinReasons, limitReason } from "../../text/reason.js";
import { RetryGate, type Watcher, watchFor } from "../../text/retry-gate.js";
import { type DecodeOptions, END, Scanner } from "../../text/scanner.js";
import type { StreamParser } from "../../text/stream-parser.js";
import type { TextWindow } from "../../text/window.js";
import { Kind, type Markup, TEXT_FIELD } from "../kind.js";
import type { ApiOptions } from "../nesting.js";
import { isNumberSpelling } from "../numbers.js";
import { Cursor } from "./cursor.js";

/** The options that every reader takes. */
export interface ReaderOptions extends DecodeOptions, ApiOptions {
  /** Bounds on the input. */
  readonly limits?: Partial<Limits> | undefined;
  /** The input is a record stream: any number of roots, each of them one record. */
  readonly lines?: boolean | undefined;
}

/** Thrown, and caught again, when a token runs past the input that has arrived. */
export const NEEDS_INPUT: unique symbol = Symbol("needs input");

/** A StreamParser from the time that `withStreamParser` has run, as it has for whoever imports `kfor/codec`. */
const ReaderBase = Scanner as typeof StreamParser;

/**
 * The base of a format's reader. A subclass writes `scan`; chunks, encodings, limits on depth,
 * paths and locations are looked after here.
 */
export abstract class CodecReader extends ReaderBase {
  /** The option `limits`, with its defaults. */
  readonly limits: Limits;
  /** @internal */
  readonly cursor: Cursor;
  /** @internal */
  migrationData: unknown = undefined;
  /** @internal */
  allowsManyRoots: boolean;
  /** @internal What the path starts with when the root names no class. */
  declaredRoot: string | undefined = undefined;
  /** @internal Where `scan` starts again if it runs out of input. */
  protected restart = 0;
  /** @internal */
  protected watcher: Watcher | undefined = undefined;
  #gate: RetryGate | undefined = undefined;

  constructor(input: TextInput, options: ReaderOptions, sniff: EncodingSniffer = declaresNothing) {
    super(input, options, sniff);
    this.limits = resolveLimits(options.limits);
    this.allowsManyRoots = options.lines === true;
    this.cursor = new Cursor(this);
    this.cursor.isApi = options.api !== undefined;
  }

  /**
   * Reads one token and ends with one `emit…` call. If the input so far runs out, `scan` is
   * abandoned and run again from the same place: change your own state only after the last read.
   */
  protected abstract scan(): void;

  /** What the next token is inside. */
  protected get container(): "root" | "object" | "collection" {
    const { frame } = this.cursor;
    return frame.isObject ? "object" : frame.depth > 0 ? "collection" : "root";
  }

  /** Says that this format's strings have no type, so that a declared number may be read from one. */
  protected declareUntyped(): void {
    this.cursor.untyped = true;
  }

  /** Call at the root, after any space. Emits the end of the stream if it is there, and says so. */
  protected scanEndOfStream(): boolean {
    const { cursor } = this;
    const hasRoot = cursor.frame.count > 0;
    if (this.peek() !== END) {
      if (!hasRoot || this.allowsManyRoots) return false;
      const hint = "For one record after another, as in JSON Lines, use readEach with the option `lines: true`.";
      throw this.unexpected("the end of the input", ["", hint]);
    }
    if (!hasRoot && !this.allowsManyRoots) throw this.error("The input is empty.", "unexpected-end");
    this.beginToken();
    this.#emit(Kind.EndStream);
    return true;
  }

  /** Marks the start of the token, its name included. */
  protected beginToken(offset: number = this.offset): void {
    this.cursor.start = offset;
    this.cursor.valueStart = offset;
  }

  /** Gives the token its member name, and marks the start of its value. */
  protected beginValue(name: string, offset: number = this.offset): void {
    if (name.length > this.limits.nameLength) throw this.overLimit("nameLength", this.cursor.start);
    this.cursor.name = name;
    this.cursor.valueStart = offset;
  }

  /**
   * Says that the number, boolean or null about to be emitted is written as `text` with no type of its own, as YAML's
   * plain scalars are. A type that is stored as a string then reads `text`.
   */
  protected setUntypedText(text: string): void {
    if (text.length > this.limits.stringLength) throw this.overLimit("stringLength");
    this.cursor.untypedText = text;
  }

  /** Attaches what a markup language knows of the token. */
  protected setMarkup(markup: Markup | undefined): void {
    this.cursor.markup = markup;
  }

  /** Opens an object. In every `emit…`, `end` is the offset just after the token; by default, the current one. */
  protected emitObject(className?: string, end?: number): void {
    const { cursor } = this;
    if (className !== undefined && className.length > this.limits.nameLength) throw this.overLimit("nameLength");
    const isRoot = cursor.frame.depth === 0;
    // Under `api`, no class name gets past here but the tag of a root element, by which a `oneOf` may choose.
    const isHeeded = !cursor.isApi || (isRoot && cursor.markup && !className?.startsWith("js."));
    cursor.className = isHeeded ? className : undefined;
    if (isRoot) cursor.rootName = cursor.className ?? this.declaredRoot;
    this.#emit(Kind.Object, end);
  }

  /** Opens a collection. */
  protected emitCollection(end?: number): void {
    this.#emit(Kind.Collection, end);
  }

  /** Ends the innermost object or collection. */
  protected emitEnd(end?: number): void {
    this.#emit(this.cursor.frame.isObject ? Kind.EndObject : Kind.EndCollection, end);
  }

  /** Emits a string, whose escapes are resolved. */
  protected emitString(value: string, end?: number): void {
    if (value.length > this.limits.stringLength) throw this.overLimit("stringLength");
    this.cursor.text = value;
    this.#emit(Kind.String, end);
  }

  /** Emits character data. */
  protected emitText(value: string, end?: number): void {
    this.cursor.name = TEXT_FIELD;
    this.cursor.text = value;
    this.#emit(Kind.Text, end);
  }

  /** `spelling` is a number as JSON spells it, or `inf`, `-inf` or `nan`. */
  protected emitNumber(spelling: string, end?: number): void {
    const { cursor } = this;
    if (spelling.length > this.limits.numberLength) throw this.overLimit("numberLength");
    if (!isNumberSpelling(spelling)) {
      throw this.errorAt(cursor.valueStart, `Expected a number, found ${this.show(spelling)}.`);
    }
    cursor.text = spelling;
    cursor.from = 0;
    cursor.to = spelling.length;
    cursor.number = Number.NaN;
    this.#emit(Kind.Number, end);
  }

  /** Emits `true` or `false`. */
  protected emitBoolean(value: boolean, end?: number): void {
    this.cursor.number = value ? 1 : 0;
    this.#emit(Kind.Boolean, end);
  }

  /** Emits null. */
  protected emitNull(end?: number): void {
    this.#emit(Kind.Null, end);
  }

  /** Says that all before `pos` is dealt with, so that `scan` need not start further back. */
  protected commit(): void {
    this.restart = this.pos;
  }

  /**
   * For a loop over `text` that has reached its end: gives -1 if the input ends there, and
   * otherwise abandons this `scan`. Name the `awaited` text that would end a long run.
   */
  protected pastWindow(awaited?: string): number {
    if (awaited !== undefined && this.feed) this.watcher = watchFor(awaited, this.text);
    this.more();
    return END;
  }

  /** For a format that cannot stream: returns once `text` holds all the rest of the input. */
  protected awaitAllInput(): void {
    this.watcher = () => false;
    this.more();
    this.watcher = undefined;
  }

  /** The unit at `index` in `text`, or -1 at the end of the input. */
  protected unitAt(index: number): number {
    return index < this.text.length ? this.text.charCodeAt(index) : this.pastWindow();
  }

  /** The error for passing the limit `name` in what starts at `offset`. */
  protected overLimit(name: keyof Limits, offset: number = this.cursor.valueStart): KforError {
    return this.errorAt(offset, limitReason(this.limits, name), "limit");
  }

  /** The error for finding something other than `expected` at `pos`. */
  protected unexpected(expected: string, advice: Reason = ""): KforError {
    if (this.peek() === END) {
      return this.error(`Expected ${expected}, but the input ends here. Is it cut off?`, "unexpected-end");
    }
    const point = this.text.codePointAt(this.pos) ?? 0;
    const char = String.fromCodePoint(point);
    const isVisible = /[^\p{C}\p{Z}]| /u.test(char);
    const found = isVisible ? this.#showChar(char) : `U+${point.toString(16).toUpperCase().padStart(4, "0")}`;
    let cause = advice;
    if (/[‘’“”„]/.test(char)) cause = "That is a curly quote, as word processors make them: use straight quotes.";
    if (point === 0) cause = ["", "The input may be binary, or in UTF-32: see the option `encoding`."];
    if (point === 0x1f && this.offset === 0) cause = "The input may be gzipped: unpack it first.";
    return this.error(joinReasons(`Expected ${expected}, found ${found}.`, cause));
  }

  /** The formats' own punctuation is no secret. Any other character may be part of one. */
  #showChar(char: string): string {
    if (!this.cursor.hidesInput() || /["',:=/<>[\]{} ]/.test(char)) return quote(char);
    return /\p{L}/u.test(char) ? "a letter" : /\d/.test(char) ? "a digit" : this.show(char);
  }

  /** An error at the next character, with the path of the token being read. */
  override error(reason: Reason, code: ErrorCode = "syntax"): KforError {
    return this.errorAt(this.offset, reason, code);
  }

  /** An error at `offset`, which is in the token being read. */
  protected errorAt(offset: number, reason: Reason, code: ErrorCode = "syntax"): KforError {
    return this.errorIn(this.window, offset, code, reason, this.cursor.nextPath(this.cursor.name));
  }

  /** Input quoted for a message, unless it may be a secret. */
  show(text: string): string {
    return this.cursor.hidesInput() ? '"***"' : quote(text);
  }

  /** @internal */
  errorIn(latest: TextWindow, offset: number, code: ErrorCode, reason: Reason, path: Path, cause?: unknown): KforError {
    const window = latest.holding(offset);
    const excerpt = this.cursor.hidesInput() ? undefined : window.excerpt(offset);
    const isHidden = excerpt === undefined && `${reason}`.includes("***");
    const note = isHidden ? "(Input is hidden, since the type holds a secret.)" : undefined;
    this.cursor.lastError = new KforError(code, joinReasons(reason, ["", note]), {
      path: `${path}`,
      keys: path.keys,
      location: window.locate(offset),
      excerpt,
      cause,
    });
    return this.cursor.lastError;
  }

  /** @internal Whether no token can run out of input any more. */
  get hasAllInput(): boolean {
    return this.feed === undefined;
  }

  /** @internal Moves the cursor to the next token. Throws NEEDS_INPUT if that needs a chunk to be supplied. */
  advance(): void {
    const { cursor } = this;
    for (;;) {
      cursor.name = undefined;
      cursor.untypedText = undefined;
      cursor.markup = undefined;
      this.restart = this.pos;
      try {
        this.scan();
        return;
      } catch (thrown) {
        if (thrown !== NEEDS_INPUT) throw thrown;
        this.#awaitInput();
      }
    }
  }

  /** @internal Takes the next chunk, or the end. Says whether to advance again. */
  supply(next: IteratorResult<Chunk, unknown>): boolean {
    const { feed } = this;
    if (!feed) return true;
    const known = feed.queue.length;
    if (next.done) feed.end();
    else feed.push(next.value);
    const text = feed.queue[known];
    if (!feed.ended && (text === undefined || this.#gate?.opens(text, feed.queued) === false)) return false;
    this.slide();
    return true;
  }

  /** @internal */
  protected override more(): boolean {
    if (this.feed && !this.feed.ended) throw NEEDS_INPUT;
    return this.checkFault();
  }

  #awaitInput(): void {
    this.pos = this.restart;
    this.marks = undefined;
    this.#gate ??= new RetryGate();
    this.#gate.close(this.offset, this.text.length - this.pos, this.watcher, this.limits);
    this.watcher = undefined;
    if (!this.chunks) throw NEEDS_INPUT;
    while (!this.supply(this.chunks.next()));
  }

  #emit(kind: Kind, end: number = this.offset): void {
    this.cursor.end = end;
    this.cursor.accept(kind);
  }
}
