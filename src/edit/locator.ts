import { Kind } from "../tokens/kind.js";
import { holdsMembers, Items, isRepeated, itemsIn, Members } from "./pairing.js";
import type { Value } from "./recording.js";
import type { Span } from "./spans.js";
import { lastUpTo } from "./table.js";

/** A value as it was read, and where it stands. */
export interface Placed {
  readonly value: Value;
  readonly span: Span;
}

/** The children of one value, and a way to their spans. */
interface Level {
  readonly values: readonly Value[];
  spansOf(index: number): readonly Span[];
}

/** Finds any part of a value in the document that it was read from. */
export class Locator {
  readonly #root: Placed;
  readonly #levels = new Map<number, Level>();

  constructor(root: Placed) {
    this.#root = root;
  }

  /** The value whose first token is `index`, unless the document does not have it. */
  find(index: number): Placed | undefined {
    let { value } = this.#root;
    let spans: readonly Span[] = [this.#root.span];
    while (value.index !== index && spans.length > 0) {
      const level = this.#levels.get(value.index) ?? levelOf(value, spans);
      this.#levels.set(value.index, level);
      const { values } = level;
      const at = lastUpTo(index, values.length, (each) => (values[each] as Value).index);
      const child = values[at];
      if (!child || index >= child.next) return undefined;
      value = child;
      spans = level.spansOf(at);
    }
    const span = spans.at(-1);
    return span && !(value.name && isRepeated(value, spans)) ? { value, span } : undefined;
  }
}

function levelOf(value: Value, spans: readonly Span[]): Level {
  const span = spans.at(-1) as Span;
  const values = value.children();
  let search: (index: number) => Span[];
  if (value.kind === Kind.Object) {
    const members = holdsMembers(span) && !span.isMigrated ? new Members(span) : undefined;
    search = (index) => members?.of(values[index] as Value) ?? [];
  } else {
    const items = new Items(values, value.name && isRepeated(value, spans) ? spans : (itemsIn(span, value) ?? []));
    search = (index) => [items.of(index) ?? []].flat();
  }
  const found: Span[][] = [];
  return { values, spansOf: (index) => (found[index] ??= search(index)) };
}
