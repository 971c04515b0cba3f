import { groupBy } from "../../text/group-by.js";
import type { ComplexType, Types } from "./complex-types.js";
import type { Node } from "./nodes.js";
import type { SchemaSet } from "./schema-set.js";

/** Decides which types extend each other as classes, and which need no class of their own. */
export class Hierarchy {
  readonly #types: Types;
  /** The types that some element has. */
  readonly #used: Set<Node | undefined>;
  readonly #derived: Map<Node | undefined, Node[]>;
  readonly #nillable: Node[];
  #nilHolders: Set<ComplexType> | undefined;

  constructor(set: SchemaSet, types: Types) {
    const anonymous = set.elements.flatMap((element) => element.part("complexType") ?? []);
    this.#types = types;
    this.#used = new Set(set.elements.map((element) => types.complexNodeOf(element)));
    this.#derived = groupBy([...set.globals("complexType"), ...anonymous], (node) => types.baseNodeOf(node));
    this.#nillable = set.elements.filter((element) => element.is("nillable"));
  }

  /** Whether an element may have `type`, or one derived from it, by way of `xsi:type`. */
  #isUsed(type: ComplexType | undefined): boolean {
    return type !== undefined && (this.#used.has(type.node) || this.#isUsed(type.base));
  }

  /** The type whose class that of `type` extends. A base that no element has only gets a class for the elements it shares. */
  parentOf(type: ComplexType): ComplexType | undefined {
    const { base, isRestriction, text } = type;
    return this.#isUsed(base) || (!isRestriction && !text) ? base : undefined;
  }

  ancestorsOf(type: ComplexType): ComplexType[] {
    const parent = this.parentOf(type);
    return parent ? [parent, ...this.ancestorsOf(parent)] : [];
  }

  /** The types whose classes extend that of `type`, however distantly. */
  descendantsOf(type: ComplexType): ComplexType[] {
    const derived = (this.#derived.get(type.node) ?? []).map((node) => this.#types.complex(node));
    return derived
      .filter((each) => this.parentOf(each) === type)
      .flatMap((each) => [each, ...this.descendantsOf(each)]);
  }

  /** Whether `type` is in no family of classes. */
  isAlone(type: ComplexType): boolean {
    return !this.parentOf(type) && !type.node.is("abstract") && this.descendantsOf(type).length === 0;
  }

  /** The type whose class serves for `type`: its base, if it only gives a value with attributes another name. */
  standIn(type: ComplexType): ComplexType {
    const { base, text, attributes, anyAttribute } = type;
    if (!base || !text || text !== base.text || !this.isAlone(type) || base.node.is("abstract")) return type;
    const isSame =
      attributes.size === base.attributes.size &&
      [...attributes].every(([key, each]) => base.attributes.get(key) === each);
    return isSame && anyAttribute === base.anyAttribute ? this.standIn(base) : type;
  }

  /** Whether null would lose something of a nil element of `type`: its attributes, or its `xsi:type`. */
  needsNilField(type: ComplexType): boolean {
    return (
      type.attributes.size > 0 || type.anyAttribute !== undefined || this.descendantsOf(type).some(({ name }) => name)
    );
  }

  /** The types whose classes have the field `nil`, as their own or by inheritance. */
  get nilHolders(): ReadonlySet<ComplexType> {
    this.#nilHolders ??= new Set(
      this.#nillable
        .map((element) => this.#types.ofElement(element))
        .flatMap((type) => (type && "attributes" in type ? [this.standIn(type)] : []))
        .filter((type) => this.needsNilField(type))
        .flatMap((type) => [type, ...this.descendantsOf(type)]),
    );
    return this.#nilHolders;
  }

  /** Whether an instance of the class of `type` may be nil, and so lack all content. */
  mayBeNil(type: ComplexType): boolean {
    return this.nilHolders.size > 0 && [type, ...this.descendantsOf(type)].some((each) => this.nilHolders.has(each));
  }
}
