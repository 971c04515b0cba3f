import type { Name } from "../name.js";
import { CodecWriter } from "./codec-writer.js";

/** Whether `className` is that of an object that only says what its `value` is, such as `js.Date`. */
export function isWrapperName(className: string): boolean {
  return className.charCodeAt(0) === 106 && /^js\.(?:Date|Bytes|BigInt|Number|Set|Map)$/.test(className);
}

/** Whether `js.` and `name` wrap a value too, but only if the content fits. If not, that is an object like any other. */
export function isBuiltInName(name: string): boolean {
  return /^(?:URL|RegExp|Error|Temporal\.(?:Plain\w+|Instant|Duration|ZonedDateTime)|(?!Uint8A)(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array)$/.test(
    name,
  );
}

interface Wrapper {
  readonly className: Name;
  readonly name: Name | undefined;
  isFilled: boolean;
}

/** Stands before a writer, and takes the wrappers off values; if asked, all class names too. */
export class BareWriter extends CodecWriter {
  readonly #inner: CodecWriter;
  readonly #dropsNames: boolean;
  /** The innermost open container, if it is a wrapper; and the same for each around it. */
  #wrapper: Wrapper | undefined = undefined;
  readonly #outer: (Wrapper | undefined)[] = [];

  constructor(inner: CodecWriter, dropsNames: boolean) {
    super({ limits: inner.limits });
    this.#inner = inner;
    this.#dropsNames = dropsNames;
    if (inner.goesFirst) this.goesFirst = inner.goesFirst.bind(inner);
  }

  openObject(name: Name | undefined, className: Name | undefined, isNeeded: boolean): void {
    const place = this.#place(name);
    const text = className?.text ?? "";
    const isWrapper = text.startsWith("js.") && (isWrapperName(text) || isBuiltInName(text.slice(3)));
    this.#outer.push(this.#wrapper);
    this.#wrapper = isWrapper ? { className: className as Name, name: place, isFilled: false } : undefined;
    if (!isWrapper) this.#inner.openObject(place, this.#dropsNames ? undefined : className, isNeeded);
  }

  closeObject(): void {
    const wrapper = this.#wrapper;
    this.#wrapper = this.#outer.pop();
    if (!wrapper) this.#inner.closeObject();
    else if (!wrapper.isFilled) this.#inner.null(wrapper.name);
  }

  openCollection(name: Name | undefined): void {
    this.#inner.openCollection(this.#place(name));
    this.#outer.push(this.#wrapper);
    this.#wrapper = undefined;
  }

  closeCollection(): void {
    this.#wrapper = this.#outer.pop();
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
    if (this.#wrapper) super.text(value);
    else this.#inner.text(value);
  }

  #place(name: Name | undefined): Name | undefined {
    const wrapper = this.#wrapper;
    if (!wrapper) return name;
    if (!wrapper.isFilled && name?.text !== "value" && !isWrapperName(wrapper.className.text)) {
      this.#inner.openObject(wrapper.name, this.#dropsNames ? undefined : wrapper.className, true);
      this.#wrapper = undefined;
      return name;
    }
    if (wrapper.isFilled || name?.text !== "value") throw this.refuse("A js.* object holds one field, named value.");
    wrapper.isFilled = true;
    return wrapper.name;
  }
}
