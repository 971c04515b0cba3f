// What a simple type is in the generated code.
import { collapse, temporalForms, uriForm } from "../../markup/schema/lexical.js";
import { type AliasDefinition, Code, type Facets, imported, named, type ScalarKind, type Shape } from "../model.js";
import { quoted, regExpLiteral } from "../printer/layout.js";
import { docOf } from "./nodes.js";
import { anchored, literal } from "./patterns.js";
import type { SchemaSet } from "./schema-set.js";
import { BOUNDS, describeBuiltIn, type Limits, type SimpleType } from "./simple-types.js";

const DECIMAL = "[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)";
const FLOAT = `${DECIMAL}(?:[eE][+-]?\\d+)?|-?INF|NaN`;
const TEMPORAL = temporalForms();
const DIGIT = "[A-Za-z0-9+/] ?";
/** The bits that the last digit has to spare are zero. */
const BASE64 = `(?:(?:${DIGIT}){4})*(?:(?:${DIGIT}){2}[AEIMQUYcgkosw048] ?=|${DIGIT}[AQgw] ?= ?=)?`;
const LEAP_YEAR = "0[48]|[2468][048]|[13579][26]|(?:[02468][048]|[13579][26])00";
/** For a date that no type of `xs` checks, as in a union. */
const REAL_DAY = `(?!-?\\d*-(?:02-3|(?:0[469]|11)-31)|-?\\d+(?<!${LEAP_YEAR})-02-29)`;

/** How the types that are no strings are spelt. */
const SPELLINGS: Readonly<Record<string, string>> = {
  boolean: "true|false|0|1",
  integer: "[+-]?\\d+",
  decimal: DECIMAL,
  float: FLOAT,
  double: FLOAT,
  hexBinary: "(?:[0-9a-fA-F]{2})*",
  base64Binary: BASE64,
  ...Object.fromEntries(
    Object.entries(TEMPORAL).map(([name, [source]]) => [
      name,
      /^(?:date|gMonthDay)/.test(name) ? REAL_DAY + source : source,
    ]),
  ),
};

/** A value of each of those. */
const EXAMPLES: Readonly<Record<string, string>> = {
  boolean: "true",
  integer: "12",
  decimal: "12.50",
  float: "1.5E3",
  double: "1.5E3",
  hexBinary: "0FB7",
  base64Binary: "SGk=",
  ...Object.fromEntries(Object.entries(TEMPORAL).map(([name, [, example]]) => [name, example])),
};

/** The source of a pattern that the schema does not spell out, and what an error calls text that matches it. */
type Spelling = readonly [source: string, description: string];

/** The spelling that `type` has from its built-in type or its members, and the patterns that the schema adds. */
function spellingOf({ primitive, patterns, description }: SimpleType): [Spelling | undefined, readonly string[]] {
  if (description) return [[patterns[0] as string, description], patterns.slice(1)];
  const source = SPELLINGS[primitive];
  return [source ? [source, describeBuiltIn(primitive, EXAMPLES[primitive] as string)] : undefined, patterns];
}

/** What an error calls a value of a union's member. */
function describeMember(member: SimpleType): string {
  const { values, isUri, limits } = member;
  if (values) return values.map((value) => JSON.stringify(value)).join(", ");
  const [spelling, patterns] = spellingOf(member);
  const { minLength = 0, maxLength } = limits;
  const count = maxLength === undefined ? `${minLength} or more` : `${minLength} to ${maxLength}`;
  const length =
    member.primitive === "string" && (minLength > 0 || maxLength !== undefined) ? ` of ${count} characters` : "";
  const matching = patterns.length > 0 ? ` that matches ${patterns.map(anchored).join(" and ")}` : "";
  return (spelling?.[1] ?? (isUri ? "an xs:anyURI" : "text")) + length + matching;
}

/** A member of `xs`, with any arguments. */
export const fromXs = (member: string): Code => new Code(imported("xs"), `.${member}`);

function xsType(name: string, like: ScalarKind = "string"): Shape {
  return { kind: "code", declared: fromXs(name), type: new Code(like === "bytes" ? "Uint8Array" : "string"), like };
}

const isNumeric = ({ primitive }: SimpleType): boolean => /^(?:integer|decimal|float|double)$/.test(primitive);
const isSafe = (text: string | undefined): boolean => text !== undefined && Number.isSafeInteger(Number(text));
const numberOf = (text: string): number => Number(text.replace("INF", "Infinity"));
const hasAny = (object: object): boolean => Object.values(object).some((value) => value !== undefined);

/** Whether the value is an array, which XML has as words. A list with a pattern or an enumeration stays one string. */
export function isList({ primitive, patterns, values }: SimpleType): boolean {
  return primitive === "list" && patterns.length === 0 && !values;
}

/** Whether the empty string is a value like any other. */
export function takesAnyText({ primitive, patterns, values, limits }: SimpleType): boolean {
  return primitive === "string" && patterns.length === 0 && !values && !limits.minLength;
}

export function holdsQNames(type: SimpleType): boolean {
  return type.primitive === "QName" || (isList(type) && type.parts.some(holdsQNames));
}

/** The members of a union, with those of any union among them. */
function membersOf(type: SimpleType): SimpleType[] {
  const isPlainUnion = (each: SimpleType): boolean =>
    each.primitive === "union" && !each.values && each.patterns.length === 0;
  return type.parts.flatMap((member) => (isPlainUnion(member) ? membersOf(member) : member));
}

/** Makes the shapes of simple types, and an alias for each type that has a name. */
export class SimpleShapes {
  readonly aliases = new Map<SimpleType, AliasDefinition>();
  usesQNames = false;
  readonly #set: SchemaSet;

  constructor(set: SchemaSet) {
    this.#set = set;
  }

  of(type: SimpleType): Shape {
    const known = this.aliases.get(type);
    if (known) return named(known);
    const shape = this.#shapeOf(type);
    const { name, node } = type;
    if (name === undefined || (!node && !hasAny(shape.facets ?? {}))) return shape;
    const alias: AliasDefinition = { kind: "alias", name, shape, doc: node && docOf(node) };
    this.aliases.set(type, alias);
    return named(alias);
  }

  #warn({ node }: SimpleType, reason: string): void {
    if (node) this.#set.warn(node, reason);
  }

  #shapeOf(type: SimpleType): Shape {
    const { primitive, patterns, values, limits, parts } = type;
    const { minLength, maxLength } = limits;
    if (primitive === "QName") return this.#qName(type);
    if (isList(type)) return { kind: "list", inner: this.of(parts[0] as SimpleType), facets: { minLength, maxLength } };
    if (Object.hasOwn(TEMPORAL, primitive) && !values) {
      return {
        ...xsType(primitive),
        facets: { patterns: patterns.length > 0 ? patterns.map(anchored) : undefined, rule: this.#ruleOf(type) },
      };
    }
    // A pattern speaks of the spelling, such as leading zeros, so the value has to keep that.
    if (
      patterns.length > 0 ||
      !Object.hasOwn(SPELLINGS, primitive) ||
      (values && !isNumeric(type) && primitive !== "boolean")
    ) {
      return primitive === "union" && !values && patterns.length === 0 ? this.#union(type) : this.#text(type);
    }
    if (primitive === "hexBinary") return { ...xsType(primitive, "bytes"), facets: { minLength, maxLength } };
    if (primitive === "base64Binary") return { kind: "bytes", facets: { minLength, maxLength } };
    if (primitive !== "boolean") return this.#number(type);
    return values
      ? enumeration(
          "Boolean",
          values.map((value) => /true|1/.test(value)),
        )
      : { kind: "boolean" };
  }

  #qName(type: SimpleType): Shape {
    const { values, patterns } = type;
    this.usesQNames = true;
    if (patterns.length > 0) this.#warn(type, "The pattern of a QName is not checked.");
    const accepts = new Code(`(name) => [${values?.map(quoted).join(", ")}].includes(name.toString())`);
    const tests = values && [{ accepts, message: `Expected one of ${values.join(", ")}` }];
    return { kind: "code", declared: fromXs("QName"), type: new Code(imported("QName")), facets: { tests } };
  }

  #text(type: SimpleType): Shape {
    const { primitive, whiteSpace, values, limits } = type;
    if (values) {
      const spelt = whiteSpace === "collapse" ? values.map(collapse) : values;
      const all = [...new Set(spelt)];
      // Only a token may have more space inside it than its value has.
      const needsCollapsing = whiteSpace === "collapse" && all.some((value) => value.includes(" "));
      return needsCollapsing ? enumeration(fromXs("token"), all) : { kind: "enum", values: all };
    }
    if (type.parts.some((part) => holdsQNames(part)))
      this.#warn(type, "The prefixes of these QNames are not kept declared.");
    const normalized = type.isUri ? "anyURI" : whiteSpace === "replace" ? "normalizedString" : "token";
    const bare: Shape = whiteSpace === "preserve" ? { kind: "string" } : xsType(normalized);
    const [spelling, patterns] = spellingOf(type);
    const { minLength, maxLength } = limits;
    if (primitive !== "string" && (minLength ?? maxLength) !== undefined)
      this.#warn(type, "The length of this type is not checked.");
    return {
      ...bare,
      facets: {
        ...(primitive === "string" && { minLength, maxLength }),
        patterns: patterns.length > 0 ? patterns.map(anchored) : undefined,
        rule: this.#ruleOf(type, limits, spelling),
      },
    };
  }

  /** The rule for the bounds and digits that zod cannot check, and for a spelling that it could not explain. */
  #ruleOf(type: SimpleType, limits: Limits = type.limits, spelling?: Spelling): Code | undefined {
    const facets = this.#boundsOf(type, limits);
    if (spelling) facets.unshift(`spelling: [${regExpLiteral(anchored(spelling[0]))}, ${quoted(spelling[1])}]`);
    return facets.length > 0 ? fromXs(`facets({ ${facets.join(", ")} })`) : undefined;
  }

  /** The bounds and digits among `limits`, as properties of the argument of `xs.facets`. */
  #boundsOf(type: SimpleType, limits: Limits): string[] {
    const { minLength, maxLength, ...others } = limits;
    const entries = Object.entries({ ...others, enumeration: isNumeric(type) ? type.values : undefined }).filter(
      ([, value]) => value !== undefined,
    );
    if (entries.length === 0) return [];
    if (!isNumeric(type) && !/^(?:date|dateTime|time|gYear|gYearMonth)$/.test(type.primitive)) {
      this.#warn(type, `The bounds of an xs:${type.primitive} are not checked.`);
      return [];
    }
    const spell = (value: unknown): string =>
      Array.isArray(value)
        ? `[${value.map(spell).join(", ")}]`
        : typeof value === "string"
          ? quoted(value.trim())
          : `${value}`;
    return entries.map(([facet, value]) => `${facet}: ${spell(value)}`);
  }

  #number(type: SimpleType): Shape {
    const { primitive, values, limits, node } = type;
    const spelling = anchored(SPELLINGS[primitive] as string);
    for (const text of [...BOUNDS.flatMap((bound) => limits[bound] ?? []), ...(values ?? [])]) {
      if (node && !spelling.test(text.trim())) throw node.fault(`${quoted(text)} is no xs:${primitive}.`);
    }
    if (primitive === "decimal") return { ...xsType("decimal", "numberText"), facets: { rule: this.#ruleOf(type) } };
    const isInteger = primitive === "integer";
    if (values?.every((value) => (isInteger ? isSafe(value) : Number.isFinite(Number(value)))))
      return enumeration("Number", values.map(Number));
    const { minInclusive, minExclusive, maxInclusive, maxExclusive, totalDigits } = limits;
    const [low, high] = [minInclusive ?? minExclusive, maxInclusive ?? maxExclusive];
    // zod takes no infinite number, which a bound on one side allows.
    if (!isInteger && (values || [low, high].some((bound) => !Number.isFinite(Number(bound))))) {
      return { kind: "number", facets: { rule: this.#ruleOf(type) } };
    }
    const isSmall = !isInteger || (isSafe(low) && isSafe(high)) || (totalDigits ?? 16) <= 15;
    const bound = (text: string | undefined) =>
      text === undefined ? undefined : isSmall ? numberOf(text) : BigInt(text);
    const facets: Facets = {
      integer: (isInteger && isSmall) || undefined,
      minimum: bound(minInclusive),
      exclusiveMinimum: bound(minExclusive),
      maximum: bound(maxInclusive),
      exclusiveMaximum: bound(maxExclusive),
      rule: this.#ruleOf(type, totalDigits === undefined ? {} : { totalDigits }),
    };
    return { kind: isSmall ? "number" : "bigint", facets };
  }

  /** A union is words, with at most one type of number or boolean; or else a string, which keeps its spelling. */
  #union(type: SimpleType): Shape {
    const members = membersOf(type);
    const isWords = ({ primitive, values }: SimpleType): boolean => primitive === "string" && values !== undefined;
    const words = [...new Set(members.filter(isWords).flatMap(({ values = [] }) => values))];
    const [other, second] = members.filter((member) => !isWords(member));
    if (!other) return { kind: "enum", values: words };
    const isScalar =
      /^(?:integer|float|double|boolean)$/.test(other.primitive) && other.patterns.length === 0 && !other.values;
    if (!second && isScalar && words.length > 0)
      return { kind: "union", members: [this.of(other), { kind: "enum", values: words }] };
    const sources = members.map((member) => this.#sourceOf(member, type));
    // A member that collapses white space takes it around its value.
    const padded = (source: string | undefined, at: number): string =>
      type.whiteSpace !== "collapse" && members[at]?.whiteSpace === "collapse" ? `\\s*(?:${source})\\s*` : `${source}`;
    if (sources.includes(undefined)) return this.#text(type);
    const description = members.map(describeMember).join(", or ");
    return this.#text({ ...type, patterns: [sources.map(padded).join("|")], description });
  }

  /** A pattern for the values of a union's member; nothing if it takes any text. */
  #sourceOf({ primitive, values, patterns, limits, isUri }: SimpleType, union: SimpleType): string | undefined {
    const { minLength = 0, maxLength } = limits;
    const hasLength = primitive === "string" && (minLength > 0 || maxLength !== undefined);
    if (values && !Object.hasOwn(SPELLINGS, primitive)) return values.map(literal).join("|");
    if (values || primitive === "list" || (!hasLength && hasAny(limits))) {
      this.#warn(union, "Only the spelling of this union's members is checked, and not their bounds, values or items.");
    }
    const spelling = isUri ? uriForm() : SPELLINGS[primitive];
    const all = [spelling ?? [], hasLength ? `[^]{${minLength},${maxLength ?? ""}}` : [], patterns].flat();
    const last = all.pop();
    return last === undefined || all.length === 0
      ? last
      : `${all.map((each) => `(?=(?:${each})\\s*$)`).join("")}(?:${last})`;
  }
}

/** Some values of a type that has several spellings for each. */
function enumeration(base: string | Code, values: readonly (string | number | boolean)[]): Shape {
  const spelt = [...new Set(values)].map((value) => (typeof value === "string" ? quoted(value) : `${value}`));
  const declared = new Code(
    ...fromXs("enumeration(").parts,
    ...(typeof base === "string" ? [base] : base.parts),
    `, [${spelt.join(", ")}])`,
  );
  return { kind: "code", declared, type: new Code(spelt.join(" | ")) };
}
