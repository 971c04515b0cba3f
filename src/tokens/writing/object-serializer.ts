import type { TextOutput } from "../../text/output.js";
import type { Type } from "../declared-type.js";
import { TYPE_FIELD } from "../kind.js";
import { type Name, nameOf } from "../name.js";
import { spellNumber } from "../numbers.js";
import type { Scalar } from "../reading/scalars.js";
import type { Emitter } from "./emitter.js";

/** A class that writes itself. */
export interface SerializingStreamer {
  /** Writes exactly one value, as a rule an object. */
  serialize(serializer: ObjectSerializer): void;
}

/** What a serializer asks of the layer that knows classes. */
export interface ValueWriter {
  /** Writes any value; `type` declares it. */
  value(value: unknown, name: Name | undefined, type: Type | undefined): void;
  /** Writes an instance whose class the reader will know. */
  instance(value: object, name: Name | undefined): void;
  /** The name to write for the field `text`. */
  key(text: string): Name;
  /** Opens the outermost object of a class that writes itself, and adds what the model needs in it. */
  openSelf?(name: Name | undefined, className: string | undefined): void;
}

/** Writes tokens to any format, in a fluent style. It keeps only a stack of what is open. */
export class ObjectSerializer {
  readonly #emitter: Emitter;
  readonly #values: ValueWriter;
  readonly #output: TextOutput | undefined;
  /** The depth at which this serializer starts; it cannot end what is open there. */
  readonly #floor: number;
  #member: Name | undefined;
  /** An object with no class waits for its first field, which may name one. */
  #unopened: { readonly name: Name | undefined } | undefined;

  /** @internal */
  constructor(emitter: Emitter, values: ValueWriter, output?: TextOutput, member?: Name) {
    this.#emitter = emitter;
    this.#values = values;
    this.#output = output;
    this.#floor = emitter.frame.depth;
    this.#member = member;
  }

  /** Opens an object of the class `x`, or of no class; or, if `x` is an object, writes all of it. */
  object(x?: string | object | null): this {
    const name = this.#takeMember();
    if (x === undefined) this.#unopened = { name };
    else if (typeof x === "string") this.#open(name, x);
    else if (x === null) this.#emitter.null(name);
    else this.#values.instance(x, name);
    return this.#flush();
  }

  /** Writes any value. With no `type`, it is written so that it describes itself. */
  value(x: unknown, type?: Type): this {
    this.#values.value(x, this.#takeMember(), type);
    return this.#flush();
  }

  /** Writes a scalar field. */
  attribute(name: string, value: Scalar): this {
    const emitter = this.#emitter;
    if (this.#unopened && name === TYPE_FIELD && typeof value === "string") {
      this.#open(this.#unopened.name, value, true);
      return this.#flush();
    }
    const key = this.member(name).#takeMember();
    if (typeof value === "string") emitter.string(key, value);
    else if (typeof value === "number") emitter.number(key, spellNumber(value), true);
    else if (typeof value === "bigint") emitter.number(key, `${value}`, true);
    else if (typeof value === "boolean") emitter.boolean(key, value, true);
    else if (value === null) emitter.null(key);
    else throw emitter.failNext(key, "misuse", `Expected a scalar, found ${typeof value}. Use member(name).value(x).`);
    return this.#flush();
  }

  /** Names the object, collection, value or null that comes next. */
  member(name: string): this {
    this.#settle("member()");
    if (typeof name !== "string") throw this.#emitter.fail("misuse", `Expected a name, found ${typeof name}.`);
    if (!this.#emitter.frame.isObject || this.#emitter.frame.depth === this.#floor) {
      throw this.#emitter.fail("misuse", `The field ${name} has no place outside an object: call object() first.`);
    }
    this.#member = this.#values.key(name);
    return this;
  }

  /** Writes null. */
  null(): this {
    return this.object(null);
  }

  /** Writes character data. A format that has none holds it in the field `$text`. */
  text(text: string): this {
    this.#settle("text()");
    this.#emitter.text(text);
    return this.#flush();
  }

  /** Opens a collection. */
  collection(): this {
    this.#emitter.openCollection(this.#takeMember());
    return this.#flush();
  }

  /** Ends the innermost collection. */
  endCollection(): this {
    this.#checkEnd("endCollection()");
    this.#emitter.closeCollection();
    return this.#flush();
  }

  /** Ends the innermost object. */
  endObject(): this {
    this.#checkEnd("endObject()");
    this.#emitter.closeObject();
    return this.#flush();
  }

  #open(name: Name | undefined, className: string | undefined, isNeeded = false): void {
    this.#unopened = undefined;
    if (this.#values.openSelf && this.#emitter.frame.depth === this.#floor) this.#values.openSelf(name, className);
    else this.#emitter.openObject(name, className === undefined ? undefined : nameOf(className), isNeeded);
  }

  #takeMember(): Name | undefined {
    if (this.#unopened) this.#open(this.#unopened.name, undefined);
    const name = this.#member;
    this.#member = undefined;
    return name;
  }

  #settle(call: string): void {
    const waiting = this.#takeMember();
    if (waiting === undefined) return;
    const wanted = this.#emitter.frame.depth === this.#floor ? "object()" : "its value";
    throw this.#emitter.failNext(waiting, "misuse", `Expected ${wanted}, found a call of ${call}.`);
  }

  #checkEnd(call: string): void {
    this.#settle(call);
    if (this.#emitter.frame.depth === this.#floor) throw this.#emitter.fail("misuse", `${call} has nothing to end.`);
  }

  #flush(): this {
    if (this.#output && this.#emitter.length > 0) this.#output.write(this.#emitter.take());
    return this;
  }
}
