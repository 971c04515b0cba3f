import type { Description } from "../../model/description.js";
import type { Cursor } from "../../tokens/cursor.js";
import { mismatch } from "../../tokens/scalars.js";
import { type Binding, binding } from "../binding.js";
import { readItems } from "./list.js";

/** A collection with one item of each of `members`, and then any number of `rest`. */
export function tupleBinding(
  type: Description,
  members: readonly Binding[],
  rest?: Binding,
  label = "a tuple",
): Binding {
  return binding(type, {
    matches: Array.isArray,
    read(cursor, reading) {
      let count = 0;
      const read = (at: Cursor): unknown => {
        const member = members[count++] ?? rest;
        if (!member) throw mismatch(at, `the end of ${label}`);
        return member.read(at, reading);
      };
      const items = readItems(cursor, reading, { read });
      if (!rest && count < members.length) throw mismatch(cursor, `the rest of ${label}`);
      return items;
    },
    write(value, name, writing) {
      writing.out.openCollection(name);
      (value as unknown[]).forEach((item, index) => {
        ((members[index] ?? rest) as Binding).write(item, undefined, writing);
      });
      writing.out.closeCollection();
    },
  });
}
