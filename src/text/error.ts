import { splitReason } from "./reason.js";

/** What went wrong. Each code is described in docs/reference/errors.md. */
export type ErrorCode =
  | "syntax"
  | "unexpected-end"
  | "encoding"
  | "limit"
  | "unsupported"
  | "type-mismatch"
  | "invalid-value"
  | "class-mismatch"
  | "missing-field"
  | "unknown-field"
  | "duplicate-field"
  | "path-not-found"
  | "validation"
  | "version"
  | "reference"
  | "cycle"
  | "unserializable"
  | "model"
  | "misuse"
  | "callback"
  | "file"
  | "lock"
  | "media-type";

/** A place in the input. */
export interface CodeLocation {
  /** The line, from 1. */
  readonly line: number;
  /** The column, from 1, in code points. */
  readonly column: number;
}

/** One fault, in words that are fit to show to whoever sent the data. */
export interface Issue {
  /** What went wrong. */
  readonly code: ErrorCode;
  /** The value at fault, such as `Order.lines[2].qty`. */
  readonly path: string;
  /** The same from inside the root, such as `["lines", 2, "qty"]`. */
  readonly keys: readonly (string | number)[];
  /** What was expected and what was found, with no advice to the programmer. */
  readonly reason: string;
  /** The place in the input, where that is text. */
  readonly location: CodeLocation | undefined;
  /** What else a rule said, such as `{ code: "too_small", minimum: 8 }`. It never holds the input. */
  readonly details?: Readonly<Record<string, unknown>>;
}

/** Where an error happened, as far as that is known. */
interface ErrorDetails {
  /** The value at fault. */
  readonly path?: string | undefined;
  /** The same as keys, from inside the root. */
  readonly keys?: readonly (string | number)[] | undefined;
  /** Every fault, where there may be several. By default it is this one. */
  readonly issues?: readonly Issue[] | undefined;
  /** Its place in the input. */
  readonly location?: CodeLocation | undefined;
  /** The line at fault, with a caret under it. */
  readonly excerpt?: string | undefined;
  /** The file that was read or written. */
  readonly file?: string | undefined;
  /** What led to this error. */
  readonly cause?: unknown;
}

/** What is wrong with the data: alone, or with a hint, which is advice that only the programmer can follow. */
export type Reason = string | readonly [reason: string, hint: string | undefined];

const BRAND = Symbol.for("kfor.error");

/** The one error that the library throws. */
export class KforError extends Error {
  /** What went wrong. Test this rather than the message. */
  declare readonly code: ErrorCode;
  /** The message without its place: what was expected, what was found, and any hint. */
  declare readonly reason: string;
  /** The value at fault, such as `Order.lines[2].qty`. Empty at a root that has no class. */
  declare readonly path: string;
  /** The place in the input; `undefined` where there is none, as in writing. */
  declare readonly location: CodeLocation | undefined;
  /** The line at fault, with a caret under it. */
  declare readonly excerpt: string | undefined;
  /** The file that was read or written, if there was one. */
  declare readonly file: string | undefined;
  /** The advice to the programmer that the message holds, if it has any. */
  declare readonly hint: string | undefined;
  /** Each fault: this one, or with the option `allErrors` up to 100. */
  declare readonly issues: readonly Issue[];

  constructor(code: ErrorCode, reason: Reason, details: ErrorDetails = {}) {
    const { path = "", keys = [], location, excerpt, file, cause, issues } = details;
    const [shown, hint] = splitReason(reason);
    const text = hint ? `${shown} ${hint}` : shown;
    const others = (issues ?? []).slice(1, 10).map((issue) => `\n  also ${issue.path}: ${issue.reason}`);
    const place = [file, path, location && `line ${location.line}, column ${location.column}`]
      .filter(Boolean)
      .join(", ");
    super(
      text + (place && `\n  at ${place}`) + (excerpt ? `\n${excerpt}` : "") + others.join(""),
      cause === undefined ? undefined : { cause },
    );
    Object.assign(this, { code, path, location });
    // Until its `stack` is read, an error holds the objects of its frames, and through them the whole input.
    // One with no place is dropped at once, or is made outside a reading, so it is spared the cost.
    if (location || "path" in details) for (const error of [this, cause]) void (error as Error | undefined)?.stack;
    // Not enumerable, so that a printed error does not repeat its message.
    Object.defineProperties(this, {
      reason: { value: text },
      excerpt: { value: excerpt },
      file: { value: file },
      hint: { value: hint || undefined },
      issues: { value: issues ?? [{ code, path, keys, reason: shown, location }] },
      [BRAND]: { value: true },
    });
  }

  /** Always `"KforError"`. */
  override get name(): string {
    return "KforError";
  }

  /** Also true for an error from another copy of the package. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass keeps the ordinary test
    if (this !== KforError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return typeof value === "object" && value !== null && BRAND in value;
  }
}

/** Text in quotes for a message, cut short and with nothing a terminal would act on. */
export function quote(text: string): string {
  return printable(JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text));
}

/** `text` with a space for each control character or line break. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ");
}
