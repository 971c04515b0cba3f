import { utf8 } from "./property.js";
import type { Random } from "./random.js";

/** Bytes that are invalid or unfinished in UTF-8, or that mark an encoding. */
const BAD_BYTES = [[0], [0x80], [0xff], [0xc3], [0xe2, 0x82], [0xed, 0xa0, 0x80], [0xef, 0xbb, 0xbf], [0xff, 0xfe]];

/** `bytes` with one random piece of damage, which may be a part of `donor`. */
export function mutate(random: Random, bytes: Uint8Array, donor: () => Uint8Array): Uint8Array {
  const at = random.below(bytes.length + 1);
  const splice = (removed: number, added: Iterable<number> = []): Uint8Array =>
    Uint8Array.from([...bytes.subarray(0, at), ...added, ...bytes.subarray(at + removed)]);
  const pieceOf = (source: Uint8Array): Uint8Array => {
    const start = random.below(source.length + 1);
    return source.subarray(start, start + 1 + random.below(24));
  };
  return random.either(
    () => bytes.subarray(0, at),
    () => splice(1),
    () => splice(1 + random.below(16)),
    () => splice(random.below(2), [32 + random.below(95)]),
    () => splice(random.below(2), utf8(random.text())),
    () => splice(random.below(2), random.oneIn(2) ? [random.below(256)] : random.pick(BAD_BYTES)),
    () => splice(random.below(8), pieceOf(bytes)),
    () => splice(random.below(8), pieceOf(donor())),
    () => splice(0, bytes.subarray(at, at + 1 + random.below(40))),
    // Readers treat a token of several thousand characters in a way of its own.
    () => splice(0, new Uint8Array(random.oneIn(16) ? 5000 : 30).fill(bytes[at] ?? 32)),
  );
}
