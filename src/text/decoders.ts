import { textCoder } from "./platform.js";
import { corrected } from "./shortcuts/index.js";

/** Decoded text. If `invalid`, it stops where the bytes stopped making sense. */
interface Decoded {
  readonly text: string;
  readonly invalid: boolean;
}

/** Decodes the next bytes of one input. `last` is true when no more follow. */
export type Decode = (bytes: Uint8Array, last: boolean) => Decoded;

type Decoder = InstanceType<typeof TextDecoder>;

const WINDOWS_1252_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** A decoder for the encoding `label`, or undefined if this runtime knows none. */
export function decoderFor(label: string): Decode | undefined {
  if (label === "utf-8") return utf8Decoder();
  let encoding: string;
  const Native = textCoder("TextDecoder");
  try {
    encoding = new Native(label).encoding;
  } catch {
    return undefined;
  }
  if (encoding === "utf-8") return utf8Decoder();
  // TextDecoder takes ASCII and Latin-1 for windows-1252, which some versions of Node get wrong.
  if (encoding === "windows-1252") return singleByteDecoder(label);
  // The standard reads GBK as its superset; Node has an older table for it.
  const decode = streamingDecoder(encoding === "gbk" ? "gb18030" : encoding);
  return corrected(decode, encoding, latin1);
}

function strictDecoder(encoding: string): Decoder {
  return new (textCoder("TextDecoder"))(encoding, { fatal: true, ignoreBOM: true });
}

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** Each byte as the character of its number. */
export function latin1(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 8192));
  }
  return text;
}

function singleByteDecoder(label: string): Decode {
  return (bytes) => {
    const text = latin1(bytes);
    if (label.includes("1252")) {
      const mapped = text.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252_HIGH.charAt(char.charCodeAt(0) - 0x80));
      return { text: mapped, invalid: false };
    }
    const bad = /ascii|ansi/i.test(label) ? text.search(/[\x80-\xff]/) : -1;
    return { text: bad < 0 ? text : text.slice(0, bad), invalid: bad >= 0 };
  };
}

let utf8: Decoder | undefined;

/** Holds back an unfinished character itself: TextDecoder is much quicker when it need not stream. */
export function utf8Decoder(): Decode {
  let held: Uint8Array | undefined;
  return (chunk, last) => {
    const bytes = held ? joinBytes(held, chunk) : chunk;
    const whole = last ? bytes.length : wholeUtf8Length(bytes);
    held = whole < bytes.length ? Uint8Array.from(bytes.subarray(whole)) : undefined;
    utf8 ??= strictDecoder("utf-8");
    try {
      return { text: utf8.decode(held ? bytes.subarray(0, whole) : bytes), invalid: false };
    } catch {
      return validStart(strictDecoder("utf-8"), bytes);
    }
  };
}

function wholeUtf8Length(bytes: Uint8Array): number {
  for (let back = 1; back <= 3; back++) {
    const byte = bytes[bytes.length - back] ?? 0;
    if (byte < 0x80) break;
    if (byte < 0xc0) continue;
    const needed = byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
    return needed > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** A decoder that fails loses its state, so a second one follows a chunk behind to find the place. */
function streamingDecoder(label: string): Decode {
  const leader = strictDecoder(label);
  const follower = strictDecoder(label);
  return (bytes, last) => {
    try {
      leader.decode(bytes, { stream: !last });
    } catch {
      return validStart(follower, bytes);
    }
    return { text: follower.decode(bytes, { stream: !last }), invalid: false };
  };
}

function validStart(decoder: Decoder, bytes: Uint8Array): Decoded {
  let text = "";
  try {
    for (let at = 0; at < bytes.length; at++) {
      text += decoder.decode(bytes.subarray(at, at + 1), { stream: true });
    }
  } catch {
    // The fault is found; `text` is all that came before it.
  }
  return { text, invalid: true };
}
