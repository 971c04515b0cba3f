import { describeType } from "../../model/types/description.js";
import type { Type } from "../../tokens/declared-type.js";
import type { Placement } from "../../tokens/placement.js";
import type { Slot } from "../markup-plan.js";
import type { Place } from "../reading/values.js";

/** The ranks, in order, that a field had among its parent's children. */
export function ranksOf({ rank, items = [] }: Placement): number[] {
  return rank === undefined ? items.flatMap((item) => item.rank ?? []) : [rank];
}

/** `place` for what is now `value`. `rank` is that of the field before it. */
export function placeAgain(place: Place, value: unknown, { field }: Slot, rank: number): Placement {
  if (place.items) {
    const items = placeItems(place.items, value, holdsItemsAsRead(field.binding.type));
    // What is no longer a list takes the place of the first item.
    return { ...place, items, rank: place.rank ?? (value === null ? place.items[0]?.rank : undefined) };
  }
  const placement = withSpellingOf(place, value);
  const hasOutgrown = place.as === "attribute" && value === null && !placement.content && !field.name.xml?.as;
  return hasOutgrown ? { rank } : placement;
}

/** The document's own spelling stands only for the value that was read, and only where a change would show. */
function withSpellingOf(place: Place, value: unknown): Placement {
  const isSame =
    value instanceof Date
      ? value.getTime() === place.time
      : (typeof value !== "object" || value === null) && Object.is(value, place.value);
  return isSame ? place : { ...place, content: undefined };
}

/** Whether a value of `type` is written item for item: a converter or a schema might change their order. */
function holdsItemsAsRead(type: Type): boolean {
  const description = describeType(type);
  if (description["~kfor"] === "nullable") return holdsItemsAsRead(description.inner);
  return description["~kfor"] === "list" || description["~kfor"] === "set";
}

/** A placement for each item of `list`: what was kept with an item goes with it, and the ranks stay in order. */
function placeItems(places: readonly Place[], list: unknown, keepsSpelling: boolean): Placement[] {
  if (!Array.isArray(list) && !(list instanceof Set)) return places.map((place) => ({ ...place, content: undefined }));
  const items = [...list];
  const found = match(places, items);
  const ranks = found.flatMap((at) => places[at]?.rank ?? []).sort((one, other) => one - other);
  let next = 0;
  return found.map((at, index) => {
    const place = places[at];
    if (!place) return { rank: ranks[Math.max(0, next - 1)] ?? places[0]?.rank };
    const placement = keepsSpelling ? withSpellingOf(place, items[index]) : { ...place, content: undefined };
    return { ...placement, rank: ranks[next++] };
  });
}

/** For each of `items`, the index of the place that it was read from, or -1. */
function match(places: readonly Place[], items: readonly unknown[]): number[] {
  const isSameLength = places.length === items.length;
  const found = items.map((item, at) => (isSameLength && Object.is(places[at]?.value, item) ? at : -1));
  const taken = new Set(found);
  const free = new Map<unknown, number[]>();
  for (let at = places.length - 1; at >= 0; at--) {
    const { value } = places[at] as Place;
    if (!taken.has(at) && !free.get(value)?.push(at)) free.set(value, [at]);
  }
  items.forEach((item, at) => {
    if (found[at] === -1) found[at] = free.get(item)?.pop() ?? -1;
    taken.add(found[at] as number);
  });
  // An item that has changed stands where no other does: just after the one before it.
  for (let at = 0, previous = -1; at < found.length; at++) {
    if (found[at] === -1 && previous + 1 < places.length && !taken.has(previous + 1)) found[at] = previous + 1;
    taken.add(found[at] as number);
    if (found[at] !== -1) previous = found[at] as number;
  }
  return found;
}
