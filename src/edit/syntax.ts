import type { Name } from "../tokens/name.js";
import type { Value } from "./recording.js";
import { Span } from "./spans.js";
import type { Splice } from "./splice.js";

/** A value that the document has elsewhere, with the changes to make inside it. */
export interface Moved {
  readonly span: Span;
  readonly splices: readonly Splice[];
}

/** The sibling that something new goes beside. With none, it goes last. */
export interface Place {
  readonly after?: Span | undefined;
  readonly before?: Span | undefined;
}

/** A value to write, and what the document already has of it: all of it, or objects inside it. */
export interface Incoming {
  readonly value: Value;
  readonly moved?: Moved | undefined;
  /** By their indexes. */
  readonly grafts?: ReadonlyMap<number, Moved> | undefined;
}

/** A member or an item to put in. */
export interface Addition extends Incoming {
  /** Its name as a member, or that of the list whose item it is. */
  readonly name: Name | undefined;
  /** Without it, the order of the members decides. */
  readonly place?: Place | undefined;
  /** An item to take the style of. */
  readonly peer?: Span | undefined;
  readonly isItem?: boolean | undefined;
}

/** What happens among the children of one container. */
export class Rearrangement {
  readonly removed: Span[] = [];
  /** What is added, among children that were there, in the order of the value. */
  readonly order: (Addition | Span)[] = [];

  /** Takes `spans` out, and puts `addition` as near to their place as it can go. */
  exchange(spans: readonly Span[], addition: Addition): void {
    for (const span of spans) {
      this.removed.push(span);
      this.order.push(span);
    }
    this.order.push(addition);
  }

  get isEmpty(): boolean {
    return this.removed.length === 0 && this.order.every((entry) => entry instanceof Span);
  }
}

/** How one format's text is changed. */
export interface Syntax {
  /** Whether the member at `span` can become `value` where it stands. */
  canHold(span: Span, value: Value): boolean;
  /** Puts a value in place of `old`, which is at `span`. The name and the comments around it stay. */
  replace(span: Span, old: Value, incoming: Incoming): Splice[];
  /** `value` is what `parent` is to hold. */
  rearrange(parent: Span, value: Value, changes: Rearrangement): Splice[];
}

/** Gives each addition in `order` a place: after all that go before it, or else before all that follow. */
export function placed<A extends Addition>(order: readonly (A | Span)[]): (A & { readonly place: Place })[] {
  let before: Span | undefined;
  for (const entry of order) if (entry instanceof Span && !(before && before.index < entry.index)) before = entry;
  let after: Span | undefined;
  return order.flatMap((entry) => {
    if (!(entry instanceof Span)) return { ...entry, place: entry.place ?? (after ? { after } : { before }) };
    if (!after || after.index < entry.index) after = entry;
    return [];
  });
}
