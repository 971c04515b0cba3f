import { codeAt, type Name, nonFiniteValue, type Placement } from "../../../src/codec.js";
import { LOCAL_NAME } from "../chars.js";
import { isDeclaration } from "../namespaces.js";

/** What an element is called, and where a scalar of that name goes. */
export interface Tag {
  readonly name: string;
  readonly namespace: string | undefined;
  readonly place: "attribute" | "element" | "text";
  readonly isCdata: boolean;
  readonly placement: Placement | undefined;
  /** An element with a valid name that needs nothing else, so `start` and `end` can be written as they are. */
  readonly isSimple: boolean;
  readonly start: string;
  /** `start` without its `>`. */
  readonly lead: string;
  readonly end: string;
}

export function tagOf(
  name: string,
  namespace?: string,
  place: Tag["place"] = "element",
  isCdata = false,
  placement?: Placement,
): Tag {
  const isSimple = place === "element" && namespace === undefined && !isCdata && !placement && LOCAL_NAME.test(name);
  const [start, end] = [["<", name, ">"].join(""), ["</", name, ">"].join("")];
  return { name, namespace, place, isCdata, placement, isSimple, start, lead: start.slice(0, -1), end };
}

/** A plain value has no options, so there the key decides where it goes. */
export function fieldTag(text: string, { xml, xmlText }: Name): Tag {
  const isAttribute = isDeclaration(text) || /^(?:xml|xsi):/.test(text);
  const place = xml?.as ?? (text === "$text" ? "text" : isAttribute ? "attribute" : "element");
  return tagOf(xmlText, xml?.namespace, place === "children" || place === "attributes" ? "element" : place, xml?.cdata);
}

/**
 * A number as XML Schema spells it. Only its floating-point types take an exponent, so the one that JavaScript gives
 * is written out, where that takes at most `longest` characters.
 */
export function schemaNumber(spelling: string, longest: number): string {
  if (!hasLetter(spelling)) return spelling;
  const nonFinite = nonFiniteValue(spelling);
  if (nonFinite !== undefined) return `${nonFinite}`.replace("Infinity", "INF");
  if (Number(spelling).toExponential() !== spelling) return spelling;
  const [mantissa = "", exponent] = spelling.split("e");
  const digits = mantissa.replace(/\D/g, "");
  const point = Number(exponent) + 1;
  if (point > 0 && point < digits.length) return spelling;
  const plain = point > 0 ? digits.padEnd(point, "0") : `0.${"0".repeat(-point)}${digits}`;
  return plain.length < longest ? (mantissa.startsWith("-") ? `-${plain}` : plain) : spelling;
}

function hasLetter(spelling: string): boolean {
  for (let at = 0, { length } = spelling; at < length; at++) if (codeAt(spelling, at) > 57) return true;
  return false;
}

/** No section can hold its own end, and a reader would turn a carriage return in one into a line feed. */
export function asCdata(text: string): string {
  return `<![CDATA[${text.replaceAll("]]>", "]]]]><![CDATA[>").replaceAll("\r", "]]>&#13;<![CDATA[")}]]>`;
}
