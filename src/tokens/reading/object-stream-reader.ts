import type { CodeLocation, ErrorCode, KforError, Reason } from "../../text/error.js";
import type { Limits } from "../../text/limits.js";
import type { Key, Path } from "../../text/path.js";
import type { Type } from "../declared-type.js";
import { Kind } from "../kind.js";
import type { Cursor, Places } from "./cursor.js";
import { AttributeToken, CollectionToken, ObjectToken, TextToken, Token } from "./token.js";
import { isElement, type LocatedToken, TokenRecord } from "./token-data.js";

/** Reads the tokens of any format, one by one. */
export interface ObjectStreamReader {
  /** The next token. After the last, it is always the end of the stream. */
  next(): Token;
}

/** What tokens ask of the layer that knows classes. */
export interface ValueReader {
  /** Reads the value at `cursor`; `type` declares it. */
  value(cursor: Cursor, type: Type | undefined): unknown;
  /** The name to show for a field, or `undefined` to pass over one that only the model needs. */
  key(name: string, isOutermost: boolean): string | undefined;
}

/** What a token object keeps of the cursor, which moves on. */
export class TokenPlace extends TokenRecord implements LocatedToken {
  readonly stream: TokenStream;
  readonly untyped: boolean;
  readonly limits: Limits;
  readonly parent: TokenPlace | undefined;
  /** For a container that has ended: its end. */
  endToken: Token | undefined;
  /** The index in the parent; with no parent, the whole path. */
  readonly #step: number | Path;
  readonly #window: Places;

  constructor(stream: TokenStream, parent: TokenPlace | undefined) {
    super();
    const { cursor } = stream;
    const opens = cursor.kind === Kind.Object || cursor.kind === Kind.Collection;
    this.copy(cursor);
    this.stream = stream;
    // KFoundation's wrappers write their value as a string, whatever it is.
    this.untyped = cursor.untyped || parent?.className?.startsWith("kfoundation::") === true;
    this.limits = cursor.limits;
    this.parent = parent;
    this.#step = parent ? ((opens ? cursor.frame.parent : cursor.frame)?.count ?? 0) - 1 : cursor.path();
    this.#window = cursor.source.window.holding(cursor.start);
  }

  path(): Path {
    const steps: Key[] = [];
    let place: TokenPlace = this;
    for (; place.parent; place = place.parent) {
      if (place.kind < Kind.EndObject) steps.push(place.name ?? (place.#step as number));
    }
    return (place.#step as Path).to(...steps.reverse());
  }

  locate(offset: number): CodeLocation {
    return this.#window.locate(offset);
  }

  fail(code: ErrorCode, reason: Reason): KforError {
    return this.stream.cursor.source.errorIn(this.#window, this.valueStart, code, reason, this.path());
  }

  show(text: string): string {
    return this.stream.cursor.show(text);
  }
}

/** Makes token objects from a cursor, for the code that asks for them. */
export class TokenStream implements ObjectStreamReader {
  readonly cursor: Cursor;
  readonly #values: ValueReader;
  /** The innermost container that has not ended. */
  #open: TokenPlace | undefined;
  #latest: TokenPlace | undefined;
  #failure: { readonly thrown: unknown } | undefined;

  constructor(cursor: Cursor, values: ValueReader) {
    this.cursor = cursor;
    this.#values = values;
  }

  next(): Token {
    const { cursor } = this;
    // A reader that has failed stands in the middle of a token, and must not go on from there.
    if (this.#failure) throw this.#failure.thrown;
    try {
      while (cursor.next() < Kind.EndObject && cursor.name !== undefined) {
        const name = this.#values.key(cursor.name, this.#open?.parent === undefined);
        if (name !== undefined) {
          cursor.name = name;
          break;
        }
        cursor.skip();
      }
    } catch (thrown) {
      this.#failure = { thrown };
      throw thrown;
    }
    return this.current();
  }

  /** The token at the cursor. */
  current(): Token {
    const open = this.#open;
    const place = new TokenPlace(this, open);
    const { kind } = place;
    this.#latest = place;
    if (kind < Kind.Text) return new AttributeToken(place);
    if (kind === Kind.Text) return new TextToken(place);
    if (kind <= Kind.Collection) {
      this.#open = place;
      return kind === Kind.Object ? new ObjectToken(place) : new CollectionToken(place);
    }
    const token = new Token(place);
    if (open) open.endToken = token;
    this.#open = open?.parent;
    return token;
  }

  /** The object at the cursor, for a class that reads itself. An element's tag named the field, and so names no class. */
  currentAsInstance(): ObjectToken {
    if (isElement(this.cursor)) this.cursor.markup = undefined;
    return this.current() as ObjectToken;
  }

  nextIn(container: TokenPlace): Token {
    while (!container.endToken && this.#open !== container) this.next();
    return container.endToken ?? this.next();
  }

  finish(place: TokenPlace): void {
    if (place.kind !== Kind.Object && place.kind !== Kind.Collection) return;
    while (!place.endToken) this.next();
  }

  bind(place: TokenPlace, type: Type | undefined): unknown {
    const { cursor } = this;
    if (place.kind >= Kind.EndObject) throw place.fail("type-mismatch", "Expected a value, found the end.");
    const isScalar = place.kind < Kind.Object;
    if (place !== this.#latest && !isScalar) {
      throw place.fail("misuse", "read() takes an object or a collection before any later token is read.");
    }
    const { source } = cursor;
    const { pinned } = source;
    source.pinned = Math.min(pinned, place.start);
    try {
      return this.#values.value(isScalar ? cursor.fork([place], place.path()) : cursor, type);
    } catch (thrown) {
      const error = cursor.explain(thrown);
      if (!isScalar) this.#failure = { thrown: error };
      throw error;
    } finally {
      source.pinned = pinned;
      if (!isScalar && !this.#failure) {
        cursor.kind = place.kind === Kind.Object ? Kind.EndObject : Kind.EndCollection;
        this.current();
      }
    }
  }
}
