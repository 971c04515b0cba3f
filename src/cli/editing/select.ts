import { canonical } from "../../edit/diff/pairing.js";
import { KforError, quote } from "../../text/error.js";
import { nearestName } from "../../text/nearest-name.js";
import { Kind, TEXT_FIELD, TYPE_FIELD } from "../../tokens/kind.js";
import { node } from "../../tokens/tree.js";
import { attributeOf, type NameStep, type Step, spell } from "./path.js";
import type { Entry } from "./trees.js";

const MOST_SHOWN = 8;

/** A value in a document, and its place. */
export interface Found {
  readonly tree: Entry;
  /** None for the root. */
  readonly siblings: Entry[] | undefined;
  /** The path to it alone: only names and indexes. */
  readonly path: readonly Step[];
}

/** What `set` does where `step` finds nothing in `parent`: it gives what it has made there, if it can. */
export type Maker = (parent: Found, step: Step, depth: number) => Found | undefined;

/** Whether `name` is that of an element or an attribute called `key`, under some prefix. */
export function isPrefixed(name: string | undefined, key: string): boolean {
  return name?.endsWith(`:${key}`) === true && !name.startsWith("xmlns:");
}

/** What stands for `tree` as a scalar: itself, or the text of an element that also has attributes or children. */
export function scalarOf(tree: Entry, isXml: boolean): Entry | undefined {
  if (!tree.children) return tree;
  return isXml ? tree.children.find(({ name, text }) => name === TEXT_FIELD && text?.trim()) : undefined;
}

/** The text of what stands for a scalar. That of an element includes the text of the elements in it. */
export function textOf(tree: Entry, isXml: boolean): string | undefined {
  const scalar = scalarOf(tree, isXml);
  // In YAML, 0644 or 01234 may not be meant as a decimal number.
  const spelling = tree.kind === Kind.Number ? tree.untypedText : undefined;
  return scalar && (scalar === tree ? (spelling ?? tree.text ?? "null") : tree.allText);
}

/** Follows one path in a document. */
export class Selector {
  readonly #steps: readonly Step[];
  readonly #isXml: boolean;

  constructor(steps: readonly Step[], isXml: boolean) {
    this.#steps = steps;
    this.#isXml = isXml;
  }

  /**
   * The values at the path: at least one, and only one unless it has `[*]`. An item that lacks the rest of the path is
   * passed over, except with `make`.
   */
  select(root: Entry, make?: Maker): Found[] {
    const steps = this.#steps;
    let reached: Found[] = [{ tree: root, siblings: undefined, path: [] }];
    for (let depth = 0; depth < steps.length; depth++) {
      const step = steps[depth] as Step;
      // After a filter, an index or `[*]` chooses among its matches.
      const choice = step.kind === "filter" ? steps[depth + 1] : undefined;
      const chooses = choice?.kind === "index" || choice?.kind === "every";
      const next = reached.flatMap((parent) => {
        const found = this.#take(parent, step);
        if (choice?.kind === "index") return found.at(choice.index) ?? [];
        if (found.length > 0 || !make || step.kind === "filter" || step.kind === "every") return found;
        const made = make(parent, step, depth);
        if (!made) throw this.notFound(parent, step);
        return made;
      });
      if (next.length === 0) throw this.notFound(reached[0] as Found, step);
      const isAmbiguous = next.length > 1 && !steps.some(({ kind }) => kind === "every");
      if (isAmbiguous && steps[depth + 1]?.kind !== "filter") throw this.#ambiguous(next, depth);
      reached = next;
      if (chooses) depth++;
    }
    return reached;
  }

  /** The items of a list. In XML, one element is a list of one. */
  #itemsOf(found: Found): Found[] {
    const { kind, children: siblings = [] } = found.tree;
    if (kind !== Kind.Collection) return this.#isXml ? [found] : [];
    return siblings.map((tree, index) => ({ tree, siblings, path: [...found.path, { kind: "index", index }] }));
  }

  #take(parent: Found, step: Step): Found[] {
    if (step.kind === "name") return [this.#childOf(parent, step) ?? []].flat();
    if (step.kind === "index") return [this.#itemsOf(parent).at(step.index) ?? []].flat();
    if (step.kind !== "filter") return step.kind === "every" ? this.#itemsOf(parent) : [];
    const candidates = parent.tree.kind === Kind.Collection ? this.#itemsOf(parent) : [parent];
    return candidates.filter((item) => this.#valuesAt(item, step.steps).some((tree) => this.#is(tree, step.value)));
  }

  /** In XML, a name with no prefix matches under any. */
  #childOf({ tree: parent, path }: Found, step: NameStep): Found | undefined {
    if (parent.kind !== Kind.Object) return undefined;
    const siblings = parent.children ?? [];
    const named = (key: string, among: readonly Entry[]): Entry | undefined => {
      const exact = among.find(({ name }) => name === key);
      const [only, rival] = exact || !this.#isXml ? [exact] : among.filter(({ name }) => isPrefixed(name, key));
      return rival ? undefined : only;
    };
    const found = (tree: Entry | undefined, among: Entry[]) => tree && { tree, siblings: among, path: [...path, step] };
    const child = named(step.name, siblings);
    const attribute = this.#isXml ? attributeOf(step) : undefined;
    if (child || attribute === undefined) return found(child, siblings);
    // An attribute and the elements of its name are read as one list.
    const isShared = ({ kind, children }: Entry): boolean => kind === Kind.Collection && !!children?.[0]?.isAttribute;
    const field = named(
      attribute,
      siblings.filter((each) => each.isAttribute || isShared(each)),
    );
    return field?.children ? found(field.children[0], field.children) : found(field, siblings);
  }

  /** What a filter compares: the values at `steps` from `item`, or their items. */
  #valuesAt(item: Found, steps: readonly Step[]): Entry[] {
    const take = (parent: Found, step: Step): Found[] | Found => {
      const { text, children } = parent.tree;
      const isClassName = step.kind === "name" && step.name === TYPE_FIELD && children && text !== undefined;
      return isClassName ? { ...parent, tree: node(Kind.String, TYPE_FIELD, text) } : this.#take(parent, step);
    };
    return steps
      .reduce((reached, step) => reached.flatMap((parent) => take(parent, step)), [item])
      .flatMap(({ tree }) => (tree.kind === Kind.Collection ? (tree.children ?? []) : tree));
  }

  #is(tree: Entry, value: string): boolean {
    const text = textOf(tree, this.#isXml);
    if (text === undefined) return false;
    if (text === value || tree.untypedText === value || (this.#isXml && text.trim() === value)) return true;
    return (
      tree.kind === Kind.Number && /^[-+]?[\d.]+(?:e[-+]?\d+)?$/i.test(value) && canonical(text) === canonical(value)
    );
  }

  #ambiguous(matches: readonly Found[], depth: number): KforError {
    const filter = spell(this.#steps.slice(0, depth + 1));
    const places = listed(matches.map(({ path }) => spell(path)));
    const advice = "Name one of them, or put [*] after the filter for all.";
    return new KforError("path-not-found", `${filter} matches ${matches.length} items: ${places}. ${advice}`);
  }

  /** The error for `step`, which finds nothing in `parent`. */
  notFound(parent: Found, step: Step, advice?: string): KforError {
    return new KforError("path-not-found", [
      `Found nothing at ${spell(this.#steps)}. ${this.#nearest(parent, step)}`,
      advice,
    ]);
  }

  /** What there is in `parent`, where `step` finds nothing. */
  #nearest(parent: Found, step: Step): string {
    const { tree, path } = parent;
    const { kind, text, children = [] } = tree;
    const place = path.length === 0 ? "The root" : `The nearest is ${spell(path)}, which`;
    const to = (last: Step): string => spell([...path, last]);
    if (step.kind === "filter" && (kind === Kind.Object || children.length > 0)) {
      const items = kind === Kind.Collection ? this.#itemsOf(parent) : [parent];
      const texts = items.flatMap((item) => this.#valuesAt(item, step.steps)).map((each) => textOf(each, this.#isXml));
      const values = [...new Set(texts.filter((each) => each !== undefined))];
      const [list, field] = [spell(path) || "the root", spell(step.steps) || "an item"];
      return values.length > 0
        ? `In ${list}, ${field} is ${listed(values.map(quote))}.`
        : `No item of ${list} has ${field}.`;
    }
    const wanted = step.kind === "name" && kind === Kind.Object ? step.name : undefined;
    const marks = this.#isXml && attributeOf(step) !== undefined;
    const names = children.map(({ name = "", isAttribute }) => (marks && isAttribute ? `@${name}` : name));
    if (path.length === 0 && wanted !== undefined && (wanted === text || wanted === text?.replace(/^.*:/, ""))) {
      return "A path counts from inside the root: leave the root's name out.";
    }
    const similar = wanted === undefined ? undefined : nearestName(wanted, names);
    if (similar !== undefined) return `The nearest is ${to({ kind: "name", name: similar, isQuoted: !marks })}.`;
    if (kind === Kind.Object) return `${place} has ${listed(names.map(quote)) || "no fields"}.`;
    if (kind !== Kind.Collection) return `${place} is a ${Kind[kind].toLowerCase()}.`;
    if (children.length === 0) return `${place} is an empty list.`;
    const [first, last] = [0, children.length - 1].map((index) => to({ kind: "index", index }));
    return `${place} is a list, from ${first} to ${last}.`;
  }
}

function listed(texts: readonly string[]): string {
  return texts.slice(0, MOST_SHOWN).join(", ") + (texts.length > MOST_SHOWN ? " and more" : "");
}
