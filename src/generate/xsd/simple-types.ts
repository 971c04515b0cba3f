// Simple types, each with all the facets that it has or inherits.
import { NAME_START } from "../../../codecs/xml/chars.js";
import { temporalForms } from "../../markup/schema/lexical.js";
import { type Node, XSD } from "./nodes.js";
import { NAME_REST, translatePattern } from "./patterns.js";
import type { SchemaSet } from "./schema-set.js";

export const BOUNDS = ["minInclusive", "minExclusive", "maxInclusive", "maxExclusive"] as const;
const COUNTS = ["minLength", "maxLength", "totalDigits", "fractionDigits"] as const;

export type Limits = { [Bound in (typeof BOUNDS)[number]]?: string } & { [Count in (typeof COUNTS)[number]]?: number };

export interface SimpleType {
  /** Its declaration, unless it is built in. */
  readonly node?: Node | undefined;
  readonly name?: string | undefined;
  /** The built-in type that it comes down to, such as `string`, `integer` or `date`; or `list` or `union`. */
  readonly primitive: string;
  readonly whiteSpace: string;
  /** A value matches them all. They are JavaScript's, without anchors. */
  readonly patterns: readonly string[];
  /** What an error calls text that matches the first pattern, if that is not one that the schema spells out. */
  readonly description?: string | undefined;
  readonly values?: readonly string[] | undefined;
  readonly limits: Limits;
  /** It is an `xs:anyURI`. */
  readonly isUri?: boolean | undefined;
  /** The warning for what its built-in type demands of the whole document. */
  readonly unchecked?: string | undefined;
  /** The item of a list, or the members of a union. */
  readonly parts: readonly SimpleType[];
}

const INTEGERS: Readonly<Record<string, readonly [min?: bigint | undefined, max?: bigint]>> = {
  integer: [],
  nonNegativeInteger: [0n],
  positiveInteger: [1n],
  nonPositiveInteger: [undefined, 0n],
  negativeInteger: [undefined, -1n],
  ...Object.fromEntries(
    Object.entries({ Byte: 8n, Short: 16n, Int: 32n, Long: 64n }).flatMap(([name, bits]) => [
      [name.toLowerCase(), [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n]],
      [`unsigned${name}`, [0n, 2n ** bits - 1n]],
    ]),
  ),
};

/** What an error calls a value of the built-in type `name`. */
export const describeBuiltIn = (name: string, example: string): string => `an xs:${name}, such as "${example}"`;

function builtIns(): Map<string, SimpleType> {
  const types = new Map<string, SimpleType>();
  const add = (name: string, primitive: string, more?: Partial<SimpleType>): SimpleType => {
    const type = { name, primitive, whiteSpace: "collapse", patterns: [], limits: {}, parts: [], ...more };
    types.set(name, type);
    return type;
  };
  const primitives = ["boolean", "decimal", "float", "double", "hexBinary", "base64Binary", "QName"];
  for (const name of [...primitives, ...Object.keys(temporalForms())]) add(name, name);
  for (const name of ["string", "anySimpleType"]) add(name, "string", { whiteSpace: "preserve" });
  add("normalizedString", "string", { whiteSpace: "replace" });
  add("token", "string");
  add("anyURI", "string", { isUri: true });
  add("NOTATION", "QName");
  const patterned = (name: string, pattern: string, example: string, unchecked?: string): SimpleType =>
    add(name, "string", { patterns: [pattern], description: describeBuiltIn(name, example), unchecked });
  patterned("language", "[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*", "en-US");
  patterned("Name", `[:${NAME_START}][:${NAME_REST}]*`, "item-1");
  const word = patterned("NMTOKEN", `[:${NAME_REST}]+`, "item-1");
  const localName = (name: string, unchecked?: string): SimpleType =>
    patterned(name, `[${NAME_START}][${NAME_REST}]*`, "item-1", unchecked);
  localName("NCName");
  localName("ID", "It is not checked that each xs:ID is unique.");
  const reference = localName("IDREF", "It is not checked that each xs:IDREF names an xs:ID.");
  const entity = localName("ENTITY", "It is not checked that each xs:ENTITY is declared, and no DTD is written.");
  for (const [name, item] of Object.entries({ NMTOKENS: word, IDREFS: reference, ENTITIES: entity })) {
    add(name, "list", { parts: [item], limits: { minLength: 1 } });
  }
  for (const [name, [min, max]] of Object.entries(INTEGERS)) {
    const limits = {
      ...(min !== undefined && { minInclusive: `${min}` }),
      ...(max !== undefined && { maxInclusive: `${max}` }),
    };
    add(name, "integer", { limits });
  }
  return types;
}

/** Reads the simple types of a schema. */
export class SimpleTypes {
  readonly #set: SchemaSet;
  readonly #builtIns = builtIns();
  /** `undefined` for a type that is being read. */
  readonly #known = new Map<Node, SimpleType | undefined>();
  /** Where each type that has a warning is first named. */
  readonly #firstUses = new Map<string, Node>();

  constructor(set: SchemaSet) {
    this.#set = set;
  }

  builtIn(name: string): SimpleType {
    return this.#builtIns.get(name) as SimpleType;
  }

  /** Warns of what `type` demands and is not checked. One warning stands for every use of a built-in type. */
  warnOfUnchecked({ unchecked, parts }: SimpleType): void {
    const node = unchecked && this.#firstUses.get(unchecked);
    if (node) this.#set.warn(node, unchecked);
    for (const part of parts) this.warnOfUnchecked(part);
  }

  /** The type that the QName `text` in `node` names. */
  named(node: Node, text: string): SimpleType {
    const [namespace, name] = node.expand(text);
    const builtIn = namespace === XSD ? this.#builtIns.get(name) : undefined;
    const { unchecked } = builtIn?.parts[0] ?? builtIn ?? {};
    if (unchecked && !this.#firstUses.has(unchecked)) this.#firstUses.set(unchecked, node);
    const declared = builtIn ? undefined : this.#set.resolve("type", node, text);
    if (declared?.kind === "complexType") throw node.fault(`Expected a simple type, but ${text} is complex.`);
    return builtIn ?? this.of(declared as Node);
  }

  /** The type that `node` names in `attribute`, or declares inside itself. */
  in(node: Node, attribute: string): SimpleType | undefined {
    const text = node.get(attribute);
    const inner = node.part("simpleType");
    return text === undefined ? inner && this.of(inner) : this.named(node, text);
  }

  of(node: Node): SimpleType {
    const known = this.#known.get(node);
    if (known) return known;
    if (this.#known.has(node)) throw node.fault("This type is derived from itself.");
    this.#known.set(node, undefined);
    const type = { ...this.#read(node), node, name: node.get("name") };
    this.#known.set(node, type);
    return type;
  }

  #read(node: Node): SimpleType {
    const how = node.part("restriction", "list", "union");
    const given = how && how.kind !== "union" ? this.in(how, how.kind === "list" ? "itemType" : "base") : undefined;
    if (!how || (how.kind !== "union" && !given)) throw node.fault("This simple type does not say what it is made of.");
    if (given && how.kind === "restriction") return this.restricted(given, how);
    const named = how.get("memberTypes")?.match(/\S+/g) ?? [];
    const parts = given
      ? [given]
      : [...named.map((text) => this.named(how, text)), ...how.parts.map((each) => this.of(each))];
    const keepsSpace = !given && parts.some(({ whiteSpace }) => whiteSpace !== "collapse");
    return { primitive: how.kind, whiteSpace: keepsSpace ? "preserve" : "collapse", patterns: [], limits: {}, parts };
  }

  /** `base` with the facets in `restriction`; itself, if there are none. */
  restricted(base: SimpleType, restriction: Node): SimpleType {
    const limits = { ...base.limits };
    const values: string[] = [];
    const patterns: (string | undefined)[] = [];
    let { whiteSpace } = base;
    const facets = restriction.parts.filter(({ attributes }) => attributes.has("value"));
    for (const facet of facets) {
      const { kind } = facet;
      const value = facet.get("value") as string;
      const bound = BOUNDS.find((each) => each === kind);
      if (kind === "enumeration") values.push(this.valueIn(facet, facet.attributes.get("value") as string, base));
      else if (kind === "pattern") patterns.push(this.#patternOf(facet));
      else if (kind === "whiteSpace") whiteSpace = value;
      else if (bound) {
        for (const other of BOUNDS) if (other.startsWith(kind.slice(0, 3))) delete limits[other];
        limits[bound] = value;
      } else if (!/^\+?\d+$/.test(value)) throw facet.fault(`The value of ${facet.tag} must be a whole number.`);
      else
        for (const count of COUNTS)
          if (count === kind || (kind === "length" && count.endsWith("Length"))) limits[count] = Number(value);
    }
    const assertion = restriction.part("assertion");
    if (assertion) this.#set.warn(assertion, "This assertion is not checked.");
    if (facets.length === 0) return base;
    // The patterns of one step are alternatives.
    const own = patterns.length > 0 && !patterns.includes(undefined) ? [patterns.join("|")] : [];
    const { primitive, parts, isUri, unchecked, description } = base;
    const all = [...base.patterns, ...own];
    return {
      node: restriction,
      primitive,
      parts,
      isUri,
      unchecked,
      description,
      whiteSpace,
      limits,
      patterns: all,
      values: values.length > 0 ? values : base.values,
    };
  }

  /** The value that `node` gives as `text`. A QName loses its prefix. */
  valueIn(node: Node, text: string, { primitive }: SimpleType): string {
    if (primitive !== "QName") return text;
    const [namespace, name] = node.expand(text.trim());
    return namespace ? `{${namespace}}${name}` : name;
  }

  #patternOf(facet: Node): string | undefined {
    try {
      return translatePattern(facet.attributes.get("value") as string);
    } catch (thrown) {
      if (!(thrown instanceof SyntaxError)) throw thrown;
      this.#set.warn(facet, `This pattern is not checked: ${thrown.message.replace(/^Invalid.*: /s, "")}.`);
      return undefined;
    }
  }
}
