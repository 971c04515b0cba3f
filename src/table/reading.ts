import type { CsvReader } from "../../codecs/csv/reader.js";
import type { Binding } from "../binding/binding.js";
import { throwFaults } from "../binding/faults.js";
import { readItems } from "../binding/kinds/list.js";
import { Reading } from "../binding/reading.js";
import { rootBinding } from "../binding/root.js";
import { settle } from "../binding/schemas/settle.js";
import type { ReadEachOptions, ReadOptions } from "../format/format.js";
import { openCursor } from "../format/open.js";
import { FINISHED, type Records } from "../format/record-stream.js";
import { hasRules } from "../model/classes/has-rules.js";
import { KforError } from "../text/error.js";
import type { TextInput } from "../text/feed.js";
import { PUSHED } from "../text/scanner.js";
import type { Codec } from "../tokens/codec.js";
import type { Type } from "../tokens/declared-type.js";
import { Kind } from "../tokens/kind.js";
import { NEEDS_INPUT } from "../tokens/reading/codec-reader.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import { recordTypeOf, refuseReferences } from "./records.js";
import { rowReader } from "./row-reader.js";
import { recordShapes } from "./shapes.js";

/** A table that is open for reading records of one type. */
class Table {
  readonly cursor: Cursor;
  readonly reader: CsvReader;
  readonly reading: Reading;

  constructor(codec: Codec, input: TextInput, record: Type | undefined, options: ReadOptions) {
    refuseReferences(codec, options);
    this.cursor = openCursor(codec, input, options);
    this.reader = this.cursor.reader as CsvReader;
    this.reading = new Reading(options, undefined);
    this.reader.shape = recordShapes(this.reading.settings, "read")(record);
    if (this.reading.allErrors) this.reader.faults = [];
  }

  /** Reads the value at the cursor. Under `allErrors`, the faults that the reader went past join the binding's. */
  read(binding: Pick<Binding, "read">): unknown {
    const { cursor } = this;
    const { faults } = this.reader;
    let value: unknown;
    try {
      value = binding.read(cursor, this.reading);
    } catch (thrown) {
      throw faults?.length ? joined(faults, cursor.explain(thrown)) : thrown;
    }
    if (faults?.length) throw joined(faults);
    return value;
  }
}

/** One error with the issues of all, in the order of the input. What only follows from one of `faults` is left out. */
function joined(faults: readonly KforError[], other?: KforError): unknown {
  const causes = faults.flatMap(({ issues }) => issues);
  const others = (other?.issues ?? []).filter(
    ({ keys }) => !causes.some((cause) => cause.keys.every((key, at) => key === keys[at])),
  );
  const errors = others.map((issue) =>
    issue === other?.issues[0]
      ? new KforError(issue.code, [issue.reason, other.hint], { ...issue, excerpt: other.excerpt, issues: [issue] })
      : new KforError(issue.code, issue.reason, { ...issue, issues: [issue] }),
  );
  const byPlace = ({ location: a }: KforError, { location: b }: KforError): number =>
    a && b ? a.line - b.line || a.column - b.column : 0;
  try {
    return throwFaults([...faults, ...errors].sort(byPlace));
  } catch (thrown) {
    return thrown;
  }
}

export function parseTable(codec: Codec, input: TextInput, type: Type | undefined, options: ReadOptions): unknown {
  const record = recordTypeOf(type);
  const table = new Table(codec, input, record, options);
  const { cursor } = table;
  table.reader.pinned = 0;
  if (options.validate || (type && hasRules(type))) table.reader.rowNumbers = [];
  try {
    const root = rootBinding(cursor, type, options);
    const rows = record && Array.isArray(type) && rowReader(table.reader, record, table.reading, options);
    cursor.next();
    return table.read(rows ? { read: (_, reading) => readItems(cursor, reading, rows) } : root);
  } catch (thrown) {
    throw cursor.explain(thrown);
  }
}

/** The reader gives a row's first token only when all of it has come, so nothing has to be taped. */
export function openRows(codec: Codec, type: Type | undefined, options: ReadEachOptions): Records {
  if (options.path?.length) {
    throw new KforError("misuse", "The records of a table are its rows, so it does not take the option `path`.");
  }
  const table = new Table(codec, PUSHED, type, options);
  const { cursor, reader } = table;
  const root = rootBinding(cursor, type, options);
  const mayWait = options.validate !== undefined || hasRules(root.type);
  const record = (type && !mayWait && rowReader(reader, type, table.reading, options)) || root;
  /** A row is read again once its asynchronous rules have settled, so this one is taped. `yield` awaits the promise. */
  const readChecked = (): unknown => {
    const row = cursor.capture();
    const read = (): unknown => {
      try {
        cursor.rewind(row);
        return table.read(record);
      } catch (thrown) {
        throw cursor.explain(thrown);
      }
    };
    return settle(read, reader);
  };
  const nextRecord = (): unknown => {
    try {
      if (cursor.frame.depth === 0) cursor.next();
      return cursor.next() === Kind.EndCollection ? FINISHED : mayWait ? readChecked() : table.read(record);
    } catch (thrown) {
      if (thrown === NEEDS_INPUT) return NEEDS_INPUT;
      throw cursor.explain(thrown);
    }
  };
  return { reader, nextRecord };
}
