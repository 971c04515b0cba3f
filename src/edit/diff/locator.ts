import { Kind } from "../../tokens/kind.js";
import type { Value } from "../recording/recording.js";
import type { Span } from "../source/spans.js";
import { cached, lastUpTo } from "../table.js";
import { holdsMembers, Items, isRepeated } from "./pairing.js";

/** A value as it was read, and where it stands. */
export interface Located {
  readonly value: Value;
  readonly span: Span;
}

/** The children of one value, and a function that finds the spans of each. */
type Level = [values: readonly Value[], spansOf: (index: number) => readonly Span[]];

/** Finds any part of a value in the document that it was read from. */
export class Locator {
  readonly #root: Located;
  readonly #levels = new Map<number, Level>();

  constructor(root: Located) {
    this.#root = root;
  }

  /** The value whose first token is `index`, unless the document does not have it. */
  find(index: number): Located | undefined {
    let { value } = this.#root;
    let spans: readonly Span[] = [this.#root.span];
    while (value.index !== index && spans.length > 0) {
      const [values, spansOf] = cached(this.#levels, value.index, () => levelOf(value, spans));
      const at = lastUpTo(index, values.length, (each) => (values[each] as Value).index);
      const child = values[at];
      if (!child || index >= child.next) return undefined;
      value = child;
      spans = spansOf(at);
    }
    const span = spans.at(-1);
    return span && !(value.name && isRepeated(value, spans)) ? { value, span } : undefined;
  }
}

function levelOf(value: Value, spans: readonly Span[]): Level {
  const span = spans.at(-1) as Span;
  const values = value.children();
  const found: Span[][] = [];
  if (value.kind === Kind.Object) {
    const spansOf = holdsMembers(span) && !span.isMigrated ? span.spans.membersOf(span) : undefined;
    return [values, (index) => (found[index] ??= spansOf?.(values[index] as Value) ?? [])];
  }
  const itemSpans = value.name && isRepeated(value, spans) ? spans : span.spans.itemsIn(span, value);
  const items = new Items(values, itemSpans ?? []);
  return [values, (index) => (found[index] ??= [items.of(index) ?? []].flat())];
}
