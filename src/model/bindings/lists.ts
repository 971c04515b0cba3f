import type { Cursor } from "../../tokens/cursor.js";
import { Kind } from "../../tokens/kind.js";
import type { Name } from "../../tokens/name.js";
import { isBlank, mismatch } from "../../tokens/scalars.js";
import { isElement } from "../../tokens/token-data.js";
import { type Binding, binding, Form, type ListParts, wrongValue } from "../binding.js";
import type { UnknownFields } from "../options.js";
import type { Reading } from "../reading.js";
import type { Writing } from "../writing.js";
import { readOnlyField } from "./wrappers.js";

type ItemReader = Pick<Binding, "read">;

/** Reads the items of the collection at `cursor`, or of what XML has in place of one. */
export function readItems(cursor: Cursor, reading: Reading, item: ItemReader): unknown[] {
  if (cursor.kind === Kind.Collection) {
    const items: unknown[] = [];
    while (cursor.next() !== Kind.EndCollection) items.push(item.read(cursor, reading));
    return items;
  }
  if (!cursor.untyped || cursor.kind === Kind.Null || cursor.markup?.nil) throw mismatch(cursor, "a collection");
  return cursor.kind === Kind.Object && cursor.markup
    ? readChildElements(cursor, reading, item)
    : [item.read(cursor, reading)];
}

/** Reads an element's children as items; with `tag`, those of that name. */
export function readChildElements(
  cursor: Cursor,
  reading: Reading,
  item: ItemReader,
  tag?: string,
  unknownFields: UnknownFields | undefined = reading.unknownFields,
): unknown[] {
  const items: unknown[] = [];
  const { frame, valueStart } = cursor;
  const isRoot = !isElement(cursor);
  let hasAttributes = false;
  while (cursor.next() !== Kind.EndObject) {
    if (!isElement(cursor)) {
      const isContent = cursor.kind >= Kind.Object || (cursor.kind === Kind.Text && !isBlank(cursor.text));
      if (isContent) throw mismatch(cursor, "the elements of a list");
      hasAttributes ||= cursor.kind !== Kind.Text && cursor.markup?.role !== "directive";
    } else if (tag === undefined || tag === cursor.name || tag === cursor.markup?.localName) {
      frame.repeated = cursor.name;
      frame.repeatIndex = items.length;
      items.push(item.read(cursor, reading));
    } else if (unknownFields === "error" || tag.toLowerCase() === cursor.name?.toLowerCase()) {
      throw cursor.fail("unknown-field", `Expected <${tag}>, found <${cursor.name}>.`);
    } else cursor.skip();
  }
  if (isRoot && hasAttributes && items.length === 0) {
    throw cursor.failAt(valueStart, "type-mismatch", "Expected a collection, found an object.");
  }
  return items;
}

function writeItems(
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

export function listBinding(item: Binding): Binding {
  return binding({
    label: "an array",
    forms: Form.Collection,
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
export function keyedListBinding(type: SetConstructor | MapConstructor, list: ListParts): Binding {
  const label = `a ${type.name}`;
  const wrapper = `js.${type.name}`;
  const readBare = (cursor: Cursor, reading: Reading): unknown =>
    list.build(readItems(cursor, reading, list.item), () => cursor);
  return binding({
    label,
    forms: Form.Collection,
    wrapper,
    list,
    matches: (value) => value instanceof type,
    read: (cursor, reading) =>
      cursor.kind === Kind.Object && cursor.className === wrapper
        ? readOnlyField(cursor, "value", () => readBare(cursor, reading))
        : readBare(cursor, reading),
    write(value, name, writing) {
      if (!(value instanceof type)) throw wrongValue(value, label, name, writing);
      writeItems(value, [...value], list.item, name, writing);
    },
  });
}

export function setBinding(item: Binding): Binding {
  return keyedListBinding(Set, { item, build: (items) => new Set(items) });
}

/** A collection with one item of each of `members`, and then any number of `rest`. */
export function tupleBinding(members: readonly Binding[], label: string, rest?: Binding): Binding {
  return binding({
    label,
    forms: Form.Collection,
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
