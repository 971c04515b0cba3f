import type { Dice } from "./dice.js";
import { utf8 } from "./property.js";

/** Bytes that are invalid or unfinished in UTF-8, or that mark an encoding. */
const BAD_BYTES = [[0], [0x80], [0xff], [0xc3], [0xe2, 0x82], [0xed, 0xa0, 0x80], [0xef, 0xbb, 0xbf], [0xff, 0xfe]];

/** `bytes` with one random piece of damage, which may be a part of `donor`. */
export function mutate(dice: Dice, bytes: Uint8Array, donor: () => Uint8Array): Uint8Array {
  const at = dice.below(bytes.length + 1);
  const splice = (removed: number, added: Iterable<number> = []): Uint8Array =>
    Uint8Array.from([...bytes.subarray(0, at), ...added, ...bytes.subarray(at + removed)]);
  const pieceOf = (source: Uint8Array): Uint8Array => {
    const start = dice.below(source.length + 1);
    return source.subarray(start, start + 1 + dice.below(24));
  };
  return dice.either(
    () => bytes.subarray(0, at),
    () => splice(1),
    () => splice(1 + dice.below(16)),
    () => splice(dice.below(2), [32 + dice.below(95)]),
    () => splice(dice.below(2), utf8(dice.text())),
    () => splice(dice.below(2), dice.oneIn(2) ? [dice.below(256)] : dice.pick(BAD_BYTES)),
    () => splice(dice.below(8), pieceOf(bytes)),
    () => splice(dice.below(8), pieceOf(donor())),
    () => splice(0, bytes.subarray(at, at + 1 + dice.below(40))),
    // Readers treat a token of several thousand characters in a way of its own.
    () => splice(0, new Uint8Array(dice.oneIn(16) ? 5000 : 30).fill(bytes[at] ?? 32)),
  );
}
