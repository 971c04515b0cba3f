// Complex types, each with all the content and the attributes that it has or inherits.
import { expandedName } from "../../markup/schema/q-name.js";
import { type Node, XSD } from "./nodes.js";
import {
  groupOf,
  intersection,
  namespaceOf,
  type Particle,
  Particles,
  union,
  type Wildcard,
  wildcardOf,
} from "./particles.js";
import type { SchemaSet } from "./schema-set.js";
import { type SimpleType, SimpleTypes } from "./simple-types.js";

export interface Attribute {
  /** Where it is used, and where it is declared. */
  readonly node: Node;
  readonly declaration: Node;
  readonly name: string;
  readonly namespace: string;
  readonly type: SimpleType;
  readonly isRequired: boolean;
  readonly fixed: string | undefined;
  readonly default: string | undefined;
}

export interface ComplexType {
  readonly node: Node;
  readonly name: string | undefined;
  readonly base: ComplexType | undefined;
  readonly isRestriction: boolean;
  readonly isMixed: boolean;
  /** The type of its text, if it has simple content. */
  readonly text: SimpleType | undefined;
  readonly particle: Particle | undefined;
  /** The part of that which an extension adds. */
  readonly added: Particle | undefined;
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly anyAttribute: Wildcard | undefined;
}

/** The type of an element; `undefined` is `xs:anyType`. */
export type ElementType = SimpleType | ComplexType | undefined;

export const isComplex = (type: ElementType): type is ComplexType => type !== undefined && "attributes" in type;

/** Reads the types of a schema. */
export class Types {
  readonly simple: SimpleTypes;
  readonly particles: Particles;
  readonly #set: SchemaSet;
  readonly #known = new Map<Node, ComplexType>();
  readonly #open = new Set<Node>();

  constructor(set: SchemaSet) {
    this.#set = set;
    this.simple = new SimpleTypes(set);
    this.particles = new Particles(set);
  }

  /** The declaration of the complex type of `element`, if it has one. Nothing is read, so nothing can fail. */
  complexNodeOf(element: Node): Node | undefined {
    const text = element.get("type");
    const node = text === undefined ? element.part("complexType") : this.#set.find("type", element, text);
    return node?.kind === "complexType" ? node : undefined;
  }

  /** The same for the base of a complex type, through any redefinitions. */
  baseNodeOf(type: Node): Node | undefined {
    const how = type.part("simpleContent", "complexContent")?.parts[0];
    const text = how?.get("base");
    const base = how && text !== undefined ? this.#set.find("type", how, text) : undefined;
    return base?.kind !== "complexType" ? undefined : base === type.original ? this.baseNodeOf(base) : base;
  }

  ofElement(element: Node): ElementType {
    const inner = element.part("complexType", "simpleType");
    const text = element.get("type");
    if (text !== undefined) return this.#named(element, text);
    if (inner) return inner.kind === "simpleType" ? this.simple.of(inner) : this.complex(inner);
    const head = this.particles.headOf(element);
    return head && this.#once(element, "This element stands for itself.", () => this.ofElement(head));
  }

  complex(node: Node): ComplexType {
    const type = this.#known.get(node) ?? this.#once(node, "This type is derived from itself.", () => this.#read(node));
    this.#known.set(node, type);
    return type;
  }

  #once<T>(node: Node, circle: string, read: () => T): T {
    if (this.#open.has(node)) throw node.fault(circle);
    this.#open.add(node);
    const result = read();
    this.#open.delete(node);
    return result;
  }

  #named(node: Node, text: string): ElementType {
    const [namespace, name] = node.expand(text);
    if (namespace === XSD && name === "anyType") return undefined;
    const declared = this.#set.find("type", node, text);
    return declared?.kind === "complexType" ? this.complex(declared) : this.simple.named(node, text);
  }

  #read(node: Node): ComplexType {
    const content = node.part("simpleContent", "complexContent");
    const how = content ? content.part("extension", "restriction") : node;
    const baseName = how?.get("base");
    if (!how || (content && baseName === undefined))
      throw node.fault("This type does not say what it is derived from.");
    const given = baseName === undefined ? undefined : this.#named(how, baseName);
    const base = isComplex(given) ? given : undefined;
    const isExtension = how.kind === "extension";
    const assertion = how.part("assert");
    if (assertion) this.#set.warn(assertion, "This assertion is not checked.");
    const model = how.part("sequence", "choice", "all", "group");
    const own = model && this.particles.of(model);
    const extendsAny = isExtension && !given;
    const anything: Particle = { kind: "any", min: 0, max: Number.POSITIVE_INFINITY, node: how };
    const after = (first: Particle | undefined): Particle | undefined =>
      isExtension ? groupOf("sequence", [extendsAny ? anything : first, own], { min: 1, max: 1, node }) : own;
    const attributes = new Map(base?.attributes);
    const wildcard = this.#gather(how, attributes);
    const inherited = extendsAny ? {} : isExtension ? base?.anyAttribute : undefined;
    // A redefinition takes the place of what it is derived from.
    const former = base?.node === node.original ? base : undefined;
    const text =
      content?.kind === "simpleContent" ? this.#textOf(how, given) : isExtension && !own ? base?.text : undefined;
    return {
      node,
      name: node.get("name"),
      base: former ? former.base : base,
      isRestriction: how.kind === "restriction" || former?.isRestriction === true,
      isMixed:
        !text &&
        ((content?.attributes.has("mixed") ? content : node).is("mixed") ||
          extendsAny ||
          (isExtension && base?.isMixed === true)),
      text,
      particle: after(base?.particle),
      added: after(former?.added),
      attributes,
      anyAttribute: wildcard && inherited ? union(wildcard, inherited) : (wildcard ?? inherited),
    };
  }

  #textOf(how: Node, base: ElementType): SimpleType {
    const inherited = isComplex(base) ? base.text : base;
    const inner = how.part("simpleType");
    const text = (inner && this.simple.of(inner)) ?? inherited ?? this.simple.builtIn("string");
    return how.kind === "restriction" ? this.simple.restricted(text, how) : text;
  }

  /** Puts the attributes that `holder` declares in `attributes`, and gives its wildcard. */
  #gather(holder: Node, attributes: Map<string, Attribute>): Wildcard | undefined {
    let wildcard: Wildcard | undefined;
    for (const node of holder.parts) {
      let found = node.kind === "anyAttribute" ? wildcardOf(node) : undefined;
      if (node.kind === "attribute") this.#addAttribute(node, attributes);
      else if (node.kind === "attributeGroup") {
        const group = this.#set.resolve("attributeGroup", node, node.get("ref"));
        found = this.#once(group, "This group holds itself.", () => this.#gather(group, attributes));
      }
      wildcard = wildcard && found ? intersection(wildcard, found) : (wildcard ?? found);
    }
    return wildcard;
  }

  #addAttribute(node: Node, attributes: Map<string, Attribute>): void {
    const declaration = node.attributes.has("ref") ? this.#set.resolve("attribute", node, node.get("ref")) : node;
    const { name } = declaration;
    const namespace = namespaceOf(declaration);
    const key = expandedName(name, namespace);
    if (node.get("use") === "prohibited") {
      attributes.delete(key);
      return;
    }
    const type = this.simple.in(declaration, "type") ?? this.simple.builtIn("string");
    const stated = (facet: string): string | undefined => {
      const source = node.attributes.has(facet) ? node : declaration;
      const text = source.attributes.get(facet);
      return text && this.simple.valueIn(source, text, type);
    };
    const isRequired = node.get("use") === "required";
    attributes.set(key, {
      node,
      declaration,
      name,
      namespace,
      type,
      isRequired,
      fixed: stated("fixed"),
      default: stated("default"),
    });
  }
}
