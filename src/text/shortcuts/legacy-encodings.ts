/*
 * Node decodes with ICU's tables, which differ from the WHATWG Encoding Standard. What they get wrong is corrected
 * where that takes no table, and refused otherwise. Nothing here changes what a decoder that follows the standard gives.
 */
// biome-ignore-all lint/suspicious/noControlCharactersInRegex: these patterns are about control characters

import type { Decode } from "../decoders.js";
import { textCoder } from "../platform.js";

interface Quirks {
  /** Bytes that may be misread, as Latin-1, and the characters that they stand for. */
  readonly misread?: readonly [bytes: string, right: string];
  /** Characters that the standard never gives in this encoding. */
  readonly badText?: RegExp;
  /** Bytes, as Latin-1, that the standard refuses, though what Node gives for them looks sound. */
  readonly badBytes?: RegExp;
}

const IBM_CONTROLS: Quirks = { misread: ["\x1a\x1c\x7f", "\x1a\x1c\x7f"] };
const C1_OR_PRIVATE = /[\x80-\x9f\ue000-\uf8ff]/;

const QUIRKS: Readonly<Record<string, Quirks>> = {
  ibm866: IBM_CONTROLS,
  shift_jis: IBM_CONTROLS,
  "koi8-u": { misread: ["\xae\xbe", "ўЎ"] },
  "windows-874": { badText: /[\ue000-\uf8ff]/ },
  "windows-1253": { badText: /ª/ },
  big5: { misread: ["\xf9\xfe", "￭"], badText: C1_OR_PRIVATE },
  "euc-kr": { badText: C1_OR_PRIVATE },
  "euc-jp": { badText: C1_OR_PRIVATE, badBytes: /\x8e[\xe0-\xfe]|\x8f\xf3/ },
  // Escapes of other dialects, and a line break outside the modes that have one.
  "iso-2022-jp": { badBytes: /\x1b(&|\(H|(\$[@B]|\(I)[^\x1b\n\r]*[\n\r])/ },
};

/** `decode`, with what it gets wrong in `encoding` put right. `latin1` gives each byte as the character of its number. */
export function corrected(decode: Decode, encoding: string, latin1: (bytes: Uint8Array) => string): Decode {
  if (!QUIRKS[encoding]) return decode;
  const { misread, badText, badBytes } = QUIRKS[encoding];
  const [sample = "", right = ""] = misread ?? [];
  const given = new (textCoder("TextDecoder"))(encoding).decode(Uint8Array.from(sample, (char) => char.charCodeAt(0)));
  const wrong = given === right ? undefined : new RegExp(`[${given}]`, "g");
  /** As much of the earlier bytes as `badBytes` can need: the latest escape, and the last two. */
  let before = "";
  return (bytes, last) => {
    let end = bytes.length;
    if (badBytes) {
      const seen = before + latin1(bytes);
      const found = badBytes.exec(seen);
      if (found) end = found.index + found[0].length - 1 - before.length;
      const escapeAt = seen.lastIndexOf("\x1b");
      before = (escapeAt < 0 ? "" : seen.slice(escapeAt, escapeAt + 3)) + seen.slice(-2);
    }
    const isCut = end < bytes.length;
    let { text, invalid } = decode(bytes.subarray(0, end), last && !isCut);
    if (wrong) text = text.replace(wrong, (char) => right.charAt(given.indexOf(char)));
    const bad = badText ? text.search(badText) : -1;
    return { text: bad < 0 ? text : text.slice(0, bad), invalid: invalid || isCut || bad >= 0 };
  };
}
