// What some schemas say of an object's keys.
import { Conjunction } from "./conjunction.js";
import type { Node } from "./node.js";
import { regExpOf } from "./scalars.js";

/** One named key. */
export interface Property {
  readonly schemas: Conjunction;
  readonly isRequired: boolean;
}

/** The keywords of an object that say nothing of any one key's value. */
const OF_THE_WHOLE = ["propertyNames", "minProperties", "maxProperties", "dependencies", "dependentRequired"];

/** The strings in a keyword such as `required`. */
export function keysIn(list: Node | undefined): string[] {
  return Array.isArray(list?.value) ? list.value.filter((key) => typeof key === "string") : [];
}

/** The schemas that `part` has for the key `key`. */
function schemasFor(part: Node, key: string): Node[] {
  const own = part.child("properties")?.child(key);
  const patterns = part.children("patternProperties").map((node) => [node, regExpOf(node.key)] as const);
  const found = [...(own ? [own] : []), ...patterns.flatMap(([node, pattern]) => (pattern?.test(key) ? node : []))];
  const other = part.child("additionalProperties");
  return found.length === 0 && other && patterns.every(([, pattern]) => pattern) ? [other] : found;
}

/** The keys of an object: those that have names, and the others. */
export class Layout {
  readonly schemas: Conjunction;
  readonly properties = new Map<string, Property>();
  /** What the value of every other key must be. */
  readonly others: Conjunction;
  /** The parts that have `patternProperties`. Their `additionalProperties` are not among the `others`. */
  readonly patterned: readonly Node[];
  /** Each `unevaluatedProperties` that depends on a keyword which we do not follow. */
  readonly unfollowed: readonly Node[];

  constructor(schemas: Conjunction) {
    this.schemas = schemas;
    const required = new Set(schemas.all("required").flatMap(keysIn));
    const declared = new Set(schemas.all("properties").flatMap(({ keys }) => keys));
    // The most specific schema comes first, since it has the best description.
    const parts = schemas.nodes.filter((node) => schemas.parts.includes(node));
    this.patterned = parts.filter((part) => part.children("patternProperties").length > 0);
    const isSimple =
      schemas.choices.length === 0 &&
      this.patterned.length === 0 &&
      schemas.all("anyOf", "if", "dependentSchemas", "dependencies", "$dynamicRef", "$recursiveRef").length === 0;
    const unevaluated = schemas.all("additionalProperties").length > 0 ? [] : schemas.all("unevaluatedProperties");
    this.unfollowed = isSimple ? [] : unevaluated.filter(({ value }) => value !== true);
    const additional = parts.flatMap((part) =>
      this.patterned.includes(part) ? [] : (part.child("additionalProperties") ?? []),
    );
    this.others = new Conjunction([...additional, ...(isSimple ? unevaluated : [])]);
    for (const key of new Set([...declared, ...required])) {
      this.properties.set(key, {
        schemas: new Conjunction(parts.flatMap((part) => schemasFor(part, key))),
        isRequired: required.has(key),
      });
    }
  }

  /** A record will not do. */
  get needsClass(): boolean {
    return this.properties.size > 0 || this.others.isImpossible;
  }

  /** It is the same for two that take the same other keys. */
  get restSignature(): string {
    return this.others.isImpossible ? "" : `${this.others.signature} ${this.patterned.map(({ id }) => id).sort()}`;
  }

  /** It is the same for two that one class can stand for. */
  get signature(): string {
    const keys = [...this.properties].map(([key, property]) => JSON.stringify(key) + signatureOf(property)).sort();
    const whole = [...this.schemas.all(...OF_THE_WHOLE), ...this.schemas.choices].map(({ id }) => id).sort();
    return `${keys} ${this.restSignature} ${whole}`;
  }
}

/** It is the same for two properties that one field can stand for. */
export function signatureOf({ schemas, isRequired }: Property): string {
  return `${schemas.signature} ${schemas.allowsNull} ${isRequired}`;
}

/** The values that can tell an object's class, if a property has only such. */
export function tagsOf(schemas: Conjunction | undefined): (string | number | boolean)[] | undefined {
  const isTag = (value: unknown): value is string | number | boolean =>
    /^(?:string|number|boolean)$/.test(typeof value);
  const values = schemas?.isNullable ? undefined : schemas?.values;
  return values && values.length > 0 && values.every(isTag) ? [...values] : undefined;
}
