import { type ErrorCode, KforError, type Reason } from "../../text/error.js";
import type { Limits } from "../../text/limits.js";
import { limitReason } from "../../text/reason.js";
import { flattenIfLong } from "../../text/text-builder.js";
import { TEXT_FIELD } from "../kind.js";
import type { Name } from "../name.js";
import { Nesting } from "../nesting.js";
import { nonFiniteValue } from "../numbers.js";
import type { Splicing } from "../punctuation.js";
import { BareWriter } from "./bare-writer.js";
import type { CodecWriter, WriterOptions } from "./codec-writer.js";

/** The cursor's counterpart for writing: checks each token's order and size, then hands it to a codec. */
export class Emitter extends Nesting {
  readonly writer: CodecWriter;
  readonly #codecWriter: CodecWriter;
  readonly #isRecordStream: boolean;
  #flattened = "";

  constructor(writer: CodecWriter, options: WriterOptions) {
    super(writer.limits);
    const dropsNames = options.classNames === "never";
    this.isApi = options.api !== undefined;
    this.#codecWriter = writer;
    this.#isRecordStream = options.lines === true;
    this.writer = dropsNames || writer.writesBareValues ? new BareWriter(writer, dropsNames) : writer;
    this.writer.nesting = this;
    writer.nesting = this;
  }

  /** How much text is ready. */
  get length(): number {
    return this.#flattened.length + this.#codecWriter.out.length;
  }

  /** Takes the text that is ready. */
  take(): string {
    const text = this.#flattened + this.#codecWriter.out;
    this.#flattened = "";
    this.#codecWriter.out = "";
    return text;
  }

  openObject(name: Name | undefined, className: Name | undefined, isNeeded: boolean): void {
    this.#begin(name);
    if (this.frame.depth === 0) this.rootName = className?.text;
    if (className !== undefined && className.text.length > this.limits.nameLength) throw this.#over("nameLength");
    this.push(true);
    this.writer.openObject(name, className, isNeeded && !this.isApi);
  }

  closeObject(): void {
    this.pop(true);
    this.writer.closeObject();
    this.#finish();
  }

  openCollection(name: Name | undefined): void {
    this.#begin(name);
    this.push(false);
    this.writer.openCollection(name);
  }

  closeCollection(): void {
    this.pop(false);
    this.writer.closeCollection();
    this.#finish();
  }

  string(name: Name | undefined, value: string): void {
    this.#begin(name);
    if (value.length > this.limits.stringLength) throw this.#over("stringLength");
    this.writer.string(name, value);
    if (name === undefined) this.#finish();
  }

  number(name: Name | undefined, spelling: string, isDeclared: boolean): void {
    this.#begin(name);
    if (spelling.length > this.limits.numberLength) throw this.#over("numberLength");
    if (this.isApi && nonFiniteValue(spelling) !== undefined) {
      throw this.fail("unserializable", "Expected a finite number to write.");
    }
    this.writer.number(name, spelling, isDeclared);
    if (name === undefined) this.#finish();
  }

  boolean(name: Name | undefined, value: boolean, isDeclared: boolean): void {
    this.#begin(name);
    this.writer.boolean(name, value, isDeclared);
    if (name === undefined) this.#finish();
  }

  null(name: Name | undefined): void {
    this.#begin(name);
    this.writer.null(name);
    if (name === undefined) this.#finish();
  }

  text(value: string): void {
    if (!this.frame.isObject) throw this.fail("misuse", "Text has no place outside an object.");
    this.addChild(TEXT_FIELD);
    if (value.length > this.limits.stringLength) throw this.#over("stringLength");
    this.writer.text(value);
  }

  /** Adds an item or a root that generated code has written. */
  splice(text: string): void {
    this.#begin(undefined);
    (this.writer as CodecWriter & Splicing).splice(text);
    this.#finish();
  }

  fail(code: ErrorCode, reason: Reason, path = this.path(), cause?: unknown): KforError {
    this.lastError = new KforError(code, reason, { path: `${path}`, keys: path.keys, cause });
    return this.lastError;
  }

  /** An error in the value that was to be written next, as `name`. */
  failNext(name: Name | undefined, code: ErrorCode, reason: Reason): KforError {
    return this.fail(code, reason, this.nextPath(name?.text));
  }

  #begin(name: Name | undefined): void {
    if (name === undefined) {
      const { frame } = this;
      if (frame.depth === 0 && frame.count > 0 && !this.#isRecordStream) {
        throw this.fail("misuse", "The root is already written. For several, use the option `lines: true`.");
      }
      this.addChild(undefined);
    } else {
      this.addChild(name.text);
      if (name.text.length > this.limits.nameLength) throw this.#over("nameLength");
    }
  }

  #finish(): void {
    const writer = this.#codecWriter;
    if (this.#isRecordStream && this.frame.depth === 0) writer.out += "\n";
    if (flattenIfLong(writer.out)) {
      this.#flattened += writer.out;
      writer.out = "";
    }
  }

  #over(limit: keyof Limits): KforError {
    return this.fail("limit", limitReason(this.limits, limit));
  }
}
