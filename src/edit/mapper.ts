import type { Observed } from "../binding/observer.js";
import { Reading } from "../binding/reading.js";
import { rootBinding, rootNameOf } from "../binding/root.js";
import type { Format, ReadOptions, WriteOptions } from "../format/format.js";
import { openCursor } from "../format/open.js";
import { hasSchemaForm } from "../markup/class-forms.js";
import { markupFitter } from "../markup/fitter.js";
import { Any } from "../model/types/constructors.js";
import { describeType } from "../model/types/description.js";
import { KforError } from "../text/error.js";
import type { Codec } from "../tokens/codec.js";
import type { Type } from "../tokens/declared-type.js";
import { Kind } from "../tokens/kind.js";

/** How a document becomes a value, and a value a document. With the option `lines`, the value is a list of records. */
export interface Mapper {
  read(format: Format, input: string | Uint8Array, options: ReadOptions & Observed): unknown;
  write(format: Format, value: unknown, options: WriteOptions & Observed): string;
}

/** Documents as values of `type`. */
export function mapperOf(type: Type | undefined): Mapper {
  return {
    read(format, input, options) {
      if (!options.lines) return format.parse(input, type, options);
      return readRecords(format.codec, input, recordType(type), options);
    },
    write(format, value, options) {
      if (!options.lines) return format.stringify(value, { ...options, type });
      if (!Array.isArray(value)) throw new KforError("misuse", "Expected an array: the file holds a record a line.");
      let text = "";
      const output = { write: (piece: string) => (text += piece) };
      const serializer = format.serializer(output, { ...options, type: recordType(type) });
      for (const record of value) serializer.value(record);
      return text;
    },
  };
}

/** The whole text of a file for `value`: indented, and with a line break at its end. A schema's document has a declaration. */
export function fileText(mapper: Mapper, format: Format, value: unknown, options: WriteOptions): string {
  const { declaration = true } = options as { declaration?: boolean };
  const prolog = "declaration" in (format.codec.options?.write ?? {}) && hasSchemaForm(value) && { declaration };
  const text = mapper.write(format, value, { ...options, ...prolog, indent: options.indent ?? 2 });
  return options.lines || text.endsWith("\n") ? text : `${text}\n`;
}

/** The type of one record. `type` declares the whole file, so it must be a list. */
export function recordType(type: Type | undefined): Type | undefined {
  if (type === undefined || type === Any) return type;
  const description = describeType(type);
  if (description["~kfor"] === "list") return description.inner;
  throw new KforError("misuse", "The file holds a record a line, so its type is an array: write [Order], not Order.");
}

function readRecords(codec: Codec, input: string | Uint8Array, type: Type | undefined, options: ReadOptions): unknown {
  const cursor = openCursor(codec, input, options);
  const { reader } = cursor;
  reader.pinned = 0;
  try {
    const record = rootBinding(cursor, type, options);
    const reading = new Reading(options, codec.isMarkup === false ? undefined : markupFitter);
    reader.declaredRoot = rootNameOf(type);
    const records: unknown[] = [];
    while (cursor.next() !== Kind.EndStream) {
      reading.nextRoot();
      records.push(record.read(cursor, reading));
    }
    return records;
  } catch (thrown) {
    throw cursor.explain(thrown);
  }
}
