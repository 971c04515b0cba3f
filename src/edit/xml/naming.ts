import { prefixOf } from "../../../codecs/xml/namespaces.js";
import { withoutPrefix } from "../../markup/fit.js";
import { placed } from "../../markup/writing/class-name.js";
import { Kind, TEXT_FIELD } from "../../tokens/kind.js";
import { Name } from "../../tokens/name.js";
import type { Value } from "../recording/recording.js";
import type { Span, Spans } from "../source/spans.js";
import { cached } from "../table.js";
import { isSpaceSeparated } from "./lists.js";
import { isDirective, type Scope, tagOf } from "./tags.js";

/** What an element shows of how its children are written. */
export interface Convention {
  readonly tag: string;
  /** The prefix of its children; none where their names are data, prefix and all. */
  readonly prefix: string;
  readonly prefersAttributes: boolean;
}

export const withPrefix = (prefix: string, name: string): string => (prefix === "" ? name : `${prefix}:${name}`);

/** Names new fields as someone else's document names those that it has: with its prefixes, as attributes or elements. */
export class Naming {
  readonly #spans: Spans;
  /** The first occurrence of each field, by its key and its parent's tag. */
  #examples: Map<string, Map<string, Span>> | undefined;
  readonly #conventions = new Map<string, Convention>();

  constructor(spans: Spans) {
    this.#spans = spans;
  }

  /** The convention of `element`, which is to hold `value`. */
  conventionOf(element: Span, value: Value): Convention {
    return cached(this.#conventions, `${element.index} ${value.isInstance}`, () => {
      const children = element.children();
      const elements = children.filter(({ isElement }) => isElement);
      const tag = tagOf(element);
      const isDeclared = value.isInstance || value.kind === Kind.Collection || children.some(({ field }) => field);
      const sibling = elements.findLast(({ field }) => field && !field.xml?.namespace && !field.xmlText.includes(":"));
      const hasData = (child: Span): boolean =>
        child.isAttribute ? !isDirective(child.key) : child.text.trim() !== "";
      const prefix = isDeclared ? prefixOf(sibling?.name ?? tag) : "";
      return { tag, prefix, prefersAttributes: elements.length === 0 && children.some(hasData) };
    });
  }

  /** The convention of a new element: that of `model`, if there is one. */
  conventionFor(tag: string, value: Value, model: Span | undefined): Convention {
    if (model?.isElement && model.name === tag) return this.conventionOf(model, value);
    return { tag, prefix: value.isInstance ? prefixOf(tag) : "", prefersAttributes: false };
  }

  example(key: string, { tag }: Convention): Span | undefined {
    this.#examples ??= examplesIn(this.#spans);
    return this.#examples.get(key)?.get(tag);
  }

  /** The name of the class of `item`, with the tag that it has among the children of an element that has `convention`. */
  classNameOf(item: Value, convention: Convention, scope: Scope): Name {
    const className = item.className as Name;
    const { text, xml, placement } = className;
    if (placement?.name !== undefined || text.includes(":")) return className;
    const wanted = xml?.namespace ?? scope.get(convention.prefix);
    const prefix = [convention.prefix, ...scope.keys()].find((each) => scope.get(each) === wanted);
    if (wanted === undefined || prefix === undefined) return className;
    return placed(className, { ...placement, name: withPrefix(prefix, text), namespace: wanted, isNamedByTag: true });
  }

  /**
   * What to write `member` as, in an element that has `convention` and the prefixes of `scope`. `asAttribute` overrules the
   * document's habit, but not the field's options.
   */
  nameOf(member: Value, convention: Convention, scope: Scope, asAttribute?: boolean): Name {
    const name = member.name as Name;
    const { xml = {}, xmlText } = name;
    const hasNoTag = name.text === TEXT_FIELD || xml.as === "text" || xml.as === "children";
    if (member.isKept || hasNoTag || isDirective(name.text)) return name;
    const example = this.example(name.text, convention);
    const fitsAttribute = (member.isScalar || isSpaceSeparated(member)) && member.kind !== Kind.Null && !xml.cdata;
    const isAttribute = xml.as
      ? xml.as === "attribute"
      : fitsAttribute && (asAttribute ?? example?.isAttribute ?? convention.prefersAttributes);
    const model = example?.isAttribute === isAttribute ? example : undefined;
    const namespace = xml.namespace ?? (model?.field && model.markup?.namespace);
    const qualify = (tag: string, usual: string): string => {
      if (!namespace) return namespace === undefined && !tag.includes(":") ? withPrefix(usual, tag) : tag;
      const prefixes = [prefixOf(tag), convention.prefix, ...scope.keys()].filter((prefix) => prefix || !isAttribute);
      const prefix = prefixes.find((each) => scope.get(each) === namespace);
      return prefix === undefined ? tag : withPrefix(prefix, withoutPrefix(tag));
    };
    const tag = model ? qualify(model.name as string, "") : qualify(xmlText, isAttribute ? "" : convention.prefix);
    return new Name(tag, {
      ...xml,
      as: isAttribute ? "attribute" : "element",
      ...(namespace !== undefined && { namespace }),
      ...(xml.item !== undefined && xml.item !== "*" && { item: qualify(xml.item, prefixOf(tag)) }),
    });
  }
}

function examplesIn(spans: Spans): Map<string, Map<string, Span>> {
  const examples = new Map<string, Map<string, Span>>();
  const rootTag = tagOf(spans.whole.children()[0] as Span);
  for (const span of spans.all()) {
    const { key, parent } = span;
    const tag = parent.index === 1 ? rootTag : parent.name;
    if (tag === undefined || span.kind === Kind.Text) continue;
    const byTag = cached(examples, key, () => new Map<string, Span>());
    if (!byTag.has(tag)) byTag.set(tag, span);
  }
  return examples;
}
