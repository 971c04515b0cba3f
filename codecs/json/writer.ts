import { CodecWriter, escapeString, type Name, nonFiniteValue, type WriterOptions } from "../../src/codec.js";

/** A key in each form that is needed, so that a field costs as few joins as can be. */
interface Key {
  readonly first: string;
  readonly later: string;
  readonly laterString: string;
  readonly asClass: string;
}

function encodeKey(text: string): Key {
  const quoted = JSON.stringify(text);
  return {
    first: [quoted, ":"].join(""),
    later: [",", quoted, ":"].join(""),
    laterString: [",", quoted, ':"'].join(""),
    asClass: quoted,
  };
}

export class JsonWriter extends CodecWriter {
  readonly #namesEveryClass: boolean;
  #needsComma = false;
  #depth = 0;
  /** The line break and indentation of each depth. */
  readonly #margins: string[] = [];

  constructor(options: WriterOptions) {
    super(options);
    this.#namesEveryClass = options.classNames === "always";
  }

  openObject(name: Name | undefined, className: Name | undefined, isNeeded: boolean): void {
    this.#open(name, "{");
    if (className !== undefined && (isNeeded || this.#namesEveryClass)) {
      this.#nameClass(className.encode(encodeKey).asClass);
    }
  }

  closeObject(): void {
    this.#close("}");
  }

  openCollection(name: Name | undefined): void {
    this.#open(name, "[");
  }

  closeCollection(): void {
    this.#close("]");
  }

  string(name: Name | undefined, value: string): void {
    const lead =
      name !== undefined && this.#needsComma && this.indent === ""
        ? name.encode(encodeKey).laterString
        : `${this.#lead(name)}"`;
    this.out += `${lead}${escapeString(value)}"`;
  }

  number(name: Name | undefined, spelling: string, isDeclared: boolean): void {
    const nonFinite = nonFiniteValue(spelling);
    if (nonFinite === undefined) this.out += this.#lead(name) + spelling;
    else if (isDeclared) this.string(name, `${nonFinite}`);
    else {
      this.#open(name, "{");
      this.#nameClass('"js.Number"');
      this.out += `${this.#ownKey("value")}"${nonFinite}"`;
      this.#close("}");
    }
  }

  boolean(name: Name | undefined, value: boolean): void {
    this.out += this.#lead(name) + (value ? "true" : "false");
  }

  null(name: Name | undefined): void {
    this.out += `${this.#lead(name)}null`;
  }

  splice(text: string): void {
    this.out += this.#lead(undefined) + text;
  }

  /** All that comes before a value: its comma, its line and its key. */
  #lead(name: Name | undefined): string {
    if (this.#depth === 0) return "";
    const isLater = this.#needsComma;
    this.#needsComma = true;
    if (this.indent !== "") {
      return (isLater ? "," : "") + this.#margin() + (name === undefined ? "" : `${name.encode(encodeKey).first} `);
    }
    if (name === undefined) return isLater ? "," : "";
    const key = name.encode(encodeKey);
    return isLater ? key.later : key.first;
  }

  #ownKey(key: string): string {
    return `${this.#lead(undefined)}"${key}":${this.indent && " "}`;
  }

  #nameClass(quoted: string): void {
    this.out += this.#ownKey("$type") + quoted;
  }

  #open(name: Name | undefined, bracket: string): void {
    this.out += this.#lead(name) + bracket;
    this.#depth++;
    this.#needsComma = false;
  }

  #close(bracket: string): void {
    this.#depth--;
    this.out += this.#needsComma && this.indent !== "" ? this.#margin() + bracket : bracket;
    this.#needsComma = true;
  }

  #margin(): string {
    this.#margins[this.#depth] ??= `\n${this.indent.repeat(this.#depth)}`;
    return this.#margins[this.#depth] as string;
  }
}
