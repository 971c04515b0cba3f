import { groupBy } from "../../text/group-by.js";
import { Kind } from "../../tokens/kind.js";
import type { Value } from "../recording/recording.js";
import type { Span } from "../source/spans.js";

/** Whether `list` is a member whose items are `spans` themselves. */
export function isRepeated(list: Value, spans: readonly Span[]): boolean {
  return spans[0]?.spans.isRepeated?.(list, spans) === true;
}

/** Whether `span` has the members of an object. */
export function holdsMembers(span: Span): boolean {
  return span.kind === Kind.Object && !span.markup?.nil;
}

/** One form for all the spellings of a number, a boolean or a date. */
export function canonical(spelling: string): string {
  const text = spelling.trim();
  if (text === "true" || text === "false") return text === "true" ? "1" : "0";
  if (/^\d{4}-\d\d-\d\d/.test(text)) return `${Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text) || text}`;
  const number = text === "" ? Number.NaN : Number(text);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? `${number}` : text;
}

type Visit = (path: string, mine: string, theirs: string) => void;

/** Visits each scalar of `value` with the document's text for it. Of a list, only the first item is visited. */
function visitScalars(value: Value, span: Span, visit: Visit, path = ""): void {
  if (value.kind === Kind.Null) visit(path, "null", span.markup?.nil ? "null" : span.text);
  else if (value.isScalar) {
    visit(path, canonical(value.text), canonical(span.spans.isRespelt?.(value, span) ? value.text : span.text));
  } else if (value.kind === Kind.Object && holdsMembers(span)) {
    const spansOf = span.spans.membersOf(span);
    for (const member of value.children()) {
      const spans = spansOf(member);
      const place = isRepeated(member, spans) ? undefined : spans.at(-1);
      if (place && member.key !== "$id" && member.key !== "$ref")
        visitScalars(member, place, visit, `${path}\0${member.key}`);
    }
  } else if (value.kind === Kind.Collection) {
    const [first] = value.children();
    const [place] = span.spans.itemsIn(span, value) ?? [];
    if (first && place) visitScalars(first, place, visit, `${path}\0`);
  }
}

function hasSameScalars(value: Value, span: Span): boolean {
  let isSame = true;
  visitScalars(value, span, (_, mine, theirs) => {
    isSame &&= mine === theirs;
  });
  return isSame;
}

/** Whether `span` has fields, at any depth, that `value` lacks. */
export function holdsUnknown(value: Value, span: Span): boolean {
  const standIn = span.spans.standInFor?.(value);
  if (standIn) return holdsUnknown(standIn, span);
  if (value.kind !== Kind.Object || !holdsMembers(span)) return false;
  const children = span.children();
  const spansOf = span.spans.membersOf(span, children);
  let known = 0;
  for (const member of value.children()) {
    const spans = spansOf(member);
    if (spans.some((each) => holdsUnknown(member, each))) return true;
    known += spans.length;
  }
  return known < children.length;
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
  readonly #ambiguous = new Set<number>();

  constructor(values: readonly Value[], spans: readonly Span[]) {
    this.values = values;
    this.spans = spans;
  }

  of(index: number): Span | undefined {
    if (!this.#found && this.#isInPlace(index)) return this.spans[index];
    this.#found ??= this.#findAll();
    const span = this.#found[index];
    const value = this.values[index] as Value;
    if (span && this.#ambiguous.has(index) && holdsUnknown(value, span)) {
      const reason =
        "Cannot tell which of the document's items this one was read from, so its unknown fields might go to another.";
      throw value.error(reason);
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
    return values.length === spans.length && hasSameScalars(values[index] as Value, spans[index] as Span);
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
      visitScalars(model, span, (path, _, text) => scalars.set(path, text));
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
        if (span && places.length > 1 && !hasSameScalars(values[index] as Value, span)) this.#ambiguous.add(index);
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
