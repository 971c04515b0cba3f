// The keys of an object that have no name in its schema: a record, or the field of a class that takes them.
import { Code, type Shape, type Test } from "../model.js";
import { singular } from "../names.js";
import { quoted, regExpLiteral } from "../printer/layout.js";
import { Conjunction } from "./conjunction.js";
import type { Layout } from "./layout.js";
import type { Node } from "./node.js";
import type { Place } from "./report.js";
import { lengthsOf, patternsOf, regExpOf } from "./scalars.js";
import type { Types } from "./types.js";
import { ANY } from "./unions.js";

/** Patterns that every key matches. */
const EVERY_KEY = /^(?:\^?|\^?\.\*|\.\*\$|\^\.\*\$)$/;

function everyKey(condition: string, message: string): Test {
  return { accepts: new Code(`(record) => Object.keys(record).every((key) => ${condition})`), message };
}

function valuesOf({ others, patterned: [part, ...more] }: Layout, place: Place, types: Types): Shape {
  const inside = { ...place, name: singular(place.name).replace(/ item$/, " value") };
  if (!part) return types.of(others, inside);
  const keyword = part.child("patternProperties") as Node;
  const patterns = keyword.children();
  const additional = part.child("additionalProperties");
  const options = patterns.map((node) => others.with(node));
  if (!patterns.some(({ key }) => EVERY_KEY.test(key))) options.push(additional ? others.with(additional) : others);
  const possible = options.filter(({ isImpossible }) => !isImpossible);
  const forbids = patterns.some((node) => others.with(node).isImpossible);
  if (new Set(possible.map(({ signature }) => signature)).size > 1 || (forbids && possible.length > 0)) {
    types.report.unchecked(keyword, place, "a key may have the value of any pattern, or of none");
  }
  for (const other of more) types.report.unchecked(other.child("patternProperties") as Node, place);
  if (possible.some(({ isOpen, allowsNull }) => isOpen && allowsNull)) return ANY;
  return { kind: "union", members: possible.map((schemas) => types.of(schemas, inside)) };
}

function patternTests(part: Node, place: Place, { report }: Types): Test[] {
  const nodes = part.children("patternProperties");
  if (part.get("additionalProperties") !== false || nodes.some(({ key }) => EVERY_KEY.test(key))) return [];
  const patterns = nodes.flatMap(({ key }) => regExpOf(key) ?? []);
  if (patterns.length < nodes.length) {
    report.unchecked(part.child("patternProperties") as Node, place, "it is no regular expression of JavaScript");
    return [];
  }
  const condition = patterns.map((pattern) => `${regExpLiteral(pattern)}.test(key)`).join(" || ");
  return [everyKey(condition, `Expected keys that match ${nodes.map(({ key }) => key).join(" or ")}`)];
}

function nameTests(keyword: Node, place: Place, types: Types): Test[] {
  const names = new Conjunction([keyword]);
  types.noteUnchecked(names, place, names.choices);
  for (const format of names.all("format")) types.report.format(format);
  const { minLength, maxLength } = lengthsOf(names, "Length");
  const patterns = patternsOf(names, place, types.report);
  const conditions = [
    names.values && `[${names.values.map((value) => quoted(`${value}`)).join(", ")}].includes(key)`,
    names.isImpossible && "false",
    minLength && `[...key].length >= ${minLength}`,
    maxLength !== undefined && `[...key].length <= ${maxLength}`,
    ...patterns.map((pattern) => `${regExpLiteral(pattern)}.test(key)`),
  ].filter(Boolean);
  return conditions.length > 0 ? [everyKey(conditions.join(" && "), "Found a key that is not allowed here")] : [];
}

/** The record of the keys that `layout` does not name, and of those that it forbids. */
export function recordOf(layout: Layout, place: Place, types: Types): Shape {
  const { schemas, properties, patterned, unfollowed } = layout;
  for (const keyword of unfollowed) types.report.unchecked(keyword, place);
  const forbidden = [...properties].flatMap(([key, property]) => (property.schemas.isImpossible ? key : []));
  const tests = [
    ...patterned.flatMap((part) => patternTests(part, place, types)),
    ...schemas.all("propertyNames").flatMap((keyword) => nameTests(keyword, place, types)),
    ...forbidden.map((key) => everyKey(`key !== ${quoted(key)}`, `Expected no key ${quoted(key)}`)),
  ];
  if (!layout.needsClass) {
    for (const keyword of schemas.all("dependencies", "dependentRequired")) types.report.unchecked(keyword, place);
  }
  // A class counts its fields too.
  const lengths = layout.needsClass ? {} : lengthsOf(schemas, "Properties");
  return { kind: "record", inner: valuesOf(layout, place, types), facets: { ...lengths, tests } };
}
