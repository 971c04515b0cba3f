import { groupBy } from "../text/group-by.js";
import { Kind, TEXT_FIELD } from "../tokens/kind.js";
import type { Value } from "./recording.js";
import type { Span } from "./spans.js";
import { isTagItem, isWords } from "./xml/lists.js";

/** Finds what each member of a value was read from, among the children of an object. */
export class Members {
  readonly children: readonly Span[];
  readonly isMarkup: boolean;
  readonly #byKey: Map<string, Span[]>;
  readonly #isDeclared: boolean;

  constructor(object: Span) {
    this.children = object.children();
    this.#byKey = groupBy(this.children, ({ key }) => key);
    this.isMarkup = object.spans.isMarkup;
    this.#isDeclared = this.isMarkup && this.children.some(({ claim }) => claim);
  }

  of({ key, name }: Value): Span[] {
    const named = this.#byKey.get(key) ?? [];
    if (!this.isMarkup) return named;
    if (key === TEXT_FIELD || name?.xml?.as === "text") {
      const runs = this.children.filter(({ kind }) => kind === Kind.Text);
      if (runs.length > 0) return runs;
    }
    // In XML, a field may have passed over an attribute or an element of its name.
    const claimed = named.filter(({ claim }) => claim !== undefined);
    if (claimed.length > 0 || name?.xml) return claimed;
    const isStranger = ({ markup, parent }: Span): boolean =>
      markup?.namespace !== undefined && markup.namespace !== parent.markup?.namespace;
    return this.#isDeclared ? named.filter((span) => !isStranger(span)) : named;
  }
}

/** Whether `list` is a member whose items are `spans` themselves: elements with nothing around them. */
export function isRepeated(list: Value, spans: readonly Span[]): boolean {
  if (list.kind !== Kind.Collection || list.name?.xml?.item !== undefined || isWords(list)) return false;
  return spans.some((span) => span.isElement || isTagItem(span));
}

/** What the items of `list` were read from, if `span` holds them. */
export function itemsIn(span: Span, list: Value): Span[] | undefined {
  if (span.kind === Kind.Collection) return span.children();
  if (span.markup === undefined || span.markup.nil || isWords(list)) return undefined;
  const tag = list.name?.xml?.item?.replace(/^.*:/, "").toLowerCase();
  // A tag that differs only in case is an item under `ignoreCase`, and else an error.
  const localNameOf = ({ markup, name }: Span): string | undefined => (markup?.localName ?? name)?.toLowerCase();
  return span
    .children()
    .filter((child) => isTagItem(child) || (child.isElement && (tag === undefined || tag === localNameOf(child))));
}

/** Whether `span` has the members of an object. */
export function holdsMembers(span: Span): boolean {
  return span.kind === Kind.Object && !span.markup?.nil;
}

/** One spelling for all that read as the same number, truth or time. */
export function canonical(spelling: string): string {
  const text = spelling.trim();
  if (text === "true" || text === "false") return text === "true" ? "1" : "0";
  if (/^\d{4}-\d\d-\d\d/.test(text)) return `${Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text) || text}`;
  const number = text === "" ? Number.NaN : Number(text);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? `${number}` : text;
}

/** The scalars of `value` and what the document has for them, by their paths. */
function sample(
  value: Value,
  span: Span,
  visit: (path: string, mine: string, theirs: string) => void,
  path = "",
): void {
  if (value.kind === Kind.Null) visit(path, "null", span.markup?.nil ? "null" : span.text);
  else if (value.isScalar) visit(path, canonical(value.text), canonical(span.text));
  else if (value.kind === Kind.Object && holdsMembers(span)) {
    const members = new Members(span);
    for (const member of value.children()) {
      const spans = members.of(member);
      const place = isRepeated(member, spans) ? undefined : spans.at(-1);
      if (place && member.key !== "$id" && member.key !== "$ref")
        sample(member, place, visit, `${path}\0${member.key}`);
    }
  } else if (value.kind === Kind.Collection) {
    const [first] = value.children();
    const [place] = itemsIn(span, value) ?? [];
    if (first && place) sample(first, place, visit, `${path}\0`);
  }
}

function agrees(value: Value, span: Span): boolean {
  let isSame = true;
  sample(value, span, (_, mine, theirs) => {
    isSame &&= mine === theirs;
  });
  return isSame;
}

/** Whether the document has more in `span` than `value` shows. */
export function holdsUnknown(value: Value, span: Span): boolean {
  if (value.kind !== Kind.Object || !holdsMembers(span)) return false;
  const members = new Members(span);
  let known = 0;
  for (const member of value.children()) {
    const spans = members.of(member);
    if (spans.some((each) => holdsUnknown(member, each))) return true;
    known += spans.length;
  }
  return known < members.children.length;
}

/**
 * Finds what each item of a list was read from. As a rule that is the one in its place; but a Set drops repeats, and a
 * schema or a hook may sort or filter.
 */
export class Items {
  readonly values: readonly Value[];
  readonly spans: readonly Span[];
  #found: (Span | undefined)[] | undefined;
  /** The items that could have been read from any of several records. */
  readonly #doubtful = new Set<number>();

  constructor(values: readonly Value[], spans: readonly Span[]) {
    this.values = values;
    this.spans = spans;
  }

  of(index: number): Span | undefined {
    if (!this.#found && this.#isInPlace(index)) return this.spans[index];
    this.#found ??= this.#findAll();
    const span = this.#found[index];
    const value = this.values[index] as Value;
    if (span && this.#doubtful.has(index) && holdsUnknown(value, span)) {
      const reason =
        "Cannot tell which of the document's items this one was read from, so its unknown fields might go to another.";
      throw value.refusal(reason);
    }
    return span;
  }

  /** The spans that no item was read from. */
  unread(): Span[] {
    if (this.values.length >= this.spans.length) return [];
    this.#found ??= this.#findAll();
    const read = new Set(this.#found);
    return this.spans.filter((span) => !read.has(span));
  }

  #isInPlace(index: number): boolean {
    const { values, spans } = this;
    return values.length === spans.length && agrees(values[index] as Value, spans[index] as Span);
  }

  #findAll(): (Span | undefined)[] {
    const { values, spans } = this;
    const found = values.map((_, index) => (this.#isInPlace(index) ? spans[index] : undefined));
    const lost = [...values.keys()].filter((index) => !found[index]);
    const free = spans.filter((span, index) => found[index] !== span);
    const model = values[lost[0] ?? 0];
    if (!model || free.length === 0) return found;
    // Every record is sampled at the same paths: those of one item.
    const mine = lost.map((index) => scalarsOf(values[index] as Value));
    const theirs = free.map((span) => {
      const scalars = new Map<string, string>();
      sample(model, span, (path, _, text) => scalars.set(path, text));
      return scalars;
    });
    const paths = [...(mine[0]?.keys() ?? [])].filter((path) => {
      const texts = new Set(theirs.map((scalars) => scalars.get(path)));
      return mine.every((scalars) => texts.has(scalars.get(path)));
    });
    const keyOf = (scalars?: Map<string, string>): string => JSON.stringify(paths.map((path) => scalars?.get(path)));
    const candidates = groupBy(free.keys(), (at) => keyOf(theirs[at]));
    for (const [key, group] of groupBy(lost.keys(), (at) => keyOf(mine[at]))) {
      const places = candidates.get(key) ?? [];
      for (const [turn, at] of group.entries()) {
        const index = lost[at] as number;
        const span = free[places[turn] ?? -1];
        found[index] = span;
        if (span && places.length > 1 && !agrees(values[index] as Value, span)) this.#doubtful.add(index);
      }
    }
    return found;
  }
}

function scalarsOf(value: Value, path = "", scalars = new Map<string, string>()): Map<string, string> {
  if (value.isScalar) return scalars.set(path, canonical(value.text));
  const children = value.children();
  for (const child of value.kind === Kind.Object ? children : children.slice(0, 1)) {
    scalarsOf(child, `${path}\0${child.key}`, scalars);
  }
  return scalars;
}
