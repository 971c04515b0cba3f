import { CodecWriter } from "./codec-writer.js";
import type { Name } from "./name.js";

/** Whether `className` is that of an object that only says what its `value` is, such as `js.Date`. */
export function isWrapperName(className: string): boolean {
  return /^js\.(?:Date|Bytes|BigInt|Number|Set|Map)$/.test(className);
}

/** Stands before a writer, and takes the wrappers off values; if asked, all class names too. */
export class BareWriter extends CodecWriter {
  readonly #inner: CodecWriter;
  readonly #dropsNames: boolean;
  /** For each open container: the wrapper that it is, if it is one. */
  readonly #open: ({ name: Name | undefined; isFilled: boolean } | undefined)[] = [];

  constructor(inner: CodecWriter, dropsNames: boolean) {
    super({ limits: inner.limits });
    this.#inner = inner;
    this.#dropsNames = dropsNames;
    if (inner.goesFirst) this.goesFirst = inner.goesFirst.bind(inner);
  }

  openObject(name: Name | undefined, className: Name | undefined, isNeeded: boolean): void {
    const place = this.#place(name);
    const isWrapper = className !== undefined && isWrapperName(className.text);
    this.#open.push(isWrapper ? { name: place, isFilled: false } : undefined);
    if (!isWrapper) this.#inner.openObject(place, this.#dropsNames ? undefined : className, isNeeded);
  }

  closeObject(): void {
    const wrapper = this.#open.pop();
    if (!wrapper) this.#inner.closeObject();
    else if (!wrapper.isFilled) this.#inner.null(wrapper.name);
  }

  openCollection(name: Name | undefined): void {
    this.#inner.openCollection(this.#place(name));
    this.#open.push(undefined);
  }

  closeCollection(): void {
    this.#open.pop();
    this.#inner.closeCollection();
  }

  string(name: Name | undefined, value: string): void {
    this.#inner.string(this.#place(name), value);
  }

  number(name: Name | undefined, spelling: string): void {
    this.#inner.number(this.#place(name), spelling, true);
  }

  boolean(name: Name | undefined, value: boolean): void {
    this.#inner.boolean(this.#place(name), value, true);
  }

  null(name: Name | undefined): void {
    this.#inner.null(this.#place(name));
  }

  override text(value: string): void {
    if (this.#open.at(-1)) super.text(value);
    else this.#inner.text(value);
  }

  #place(name: Name | undefined): Name | undefined {
    const wrapper = this.#open.at(-1);
    if (!wrapper) return name;
    if (wrapper.isFilled || name?.text !== "value") throw this.refuse("A js.* object holds one field, named value.");
    wrapper.isFilled = true;
    return wrapper.name;
  }
}
