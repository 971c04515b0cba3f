import { json, kfor, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { chunked, errorOf, FORMATS } from "../support/formats.js";

const utf16le = (text: string) => Buffer.from(text, "utf16le");
const latin1 = (text: string) => Buffer.from(text, "latin1");

describe.each(FORMATS)("%s as people save it", (_, format) => {
  const value = { $type: "A", name: "Grüße, 世界 😀", list: [{ $type: "B", long: "x".repeat(80) }] };
  const text = format.stringify(value, { indent: 2 });

  it.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE with a mark", utf16le(`\ufeff${text}`)],
    ["UTF-16BE with a mark", utf16le(`\ufeff${text}`).swap16()],
    ["UTF-16LE", utf16le(text)],
    ["UTF-16BE", utf16le(text).swap16()],
    ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["CR", Buffer.from(text.replaceAll("\n", "\r"))],
    ["blank lines", Buffer.from(`\n\r\n${text}\n \n`)],
  ])("%s", (_, bytes) => {
    expect(format.parse(bytes)).toEqual(value);
    expect(format.parse(chunked(bytes, 1))).toEqual(value);
  });

  it("a string with a mark, or cut inside a surrogate pair", () => {
    expect(format.parse(`\ufeff${text}`)).toEqual(value);
    expect(format.parse(`\ufeff${text}`.split(""))).toEqual(value);
  });

  it("a source that reuses its buffer", () => {
    function* reused() {
      const buffer = Buffer.alloc(1);
      for (const byte of Buffer.from(text)) yield buffer.fill(byte);
    }
    expect(format.parse(reused())).toEqual(value);
  });
});

describe("bytes", () => {
  it.each([
    ["windows-1252", '"\x80\x93\xe9"', "€“é"],
    ["ISO-8859-1", '"\x80\xe9"', "\x80é"],
    ["iso-8859-15", '"\xa4"', "€"],
    ["Shift_JIS", '"\x95\x5c\x8e\xa6"', "表示"],
  ])("in %s, by the option or by an XML declaration", (encoding, bytes, value) => {
    const declared = latin1(`<?xml version="1.0" encoding="${encoding}"?><a b=${bytes}/>`);
    for (const size of [1, 100]) {
      expect(json.parse(chunked(latin1(bytes), size), { encoding })).toBe(value);
      expect(xml.parse(chunked(declared, size)).b).toBe(value);
    }
  });

  it.each([
    ["Latin-1 read as UTF-8", latin1('[1,\n"caf\xe9"]'), undefined],
    ["a character cut off", latin1('[1,\n"caf\xc3'), undefined],
    ["an encoded surrogate", latin1('[1,\n"caf\xed\xa0\x80"]'), undefined],
    ["half a pair in UTF-16", utf16le('\ufeff[1,\n"caf\ud800"]'), undefined],
    ["a bad pair in Shift_JIS", latin1('[1,\n"caf\x81 "]'), "shift_jis"],
    ["a high byte in ASCII", latin1('[1,\n"caf\xe9"]'), "us-ascii"],
  ])("%s are a located error", (_, bytes, encoding) => {
    for (const input of [bytes, chunked(bytes, 1), chunked(bytes, 3)]) {
      expect(errorOf(() => json.parse(input, { encoding }))).toMatchObject({
        code: "encoding",
        path: "[1]",
        location: { line: 2, column: 5 },
        reason: expect.stringContaining("`encoding`"),
      });
    }
  });

  it("may hold a real U+FFFD", () => {
    expect(kfor.parse(Buffer.from('"\ufffd"'))).toBe("\ufffd");
  });

  it("that stop inside a character cannot be finished after a chunk of text", () => {
    const [start, rest] = [latin1('"a\xc3'), latin1('\xa9"')];
    expect(errorOf(() => json.parse([start, "x", rest])).code).toBe("encoding");
    expect(json.parse([start, "", rest])).toBe("aé");
    expect(json.parse([Buffer.from('"aé'), "x", Buffer.from('é"')])).toBe("aéxé");
  });

  it("in an unknown encoding are refused", () => {
    expect(errorOf(() => json.parse(latin1("1"), { encoding: "klingon" })).code).toBe("misuse");
    expect(errorOf(() => xml.parse(latin1('<?xml version="1.0" encoding="klingon"?><a/>'))).code).toBe("encoding");
  });

  it.each([undefined, null, 5, {}, Promise.resolve("1")])("are not %s", (input) => {
    expect(errorOf(() => json.parse(input)).code).toBe("misuse");
  });
});
