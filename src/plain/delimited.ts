import type { Description } from "../model/types/description.js";
import type { Infer, Type, TypeOf } from "../tokens/declared-type.js";
import { ValueCursor } from "./value-cursor.js";

/** A `delimited` list brings the code that splits it, so that other programs' bundles do without. */
export interface Delimited {
  /** Gives a cursor at the items of the text at `cursor`, and consumes that. Any other value stays as it is. */
  readonly atItems?: (cursor: ValueCursor) => ValueCursor;
}

/** A list whose items a query, a form or a header joins, as in `ids=1,2,3`. Anywhere else it is `[item]`. */
export function delimited<const T extends Type>(item: T, separator: string | RegExp): TypeOf<Infer<T>[]> {
  const split = (part: unknown): unknown =>
    typeof part !== "string" ? [part] : part === "" ? [] : part.split(separator);
  const list: Description & Delimited = {
    "~kfor": "list",
    inner: item,
    atItems(cursor) {
      const parts = [cursor.value].flat();
      if (!parts.some((part) => typeof part === "string")) return cursor;
      const items = ValueCursor.at(parts.flatMap(split), cursor);
      cursor.skip();
      return items;
    },
  };
  return list;
}
