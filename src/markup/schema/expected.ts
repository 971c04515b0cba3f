import { describeValue } from "../../binding/binding.js";
import { quote } from "../../text/error.js";

/** A rule's message, with the `value` that it refuses. The binding withholds a message that quotes a secret. */
export function expected(what: string, value: unknown): string {
  const isNumeric = typeof value === "number" || typeof value === "bigint";
  const found = typeof value === "string" ? quote(value) : isNumeric ? `the number ${value}` : describeValue(value);
  return `Expected ${what}, found ${found}.`;
}
