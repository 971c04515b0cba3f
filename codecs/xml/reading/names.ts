import { codeAt, intern, memoize } from "../../../src/codec.js";
import { EQUALS, GREATER, SLASH } from "../chars.js";
import { unescapeName } from "../escapes.js";
import { isAt, units } from "./lookahead.js";

const SCALAR_TAGS = ["_string", "_number", "_boolean", "null", "_escaped", "_text"];

/** The name of an element or an attribute, and what is worked out once about it. */
export interface XmlName {
  readonly text: string;
  /** Its UTF-16 units. */
  readonly spelling: readonly number[];
  readonly unescaped: string;
  readonly isEscaped: boolean;
  /** It has a prefix or declares one. */
  readonly isQualified: boolean;
  readonly isScalarTag: boolean;
  /** Its place among the known names. */
  readonly slot: number;
  /** That of the attribute which came after it last time. */
  nextSlot: number;
}

export const xmlName: (text: string) => XmlName = /* @__PURE__ */ memoize((given) => {
  const text = intern(given);
  const unescaped = unescapeName(text);
  const spelling: number[] = [];
  for (let at = 0; at < text.length; at++) spelling.push(codeAt(text, at));
  return {
    text,
    spelling,
    unescaped,
    isEscaped: unescaped !== text,
    isQualified: text.includes(":") || text === "xmlns",
    isScalarTag: SCALAR_TAGS.includes(text),
    slot: spelling.reduce(mix, 0),
    nextSlot: 0,
  };
});

const SLOTS = 4096;
const LONGEST_KNOWN = 100;

/** By their hash: the latest names that were found valid. */
const known: (XmlName | undefined)[] = /* @__PURE__ */ new Array(SLOTS);

const mix = (hash: number, unit: number): number => (hash * 31 + unit) & (SLOTS - 1);

/** The name of `text`, which is valid, and which `knownNameAt` will now find. */
export function learnName(text: string): XmlName {
  const name = xmlName(text);
  if (text.length <= LONGEST_KNOWN) known[name.slot] = name;
  return name;
}

/** The learnt name that stands whole at `start` in the lookahead, if one does. */
export function knownNameAt(start: number): XmlName | undefined {
  let hash = 0;
  let end = start | 0;
  let unit = units[end] as number;
  for (; unit > GREATER || (unit > 32 && unit < EQUALS && unit !== SLASH); unit = units[++end] as number) {
    hash = mix(hash, unit);
  }
  const name = known[hash];
  return unit !== 0 && name?.spelling.length === end - start && isAt(start, name.spelling) ? name : undefined;
}

/** The same for an attribute, with its "=". It is mostly the one that came after the name `previous` last time. */
export function knownAttributeAt(start: number, previous: XmlName): XmlName | undefined {
  const guess = known[previous.nextSlot];
  if (guess !== undefined && isAt(start, guess.spelling) && units[start + guess.spelling.length] === EQUALS)
    return guess;
  const name = knownNameAt(start);
  if (name === undefined || units[start + name.spelling.length] !== EQUALS) return undefined;
  previous.nextSlot = name.slot;
  return name;
}
