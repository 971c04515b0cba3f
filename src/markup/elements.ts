import type { Binding } from "../binding/binding.js";
import { type Faults, recover, throwFaults } from "../binding/faults.js";
import { repeatedKey } from "../binding/kinds/record.js";
import type { Reading } from "../binding/reading.js";
import type { UnknownFields } from "../model/options.js";
import { detach } from "../text/strings.js";
import type { Cursor } from "../tokens/cursor.js";
import { Kind } from "../tokens/kind.js";
import { isBlank, mismatch } from "../tokens/scalars.js";
import { isElement, isNull } from "../tokens/token-data.js";

/** Consumes an element that says it is nil. */
export function passNilElement(cursor: Cursor): void {
  while (cursor.next() !== Kind.EndObject) {
    if (cursor.kind < Kind.Text || (cursor.kind === Kind.Text && isBlank(cursor.text))) continue;
    throw cursor.fail("invalid-value", "This element is nil, so it cannot have content.");
  }
}

/** Consumes an element, and leaves the cursor at all the text in it, in order. */
export function readElementText(cursor: Cursor, label: string): Cursor {
  if (isNull(cursor)) throw mismatch(cursor, label);
  const { valueStart } = cursor;
  const { depth } = cursor.frame;
  // The attributes of a root may be an object's fields; those of an element are ignored.
  const isOwn = cursor.markup?.role === "root";
  let text = "";
  let hasOwnText = false;
  let hasFields = false;
  for (let kind = cursor.next(); cursor.frame.depth >= depth; kind = cursor.next()) {
    if (kind === Kind.Text) {
      text += cursor.text;
      hasOwnText ||= cursor.frame.depth === depth && !isBlank(cursor.text);
    } else hasFields ||= kind >= Kind.Object || (isOwn && cursor.markup?.role !== "directive");
  }
  if (hasOwnText || !hasFields) return cursor.becomeString(text, valueStart);
  const cure = "Declare a class or Any; for a list with an element around it, give the field the option `xml.item`.";
  throw cursor.failAt(
    valueStart,
    "type-mismatch",
    `Expected ${label}, found an element with fields and no text. ${cure}`,
  );
}

/** Reads an element's children as items; with `tag`, those of that name. */
export function readChildElements(
  cursor: Cursor,
  reading: Reading,
  item: Pick<Binding, "read">,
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

/** Reads attributes and children as entries. Where `value` is a list, the elements of one name are its items. */
export function readEntries(cursor: Cursor, reading: Reading, value: Binding, entries: Map<string, unknown>): void {
  const { list } = value;
  const gathered = new Map<string, unknown[]>();
  const { depth } = cursor.frame;
  let faults: Faults;
  while (cursor.next() !== Kind.EndObject) {
    if (cursor.markup?.role === "directive" || (cursor.kind === Kind.Text && isBlank(cursor.text))) continue;
    const name = reading.keyOf(cursor);
    if (name === undefined) continue;
    const key = detach(name);
    const items = list && isElement(cursor) ? (gathered.get(key) ?? []) : undefined;
    try {
      if (entries.has(key) && !items?.length) throw repeatedKey(cursor);
      items?.push(list?.item.read(cursor, reading));
      if (items) gathered.set(key, items);
      entries.set(key, items ?? value.read(cursor, reading));
    } catch (thrown) {
      faults = recover(thrown, cursor, reading, depth, faults);
    }
  }
  throwFaults(faults);
  const place = (): Cursor => cursor;
  for (const [key, items] of gathered) entries.set(key, list?.build(items, place));
}

/** Moves to the child that `steps[at]` names, whatever its prefix; for an element, an index after it picks a repeat. */
export function findChild(cursor: Cursor, steps: readonly (string | number)[], at: number): number {
  const [step, repeat] = steps.slice(at);
  for (let index = 0; cursor.next() < Kind.EndObject; cursor.skip()) {
    if ((cursor.name === undefined ? index++ : (cursor.markup?.localName ?? cursor.name)) !== step) continue;
    if (!isElement(cursor) || typeof repeat !== "number") return 1;
    if (index++ === repeat) return 2;
  }
  return 0;
}
