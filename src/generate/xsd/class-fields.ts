import { XSI } from "../../../codecs/xml/namespaces.js";
import { type ClassDefinition, Code, type Field, lineageOf, type Shape } from "../model.js";
import type { Attribute, ComplexType } from "./complex-types.js";
import { contentRule, docAt, type Owner } from "./content.js";
import type { Context } from "./context.js";
import { dependenciesIn, firstAmbiguous, layoutOf, type Place, spellPresence } from "./layout.js";
import type { Node } from "./nodes.js";
import { distinct, keyOf, type Leaf, leavesOf, type Wildcard } from "./particles.js";
import { PropertyNames } from "./property-names.js";
import type { SimpleType } from "./simple-types.js";

/** The keys of `#byRole` that are no element's or attribute's. */
const [TEXT, CONTENT, OTHERS] = [" text", " content", " others"];

const roleOf = ({ leaves }: Place): string => leaves.map(keyOf).join(" ");

/** Makes the fields of one class. */
export class ClassFields {
  readonly #context: Context;
  readonly #definition: ClassDefinition;
  readonly #owner: Owner;
  readonly #names: PropertyNames;
  /** Its fields, inherited ones too, by what they stand for. */
  readonly #byRole: Map<string, Field>;
  readonly #places: Place[];

  /** `namespace` is that of its elements. */
  constructor(context: Context, definition: ClassDefinition, namespace: string, parent?: ClassFields) {
    this.#context = context;
    this.#definition = definition;
    this.#owner = { name: definition.name, namespace };
    this.#names = new PropertyNames(
      lineageOf(definition).flatMap(({ fields }) => fields.map(({ name }) => name as string)),
    );
    this.#byRole = new Map(parent ? parent.#byRole : []);
    this.#places = parent ? [...parent.#places] : [];
  }

  addAll(type: ComplexType): void {
    const { hierarchy, namespaces } = this.#context;
    const parent = hierarchy.parentOf(type);
    const mayBeNil = hierarchy.mayBeNil(type);
    if (hierarchy.nilHolders.has(type) && !(parent && hierarchy.nilHolders.has(parent))) {
      const xml = { as: "attribute", namespace: namespaces.valueOf(XSI) };
      const doc = "The element is nil: it has attributes, and no content.";
      this.#add(
        " nil",
        { key: "nil", shape: { kind: "boolean" }, optional: true, doc, options: { xml } },
        "nil",
        "xsi nil",
      );
    }
    if (type.text) {
      if (type.text !== parent?.text && !this.#byRole.has(CONTENT)) this.#addText(type.node, type.text, mayBeNil);
    } else if (this.#byRole.has(CONTENT) || (parent?.isMixed && this.#byRole.has(TEXT))) {
      if (type.isRestriction) this.#warnOfRestriction(type.node);
    } else if (type.isMixed && this.#places.length === 0) this.#addMixed(type);
    else if (parent && type.isRestriction) this.#restrictContent(type, mayBeNil);
    else this.#addContent(type, parent !== undefined, mayBeNil);
    for (const [key, attribute] of type.attributes) {
      if (parent?.attributes.get(key) !== attribute) this.#addAttribute(`@${key}`, attribute);
    }
    for (const key of parent?.attributes.keys() ?? []) if (!type.attributes.has(key)) this.#forbid(`@${key}`);
    if (type.anyAttribute && type.anyAttribute !== parent?.anyAttribute) this.#addOthers(type.anyAttribute, type.node);
  }

  /** Adds what the root `element` holds, whose type is simple or `xs:anyType`. */
  addRootContent(element: Node, type: SimpleType | undefined): void {
    if (type) {
      const { shape, xml } = this.#context.content.text(element, type);
      this.#add(TEXT, { key: undefined, shape, options: { xml: { as: "text", ...xml } } }, "value");
      return;
    }
    const any: Leaf = { kind: "any", min: 0, max: Number.POSITIVE_INFINITY, node: element };
    this.#add(CONTENT, this.#context.content.mixed([any], undefined, this.#owner), "content");
    this.#addOthers({}, element);
  }

  #add(role: string, field: Field, ...wishes: [string, ...string[]]): Field {
    field.name = this.#names.take(...wishes);
    this.#definition.fields.push(field);
    this.#byRole.set(role, field);
    return field;
  }

  /** Adds `field`, or puts it in the place of the one that it narrows. */
  #put(role: string, field: Field, node: Node, ...wishes: [string, ...string[]]): void {
    const overrides = this.#byRole.get(role);
    if (!overrides) this.#add(role, field, ...wishes);
    else if (!isNarrower(field.shape, overrides.shape) || overrides.isFixed) this.#warnOfRestriction(node);
    else {
      const narrowed = { ...field, name: overrides.name, overrides };
      this.#definition.fields.push(narrowed);
      this.#byRole.set(role, narrowed);
    }
  }

  #warnOfRestriction(node: Node): void {
    this.#context.set.warn(node, "What this restriction narrows is not checked: its class has the fields of its base.");
  }

  #forbid(role: string): void {
    const { name, shape } = this.#byRole.get(role) as Field;
    const accepts = new Code(
      shape.kind === "list" ? `(value) => !value.${name}?.length` : `(value) => value.${name} === undefined`,
    );
    this.#definition.tests = [...(this.#definition.tests ?? []), { accepts, message: `This type has no ${name}` }];
  }

  #addText(node: Node, type: SimpleType, isOptional: boolean): void {
    const { shape, xml } = this.#context.content.simple(type);
    this.#put(
      TEXT,
      { key: undefined, shape, optional: isOptional, options: { xml: { as: "text", ...xml } } },
      node,
      "value",
      "text",
    );
  }

  /** Text and elements keep their order only in one list, so that list also takes the elements that subclasses add. */
  #addMixed(type: ComplexType): void {
    const { hierarchy, content, types, set } = this.#context;
    const descendants = hierarchy.descendantsOf(type);
    const all = [type.particle, ...descendants.map((each) => (each.isRestriction ? undefined : each.added))].flatMap(
      leavesOf,
    );
    const leaves = distinct(all);
    for (const leaf of all) {
      const first = leaves.find((each) => keyOf(each) === keyOf(leaf));
      if (
        leaf.kind !== "element" ||
        first?.kind !== "element" ||
        types.ofElement(leaf.declaration) === types.ofElement(first.declaration)
      )
        continue;
      throw leaf.node.fault(
        `${leaf.name} has two types in one family of mixed types, which one list cannot hold.`,
        "unsupported",
      );
    }
    if (leaves.length === 0) {
      this.#add(
        TEXT,
        { key: undefined, shape: { kind: "string" }, optional: true, options: { xml: { as: "text" } } },
        "text",
      );
      return;
    }
    const isExtended = all.length > leavesOf(type.particle).length;
    if (isExtended)
      set.warn(type.node, "The order of the elements of this mixed type and of its extensions is not checked.");
    const particle = isExtended || hierarchy.mayBeNil(type) ? undefined : type.particle;
    this.#add(CONTENT, content.mixed(leaves, particle, this.#owner), "content");
  }

  #addContent(type: ComplexType, hasParent: boolean, mayBeNil: boolean): void {
    const { content, namespaces } = this.#context;
    const { places, presence } = layoutOf(hasParent ? type.added : type.particle);
    const names = new Map<Place, string>();
    for (const place of places) {
      const field = content.field(place, this.#owner, mayBeNil || place.context.length > 0);
      const name = field.name as string;
      const [leaf] = place.leaves;
      const isForeign =
        leaf?.kind === "element" && field.key && leaf.namespace && leaf.namespace !== this.#owner.namespace;
      names.set(
        place,
        this.#add(roleOf(place), field, name, isForeign ? `${namespaces.prefixOf(leaf.namespace)} ${name}` : "")
          .name as string,
      );
    }
    this.#places.push(...places);
    const ambiguous = hasParent ? firstAmbiguous(this.#places) : undefined;
    if (ambiguous && places.includes(ambiguous)) {
      this.#context.set.warn(
        ambiguous.particle.node,
        "This element may be read into a field of the base type, which takes it too.",
      );
    }
    const nameOf = (place: Place): string => names.get(place) as string;
    const stated = mayBeNil && places.some(({ isNeeded }) => isNeeded) ? presence : dependenciesIn(presence);
    if (!stated) return;
    const nil = `${this.#byRole.get(" nil")?.name ?? "nil"}, ${[...names.values()].map((name) => `${name}?`).join(", ")}`;
    this.#definition.rule = contentRule(
      mayBeNil ? `${spellPresence(stated, nameOf, false)} | (${nil})` : spellPresence(stated, nameOf),
    );
  }

  /** A restriction keeps its base's fields, and narrows or forbids them one by one. */
  #restrictContent(type: ComplexType, mayBeNil: boolean): void {
    const { places, presence } = layoutOf(type.particle);
    const inherited = this.#places.map(roleOf);
    const roles = places.map(roleOf);
    if (
      new Set(inherited).size < inherited.length ||
      !roles.every((role) => inherited.includes(role)) ||
      dependenciesIn(presence)
    ) {
      this.#warnOfRestriction(type.node);
      return;
    }
    for (const place of places) {
      const base = this.#places[inherited.indexOf(roleOf(place))] as Place;
      const field = this.#context.content.field(
        { ...place, isList: base.isList },
        this.#owner,
        mayBeNil || place.context.length > 0,
      );
      const { shape, optional } = this.#byRole.get(roleOf(place)) as Field;
      if (optional !== field.optional || !isSame(shape, field.shape))
        this.#put(roleOf(place), field, place.particle.node, "");
    }
    for (const role of inherited) if (!roles.includes(role)) this.#forbid(role);
  }

  #addAttribute(role: string, attribute: Attribute): void {
    const { content, namespaces } = this.#context;
    const { node, declaration, name, namespace, type, isRequired, fixed } = attribute;
    const { shape, xml } = content.simple(type, fixed);
    namespaces.use(namespace, true);
    const options = {
      xml: { as: "attribute", namespace: namespace ? namespaces.valueOf(namespace) : undefined, ...xml },
    };
    const initial = isRequired && fixed !== undefined && shape.kind === "enum" ? shape.values[0] : undefined;
    const doc = docAt(node, declaration, attribute.default);
    const field = { key: name, shape, optional: !isRequired, initial, isFixed: initial !== undefined, doc, options };
    this.#put(role, field, node, name, namespace && `${namespaces.prefixOf(namespace)} ${name}`, `${name} attribute`);
  }

  #addOthers(wildcard: Wildcard, node: Node): void {
    const xml = { as: "attributes", ...this.#context.content.wildcardOptions(wildcard) };
    const shape: Shape = { kind: "record", inner: { kind: "string" } };
    this.#put(OTHERS, { key: undefined, shape, optional: true, options: { xml } }, node, "otherAttributes");
  }
}

const unaliased = (shape: Shape): Shape =>
  shape.kind === "named" && shape.definition.kind === "alias" && shape.definition.shape.kind !== "any"
    ? unaliased(shape.definition.shape)
    : shape;

/** The TypeScript type of a scalar, where an enumeration counts as its base. */
function scalarOf(shape: Shape): string | undefined {
  if (shape.kind === "enum") return "string";
  const kind =
    shape.kind === "code"
      ? shape.like
      : /^(?:string|number|bigint|boolean|bytes)$/.test(shape.kind)
        ? shape.kind
        : undefined;
  return kind === "numberText" ? "string" : kind;
}

/** Whether the compiler lets a property of `base` be declared again as `narrow`. */
function isNarrower(narrow: Shape, base: Shape): boolean {
  const [one, other] = [unaliased(narrow), unaliased(base)];
  if (one.kind === "named" && other.kind === "named") {
    const { definition } = one;
    return (definition.kind === "class" ? lineageOf(definition) : [definition]).some(
      (each) => each === other.definition,
    );
  }
  if ("inner" in other)
    return "inner" in one && one.kind === other.kind
      ? isNarrower(one.inner, other.inner)
      : other.kind === "nullable" && isNarrower(one, other.inner);
  if (other.kind === "enum") return one.kind === "enum" && one.values.every((value) => other.values.includes(value));
  return one === other || (scalarOf(one) !== undefined && scalarOf(one) === scalarOf(other));
}

/** Whether two shapes print alike. */
function isSame(one: Shape, other: Shape): boolean {
  const spell = (shape: Shape): string =>
    JSON.stringify(shape, (key, value) =>
      key === "definition" ? value.name : typeof value === "bigint" || value instanceof RegExp ? `${value}` : value,
    );
  return spell(one) === spell(other);
}
