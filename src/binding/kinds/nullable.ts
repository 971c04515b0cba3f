import type { Description } from "../../model/types/description.js";
import type { Cursor } from "../../tokens/reading/cursor.js";
import { isNull } from "../../tokens/reading/token-data.js";
import { type Binding, binding } from "../binding.js";
import type { Reading } from "../reading.js";

/** Consumes the null at `cursor`, which may be an object that says it is one. */
export function readNull(cursor: Cursor, reading: Reading): null {
  reading.fitterOf(cursor)?.passNull(cursor);
  return null;
}

export function nullableBinding(type: Description, inner: Binding): Binding {
  return binding(type, {
    ...inner,
    matches: (value) => value === null || inner.matches(value),
    read: (cursor, reading) => (isNull(cursor) ? readNull(cursor, reading) : inner.read(cursor, reading)),
    write(value, name, writing) {
      if (value === null) writing.out.null(name);
      else inner.write(value, name, writing);
    },
  });
}
