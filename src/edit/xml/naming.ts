import { prefixOf } from "../../../codecs/xml/namespaces.js";
import { withoutPrefix } from "../../markup/fit.js";
import { placed } from "../../markup/writing/class-name.js";
import { Kind, TEXT_FIELD } from "../../tokens/kind.js";
import { Name } from "../../tokens/name.js";
import type { Value } from "../recording.js";
import type { Span, Spans } from "../spans.js";
import { isWords } from "./lists.js";
import { isDirective, tagOf } from "./tags.js";

/** What an element shows of how its children are written. */
export interface Habit {
  readonly tag: string;
  /** The prefix of its children; none where their names are data, prefix and all. */
  readonly prefix: string;
  readonly prefersAttributes: boolean;
}

const withPrefix = (prefix: string, name: string): string => (prefix === "" ? name : `${prefix}:${name}`);

/** Names new fields as someone else's document names those that it has: with its prefixes, as attributes or elements. */
export class Naming {
  readonly #spans: Spans;
  /** The first of each field, by its key and its parent's tag. */
  #precedents: Map<string, Map<string, Span>> | undefined;
  readonly #habits = new Map<string, Habit>();

  constructor(spans: Spans) {
    this.#spans = spans;
  }

  /** The habit of `element`, which is to hold `value`. */
  habitOf(element: Span, value: Value): Habit {
    const id = `${element.index} ${value.isInstance}`;
    let habit = this.#habits.get(id);
    if (habit) return habit;
    const children = element.children();
    const elements = children.filter(({ isElement }) => isElement);
    const tag = tagOf(element);
    const isDeclared = value.isInstance || value.kind === Kind.Collection || children.some(({ claim }) => claim);
    const sibling = elements.findLast(({ claim }) => claim && !claim.xml?.namespace && !claim.xmlText.includes(":"));
    const hasData = (child: Span): boolean => (child.isAttribute ? !isDirective(child.key) : child.text.trim() !== "");
    habit = {
      tag,
      prefix: isDeclared ? prefixOf(sibling?.name ?? tag) : "",
      prefersAttributes: elements.length === 0 && children.some(hasData),
    };
    this.#habits.set(id, habit);
    return habit;
  }

  /** The habit of a new element: that of `model`, if there is one. */
  habitFor(tag: string, value: Value, model: Span | undefined): Habit {
    if (model?.isElement && model.name === tag) return this.habitOf(model, value);
    return { tag, prefix: value.isInstance ? prefixOf(tag) : "", prefersAttributes: false };
  }

  precedent(key: string, { tag }: Habit): Span | undefined {
    this.#precedents ??= precedentsIn(this.#spans);
    return this.#precedents.get(key)?.get(tag);
  }

  /** The name of the class of `item`, with the tag that it has among the children of an element that has `habit`. */
  classNameOf(item: Value, habit: Habit, scope: ReadonlyMap<string, string>): Name {
    const className = item.className as Name;
    const { text, xml, placement } = className;
    if (placement?.name !== undefined || text.includes(":")) return className;
    const wanted = xml?.namespace ?? scope.get(habit.prefix);
    const prefix = [habit.prefix, ...scope.keys()].find((each) => scope.get(each) === wanted);
    if (wanted === undefined || prefix === undefined) return className;
    return placed(className, { ...placement, name: withPrefix(prefix, text), namespace: wanted, isNamedByTag: true });
  }

  /** What to write `member` as, in an element that has `habit` and the prefixes of `scope`. */
  nameOf(member: Value, habit: Habit, scope: ReadonlyMap<string, string>): Name {
    const name = member.name as Name;
    const { xml = {}, xmlText } = name;
    if (
      member.isKept ||
      name.text === TEXT_FIELD ||
      xml.as === "text" ||
      xml.as === "children" ||
      isDirective(name.text)
    )
      return name;
    const precedent = this.precedent(name.text, habit);
    const fitsAttribute = (member.isScalar || isWords(member)) && member.kind !== Kind.Null && !xml.cdata;
    const isAttribute = xml.as
      ? xml.as === "attribute"
      : fitsAttribute && (precedent?.isAttribute ?? habit.prefersAttributes);
    const model = precedent?.isAttribute === isAttribute ? precedent : undefined;
    const namespace = xml.namespace ?? (model?.claim && model.markup?.namespace);
    const qualify = (tag: string, usual: string): string => {
      if (!namespace) return namespace === undefined && !tag.includes(":") ? withPrefix(usual, tag) : tag;
      const prefixes = [prefixOf(tag), habit.prefix, ...scope.keys()].filter((prefix) => prefix || !isAttribute);
      const prefix = prefixes.find((each) => scope.get(each) === namespace);
      return prefix === undefined ? tag : withPrefix(prefix, withoutPrefix(tag));
    };
    const tag = model ? qualify(model.name as string, "") : qualify(xmlText, isAttribute ? "" : habit.prefix);
    return new Name(tag, {
      ...xml,
      as: isAttribute ? "attribute" : "element",
      ...(namespace !== undefined && { namespace }),
      ...(xml.item !== undefined && xml.item !== "*" && { item: qualify(xml.item, prefixOf(tag)) }),
    });
  }
}

function precedentsIn(spans: Spans): Map<string, Map<string, Span>> {
  const precedents = new Map<string, Map<string, Span>>();
  const rootTag = tagOf(spans.whole.children()[0] as Span);
  for (const span of spans.all()) {
    const { key, parent } = span;
    const tag = parent.index === 1 ? rootTag : parent.name;
    if (tag === undefined || span.kind === Kind.Text) continue;
    const byTag = precedents.get(key) ?? new Map<string, Span>();
    if (!byTag.has(tag)) precedents.set(key, byTag.set(tag, span));
  }
  return precedents;
}
