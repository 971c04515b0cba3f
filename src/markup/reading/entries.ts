import type { Binding, ListParts } from "../../binding/binding.js";
import { type Faults, recover, throwFaults } from "../../binding/faults.js";
import { repeatedKey } from "../../binding/kinds/record.js";
import type { Reading } from "../../binding/reading.js";
import { detach } from "../../text/strings.js";
import { Kind } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isBlank } from "../../tokens/reading/scalars.js";
import { isElement } from "../../tokens/reading/token-data.js";
import { listPartsOf } from "./collections.js";
import { Items, itemTypeOf } from "./items.js";
import { handleExtras, isEmpty, readAsNull } from "./values.js";

/** Reads attributes and children as entries. Where `value` is a list, the elements of one name are its items. */
export function readEntries(cursor: Cursor, reading: Reading, value: Binding, entries: Map<string, unknown>): void {
  const { depth } = cursor.frame;
  const policy = reading.settings.unknownFields === "error" ? "error" : undefined;
  let lists: Map<string, Items> | undefined;
  let faults: Faults;
  while (cursor.next() !== Kind.EndObject) {
    const key = keyAt(cursor, reading);
    if (key === undefined) continue;
    try {
      let items = isElement(cursor) ? lists?.get(key) : undefined;
      if (!items && entries.has(key)) throw repeatedKey(cursor);
      const parts = !items && isElement(cursor) ? listPartsOf(value, reading) : undefined;
      if (parts) {
        items = new Items(itemTypeOf(parts.item), reading, policy);
        lists = (lists ?? new Map<string, Items>()).set(key, items);
        entries.set(key, items.values);
      }
      if (items) items.addNamed(cursor, 0);
      else {
        handleExtras(cursor, value, policy, undefined);
        const isNull = itemTypeOf(value).takesEmptyAsNull && isEmpty(cursor);
        entries.set(key, isNull ? readAsNull(cursor, reading, value) : value.read(cursor, reading));
      }
    } catch (thrown) {
      faults = recover(thrown, cursor, reading, depth, faults);
    }
  }
  throwFaults(faults);
  if (lists) buildLists(cursor, listPartsOf(value, reading) as ListParts, entries, lists);
}

function keyAt(cursor: Cursor, reading: Reading): string | undefined {
  if (cursor.markup?.role === "directive" || (cursor.kind === Kind.Text && isBlank(cursor.text))) return undefined;
  const name = reading.keyOf(cursor);
  return name && detach(name);
}

function buildLists(cursor: Cursor, parts: ListParts, entries: Map<string, unknown>, lists: Map<string, Items>): void {
  const place = (): Cursor => cursor;
  for (const [key, { values }] of lists) entries.set(key, parts.build(values, place));
}
