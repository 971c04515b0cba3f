import { type Format, json, KforError, kfor, xml } from "kfor";

/** For `describe.each`. */
export const FORMATS: [string, Format][] = [
  ["KFOR", kfor],
  ["JSON", json],
  ["XML", xml],
];

/** The KforError that `action` throws. */
export function errorOf(action: () => unknown): KforError {
  try {
    action();
  } catch (thrown) {
    if (thrown instanceof KforError) return thrown;
    throw thrown;
  }
  throw new Error("Expected a KforError, but nothing was thrown.");
}

export async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** The bytes of `input`, `size` at a time. */
export function* chunked(input: string | Uint8Array, size: number): Generator<Uint8Array> {
  const bytes = typeof input === "string" ? new TextEncoder().encode(input) : input;
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
