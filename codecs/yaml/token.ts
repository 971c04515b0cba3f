import type { ParsedNode } from "yaml";
import type { Limits } from "../../src/codec.js";
import { numberOf, wordOf } from "./scalars.js";

/** One token of a document. Its offsets count from the document's start. */
export interface Token {
  readonly kind: "string" | "number" | "boolean" | "null" | "object" | "collection" | "end";
  readonly name: string | undefined;
  /** A string, a number's spelling, `true` or `false`, or a class name. */
  text: string | undefined;
  /** How a plain scalar that is no string is written. */
  readonly untypedText: string | undefined;
  readonly start: number;
  readonly valueStart: number;
  readonly end: number;
  /** The syntax that it was read from. For a key with no value, that is the key. An end has none. */
  readonly node: ParsedNode | undefined;
}

/** A token that opens or ends a container. */
export function mark(
  kind: "object" | "collection" | "end",
  name: string | undefined,
  start: number,
  valueStart: number,
  end: number,
  node: ParsedNode | undefined,
): Token {
  return { kind, name, text: undefined, untypedText: undefined, start, valueStart, end, node };
}

/** The token of a scalar: a string, or if it `isPlain`, what the core schema makes of it. */
export function scalarToken(
  source: string,
  isPlain: boolean,
  limits: Limits,
  name: string | undefined,
  start: number,
  valueStart: number,
  end: number,
  node: ParsedNode | undefined,
): Token {
  const word = isPlain ? wordOf(source) : undefined;
  const number = isPlain && word === undefined ? numberOf(source, limits.numberLength) : undefined;
  const kind = word === null ? "null" : word !== undefined ? "boolean" : number !== undefined ? "number" : "string";
  const text = word === undefined ? (number ?? source) : `${word}`;
  return { kind, name, text, untypedText: kind === "string" ? undefined : source, start, valueStart, end, node };
}
