import { type ErrorCode, KforError, type Reason } from "../../text/error.js";
import { type Limits, resolveLimits } from "../../text/limits.js";
import { TEXT_FIELD } from "../kind.js";
import { type Name, nameOf } from "../name.js";
import type { ApiOptions, Nesting } from "../nesting.js";

/** The options that every writer takes. */
export interface WriterOptions extends ApiOptions {
  /** Spaces for each level, or the white space itself. With none, the output is one line. */
  readonly indent?: number | string | undefined;
  /** Write a record stream: any number of roots, each on a line of its own. */
  readonly lines?: boolean | undefined;
  /**
   * Which class names to write. KFOR and XML write all of them unless it is `"never"`; by default
   * JSON writes those that a reader could not know.
   */
  readonly classNames?: "needed" | "always" | "never" | undefined;
  /** Bounds on the output, so that what is written can be read. */
  readonly limits?: Partial<Limits> | undefined;
}

/**
 * The base of a format's writer. Its methods are called in a valid order, within the limits, and
 * append to `out`. `name` is given inside an object, and only there.
 */
export abstract class CodecWriter {
  /** Text that is ready. It may be taken away between any two calls. */
  out = "";
  /** The option `limits`, with its defaults. */
  readonly limits: Limits;
  /** The white space of one level; empty for one line. */
  protected readonly indent: string;
  /** The format cannot say what an undeclared value is, so a Date is written as its bare string. */
  readonly writesBareValues: boolean = false;
  /** A declared number or boolean is written like a string, so only the declared type can tell them apart. */
  readonly writesUntypedText: boolean = false;
  /** @internal */
  nesting: Nesting | undefined = undefined;

  constructor(options: WriterOptions) {
    const { indent = "" } = options;
    if (typeof indent === "number" ? !(indent >= 0 && indent <= 100) : !/^[ \t]*$/.test(indent)) {
      throw new KforError("misuse", "The option `indent` takes a number from 0 to 100, or spaces and tabs.");
    }
    this.indent = options.lines ? "" : typeof indent === "number" ? " ".repeat(indent) : indent;
    this.limits = resolveLimits(options.limits);
  }

  /** `isNeeded` says that a reader could not know the class without its name. */
  abstract openObject(name: Name | undefined, className: Name | undefined, isNeeded: boolean): void;
  /** Ends the innermost object. */
  abstract closeObject(): void;
  /** Opens a collection. */
  abstract openCollection(name: Name | undefined): void;
  /** Ends the innermost collection. */
  abstract closeCollection(): void;
  /** Writes a string, which may hold any UTF-16 units. */
  abstract string(name: Name | undefined, value: string): void;
  /**
   * `spelling` is a number as JSON spells it, or `inf`, `-inf` or `nan`. `isDeclared` says that a
   * reader will expect a number here.
   */
  abstract number(name: Name | undefined, spelling: string, isDeclared: boolean): void;
  /** `isDeclared` says that a reader will expect a boolean here. */
  abstract boolean(name: Name | undefined, value: boolean, isDeclared: boolean): void;
  /** Writes null. */
  abstract null(name: Name | undefined): void;

  /** Character data. Unless the format has a place for it, it is the field `$text`. */
  text(value: string): void {
    this.string(nameOf(TEXT_FIELD), value);
  }

  /** For a format that wants some of a class's fields before the others: whether this is one. */
  goesFirst?(name: Name, isScalar: boolean): boolean;

  /** @internal Says how the next number, boolean or null was written, where it had no type of its own. */
  spellAs?(untypedText: string): void;

  /** The error for something that this format cannot hold. */
  protected refuse(reason: Reason, code: ErrorCode = "unserializable"): KforError {
    return this.nesting?.fail(code, reason) ?? new KforError(code, reason);
  }
}
