// Content models, with their groups resolved and needless nesting taken out.
import { expandedName } from "../../markup/schema/q-name.js";
import { groupBy } from "../../text/group-by.js";
import type { Node } from "./nodes.js";
import type { SchemaSet } from "./schema-set.js";

/** The namespaces that a wildcard takes. */
export interface Wildcard {
  readonly only?: readonly string[] | undefined;
  readonly except?: readonly string[] | undefined;
}

interface Occurring {
  readonly min: number;
  readonly max: number;
  /** Where it stands in the content model. */
  readonly node: Node;
}

export interface ElementParticle extends Occurring {
  readonly kind: "element";
  readonly declaration: Node;
  readonly name: string;
  readonly namespace: string;
}

export interface AnyParticle extends Occurring, Wildcard {
  readonly kind: "any";
}

export interface GroupParticle extends Occurring {
  readonly kind: "sequence" | "choice";
  readonly parts: readonly Particle[];
  /** The named group, or the head of the substitution group, that it is. */
  readonly source?: Node | undefined;
}

export type Leaf = ElementParticle | AnyParticle;
export type Particle = Leaf | GroupParticle;

export const isLeaf = (particle: Particle): particle is Leaf => !("parts" in particle);

/** What tells one element, or one wildcard, from another. */
export function keyOf(leaf: Leaf): string {
  return leaf.kind === "element" ? expandedName(leaf.name, leaf.namespace) : JSON.stringify([leaf.only, leaf.except]);
}

/** The elements and wildcards of `particle`, in order, with repeats. */
export function leavesOf(particle: Particle | undefined): Leaf[] {
  return !particle ? [] : isLeaf(particle) ? [particle] : particle.parts.flatMap(leavesOf);
}

export function distinct(leaves: readonly Leaf[]): Leaf[] {
  return [...groupBy(leaves, keyOf).values()].map(([first]) => first as Leaf);
}

export function mayBeEmpty(particle: Particle): boolean {
  if (particle.min === 0 || isLeaf(particle)) return particle.min === 0;
  return particle.kind === "choice" ? particle.parts.some(mayBeEmpty) : particle.parts.every(mayBeEmpty);
}

export function wildcardOf(node: Node): Wildcard {
  const { namespace } = node.file;
  const words: string[] = (node.get("namespace") ?? "##any").match(/\S+/g) ?? [];
  if (words.includes("##any")) return {};
  if (words.includes("##other")) return { except: [...new Set([namespace, ""])] };
  return { only: words.map((word) => (word === "##local" ? "" : word === "##targetNamespace" ? namespace : word)) };
}

export function admits({ only, except }: Wildcard, namespace: string): boolean {
  return only ? only.includes(namespace) : !except?.includes(namespace);
}

export function intersection(one: Wildcard, other: Wildcard): Wildcard {
  const only = (one.only ?? other.only)?.filter((each) => admits(one, each) && admits(other, each));
  const except = [...new Set([...(one.except ?? []), ...(other.except ?? [])])];
  return only ? { only } : except.length > 0 ? { except } : {};
}

export function union(one: Wildcard, other: Wildcard): Wildcard {
  if (one.only && other.only) return { only: [...new Set([...one.only, ...other.only])] };
  const except = (one.except ?? other.except)?.filter((each) => !admits(one, each) && !admits(other, each));
  return except?.length ? { except } : {};
}

/** Whether one element could match both. */
export function overlap(one: Leaf, other: Leaf): boolean {
  if (one.kind === "any")
    return other.kind === "any" ? intersection(one, other).only?.length !== 0 : admits(one, other.namespace);
  return other.kind === "any"
    ? admits(other, one.namespace)
    : one.name === other.name && one.namespace === other.namespace;
}

/** The namespace of the element or attribute that `node` declares. */
export function namespaceOf(node: Node): string {
  const form = node.get("form") ?? node.root.get(`${node.kind}FormDefault`);
  return node.isGlobal || form === "qualified" ? node.file.namespace : "";
}

/** `particle`, as often as `outer` says. */
function repeated(particle: Particle, outer: Occurring): Particle {
  // Counts multiply only where that leaves no gaps: (a{2}){1,2} is two or four.
  if (particle.min > 1 && outer.min !== outer.max) return { ...outer, kind: "sequence", parts: [particle] };
  return { ...particle, min: particle.min * outer.min, max: particle.max * outer.max };
}

/** A group of `parts`; or, where that says the same, something simpler. */
export function groupOf(
  kind: GroupParticle["kind"],
  given: readonly (Particle | undefined)[],
  occurring: Occurring,
): Particle | undefined {
  const { min, max, node } = occurring;
  const isSpliced = (part: Particle): part is GroupParticle =>
    part.kind === kind && part.min === 1 && part.max === 1 && (kind === "sequence" || !part.source);
  const parts = given.flatMap((part) => (!part ? [] : isSpliced(part) ? part.parts : part));
  const own = { min: kind === "choice" && given.includes(undefined) ? 0 : min, max, node };
  const [first, second] = parts;
  return second ? { ...own, kind, parts } : first && repeated(first, own);
}

/** Reads content models. */
export class Particles {
  readonly #set: SchemaSet;
  readonly #substitutes: Map<Node | undefined, Node[]>;
  readonly #open = new Set<Node>();

  constructor(set: SchemaSet) {
    this.#set = set;
    this.#substitutes = groupBy(set.globals("element"), (element) => this.headOf(element));
  }

  headOf(element: Node): Node | undefined {
    const head = element.get("substitutionGroup");
    return head === undefined ? undefined : this.#set.resolve("element", element, head);
  }

  /** The content model that `node` is; nothing if it is empty. */
  of(node: Node): Particle | undefined {
    const occurring = { min: countOf(node, "minOccurs"), max: countOf(node, "maxOccurs"), node };
    if (occurring.max === 0) return undefined;
    if (node.kind === "any") return { ...occurring, kind: "any", ...wildcardOf(node) };
    if (node.kind === "element") return this.#element(node, occurring);
    if (node.kind === "group") return this.#group(node, occurring);
    if (!/^(?:sequence|choice|all)$/.test(node.kind)) throw node.fault(`${node.tag} cannot stand in a content model.`);
    const isChoice = node.kind === "choice";
    // An element that nothing can stand for is no alternative, where an empty sequence is one.
    const parts = node.parts
      .map((part) => this.of(part))
      .filter((part, at) => part ?? (node.parts[at]?.kind !== "element" || countOf(node.parts[at], "minOccurs") === 0));
    // A reader takes the elements of any class in any order, so `xs:all` is a sequence too.
    return groupOf(isChoice ? "choice" : "sequence", parts, occurring);
  }

  #group(node: Node, occurring: Occurring): Particle | undefined {
    const source = this.#set.resolve("group", node, node.get("ref"));
    if (this.#open.has(source)) throw source.fault("This group holds itself.");
    this.#open.add(source);
    const inner = source.parts[0] && this.of(source.parts[0]);
    this.#open.delete(source);
    return inner && repeated(isLeaf(inner) ? inner : { ...inner, source: inner.source ?? source }, occurring);
  }

  #element(node: Node, occurring: Occurring): Particle | undefined {
    const head = node.attributes.has("ref") ? this.#set.resolve("element", node, node.get("ref")) : node;
    const members = new Set([head]);
    const isBlocked = /substitution|#all/.test(head.get("block") ?? head.root.get("blockDefault") ?? "");
    for (const member of isBlocked ? [] : members)
      for (const each of this.#substitutes.get(member) ?? []) members.add(each);
    const parts = [...members]
      .filter((member) => !member.is("abstract"))
      .map((declaration): Particle => {
        const place = { min: 1, max: 1, node: declaration === head ? node : declaration };
        return { ...place, kind: "element", declaration, name: declaration.name, namespace: namespaceOf(declaration) };
      });
    const group = groupOf("choice", parts, occurring);
    return group?.kind === "choice" ? { ...group, source: head } : group;
  }
}

function countOf(node: Node | undefined, attribute: string): number {
  const text = node?.get(attribute) ?? "1";
  if (text === "unbounded" && attribute === "maxOccurs") return Number.POSITIVE_INFINITY;
  if (!/^\+?\d+$/.test(text)) throw node?.fault(`${attribute} must be a whole number.`);
  return Number(text);
}
