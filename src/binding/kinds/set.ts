import type { Description } from "../../model/description.js";
import type { Cursor } from "../../tokens/cursor.js";
import { Kind } from "../../tokens/kind.js";
import { type Binding, binding, type ListParts, wrongValue } from "../binding.js";
import type { Reading } from "../reading.js";
import { readItems, writeItems } from "./list.js";
import { readOnlyField } from "./wrappers.js";

/** A Set, or a Map as its pairs. */
export function keyedListBinding(type: Description, keyed: SetConstructor | MapConstructor, list: ListParts): Binding {
  const readBare = (cursor: Cursor, reading: Reading): unknown =>
    list.build(readItems(cursor, reading, list.item), () => cursor);
  const self: Binding = binding(type, {
    list,
    matches: (value) => value instanceof keyed,
    read: (cursor, reading) =>
      cursor.kind === Kind.Object && cursor.className === self.wrapper
        ? readOnlyField(cursor, "value", () => readBare(cursor, reading))
        : readBare(cursor, reading),
    write(value, name, writing) {
      if (!(value instanceof keyed)) throw wrongValue(value, self.label, name, writing);
      writeItems(value, [...value], list.item, name, writing);
    },
  });
  return self;
}

export function setBinding(type: Description, item: Binding): Binding {
  return keyedListBinding(type, Set, { item, build: (items) => new Set(items) });
}
