import {
  converter,
  defineFormat,
  enumOf,
  field,
  json,
  NumberText,
  nullable,
  oneOf,
  serializable,
  type Type,
} from "kfor";
import { CodecReader } from "kfor/codec";
import { describe, expect, it } from "vitest";
import { z } from "zod";

/** Words with spaces between them: `{ name value }`, `[ value ]`, and scalars, which YAML's core schema would type. */
class WordReader extends CodecReader {
  protected scan(): void {
    this.skipSpaces();
    if (this.container === "root" && this.scanEndOfStream()) return;
    this.beginToken();
    const word = this.readAllBeforeSpace();
    if (word === "}" || word === "]") this.emitEnd();
    else if (this.container !== "object") this.#emitWord(word);
    else {
      this.skipSpaces();
      this.beginValue(word);
      this.#emitWord(this.readAllBeforeSpace());
    }
  }

  #emitWord(word: string): void {
    if (/^(?:null|true|false|0x[\dA-F]+|\d+(?:\.\d+)?(?:e\d+)?)$/.test(word)) this.setUntypedText(word);
    if (word === "{") this.emitObject();
    else if (word === "[") this.emitCollection();
    else if (word === "null") this.emitNull();
    else if (word === "true" || word === "false") this.emitBoolean(word === "true");
    else if (word.startsWith("0x")) this.emitNumber(`${Number(word)}`);
    // A number with "#" before it has a type of its own.
    else if (/^#?\d/.test(word)) this.emitNumber(word.replace("#", ""));
    else this.emitString(word);
  }
}

@serializable("Package")
class Package {
  @field(String) version = "";
  @field(Number) size = 0;
}

const parts = converter({ type: String, read: (text) => text.split("."), write: (list: string[]) => list.join(".") });
const tagged = z.discriminatedUnion("api", [
  z.object({ api: z.literal("1.1") }),
  z.object({ api: z.literal("1.10"), version: z.string() }),
]);

describe.each([false, undefined])("a token with untyped text, where isMarkup is %s", (isMarkup) => {
  const words = defineFormat({
    name: "Words",
    ...(isMarkup === false && { isMarkup }),
    createReader: (input, options) => new WordReader(input, options),
  });

  it.each([
    ["[ 1.10 true null 0x1F a ]", undefined, [1.1, true, null, 31, "a"]],
    ["[ 1.10 true null 0x1F 1e999 ]", [String], ["1.10", "true", "null", "0x1F", "1e999"]],
    ["[ 1.10 0x1F ]", [Number], [1.1, 31]],
    ["[ null 1.10 ]", [nullable(String)], [null, "1.10"]],
    ["[ 1.10 true 1e999 ]", [enumOf(["1.1", "1.10", "true", "1e999"])], ["1.10", "true", "1e999"]],
    ["[ 1 1.10 null ]", [enumOf([1, "1", "1.10", null])], [1, "1.10", null]],
    ["[ 2 false ]", [enumOf(["1", "other"], { fallback: "other" })], ["other", "other"]],
    ["1234", Uint8Array, new Uint8Array([0xd7, 0x6d, 0xf8])],
    ["[ 1.10 0x1F ]", [NumberText], ["1.10", "31"]],
    ["1.10", parts, ["1", "10"]],
    ["[ 1.10 true ]", [oneOf(String, Number)], [1.1, "true"]],
    ["[ 1e999 true ]", [oneOf(String, Boolean)], ["1e999", true]],
    ["[ 1 3 null ]", [oneOf(enumOf([1, 2]), nullable(String))], [1, "3", null]],
    ["[ 1.10 true ]", z.array(z.string()), ["1.10", "true"]],
    ["[ 1.10 null ]", z.array(z.string().nullable()), ["1.10", null]],
    ["[ 1.10 true ]", z.array(z.union([z.string(), z.boolean()])), ["1.10", true]],
    ["{ version 2.0 api 1.10 }", tagged, { version: "2.0", api: "1.10" }],
    ["{ size 1.10 version 1.10 }", Package, Object.assign(new Package(), { version: "1.10", size: 1.1 })],
  ] as [string, Type | undefined, unknown][])("reads %s (case %#), whole and in chunks", (text, type, value) => {
    expect(words.parse(text, type)).toStrictEqual(value);
    expect(words.parse([...text], type)).toStrictEqual(value);
  });

  it("gives a Date its text", () => {
    expect(() => words.parse("1.10", Date)).toThrow(/Expected a real date .* found "1\.10"/);
  });

  it("does not pass its text on to the next token", () => {
    expect(() => words.parse("[ 1.10 #2 ]", [String])).toThrow("Expected a string, found the number 2.");
  });

  it("keeps its text as a token object, after the reader has moved on", () => {
    const list = words.reader("[ 1.10 2 ]").next().asCollection();
    const first = list.next().asAttribute();
    list.skip();
    expect([first.getValue(), first.getStringValue(), first.read(String)]).toEqual([1.1, "1.10", "1.10"]);
  });

  it("holds its text to the limit of strings", () => {
    expect(() => words.parse("12345", String, { limits: { stringLength: 4 } })).toThrow("stringLength");
  });
});

it("a number of JSON is no string", () => {
  expect(() => json.parse("1.10", oneOf(String, Boolean))).toThrow("found the number 1.10");
});
