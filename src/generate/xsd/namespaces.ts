import { XSI } from "../../../codecs/xml/namespaces.js";
import { Code, type ConstantDefinition, type Value } from "../model.js";
import { Names } from "../names.js";
import { type SchemaSet, XML_NAMESPACE } from "./schema-set.js";

/** The namespaces of a module: a constant for each, and the prefixes that a root declares. */
export class Namespaces {
  /** Its value is set by `finish`. */
  readonly prefixes: ConstantDefinition = { kind: "constant", name: "PREFIXES", value: {} };
  readonly #prefixOf = new Map([
    [XML_NAMESPACE, "xml"],
    [XSI, "xsi"],
  ]);
  readonly #names = new Names(["xml", "xsi", "xmlns"]);
  readonly #constants = new Map<string, ConstantDefinition>();
  /** Those that names in a document may have. */
  readonly #written = new Set<string>();
  readonly #main: string;
  #hasUnqualified = false;

  constructor({ schemas, entries }: SchemaSet) {
    this.#main = [...entries][0] ?? "";
    const declared = schemas.flatMap(({ scope }) => {
      const pairs: [string, string][] = [];
      for (let at = scope; at; at = at.outer) pairs.unshift(...at.prefixes);
      return pairs.filter(([prefix]) => prefix !== "" && !/^xml/i.test(prefix));
    });
    // "tns" says nothing outside its own file.
    for (const [prefix, namespace] of declared.toSorted(([a], [b]) => Number(a === "tns") - Number(b === "tns"))) {
      if (!this.#prefixOf.has(namespace)) this.#prefixOf.set(namespace, this.#names.take(prefix));
    }
  }

  prefixOf(namespace: string): string {
    const prefix = this.#prefixOf.get(namespace) ?? this.#names.take("ns");
    this.#prefixOf.set(namespace, prefix);
    return prefix;
  }

  /** The expression for `namespace`. */
  valueOf(namespace: string): Value {
    if (namespace === "") return "";
    const name = this.prefixOf(namespace).toUpperCase().replace(/\W/g, "_");
    const constant = this.#constants.get(namespace) ?? {
      kind: "constant",
      name: name === "NS" ? name : `${name}_NS`,
      value: namespace,
    };
    this.#constants.set(namespace, constant);
    return new Code(constant);
  }

  /** Notes that an element or a type is in `namespace`, or with `isAttribute`, an attribute. */
  use(namespace: string, isAttribute = false): void {
    if (namespace === "") this.#hasUnqualified ||= !isAttribute;
    else if (namespace !== XML_NAMESPACE) this.#written.add(namespace);
    if (isAttribute && namespace === this.#main) this.#needsMainPrefix = true;
  }

  #needsMainPrefix = false;

  /** Settles the prefixes, and says whether there are any. A QName in no namespace can only be written with no default one. */
  finish(hasQNames: boolean): boolean {
    const main = this.#main;
    const hasDefault = this.#written.has(main) && !this.#hasUnqualified && !this.#needsMainPrefix;
    const prefixed = [...this.#written].filter((namespace) => namespace !== main || !hasDefault || hasQNames);
    const entries = prefixed.map((namespace) => [this.prefixOf(namespace), this.valueOf(namespace)] as const);
    entries.sort(([a], [b]) => (a < b ? -1 : 1));
    this.prefixes.value = Object.fromEntries([...(hasDefault ? [["", this.valueOf(main)]] : []), ...entries]);
    return entries.length > 0;
  }
}
