import { Any, type Type } from "kfor";
import { expect } from "vitest";
import { edit } from "../../src/edit/index.js";

/** What it shows, a document, a change, the document after it, and its type if not `Any`. */
export type Case = [title: string, before: string, change: (value) => unknown, after: string, type?: Type];

/** The body of a test for each case. */
export function editsWith(options: object) {
  return (...[, before, change, after, type = Any]: Case): void => {
    expect(edit(before, type, () => {}, options)).toBe(before);
    expect(edit(before, type, (value) => void change(value), options)).toBe(after);
  };
}

export function thrownBy(call: () => unknown): unknown {
  try {
    call();
  } catch (thrown) {
    return thrown;
  }
  return expect.fail("Nothing was thrown.");
}
