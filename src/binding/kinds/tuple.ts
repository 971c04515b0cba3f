import type { Description } from "../../model/types/description.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { mismatch } from "../../tokens/reading/scalars.js";
import { type Binding, binding, type ListParts, wrongValue } from "../binding.js";
import type { Reading } from "../reading.js";
import { readItems } from "./list.js";

/** A collection with one item of each of `members`, and then any number of `rest`. */
export function tupleBinding(
  type: Description,
  members: readonly Binding[],
  rest?: Binding,
  label = "a tuple",
): Binding {
  const readItem = (cursor: Cursor, reading: Reading, index: number): unknown => {
    const member = members[index] ?? rest;
    if (!member) throw mismatch(cursor, `the end of ${label}`);
    return member.read(cursor, reading);
  };
  const build: ListParts["build"] = (items, place) => {
    if (!rest && items.length < members.length) throw mismatch(place(), `the rest of ${label}`);
    return items;
  };
  const item = members[0] && {
    ...members[0],
    forms: members.reduce((all, member) => all | member.forms, 0),
    read: (cursor: Cursor, reading: Reading) => readItem(cursor, reading, cursor.frame.parent?.repeatIndex ?? 0),
  };
  return binding(type, {
    list: item && !rest ? { item, build } : undefined,
    matches: Array.isArray,
    read(cursor, reading) {
      let count = 0;
      return build(readItems(cursor, reading, { read: (at) => readItem(at, reading, count++) }), () => cursor);
    },
    write(value, name, writing) {
      if (!Array.isArray(value) || (!rest && value.length !== members.length)) {
        throw wrongValue(value, `${label} of length ${members.length}`, name, writing);
      }
      writing.enter(value, name);
      writing.out.openCollection(name);
      for (let at = 0; at < value.length; at++) ((members[at] ?? rest) as Binding).write(value[at], undefined, writing);
      writing.out.closeCollection();
      writing.leave();
    },
  });
}
