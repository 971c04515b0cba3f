import { CodecWriter, escapeString, KforError, type Name, type WriterOptions } from "../../src/codec.js";
import { spellClassName, spellFieldName } from "./names.js";
import { DEFAULT_WIDTH, PrettyPrinter } from "./pretty-printer.js";

/** What KFOR adds to the options for writing. */
export interface KforWriteOptions {
  /** With `indent`: the columns that a line may take. Default 80. */
  readonly width?: number | undefined;
}

/** A name in each form that is needed, so that a field costs as few joins as can be. */
interface Spelt {
  readonly first: string;
  readonly later: string;
  readonly laterString: string;
  readonly spaced: string;
  readonly opener: string;
}

function spell(text: string): Spelt {
  const field = spellFieldName(text);
  return {
    first: [field, ":"].join(""),
    later: [",", field, ":"].join(""),
    laterString: [",", field, ':"'].join(""),
    spaced: [field, ": "].join(""),
    opener: [spellClassName(text), "["].join(""),
  };
}

function openerOf(className: Name | undefined): string {
  return className === undefined ? "[" : className.encode(spell).opener;
}

/** One line, with no optional space. */
export class CompactWriter extends CodecWriter {
  #needsComma = false;
  #depth = 0;

  openObject(name: Name | undefined, className: Name | undefined): void {
    this.#open(name, openerOf(className));
  }

  closeObject(): void {
    this.#close("]");
  }

  openCollection(name: Name | undefined): void {
    this.#open(name, "{");
  }

  closeCollection(): void {
    this.#close("}");
  }

  string(name: Name | undefined, value: string): void {
    const lead = name !== undefined && this.#needsComma ? name.encode(spell).laterString : `${this.#lead(name)}"`;
    this.out += `${lead}${escapeString(value)}"`;
  }

  number(name: Name | undefined, spelling: string): void {
    this.out += this.#lead(name) + spelling;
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

  #lead(name: Name | undefined): string {
    const isLater = this.#needsComma;
    this.#needsComma = true;
    if (name === undefined) return isLater && this.#depth > 0 ? "," : "";
    const spelt = name.encode(spell);
    return isLater ? spelt.later : spelt.first;
  }

  #open(name: Name | undefined, opener: string): void {
    this.out += this.#lead(name) + opener;
    this.#depth++;
    this.#needsComma = false;
  }

  #close(bracket: string): void {
    this.out += bracket;
    this.#depth--;
    this.#needsComma = true;
  }
}

/** Lines for people: whatever fits in the width stays on one. */
export class IndentedWriter extends CodecWriter {
  readonly #printer: PrettyPrinter;

  constructor(options: WriterOptions & KforWriteOptions) {
    super(options);
    const { width = DEFAULT_WIDTH } = options;
    if (!(width >= 0)) throw new KforError("misuse", "The option `width` must be a number, 0 or more.");
    this.#printer = new PrettyPrinter(this.indent, width, this);
  }

  openObject(name: Name | undefined, className: Name | undefined): void {
    this.#printer.open(label(name) + openerOf(className));
  }

  closeObject(): void {
    this.#printer.close("]");
  }

  openCollection(name: Name | undefined): void {
    this.#printer.open(`${label(name)}{`);
  }

  closeCollection(): void {
    this.#printer.close("}");
  }

  string(name: Name | undefined, value: string): void {
    this.#printer.atom(`${label(name)}"${escapeString(value)}"`);
  }

  number(name: Name | undefined, spelling: string): void {
    this.#printer.atom(label(name) + spelling);
  }

  boolean(name: Name | undefined, value: boolean): void {
    this.#printer.atom(label(name) + value);
  }

  null(name: Name | undefined): void {
    this.#printer.atom(`${label(name)}null`);
  }
}

function label(name: Name | undefined): string {
  return name === undefined ? "" : name.encode(spell).spaced;
}
