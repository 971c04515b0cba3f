import { kforCodec } from "../../../codecs/kfor/index.js";
import { spellClassName, spellFieldName } from "../../../codecs/kfor/names.js";
import { escapeString } from "../../text/strings.js";
import type { Codec } from "../../tokens/codec.js";
import type { Name } from "../../tokens/name.js";
import { CodecWriter } from "../../tokens/writing/codec-writer.js";

function spell(text: string): { readonly first: string; readonly later: string; readonly opener: string } {
  const field = spellFieldName(text);
  return {
    first: [field, ": "].join(""),
    later: [", ", field, ": "].join(""),
    opener: [spellClassName(text), "["].join(""),
  };
}

/** What KFOR's indented writer gives with unlimited width, but faster, since it measures nothing. */
export class SpacedWriter extends CodecWriter {
  #needsComma = false;

  openObject(name: Name | undefined, className: Name | undefined): void {
    this.#write(name, className ? className.encode(spell).opener : "[");
    this.#needsComma = false;
  }

  closeObject(): void {
    this.out += "]";
    this.#needsComma = true;
  }

  openCollection(name: Name | undefined): void {
    this.#write(name, "{");
    this.#needsComma = false;
  }

  closeCollection(): void {
    this.out += "}";
    this.#needsComma = true;
  }

  string(name: Name | undefined, value: string): void {
    this.#write(name, `"${escapeString(value)}"`);
  }

  number(name: Name | undefined, spelling: string): void {
    this.#write(name, spelling);
  }

  boolean(name: Name | undefined, value: boolean): void {
    this.#write(name, value ? "true" : "false");
  }

  null(name: Name | undefined): void {
    this.#write(name, "null");
  }

  /** Writes an item of a collection that is spelt already. */
  verbatim(text: string): void {
    this.#write(undefined, text);
  }

  #write(name: Name | undefined, text: string): void {
    if (name) this.out += (this.#needsComma ? name.encode(spell).later : name.encode(spell).first) + text;
    else this.out += this.#needsComma ? `, ${text}` : text;
    this.#needsComma = true;
  }
}

/** KFOR for people, on one line: a space after each `:` and `,`. */
export const spacedKfor: Codec = {
  name: "KFOR",
  createReader: (input, options) => kforCodec.createReader(input, options),
  createWriter: (options) => new SpacedWriter(options),
};
