import { decoderFor } from "../../text/decoders.js";
import { KforError, quote } from "../../text/error.js";
import { type EncodingSniffer, Feed } from "../../text/feed.js";
import { textCoder } from "../../text/platform.js";

const BOM = "\ufeff";

/** A document's text, and how to encode it as the input was. */
export interface Source {
  /** Without a byte-order mark. */
  readonly text: string;
  canEncode(char: string): boolean;
  encode(text: string): string | Uint8Array;
}

const always = (): boolean => true;

/** `undefined` for bytes that are not valid. */
export function decode(input: string | Uint8Array, sniff: EncodingSniffer): Source | undefined {
  if (typeof input === "string") {
    const mark = input.startsWith(BOM) ? BOM : "";
    return { text: input.slice(mark.length), canEncode: always, encode: (text) => mark + text };
  }
  const feed = new Feed(undefined, sniff);
  feed.push(input);
  feed.end();
  if (feed.fault !== undefined) return undefined;
  const text = feed.take().join("");
  const label = feed.encoding ?? "utf-8";
  const { encoding } = new (textCoder("TextDecoder"))(label);
  if (!encoding.startsWith("utf-")) return legacySource(text, input, label);
  const encode = (piece: string): Uint8Array =>
    encoding === "utf-8" ? new (textCoder("TextEncoder"))().encode(piece) : utf16(piece, encoding === "utf-16le");
  const mark = encode(BOM).every((byte, index) => input[index] === byte) ? BOM : "";
  return { text, canEncode: always, encode: (changed) => encode(mark + changed) };
}

function utf16(text: string, isLittleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), isLittleEndian);
  return new Uint8Array(view.buffer);
}

/** Runtimes encode only UTF-8, so a table is built by decoding each single byte, and the document's own sequences. */
function legacySource(text: string, input: Uint8Array, label: string): Source {
  let table: Map<string, Uint8Array> | undefined;
  const bytesOf = (char: string): Uint8Array | undefined => {
    table ??= encodingTable(text, input, label);
    return table.get(char);
  };
  const encode = (changed: string): Uint8Array => {
    const bytes = new Uint8Array(changed.length * 4);
    let length = 0;
    for (const char of changed) {
      const sequence = bytesOf(char);
      if (!sequence) throw new KforError("encoding", `The document is in ${label}, which lacks ${quote(char)}.`);
      for (const byte of sequence) bytes[length++] = byte;
    }
    return bytes.subarray(0, length);
  };
  return {
    text,
    canEncode: (char) => bytesOf(char) !== undefined,
    encode(changed) {
      // Some encodings have shifts, or two spellings of one character.
      const again = encode(text);
      if (again.length === input.length && again.every((byte, index) => byte === input[index])) return encode(changed);
      const hint = "To write it in UTF-8, use the option `rewrite: true`.";
      throw new KforError("encoding", [`The document cannot be changed in ${label}.`, hint]);
    },
  };
}

function encodingTable(text: string, input: Uint8Array, label: string): Map<string, Uint8Array> {
  const table = new Map<string, Uint8Array>();
  for (let byte = 255; byte >= 0; byte--) {
    const bytes = Uint8Array.of(byte);
    const decoded = decoderFor(label)?.(bytes, true);
    if (decoded && !decoded.invalid) table.set(decoded.text, bytes);
  }
  const missing = new Set<string>();
  for (const char of text) if (!table.has(char)) missing.add(char);
  const decoder = decoderFor(label);
  for (let from = 0, at = 0; at < input.length && missing.size > 0; at++) {
    const char = decoder?.(input.subarray(at, at + 1), false).text;
    if (!char) continue;
    if (missing.delete(char)) table.set(char, input.subarray(from, at + 1));
    from = at + 1;
  }
  return table;
}
