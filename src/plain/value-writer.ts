import { setKey } from "../model/plain-objects.js";
import type { Name } from "../tokens/name.js";
import { isIntegerSpelling, losesDigits, nonFiniteValue } from "../tokens/numbers.js";
import { CodecWriter, type WriterOptions } from "../tokens/writing/codec-writer.js";

type Container = Record<string, unknown> | unknown[];

/** Builds the value that `JSON.parse` would give for the tokens. */
export class ValueWriter extends CodecWriter {
  /** Takes the place of the next null. This is how a value that has no token, such as a Date, gets into the result. */
  standIn: unknown = null;
  /** The value that was finished last. In the end, the root. */
  latest: unknown = undefined;
  /** Holds the root, like a collection. */
  #container: Container = [];
  readonly #outer: Container[] = [];
  readonly #namesEveryClass: boolean;

  constructor({ classNames, limits, api }: WriterOptions) {
    super({ limits });
    this.#namesEveryClass = classNames === "always" && !api;
  }

  openObject(name: Name | undefined, className: Name | undefined, isNeeded: boolean): void {
    this.#open(name, className !== undefined && (isNeeded || this.#namesEveryClass) ? { $type: className.text } : {});
  }

  closeObject(): void {
    this.latest = this.#container;
    this.#container = this.#outer.pop() as Container;
  }

  openCollection(name: Name | undefined): void {
    this.#open(name, []);
  }

  closeCollection(): void {
    this.closeObject();
  }

  string(name: Name | undefined, value: string): void {
    this.#add(name, value);
  }

  /** A number that JSON would damage is a string. */
  number(name: Name | undefined, spelling: string): void {
    const value = nonFiniteValue(spelling) ?? Number(spelling);
    const isRounded = isIntegerSpelling(spelling) ? !Number.isSafeInteger(value) : losesDigits(spelling, value);
    this.#add(name, isRounded ? spelling : Number.isFinite(value) ? value : `${value}`);
  }

  boolean(name: Name | undefined, value: boolean): void {
    this.#add(name, value);
  }

  null(name: Name | undefined): void {
    this.#add(name, this.standIn);
    this.standIn = null;
  }

  /** Puts the `value` of the wrapper that was just written as `name` in its place. */
  unwrap(name: Name | undefined): void {
    if (name === undefined) (this.#container as unknown[]).pop();
    this.#add(name, (this.latest as { value: unknown }).value);
  }

  #open(name: Name | undefined, container: Container): void {
    this.#add(name, container);
    this.#outer.push(this.#container);
    this.#container = container;
  }

  #add(name: Name | undefined, value: unknown): void {
    if (name === undefined) (this.#container as unknown[]).push(value);
    else setKey(this.#container as Record<string, unknown>, name.text, value);
    this.latest = value;
  }
}
