import { groupBy } from "../../text/group-by.js";
import { Kind } from "../../tokens/kind.js";
import type { Value } from "../recording/recording.js";
import { lastUpTo } from "../table.js";

/** In place of an old item's index: the item is new. */
export const NEW = -1;

/** The positions of a longest increasing subsequence, without `NEW`. Those items stay, and the rest move around them. */
export function longestIncreasing(indexes: readonly number[]): Set<number> {
  const ends: number[] = [];
  const previous = new Int32Array(indexes.length);
  indexes.forEach((index, place) => {
    if (index === NEW) return;
    const length = lastUpTo(index, ends.length, (at) => indexes[ends[at] as number] as number) + 1;
    previous[place] = ends[length - 1] ?? -1;
    ends[length] = place;
  });
  const places = new Set<number>();
  for (let place = ends.at(-1) ?? -1; place >= 0; place = previous[place] as number) places.add(place);
  return places;
}

/** Whether `item` is plainly `old`, with no need to search. */
export function isSameItem(old: Value, item: Value): boolean {
  return old.identity === item.identity && (old.identity !== undefined || old.equals(item));
}

/** What the matching of one list needs to know of the whole edit. */
interface MatchContext {
  /** Whether one list had both the old items and the new. */
  readonly isSameList: boolean;
  /** Whether an old object is somewhere in the new value, or a new one was in the old, and so has only moved. */
  isInNewValue(old: Value): boolean;
  isInOldValue(item: Value): boolean;
  /** The index of the old item that `item` is a changed copy of. */
  originalOf(item: Value): number | undefined;
  /** Whether the document has fields for the old item `index` that the program cannot see. */
  holdsUnknown(index: number): boolean;
}

/** For each of `items`, the index of the one in `olds` that it is, or is a change of; or `NEW`. */
export function matchItems(olds: readonly Value[], items: readonly Value[], context: MatchContext): number[] {
  const matches = items.map(() => NEW);
  const isTaken = new Uint8Array(olds.length);
  const pair = (place: number, index: number | undefined): void => {
    if (index === undefined || isTaken[index] || matches[place] !== NEW) return;
    matches[place] = index;
    isTaken[index] = 1;
  };
  const pairBy = (keyOf: (value: Value) => unknown, places: readonly number[], indexes: readonly number[]): void => {
    const waiting = groupBy(indexes.filter((index) => !isTaken[index]).reverse(), (at) => keyOf(olds[at] as Value));
    waiting.delete(undefined);
    for (const place of places)
      if (matches[place] === NEW) pair(place, waiting.get(keyOf(items[place] as Value))?.pop());
  };

  pairBy(({ identity }) => identity, [...items.keys()], [...olds.keys()]);
  const knowsIdentities = matches.some((index) => index !== NEW);
  const isNew = (place: number): boolean => matches[place] === NEW && !context.isInOldValue(items[place] as Value);
  const places = [...items.keys()].filter(isNew);
  const indexes = [...olds.keys()].filter((index) => !isTaken[index] && !context.isInNewValue(olds[index] as Value));
  if (places.length === 0 || indexes.length === 0) return matches;
  const isFree = new Set(indexes);

  if (olds.length === items.length) {
    for (const place of places) if (isFree.has(place) && olds[place]?.equals(items[place] as Value)) pair(place, place);
  }
  pairBy((value) => value.fingerprint(), places, indexes);
  for (const place of places) {
    const index = matches[place] === NEW ? context.originalOf(items[place] as Value) : undefined;
    if (isFree.has(index as number)) pair(place, index);
  }

  // Pair the remaining items by position, unless they are clearly different records.
  const staying = longestIncreasing(matches);
  const isOpen = new Set(places);
  for (let place = 0, from = 0, oldFrom = 0; place <= items.length; place++) {
    if (place < items.length && !staying.has(place)) continue;
    const oldTo = matches[place] ?? olds.length;
    for (let step = 0; place - from === oldTo - oldFrom && from + step < place; step++) {
      const [at, index] = [from + step, oldFrom + step];
      if (!isOpen.has(at) || !isFree.has(index)) continue;
      const [old, item] = [olds[index] as Value, items[at] as Value];
      // Where a whole list was copied, as by `map`, an item may be a copy that shares no field with its original.
      const mayBeCopy = !knowsIdentities && !context.isSameList && (fieldsOf(item).length < 2 || resembles(item, old));
      const isOther = old.identity !== undefined && item.identity !== undefined && !mayBeCopy;
      if (!(isOther && (item.isInstance || context.holdsUnknown(index)))) pair(at, index);
    }
    [from, oldFrom] = [place + 1, oldTo + 1];
  }
  return matches;
}

/**
 * Finds the original of a changed copy: the one item of `olds` that shares a unique string or number with it, and
 * resembles it. A default proves nothing, so only fields that the document has (`isSpelt`) count.
 */
export function copyFinder(
  olds: readonly Value[],
  isSpelt: (index: number, member: Value) => boolean,
): (item: Value) => number | undefined {
  let owners: Map<string, number | undefined> | undefined;
  return (item) => {
    const fields = fieldsOf(item);
    if (fields.length === 0) return undefined;
    if (!owners) {
      owners = new Map();
      for (const [index, old] of olds.entries()) {
        for (const id of fieldsOf(old).map(idOf)) owners.set(id, owners.has(id) ? undefined : index);
      }
    }
    for (const field of fields) {
      const index = field.kind > Kind.Boolean ? owners.get(idOf(field)) : undefined;
      if (index !== undefined && isSpelt(index, field))
        return resembles(item, olds[index] as Value) ? index : undefined;
    }
    return undefined;
  };
}

function fieldsOf(value: Value): Value[] {
  return value.kind === Kind.Object ? value.children().filter(({ isScalar }) => isScalar) : [];
}

function idOf({ key, text }: Value): string {
  return `${key}\0${text}`;
}

/** Whether half of the scalar fields of `item` are those of `old`. */
function resembles(item: Value, old: Value): boolean {
  const [fields, known] = [fieldsOf(item), new Set(fieldsOf(old).map(idOf))];
  return fields.filter((field) => known.has(idOf(field))).length * 2 >= fields.length;
}
