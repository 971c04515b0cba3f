import type { Format, Infer, ReadOptions, Type, WriteOptions } from "kfor";
import { expect } from "vitest";

/** Writes `value` as `type` and reads it, compact and indented. Checks that it is the same, order too, and returns it. */
export function roundTrip<const T extends Type>(
  format: Format,
  value: unknown,
  type: T,
  options: ReadOptions & WriteOptions = {},
): Infer<T> {
  const text = format.stringify(value, { ...options, type });
  const again = format.parse(text, type, options);
  expect(again, text).toStrictEqual(value);
  expect(format.stringify(again, { ...options, type })).toBe(text);
  expect(format.parse(format.stringify(value, { ...options, type, indent: 2 }), type, options)).toStrictEqual(value);
  return again;
}

/** An instance of `type` with these fields. */
export function make<T extends object>(type: new () => T, fields: Partial<T> = {}): T {
  return Object.assign(new type(), fields);
}
