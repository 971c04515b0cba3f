import { type CodeLocation, quote } from "../../text/error.js";
import type { Infer, Type } from "../declared-type.js";
import { Kind, TEXT_FIELD } from "../kind.js";
import type { TokenPlace } from "./object-stream-reader.js";
import {
  describeToken,
  mismatch,
  type Scalar,
  toBigInt,
  toBoolean,
  toNumber,
  toScalar,
  toStringValue,
} from "./scalars.js";
import { isElement, spellingOf } from "./token-data.js";

/** A class that reads itself. */
export interface StreamDeserializer {
  /** Reads the fields of `token`. Whatever it leaves unread is passed over. */
  deserialize(token: ObjectToken): void;
}

/** What a token is. */
export type TokenType = "object" | "endObject" | "collection" | "endCollection" | "attribute" | "text" | "endStream";

/** Where a token starts, and the place just after it. */
export interface CodeRange {
  /** The first character; for a field, that of its name. */
  readonly start: CodeLocation;
  /** The place just after the last character. */
  readonly end: CodeLocation;
}

const TYPES: readonly TokenType[] = ["text", "object", "collection", "endObject", "endCollection", "endStream"];

/** One token of the input. The `as…` methods narrow it, or throw a located error. */
export class Token {
  /** What the token is. */
  readonly type: TokenType;
  /** @internal */
  protected readonly place: TokenPlace;

  /** @internal */
  constructor(place: TokenPlace) {
    this.type = TYPES[place.kind - Kind.Text] ?? "attribute";
    this.place = place;
  }

  /** The token's place in the input. */
  get codeRange(): CodeRange {
    return { start: this.place.locate(this.place.start), end: this.place.locate(this.place.end) };
  }

  /** Whether the token is of `type`. */
  is(type: TokenType): boolean {
    return this.type === type;
  }

  /** Throws unless the token is of `type`. */
  validateType(type: TokenType): this {
    if (this.type === type) return this;
    throw this.place.fail("type-mismatch", `Expected a token of type ${type}, found ${describeToken(this.place)}.`);
  }

  /** This token as the start of an object. */
  asObject(): ObjectToken {
    return this.validateType("object") as Token as ObjectToken;
  }

  /** This token as the start of a collection. */
  asCollection(): CollectionToken {
    return this.validateType("collection") as Token as CollectionToken;
  }

  /** This token as a scalar. */
  asAttribute(): AttributeToken {
    return this.validateType("attribute") as Token as AttributeToken;
  }

  /** This token as text. Also takes the field `$text`, which is how KFOR and JSON hold text. */
  asText(): TextToken {
    if (this.place.kind === Kind.String && this.place.name === TEXT_FIELD) return new TextToken(this.place);
    return this.validateType("text") as Token as TextToken;
  }

  /** This token, which must end an object. */
  asEndObject(): Token {
    return this.validateType("endObject");
  }

  /** This token, which must end a collection. */
  asEndCollection(): Token {
    return this.validateType("endCollection");
  }

  /** Passes over what is left of this object or collection. Any other token has nothing left. */
  skip(): void {
    this.place.stream.finish(this.place);
  }

  /** Reads the value that this token starts, as a plain value. */
  read(): unknown;
  /** Reads the value that this token starts, as `type`. */
  read<const T extends Type>(type: T): Infer<T>;
  read(type?: Type): unknown {
    return this.place.stream.bind(this.place, type);
  }
}

/** The start of a collection. */
export class CollectionToken extends Token {
  /** The next child, or the end. What an earlier child left unread is passed over. */
  next(): Token {
    return this.place.stream.nextIn(this.place);
  }

  /** The member name, if it has one. */
  getIdentifier(): string | undefined {
    return isElement(this.place) ? undefined : this.place.name;
  }

  /** Whether it has a member name. */
  hasIdentifier(): boolean {
    return this.getIdentifier() !== undefined;
  }
}

/** The start of an object. */
export class ObjectToken extends CollectionToken {
  /** The class name, if the input has one. */
  getClassName(): string | undefined {
    return isElement(this.place) ? this.place.name : this.place.className;
  }

  /** Whether the input names the class `name`. */
  checkClass(name: string): boolean {
    return this.getClassName() === name;
  }

  /** Throws if the input names a class other than `name`. Passes if it names none. */
  validateClassName(name: string): this {
    const found = this.getClassName();
    if (found === undefined || found === name) return this;
    throw this.place.fail("class-mismatch", `Expected the class ${name}, found ${this.place.show(found)}.`);
  }
}

/** A scalar. A getter throws if the value is of another kind or does not fit. */
export class AttributeToken extends Token {
  /** The field's name; `undefined` inside a collection or at the root. */
  getName(): string | undefined {
    return this.place.name;
  }

  /** Whether the field is called `name`. */
  checkName(name: string): boolean {
    return this.place.name === name;
  }

  /** Throws unless the field is called `name`. */
  validateName(name: string): this {
    const found = this.place.name;
    if (found === name) return this;
    const reason = `Expected the field ${quote(name)}, found ${found === undefined ? "no name" : quote(found)}.`;
    throw this.place.fail("missing-field", reason);
  }

  /** The value as the input has it. An integer beyond 2^53 is a bigint. */
  getValue(): Scalar {
    return toScalar(this.place);
  }

  /** The value as text. A number has every digit that the input gave it. */
  getText(): string {
    return this.place.kind === Kind.Number ? spellingOf(this.place) : String(this.getValue());
  }

  /** Whether the value is null or `""`. */
  isEmpty(): boolean {
    return this.place.kind === Kind.Null || (this.place.kind === Kind.String && this.place.text === "");
  }

  /** The value as a boolean. */
  getBoolValue(): boolean {
    return toBoolean(this.place);
  }

  /** The value as a signed integer of 32 bits. */
  getInt32Value(): number {
    // Only a bigint may come as a string of digits, since JSON's numbers lose them in other programs.
    if (this.place.kind === Kind.String && !this.place.untyped) throw mismatch(this.place, "an integer");
    return Number(this.#integer(32));
  }

  /** The value as a signed integer of 64 bits. A string of digits counts. */
  getInt64Value(): bigint {
    return this.#integer(64);
  }

  /** The value as a number. An integer that a number cannot hold exactly is an error. */
  getDoubleValue(): number {
    return toNumber(this.place);
  }

  /** The value, which must be a string. */
  getStringValue(): string {
    return toStringValue(this.place);
  }

  #integer(bits: number): bigint {
    const value = toBigInt(this.place);
    if (BigInt.asIntN(bits, value) === value) return value;
    throw this.place.fail("invalid-value", `Expected an integer of ${bits} bits, found ${describeToken(this.place)}.`);
  }
}

/** Character data of an XML element. */
export class TextToken extends Token {
  /** The text, with its references resolved. */
  getText(): string {
    return toStringValue(this.place);
  }
}
