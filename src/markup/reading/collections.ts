import type { Binding, ListParts } from "../../binding/binding.js";
import type { Reading } from "../../binding/reading.js";
import type { Described } from "../../model/types/description.js";
import { Form, traitsOf } from "../../model/types/traits.js";
import { Kind } from "../../tokens/kind.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isElement, TokenRecord } from "../../tokens/reading/token-data.js";
import { isScalar, storedType } from "../types.js";
import { readElementText } from "./elements.js";

export function recordOf(kind: Kind, offset: number, text = ""): TokenRecord {
  return Object.assign(new TokenRecord(), { kind, text, start: offset, valueStart: offset });
}

/** A cursor at a collection that stands for the value at `place`, and holds the tokens of `items`. */
function collectionAt(place: Cursor, items: readonly TokenRecord[], offset = place.valueStart): Cursor {
  return place.fork([recordOf(Kind.Collection, offset), ...items, recordOf(Kind.EndCollection, offset)]);
}

/** The string at `cursor` as a collection of the words in it, as `xs:list` has them. */
export function wordsAt(cursor: Cursor): Cursor {
  const words = cursor.text.match(/[^ \t\r\n]+/g) ?? [];
  const items = words.map((word) => recordOf(Kind.String, cursor.valueStart, word));
  return collectionAt(cursor, items);
}

/** `list`, read from an element whose text is its words. Our own XML has a collection there. */
export function wordsBinding(list: Binding): Binding {
  const read: Binding["read"] = (cursor, reading) =>
    list.read(
      isElement(cursor) && !cursor.markup?.nil ? wordsAt(readElementText(cursor, "a list of words")) : cursor,
      reading,
    );
  return { ...list, forms: Form.String | (list.forms & Form.Null), read };
}

/** Consumes the value at `cursor`, and gives its tokens as those of an item. */
function takeTokens(cursor: Cursor): TokenRecord[] {
  const records: TokenRecord[] = [Object.assign(new TokenRecord().copy(cursor), { name: undefined })];
  const depth = cursor.kind >= Kind.Object ? cursor.frame.depth : Number.POSITIVE_INFINITY;
  while (cursor.frame.depth >= depth) {
    cursor.next();
    records.push(new TokenRecord().copy(cursor));
  }
  return records;
}

export function tupleOf({ type }: Binding): Described<"tuple"> | undefined {
  const stored = storedType(type);
  return stored["~kfor"] === "tuple" ? stored : undefined;
}

/** What takes the items of `binding` one element at a time, if it is a list or a tuple. */
export function listPartsOf(binding: Binding, reading: Reading): ListParts | undefined {
  const tuple = binding.forms & Form.Collection ? tupleOf(binding) : undefined;
  return tuple ? tupleParts(binding, tuple, reading) : binding.list;
}

/** A tuple as a list. An item's type depends on its place, so the items wait as tokens until all have come. */
export function tupleParts(binding: Binding, { members }: Described<"tuple">, reading: Reading): ListParts {
  const forms = members.map((member) => traitsOf(member).forms);
  const item = { ...binding, forms: forms.reduce((all, each) => all | each, 0), list: undefined, read: takeTokens };
  return {
    item,
    build(gathered, placeOf) {
      const items = gathered as TokenRecord[][];
      const [first, second] = items;
      const place = placeOf();
      // One element whose children cannot be the fields of the only item holds the items themselves.
      const isWrapper =
        first && !second && (forms.length > 1 || isScalar(item.forms)) && first.slice(1).some(isElement);
      const tokens = isWrapper ? place.fork(first) : collectionAt(place, items.flat(), first?.[0]?.valueStart);
      return binding.read(tokens, reading);
    },
  };
}
