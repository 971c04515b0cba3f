import { isSet } from "../../model/plain-objects.js";
import type { Description } from "../../model/types/description.js";
import { traitsOf } from "../../model/types/traits.js";
import { type Binding, binding, type ListParts, wrongValue } from "../binding.js";
import { readItems, writeItems } from "./list.js";
import { readWrapped } from "./wrappers.js";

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
