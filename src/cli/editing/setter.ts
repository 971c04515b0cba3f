import { KforError, quote } from "../../text/error.js";
import { Kind, TEXT_FIELD } from "../../tokens/kind.js";
import { isNumberSpelling } from "../../tokens/numbers.js";
import { node } from "../../tokens/tree.js";
import { attributeOf, type NameStep, type Step, spell } from "./path.js";
import { qualified } from "./prefixes.js";
import { type Found, Selector, scalarOf } from "./select.js";
import type { Entry } from "./trees.js";

const container = (kind: Kind, children: Entry[] = []): Entry => node(kind, undefined, undefined, children);

/** Puts a value at a path in one tree, and makes what the path needs. */
export class Setter {
  /** The path of the last key that was added. */
  added: string | undefined = undefined;
  #root: Entry;
  readonly #steps: readonly Step[];
  readonly #isXml: boolean;
  readonly #makesParents: boolean;
  readonly #selector: Selector;
  /** What was made, and has no value yet. */
  readonly #blanks = new Set<Entry>();

  /** With no `root`, the document has no value yet. */
  constructor(root: Entry | undefined, steps: readonly Step[], isXml: boolean, makesParents: boolean) {
    this.#root = root ?? this.#blank();
    this.#steps = steps;
    this.#isXml = isXml;
    this.#makesParents = makesParents;
    this.#selector = new Selector(steps, isXml);
  }

  /** Gives the root. A string takes the kind of the value that it replaces. */
  set(value: Entry | string): Entry {
    for (const found of this.#selector.select(this.#root, (...place) => this.#make(...place))) {
      if (typeof value === "string") this.#setText(found, value);
      else if (value.kind < Kind.Object && value.kind !== Kind.Null) this.#replace(found, value);
      else if (!this.#isAttribute(found)) this.#replace(found, structuredClone(value));
      else throw mismatch(found, "an attribute, which holds only text.");
    }
    return this.#root;
  }

  #isAttribute({ tree, path }: Found): boolean {
    return tree.isAttribute === true && attributeOf(path.at(-1)) !== undefined;
  }

  #setText(found: Found, text: string): void {
    const { tree } = found;
    const scalar = scalarOf(tree, this.#isXml);
    if (tree.hasSplitText)
      throw mismatch(found, "text with elements in it, and the new text does not say where they go.");
    if (scalar?.kind === Kind.Null) {
      if (text !== "null" || this.#blanks.has(tree)) this.#replace(found, node(Kind.String, undefined, text));
    } else if (scalar && fits(scalar.kind, text)) Object.assign(scalar, { text, untypedText: undefined });
    else if (
      scalar?.kind === Kind.Number &&
      scalar.untypedText !== undefined &&
      /^0(?:o[0-7]+|x[\da-fA-F]+|\d+)$/.test(text)
    ) {
      // YAML has more spellings of an integer, such as a file's mode.
      Object.assign(scalar, { text: `${BigInt(text)}`, untypedText: text });
    } else {
      const kind = tree.kind === Kind.Object ? "an object" : scalar ? `a ${Kind[scalar.kind].toLowerCase()}` : "a list";
      throw mismatch(found, `${kind}, and ${quote(text)} is not. For another kind of value, use --literal.`);
    }
  }

  #make(parent: Found, step: Step, depth: number): Found | undefined {
    const rest = this.#steps.slice(depth + 1);
    // A new item has to be made, and so has what is in it. In XML, a list is only its elements.
    const isInNewItem = this.#steps.slice(0, depth + 1).some(({ kind }) => kind === "new");
    const isFirstOfName = this.#isXml && !parent.tree.isOwn && rest[0]?.kind === "new";
    if (rest.some(({ kind }) => kind === "filter" || kind === "every")) return undefined;
    if (rest.length > 0 && !this.#makesParents && !isInNewItem && !isFirstOfName) {
      if (step.kind !== "name" || parent.tree.kind !== Kind.Object) return undefined;
      throw this.#selector.notFound(parent, step, "To make what is missing, use --parents.");
    }
    if (step.kind === "name") return this.#addField(parent, step);
    return this.#addItem(parent, step.kind === "index" ? step.index : undefined);
  }

  #addField(found: Found, step: NameStep): Found | undefined {
    const attribute = this.#isXml ? attributeOf(step) : undefined;
    const name = this.#isXml ? qualified(attribute ?? step.name, found.tree, this.#root, !!attribute) : step.name;
    const siblings = this.#asObject(found, attribute !== undefined)?.children;
    if (!siblings) return undefined;
    const tree = { ...this.#blank(), name, isAttribute: attribute !== undefined, isOwn: found.tree.isOwn === true };
    this.#blanks.add(tree);
    this.added = spell([...found.path, step]);
    const namesake = siblings.findIndex((each) => each.name === name);
    if (namesake >= 0 && attribute !== undefined) {
      // An attribute and the elements of its name are one list.
      const elements = siblings[namesake] as Entry;
      const items = [tree, ...(elements.kind === Kind.Collection ? (elements.children ?? []) : [elements])];
      siblings[namesake] = { ...container(Kind.Collection, items), name };
      return { tree, siblings: items, path: [...found.path, step] };
    }
    const place = attribute === undefined ? siblings.length : siblings.findLastIndex((each) => each.isAttribute) + 1;
    siblings.splice(place, 0, tree);
    return { tree, siblings, path: [...found.path, step] };
  }

  /** The object at `found`, made of what is there if that loses nothing. */
  #asObject(found: Found, isForAttribute: boolean): Entry | undefined {
    const { tree } = found;
    if (tree.kind === Kind.Object) return tree;
    if (tree.isAttribute) return undefined;
    // In XML, an element with no children reads as a string.
    const isText = this.#isXml && tree.kind === Kind.String;
    const isEmpty = this.#isVacant(tree) || (isText && tree.text?.trim() === "");
    if (isForAttribute && isText && tree.isElement) return this.#replace(found, asObject(tree));
    return isEmpty ? this.#replace(found, container(Kind.Object)) : undefined;
  }

  /** Without `index`, the item goes last. */
  #addItem(found: Found, index: number | undefined): Found | undefined {
    const { tree } = found;
    const isVacant = this.#isVacant(tree);
    // In XML, one element of a name is no list.
    const repeats = this.#isXml && !tree.isOwn;
    const isSingle = repeats && tree.kind !== Kind.Collection && tree.name !== undefined && !tree.isAttribute;
    if (isSingle && this.#blanks.has(tree) && !index) return found;
    const items = tree.kind === Kind.Collection ? tree.children : isSingle ? [tree] : isVacant ? [] : undefined;
    if (!items || (index ?? items.length) !== items.length || (isSingle && this.#blanks.has(tree))) return undefined;
    if (tree.kind !== Kind.Collection) this.#replace(found, container(Kind.Collection, items));
    // The name of its list lets a new XML element find its prefix.
    const item = Object.assign(this.#blank(), { name: this.#isXml ? tree.name : undefined, isOwn: !repeats });
    return { tree: item, siblings: items, path: [...found.path, { kind: "index", index: items.push(item) - 1 }] };
  }

  /** Whether a container may take the place of `tree`. */
  #isVacant(tree: Entry): boolean {
    return this.#blanks.has(tree) || (this.#makesParents && tree.kind === Kind.Null);
  }

  #blank(): Entry {
    const blank = node(Kind.Null, undefined);
    this.#blanks.add(blank);
    return blank;
  }

  #replace({ tree, siblings }: Found, value: Entry): Entry {
    // An object keeps the class of the one that it replaces, unless it names its own.
    const isObject = value.kind === Kind.Object && tree.kind === Kind.Object;
    const text = isObject ? (value.text ?? tree.text) : value.text;
    const named = { ...value, name: tree.name, text, isAttribute: tree.isAttribute === true && !value.children };
    if (siblings) siblings[siblings.indexOf(tree)] = named;
    else this.#root = named;
    return named;
  }
}

/** An element that holds only text, in the form that it has when it has attributes too. */
export function asObject({ name, text = "" }: Entry): Entry {
  return node(Kind.Object, name, undefined, text === "" ? [] : [node(Kind.String, TEXT_FIELD, text)]);
}

function fits(kind: Kind, text: string): boolean {
  if (kind === Kind.Number) return isNumberSpelling(text) && /\d/.test(text);
  return kind !== Kind.Boolean || text === "true" || text === "false";
}

function mismatch({ path }: Found, what: string): KforError {
  return new KforError("type-mismatch", `${spell(path) || "The root"} is ${what}`);
}
