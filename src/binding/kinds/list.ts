import { isSet } from "../../model/plain-objects.js";
import type { Description } from "../../model/types/description.js";
import { traitsOf } from "../../model/types/traits.js";
import { Kind } from "../../tokens/kind.js";
import type { Name } from "../../tokens/name.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { mismatch } from "../../tokens/reading/scalars.js";
import { isNull } from "../../tokens/reading/token-data.js";
import { type Binding, binding, type ListParts, wrongValue } from "../binding.js";
import { type Faults, recover, throwFaults } from "../faults.js";
import type { Reading } from "../reading.js";
import type { Writing } from "../writing.js";
import { readWrapped } from "./wrappers.js";

/** Reads the items of the collection at `cursor`. Where text has no type, one value is a list of one. */
export function readItems(cursor: Cursor, reading: Reading, item: Pick<Binding, "read">): unknown[] {
  if (cursor.kind === Kind.Collection) {
    const items: unknown[] = [];
    const { depth } = cursor.frame;
    let faults: Faults;
    while (cursor.next() !== Kind.EndCollection) {
      try {
        items.push(item.read(cursor, reading));
      } catch (thrown) {
        faults = recover(thrown, cursor, reading, depth, faults);
      }
    }
    throwFaults(faults);
    return items;
  }
  if (!cursor.untyped || isNull(cursor)) throw mismatch(cursor, cursor.isApi ? "an array" : "a collection");
  return reading.fitterOf(cursor)?.readItems(cursor, reading, item) ?? [item.read(cursor, reading)];
}

export function writeItems(
  owner: object,
  items: readonly unknown[],
  item: Binding,
  name: Name | undefined,
  writing: Writing,
): void {
  writing.enter(owner, name);
  writing.out.openCollection(name);
  for (let at = 0; at < items.length; at++) item.write(items[at], undefined, writing);
  writing.out.closeCollection();
  writing.leave();
}

export function listBinding(type: Description, item: Binding): Binding {
  return binding(type, {
    list: { item, build: (items) => items },
    matches: Array.isArray,
    read: (cursor, reading) => readItems(cursor, reading, item),
    write(value, name, writing) {
      if (!Array.isArray(value)) throw wrongValue(value, "an array", name, writing);
      writeItems(value, value, item, name, writing);
    },
  });
}

/** A Set, or a Map as its pairs. */
export function keyedListBinding(
  type: Description,
  matches: (value: unknown) => value is Iterable<unknown>,
  list: ListParts,
): Binding {
  const { label, wrapper } = traitsOf(type);
  return binding(type, {
    list,
    matches,
    read: readWrapped(wrapper, (cursor, reading) => list.build(readItems(cursor, reading, list.item), () => cursor)),
    write(value, name, writing) {
      if (!matches(value)) throw wrongValue(value, label, name, writing);
      writeItems(value, [...value], list.item, name, writing);
    },
  });
}

export function setBinding(type: Description, item: Binding): Binding {
  return keyedListBinding(type, isSet, { item, build: (items) => new Set(items) });
}
