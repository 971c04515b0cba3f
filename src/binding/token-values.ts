import { canHoldSecret } from "../model/classes/secrets.js";
import { Any } from "../model/types/constructors.js";
import type { Description } from "../model/types/description.js";
import type { ValueReader } from "../tokens/reading/object-stream-reader.js";
import type { ValueWriter } from "../tokens/writing/object-serializer.js";
import type { Bind } from "./binding.js";
import type { Reading } from "./reading.js";
import type { Writing } from "./writing.js";

/** An undeclared value whose class the reader will know. Its name is needed only if a superclass might be expected. */
export const KNOWN: Description = { "~kfor": "any", isKnown: true };

/** What a serializer needs to write values. */
export function valueWriter(writing: Writing, bind: Bind): ValueWriter {
  return {
    value: (value, name, type = Any) => bind(type).write(value, name, writing),
    instance: (value, name) => bind(KNOWN).write(value, name, writing),
    key: (text) => writing.key(text),
  };
}

/** What tokens need to read values. `isHeader` picks the outermost fields to pass over. */
export function valueReader(reading: Reading, bind: Bind, isHeader?: (name: string) => boolean): ValueReader {
  return {
    value(cursor, type = Any) {
      // The call did not declare this type, which may hold secrets of its own.
      const outermost = cursor.source.cursor;
      const { hidesInput } = outermost;
      // Left in place if reading throws, for whoever words the error.
      outermost.hidesInput = () => hidesInput() || canHoldSecret([type]);
      const value = bind(type).read(cursor, reading);
      outermost.hidesInput = hidesInput;
      return value;
    },
    key(name, isOutermost) {
      if (isOutermost && isHeader?.(name)) return undefined;
      return reading.references ? reading.references.tokenName(name, isHeader !== undefined) : name;
    },
  };
}
