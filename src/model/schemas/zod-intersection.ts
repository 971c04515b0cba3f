import { cached } from "../../text/cached.js";
import type { Type } from "../../tokens/declared-type.js";
import type { FieldDeclaration } from "../classes/declaration.js";
import type { Description } from "../types/description.js";

/** What objects, records and lists have between them. */
interface Container {
  readonly "~kfor": string;
  readonly fields?: readonly FieldDeclaration[];
  readonly rest?: Type | undefined;
  readonly inner?: Type;
  readonly takesClassName?: boolean;
}

/** One description for each pair, since both sides may hold themselves. */
const merged = /* @__PURE__ */ cached((left: Description) => cached((right: Description) => merge(left, right)));

/** What to read so that both sides of an intersection find all that they look for. */
export function intersect(left: Description, right: Description): Description {
  return left === right ? left : merged(left)(right);
}

/** A schema's parts are descriptions, or thunks that give one. */
const resolve = (part: Type): Description => (typeof part === "function" ? (part as () => unknown)() : part) as never;

const both = (left: Type | undefined, right: Type | undefined): Type =>
  left && right ? () => intersect(resolve(left), resolve(right)) : ((left ?? right) as Type);

function merge(left: Description, right: Description): Description {
  for (const side of [left, right]) {
    const join = (part: Type): Type => (side === left ? both(part, right) : both(left, part));
    if ("options" in side)
      return { ...side, options: side.options.map((each) => ({ ...each, type: join(each.type) })) };
    const isPlain = "takesAnyValue" in side && !side.takesAnyValue;
    if (/lazy|nullable|lenient/.test(side["~kfor"]) && "inner" in side && !isPlain)
      return { ...side, inner: join(side.inner) };
  }
  const [first, second] = [left, right].map((side) => ("takesAnyValue" in side ? resolve(side.inner) : side));
  return { "~kfor": "lenient", inner: mergeParts(first as Container, second as Container), takesAnyValue: false };
}

function mergeParts(left: Container, right: Container): Type {
  const kinds = `${left["~kfor"]} ${right["~kfor"]}`;
  // A side that declares nothing takes every key and every item.
  const restOf = (side: Container): Type | undefined => (side["~kfor"] === "any" ? side : (side.rest ?? side.inner));
  const rest = both(restOf(left), restOf(right));
  if (/map|tuple/.test(kinds)) return { "~kfor": "any" };
  const lead = left["~kfor"] === "any" ? right : left;
  if (!kinds.includes("object")) return lead.inner ? ({ ...lead, inner: rest } as Type) : lead;
  const typeIn = (side: Container, name: string): Type | undefined =>
    side.fields?.find(({ property }) => property === name)?.type ?? restOf(side);
  const all = [left, right].flatMap(({ fields = [] }) => fields);
  return {
    "~kfor": "object",
    fields: [...new Set(all.map(({ property }) => property))].map((property) => ({
      property,
      type: both(typeIn(left, property), typeIn(right, property)),
      options: { optional: all.every((field) => field.property !== property || field.options.optional) },
    })),
    rest,
    takesClassName: left.takesClassName !== false || right.takesClassName !== false,
  } as Type;
}
