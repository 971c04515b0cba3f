import type { ErrorCode, KforError, Reason } from "../../text/error.js";
import type { Limits } from "../../text/limits.js";
import { Kind, type Markup } from "../kind.js";
import { spellNumber } from "../numbers.js";

/** All that is known of one token. */
export interface TokenData {
  kind: Kind;
  /** The member name; for an element, its tag. */
  name: string | undefined;
  className: string | undefined;
  /** A string's value; or, from `from` to `to`, a number's spelling. A number in memory has none. */
  text: string;
  from: number;
  to: number;
  /** A number's value if the reader had it at no cost, else NaN. For a boolean, 0 or 1. */
  number: number;
  /** For a number, a boolean or null whose syntax gives it no type: its text, which a declared string takes. */
  untypedText: string | undefined;
  markup: Markup | undefined;
  /** Offsets in the input: of the token with its name, of its value, and of its end. */
  start: number;
  valueStart: number;
  end: number;
}

/** A token that can report what is wrong with it. */
export interface LocatedToken extends Readonly<TokenData> {
  /** Strings have no type of their own, as in XML or a form, so the declared type decides. */
  readonly untyped: boolean;
  /** @internal It has passed through a plain value, so a number may be read as its value or as its spelling. */
  readonly isMigrated?: boolean;
  /** @internal A number must be finite. */
  readonly isApi?: boolean;
  /** @internal The document follows a schema. */
  readonly hasForm?: boolean;
  readonly limits: Limits;
  fail(code: ErrorCode, reason: Reason): KforError;
  /** `text` in quotes, unless it may be a secret. */
  show(text: string): string;
}

/** A token kept for later. */
export class TokenRecord implements TokenData {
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
  /** For a token that opens: where its end lies on the same tape, or 0. */
  tapeEnd = 0;

  copy(token: TokenData): this {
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
    this.tapeEnd = 0;
    return this;
  }
}

/** What a type that is stored as a string reads from the token, if it can read it. */
export function stringOf(token: Readonly<TokenData>): string | undefined {
  return token.kind === Kind.String ? token.text : token.untypedText;
}

/** A number as JSON spells it, or `inf`, `-inf` or `nan`. */
export function spellingOf(token: Readonly<TokenData>): string {
  return token.text === "" ? spellNumber(token.number) : token.text.slice(token.from, token.to);
}

export function isElement(token: Readonly<TokenData>): boolean {
  return token.markup !== undefined && token.markup.role === "element";
}

/** Whether the token is null, or opens an element that says it is. */
export function isNull(token: Readonly<TokenData>): boolean {
  return token.kind === Kind.Null || token.markup?.nil === true;
}

/** Whether the token opens an object that does not stand for null. */
export function isObject(token: Readonly<TokenData>): boolean {
  return token.kind === Kind.Object && token.markup?.nil !== true;
}
