// The schemas that all apply to one value: a schema with its `$ref` and `allOf`, and those around it.
import type { Node } from "./node.js";

/** The kinds of JSON value. A `number` here is one that is no integer. */
export const KINDS = ["string", "integer", "number", "boolean", "array", "object", "null"] as const;
export type Kind = (typeof KINDS)[number];

const OF_OBJECTS = `properties required additionalProperties patternProperties propertyNames minProperties maxProperties
  unevaluatedProperties dependencies dependentRequired`.split(/\s+/);
const OF_ARRAYS = ["items", "prefixItems", "additionalItems", "minItems", "maxItems", "uniqueItems"];
const OF_STRINGS = ["minLength", "maxLength", "pattern"];
const OF_NUMBERS = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"];

/** The keywords that no generated code checks. `then` and `else` go with `if`. */
export const UNCHECKED = [
  "not",
  "if",
  "contains",
  "dependentSchemas",
  "unevaluatedItems",
  "$dynamicRef",
  "$recursiveRef",
];

const LIMITING = new Set([...OF_OBJECTS, ...OF_ARRAYS, ...OF_STRINGS, ...OF_NUMBERS, ...UNCHECKED, "format"]);

export function kindOf(value: unknown): Kind {
  if (value === null) return "null";
  if (typeof value === "bigint" || Number.isInteger(value)) return "integer";
  return Array.isArray(value) ? "array" : (typeof value as Kind);
}

/** Whether the keywords of `node` count. */
const counts = (node: Node): boolean => !(node.target && node.file.dialect.ignoresSiblings);

/** Whether `node` says nothing but what its `$ref` does. */
export function isOnlyReference(node: Node): boolean {
  const limits = (key: string): boolean => LIMITING.has(key) || /^(?:type|enum|const|(?:all|any|one)Of)$/.test(key);
  return node.target !== undefined && (!counts(node) || !node.keys.some(limits));
}

function kindsOf(node: Node): readonly Kind[] {
  if (node.value === false) return [];
  const named = [node.get("type") ?? []].flat();
  // Swagger 2 has `file`, and draft 3 had `any`.
  if (named.length === 0 || named.some((type) => !KINDS.includes((type ?? "null") as Kind))) return KINDS;
  return KINDS.filter((kind) => named.some((type) => `${type}` === kind || (type === "number" && kind === "integer")));
}

function valuesOf(node: Node): unknown[][] {
  const values = node.get("enum");
  return [
    ...(Array.isArray(values) ? [values] : []),
    ...(node.get("const") === undefined ? [] : [[node.get("const")]]),
  ];
}

/** Objects and arrays in a list of values are not checked, so it does no harm to take two for equal. */
const mayEqual = (a: unknown, b: unknown): boolean => a === b || (typeof a === "object" && kindOf(a) === kindOf(b));

/** Some schemas, taken together. */
export class Conjunction {
  readonly given: readonly Node[];
  /** Those that were given, each followed by what it refers to. */
  readonly nodes: readonly Node[];
  /** The same with only those whose keywords count, and with what a schema builds on before the schema. */
  readonly parts: readonly Node[];
  /** The kinds that a value may have. */
  readonly kinds: readonly Kind[];
  /** The only values that are allowed, if there is such a list. */
  readonly values: readonly unknown[] | undefined;
  /** Each `oneOf` and `anyOf` that none of these schemas is already a branch of. */
  readonly choices: readonly Node[];
  /** OpenAPI 3.0's way to allow null. It overrules the other keywords. */
  readonly isNullable: boolean;

  constructor(given: readonly Node[]) {
    const nodes = new Set<Node>();
    const parts: Node[] = [];
    const add = (node: Node): void => {
      if (nodes.has(node)) return;
      nodes.add(node);
      if (node.target) add(node.target);
      if (!counts(node)) return;
      node.children("allOf").forEach(add);
      parts.push(node);
    };
    given.forEach(add);
    this.given = given;
    this.nodes = [...nodes];
    this.parts = parts;
    this.isNullable = this.nodes.some((node) => (node.get("nullable") ?? node.get("x-nullable")) === true);
    const isAmong = (branch: Node): boolean =>
      nodes.has(branch) || (isOnlyReference(branch) && nodes.has(branch.target as Node));
    this.choices = this.all("oneOf", "anyOf").filter((choice) => !choice.children().some(isAmong));
    const kinds = parts.map(kindsOf).reduce((some, others) => some.filter((kind) => others.includes(kind)), KINDS);
    const [first, ...others] = parts.flatMap(valuesOf);
    this.values = first?.filter(
      (value) => kinds.includes(kindOf(value)) && others.every((list) => list.some((each) => mayEqual(each, value))),
    );
    this.kinds = kinds.length === KINDS.length ? this.#implied() : kinds;
  }

  /** OpenAPI's authors leave out `type` where the other keywords show it. In JSON Schema that allows every kind. */
  #implied(): readonly Kind[] {
    if (this.values || this.choices.length > 0 || !this.parts[0]?.file.dialect.isOpenApi) return KINDS;
    if (this.all("properties", "additionalProperties").length > 0) return ["object"];
    return this.all("items").length > 0 ? ["array"] : KINDS;
  }

  /** Each use of these keywords. */
  all(...keywords: string[]): Node[] {
    return this.parts.flatMap((part) => keywords.flatMap((keyword) => part.child(keyword) ?? []));
  }

  /** The values of a keyword that takes a number. */
  numbers(keyword: string): (number | bigint)[] {
    return this.all(keyword).flatMap(({ value }) =>
      typeof value === "number" || typeof value === "bigint" ? value : [],
    );
  }

  /** No value is valid. */
  get isImpossible(): boolean {
    return !this.isNullable && (this.values ?? this.kinds).length === 0;
  }

  /** Every value is valid. */
  get isOpen(): boolean {
    return this.signature === ANYTHING;
  }

  /** It is the same for two that allow the same values, null aside, by way of the same schemas. */
  get signature(): string {
    const limits = (part: Node): boolean =>
      part.keys.some((key) => LIMITING.has(key) || (key === "$ref" && !part.target));
    const ids = [...this.parts.filter(limits), ...this.choices].map(({ id }) => id).sort();
    const values = this.values?.filter((value) => value !== null).map((value) => [kindOf(value), `${value}`]);
    return JSON.stringify([ids, values ?? this.kinds.filter((kind) => kind !== "null")]);
  }

  /** Whether null is valid, as far as can be told without the `choices`. */
  get allowsNull(): boolean {
    return this.isNullable || (this.values ? this.values.includes(null) : this.kinds.includes("null"));
  }

  /** These schemas and one more, which is the more specific. */
  with(branch: Node): Conjunction {
    return new Conjunction([branch, ...this.given]);
  }
}

const ANYTHING = new Conjunction([]).signature;
