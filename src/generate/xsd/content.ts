// The shapes and fields for elements, wildcards and choices.
import { XSI } from "../../../codecs/xml/namespaces.js";
import {
  type AliasDefinition,
  type Alternative,
  Code,
  type Facets,
  type Field,
  imported,
  named,
  type Options,
  type Shape,
} from "../model.js";
import { quoted } from "../printer/layout.js";
import { type ComplexType, isComplex } from "./complex-types.js";
import type { Context } from "./context.js";
import { countsOf, isSingle, type Place, placeOf, spellParticle } from "./layout.js";
import { docOf, type Node } from "./nodes.js";
import {
  type ElementParticle,
  isLeaf,
  keyOf,
  type Leaf,
  leavesOf,
  mayBeEmpty,
  type Particle,
  type Wildcard,
} from "./particles.js";
import { PropertyNames } from "./property-names.js";
import { fromXs, holdsQNames, isList, takesAnyText } from "./simple-shapes.js";
import type { SimpleType } from "./simple-types.js";

/** A shape, and the `xml` options that a field of it needs. */
export interface Placed {
  readonly shape: Shape;
  readonly xml?: Options | undefined;
}

/** The class that a field is made for. */
export interface Owner {
  readonly name: string;
  /** The namespace of its elements, unless they state one. */
  readonly namespace: string;
}

/** A `choiceOf`, and the property of each alternative by its `keyOf`. */
interface Choice {
  readonly alias: AliasDefinition;
  readonly properties: ReadonlyMap<string, string>;
}

const ANY_ELEMENT: Shape = {
  kind: "code",
  declared: new Code(imported("AnyElement")),
  type: new Code(imported("AnyElement")),
};

/** `options` as those of a field, if it has any. */
export function withXml(xml: Options): Options | undefined {
  return Object.values(xml).some((value) => value !== undefined) ? { xml } : undefined;
}

/** The documentation of what is used at `node`, with its default. */
export function docAt(
  node: Node,
  declaration: Node,
  byDefault = declaration.attributes.get("default"),
): string | undefined {
  const note = byDefault === undefined ? undefined : `The schema's default is ${quoted(byDefault)}.`;
  return [docOf(node) ?? docOf(declaration), note].filter(Boolean).join("\n\n") || undefined;
}

/** Makes the fields of content models. */
export class Content {
  readonly #context: Context;
  /** By the group or type that it stands for, or else by its alternatives. */
  readonly #choices = new Map<unknown, Choice>();
  readonly #ids = new Map<Node, number>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** A value of `type`; with `fixed`, only that one. */
  simple(type: SimpleType, fixed?: string): Placed {
    this.#context.types.simple.warnOfUnchecked(type);
    const meant = fixed === undefined || isList(type) ? type : { ...type, name: undefined, values: [fixed] };
    return { shape: this.#context.simpleShapes.of(meant), xml: { list: isList(type) || undefined } };
  }

  wildcardOptions({ only, except }: Wildcard): Options {
    const spell = (namespaces: readonly string[] | undefined) =>
      namespaces?.map((each) => this.#context.namespaces.valueOf(each));
    return { only: spell(only), except: spell(except) };
  }

  /** The field for `place`. With `isOptional`, it may be absent whatever its own bounds. */
  field(place: Place, owner: Owner, isOptional: boolean): Field {
    const { particle, leaves, isList: isRepeated } = place;
    const [leaf, second] = leaves as [Leaf, ...Leaf[]];
    const optional = isOptional || !place.isNeeded;
    const list = (inner: Shape, choice?: Choice): Shape => ({
      kind: "list",
      inner,
      facets: this.#facetsOf(particle, choice, optional),
    });
    const presence = { optional, initial: isRepeated && optional ? [] : undefined };
    if (second) {
      const name = (!isLeaf(particle) && particle.source?.name) || (isRepeated ? "items" : this.#choiceName(leaves));
      const choice = this.#choice(leaves, particle, owner, isRepeated ? "item" : "choice");
      const shape = isRepeated ? list(named(choice.alias), choice) : named(choice.alias);
      return {
        ...presence,
        key: undefined,
        name,
        shape,
        doc: docOf(particle.node),
        options: { xml: { as: "children" } },
      };
    }
    const { shape, xml } = this.#leaf(leaf, owner, !isRepeated);
    const key = leaf.kind === "element" ? leaf.name : undefined;
    const doc = leaf.kind === "element" ? docAt(leaf.node, leaf.declaration) : docOf(leaf.node);
    return {
      ...presence,
      key,
      name: key ?? "any",
      doc,
      shape: isRepeated ? list(shape) : shape,
      options: withXml(xml ?? {}),
    };
  }

  /** The list of text and of `leaves`. Their order is checked against `particle`, if there is one. */
  mixed(leaves: readonly Leaf[], particle: Particle | undefined, owner: Owner): Field {
    const [leaf, second] = leaves as [Leaf, ...Leaf[]];
    const isWildcard = leaf.kind === "any" && !second;
    const choice = isWildcard ? undefined : this.#choice(leaves, particle, owner, "item");
    const inner: Shape = choice
      ? { kind: "union", members: [{ kind: "string" }, named(choice.alias)] }
      : { kind: "union", by: "untagged", members: [{ kind: "string" }, ANY_ELEMENT] };
    const [min, max] = (particle && countsOf(particle)) ?? [];
    const isFree = !particle || !choice || (min === 0 && max === Number.POSITIVE_INFINITY);
    const shape: Shape = { kind: "list", inner, facets: isFree ? undefined : { rule: orderRule(particle, choice) } };
    const xml = { as: "children", ...(isWildcard && this.wildcardOptions(leaf)) };
    return { key: undefined, name: "content", shape, optional: true, initial: [], options: { xml } };
  }

  #choiceName(leaves: readonly Leaf[]): string {
    const names = leaves.map((leaf) => (leaf.kind === "element" ? leaf.name : "any"));
    return names.length === 2 && names.join("").length <= 30 ? names.join(" or ") : "choice";
  }

  /** The bounds of a list, or the rule for its order. With `mayBeAbsent`, it may be empty too. */
  #facetsOf(given: Particle, choice: Choice | undefined, mayBeAbsent: boolean): Facets | undefined {
    const counts = countsOf(given);
    if (!counts && choice) {
      const particle: Particle =
        mayBeAbsent && !mayBeEmpty(given) ? { ...given, kind: "sequence", parts: [given], min: 0, max: 1 } : given;
      return { rule: orderRule(particle, choice) };
    }
    if (!counts) this.#context.set.warn(given.node, "How often this element comes is not checked.");
    const [min = 0, max = Number.POSITIVE_INFINITY] = counts ?? [];
    const accepts = new Code(`(items) => items.length === 0 || items.length >= ${min}`);
    const tests = mayBeAbsent && min > 1 ? [{ accepts, message: `Expected no items, or ${min} or more` }] : undefined;
    const [only, second] = leavesOf(given);
    const noun = only?.kind === "element" && !second ? `${only.name} elements` : "elements";
    const tooFew = !mayBeAbsent && min > 0 ? `Expected ${min} or more ${noun}` : undefined;
    return { tooFew, minLength: mayBeAbsent ? 0 : min, maxLength: Number.isFinite(max) ? max : undefined, tests };
  }

  /** With `mayWrap`, an element that only stands around a list is that list. */
  #leaf(leaf: Leaf, owner: Owner, mayWrap: boolean): Placed {
    if (leaf.kind === "any") return { shape: ANY_ELEMENT, xml: { as: "children", ...this.wildcardOptions(leaf) } };
    const { namespaces } = this.#context;
    const { shape, xml } = this.#element(leaf, owner, mayWrap);
    namespaces.use(leaf.namespace);
    return {
      shape,
      xml: { namespace: leaf.namespace === owner.namespace ? undefined : namespaces.valueOf(leaf.namespace), ...xml },
    };
  }

  #element(leaf: ElementParticle, owner: Owner, mayWrap: boolean): Placed {
    const { declaration } = leaf;
    const { types, hierarchy, namespaces, classes } = this.#context;
    const declared = types.ofElement(declaration);
    this.#context.noteConstraints(declaration);
    if (!declared) return { shape: ANY_ELEMENT };
    const type = isComplex(declared) ? hierarchy.standIn(declared) : declared;
    const isNillable = declaration.is("nillable");
    const bare = isComplex(type) ? this.#withoutClass(type, leaf, owner, mayWrap) : this.text(declaration, type);
    const placed = bare ?? {
      shape: named(classes.declared(type as ComplexType, owner)),
      xml: { default: this.#defaultOf(declaration, (type as ComplexType).text) },
    };
    if (!bare && declaration.attributes.has("fixed"))
      this.#context.set.warn(declaration, "The fixed value of this element is not checked.");
    if (isNillable) namespaces.use(XSI, true);
    const takesNull = isNillable && !(isComplex(type) && hierarchy.needsNilField(type));
    return takesNull ? { ...placed, shape: { kind: "nullable", inner: placed.shape } } : placed;
  }

  /** The text of the element that `declaration` declares. */
  text(declaration: Node, type: SimpleType): Placed {
    const fixed = declaration.attributes.get("fixed");
    const { simple } = this.#context.types;
    // libxml2 compares a fixed element by its spelling, so one that a number or a boolean would lose stays a string.
    const isRespelt =
      /^(?:integer|float|double|boolean)$/.test(type.primitive) &&
      fixed !== undefined &&
      (type.primitive === "boolean" ? /\d/.test(fixed) : `${Number(fixed)}` !== fixed);
    const { shape, xml } = this.simple(
      isRespelt ? simple.builtIn("token") : type,
      fixed && simple.valueIn(declaration, fixed, type),
    );
    return { shape, xml: { ...xml, default: this.#defaultOf(declaration, type) } };
  }

  /** What an empty element stands for. An empty string that is a value of its own stays, and is written back empty. */
  #defaultOf({ attributes }: Node, type: SimpleType | undefined): string | undefined {
    return type && (attributes.get("fixed") ?? (takesAnyText(type) ? undefined : attributes.get("default")));
  }

  /** What an element of `type` is, if a class would add nothing to it: a text, a choice or a list. */
  #withoutClass(type: ComplexType, element: ElementParticle, owner: Owner, mayWrap: boolean): Placed | undefined {
    const { hierarchy, classes } = this.#context;
    const { text, particle, attributes, anyAttribute, isMixed } = type;
    if (attributes.size > 0 || anyAttribute || isMixed || !hierarchy.isAlone(type) || classes.isOfRoot(type))
      return undefined;
    if (text) return this.text(element.declaration, text);
    if (!particle) return undefined;
    const { leaves } = placeOf(particle);
    const [leaf, second] = leaves as [Leaf, ...Leaf[]];
    const inner = { name: type.name ?? element.name, namespace: element.namespace };
    if (isSingle(particle)) {
      return second && !mayBeEmpty(particle)
        ? { shape: named(this.#choice(leaves, undefined, inner, "", type.node, owner).alias) }
        : undefined;
    }
    if (!mayWrap || particle.max === 1) return undefined;
    if (!second && leaf.kind === "element" && (leaf.namespace !== element.namespace || !this.#isPlainItem(leaf)))
      return undefined;
    const choice = second && this.#choice(leaves, particle, inner, "item");
    const item = choice ? { shape: named(choice.alias) } : this.#leaf(leaf, inner, false);
    const shape: Shape = { kind: "list", inner: item.shape, facets: this.#facetsOf(particle, choice, false) };
    return {
      shape,
      xml:
        !second && leaf.kind === "element"
          ? { item: leaf.name }
          : { item: "*", ...(!second && leaf.kind === "any" && this.wildcardOptions(leaf)) },
    };
  }

  /** Whether an element needs no options of its own, which the item of a wrapper cannot have. */
  #isPlainItem({ declaration }: ElementParticle): boolean {
    const { types, hierarchy } = this.#context;
    const type = types.ofElement(declaration);
    const text = isComplex(type) ? type.text : type;
    const keepsNil = declaration.is("nillable") && (!type || (isComplex(type) && hierarchy.needsNilField(type)));
    return (
      !keepsNil && this.#defaultOf(declaration, text) === undefined && !(text && (isList(text) || holdsQNames(text)))
    );
  }

  /** The choice of `leaves`. It is named after its group, its `type`, or its owner and `noun`. */
  #choice(
    leaves: readonly Leaf[],
    particle: Particle | undefined,
    owner: Owner,
    noun: string,
    type?: Node,
    outer = owner,
  ): Choice {
    const source = type ?? (particle && !isLeaf(particle) ? particle.source : undefined);
    const key = type ?? leaves.map((leaf) => (leaf.kind === "any" ? keyOf(leaf) : this.#idOf(leaf.declaration))).join();
    const known = this.#choices.get(key);
    if (known) return known;
    const { namespaces, names } = this.#context;
    const taken = new PropertyNames();
    const properties = new Map(
      leaves.map((leaf) => [
        keyOf(leaf),
        leaf.kind === "any"
          ? taken.take("any")
          : taken.take(leaf.name, leaf.namespace && `${namespaces.prefixOf(leaf.namespace)} ${leaf.name}`),
      ]),
    );
    const name = source?.get("name") ?? `${owner.name.replace(/(?<=.)_?Type$/, "")} ${noun}`;
    const alias: AliasDefinition = { kind: "alias", name, shape: { kind: "any" }, doc: source && docOf(source) };
    const choice = { alias, properties };
    this.#choices.set(key, choice);
    names.add(
      alias,
      type?.get("name") ? type.file.namespace : undefined,
      source?.get("name") ? `${name} choice` : `${outer.name} ${name}`,
    );
    // An alternative may hold this choice, so it is known before they are made.
    this.#context.later(() => {
      const namespace = leaves.find((leaf) => leaf.kind === "element")?.namespace ?? "";
      const alternatives = leaves.map((leaf): Alternative => {
        const { shape, xml } = this.#leaf(leaf, { name, namespace }, true);
        const property = properties.get(keyOf(leaf)) as string;
        const doc = leaf.kind === "element" ? docAt(leaf.node, leaf.declaration) : docOf(leaf.node);
        const tag = leaf.kind === "element" && leaf.name !== property ? leaf.name : undefined;
        return { property, shape, doc, options: { name: tag, ...withXml(xml ?? {}) } };
      });
      alias.shape = { kind: "choice", alternatives, options: { namespace: namespaces.valueOf(namespace) } };
    });
    return choice;
  }

  #idOf(node: Node): number {
    if (!this.#ids.has(node)) this.#ids.set(node, this.#ids.size);
    return this.#ids.get(node) as number;
  }
}

/** The rule that a list of choices has the order of `particle`. */
function orderRule(particle: Particle, { properties }: Choice): Code {
  return contentRule(spellParticle(particle, (leaf) => properties.get(keyOf(leaf)) as string));
}

export function contentRule(model: string): Code {
  return fromXs(`content(${quoted(model)})`);
}
