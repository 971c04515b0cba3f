import { runInNewContext } from "node:vm";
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
    ["Shift_JIS", '"\x7f"', "\x7f"],
    ["ibm866", '"\x7f\x80"', "\x7fА"],
    ["koi8-u", '"\xae\xbe\xa4"', "ўЎє"],
    ["gb2312", '"\xa2\xe3\xfe\x9f\x94\x39\xfc\x36"', "€䶮😀"],
    ["big5", '"\xa4\xa4\xf9\xfe"', "中￭"],
    ["euc-kr", '"\xc7\xd1"', "한"],
    ["euc-jp", '"\x8e\xb1\xa4\xa2"', "ｱあ"],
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
    ["a gap in windows-874", latin1('[1,\n"caf\xdb"]'), "windows-874"],
    ["a gap in windows-1253", latin1('[1,\n"caf\xaa"]'), "windows-1253"],
    ["a gap in GBK", latin1('[1,\n"caf\xff"]'), "gbk"],
    ["a gap in Big5", latin1('[1,\n"caf\x81\x40"]'), "big5"],
    ["a gap in EUC-KR", latin1('[1,\n"caf\xc9\xa1"]'), "euc-kr"],
    ["a lone byte in EUC-JP", latin1('[1,\n"caf\x85"]'), "euc-jp"],
    ["IBM's additions to EUC-JP", latin1('[1,\n"caf\x8f\xf3\xae"]'), "euc-jp"],
    ["a line break among pairs in ISO-2022-JP", latin1('[1,\n"ca\x1b$B$"\n$"'), "iso-2022-jp"],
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

  it.each([
    ["euc-kr", "\x8c\x63", "똠"],
    ["big5", "\x87\x40", "䏰"],
  ])("that some runtimes lack in %s are read rightly or refused", (encoding, bytes, char) => {
    const read = () => json.parse(latin1(`"${bytes}"`), { encoding });
    if (new TextDecoder(encoding).decode(latin1(bytes)) === char) expect(read()).toBe(char);
    else expect(errorOf(read)).toMatchObject({ code: "encoding", location: { line: 1, column: 2 } });
  });

  it.each(["Uint8Array.of(52, 50)", "Uint8Array.of(52, 50).buffer", "[Uint8Array.of(52).buffer, Uint8Array.of(50)]"])(
    "may come from another realm, as %s",
    (code) => {
      expect(json.parse(runInNewContext(code))).toBe(42);
    },
  );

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

  it.each([
    [{ a: 1 }, "`fromPlain`"],
    [[{ a: 1 }], "`fromPlain`"],
    [new Map([["a", 1]]), "`fromPlain`"],
    [new ReadableStream(), "readEach"],
    [Promise.resolve("1"), "await"],
  ])("are not %o, for which the error names %s", (input, cure) => {
    expect(errorOf(() => json.parse(input)).reason).toContain(cure);
  });
});
