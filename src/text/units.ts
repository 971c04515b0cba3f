// Text as an array of UTF-16 units. A loop reads and writes one about twice as fast as it does a string.
import { codeAt } from "./strings.js";

/** The part of Node's Buffer that copies between strings and units in bulk. */
interface Bytes {
  write(text: string, encoding: "utf16le"): number;
  toString(encoding: "utf16le", start: number, end: number): string;
}

// Globals are read in functions, since a bundler keeps such a read at the top of a module.
const nodeBuffer = () => (globalThis as { Buffer?: { from(buffer: ArrayBufferLike): Bytes } }).Buffer;

/** Whether this runtime has such a copy, in the byte order of its own arrays. */
export function hasUnits(): boolean {
  return nodeBuffer() !== undefined && new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
}

export function bytesOf(units: Uint16Array): Bytes {
  return nodeBuffer()?.from(units.buffer) as Bytes;
}

/** Copies `text` to the start of `units`, whose bytes are `bytes`. */
export function copyInto(units: Uint16Array, bytes: Bytes, text: string): void {
  // Deno's Buffer takes seven times as long as a loop to copy a string in.
  if ((globalThis as { Deno?: unknown }).Deno) copyEach(units, text);
  else bytes.write(text, "utf16le");
}

function copyEach(units: Uint16Array, text: string): void {
  for (let at = 0, { length } = text; at < length; at++) units[at] = codeAt(text, at);
}

/** Gives what copies a text to the start of `units`, in any runtime. */
export function copierInto(units: Uint16Array): (text: string) => void {
  const bytes = hasUnits() ? bytesOf(units) : undefined;
  return (text) => (bytes ? copyInto(units, bytes, text) : copyEach(units, text));
}

export function unitsOf(text: string): Uint16Array {
  return Uint16Array.from({ length: text.length }, (_, at) => text.charCodeAt(at));
}

/** Whether `expected` stands at `at` in `units`. */
export function isAt(units: Uint16Array, at: number, expected: Uint16Array): boolean {
  for (let index = 0; index < expected.length; index++) if (units[at + index] !== expected[index]) return false;
  return true;
}
