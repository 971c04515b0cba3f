import type { Binding } from "../../binding/binding.js";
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
  const lists = new Map<string, Items>();
  let faults: Faults;
  while (cursor.next() !== Kind.EndObject) {
    const key = keyAt(cursor, reading);
    if (key === undefined) continue;
    try {
      const items = itemsFor(key, cursor, reading, value, entries, lists);
      if (items) items.addNamed(cursor, 0);
      else if (isEmptyNull(cursor, reading, value)) entries.set(key, readAsNull(cursor, reading, value));
      else entries.set(key, value.read(cursor, reading));
    } catch (thrown) {
      faults = recover(thrown, cursor, reading, depth, faults);
    }
  }
  throwFaults(faults);
  if (lists.size > 0) buildLists(cursor, reading, value, entries, lists);
}

function keyAt(cursor: Cursor, reading: Reading): string | undefined {
  if (cursor.markup?.role === "directive" || (cursor.kind === Kind.Text && isBlank(cursor.text))) return undefined;
  const name = reading.keyOf(cursor);
  return name && detach(name);
}

const policyOf = ({ settings }: Reading): "error" | undefined =>
  settings.unknownFields === "error" ? "error" : undefined;

/** The list that the entry at `cursor` is an item of, if it is one. */
function itemsFor(
  key: string,
  cursor: Cursor,
  reading: Reading,
  value: Binding,
  entries: Map<string, unknown>,
  lists: Map<string, Items>,
): Items | undefined {
  const known = isElement(cursor) ? lists.get(key) : undefined;
  if (known) return known;
  if (entries.has(key)) throw repeatedKey(cursor);
  const parts = isElement(cursor) ? listPartsOf(value, reading) : undefined;
  if (!parts) return undefined;
  const items = new Items(itemTypeOf(parts.item), reading, policyOf(reading));
  lists.set(key, items);
  entries.set(key, items.values);
  return items;
}

function isEmptyNull(cursor: Cursor, reading: Reading, value: Binding): boolean {
  handleExtras(cursor, value, policyOf(reading), undefined);
  return itemTypeOf(value).takesEmptyAsNull && isEmpty(cursor);
}

function buildLists(
  cursor: Cursor,
  reading: Reading,
  value: Binding,
  entries: Map<string, unknown>,
  lists: Map<string, Items>,
): void {
  const parts = listPartsOf(value, reading);
  for (const [key, { values }] of lists)
    entries.set(
      key,
      parts?.build(values, () => cursor),
    );
}
