import { stepsOf } from "../../codecs/csv/names.js";
import type { CsvReader } from "../../codecs/csv/reader.js";
import type { Binding } from "../binding/binding.js";
import { bindingOf } from "../binding/compile.js";
import type { Reading } from "../binding/reading.js";
import type { ReadOptions } from "../format/format.js";
import { limitsFor } from "../jit/bounds.js";
import { CodeSlot } from "../jit/code-cache.js";
import { newProgram } from "../jit/index.js";
import { needsBinding } from "../jit/usual.js";
import { hasRules } from "../model/classes/has-rules.js";
import type { Settings } from "../model/classes/settings.js";
import { cached } from "../text/cached.js";
import type { Type } from "../tokens/declared-type.js";
import { becomeString, Cursor } from "../tokens/reading/cursor.js";
import { type ReadCell, type ReadRow, RowCode } from "./row-code.js";

/** The code for the header that a type was last read under. */
const latestOf = /* @__PURE__ */ cached(
  (_: Type) => ({}) as { key?: string; settings?: Settings; slot?: CodeSlot<ReadRow> },
);

function slotFor(reader: CsvReader, type: Type, settings: Settings): CodeSlot<ReadRow> {
  const { names, notation, layout, limits } = reader;
  const latest = latestOf(type);
  const key = JSON.stringify([names, notation, limits.depth]);
  if (!latest.slot || latest.key !== key || latest.settings !== settings) {
    const slot = new CodeSlot(() => {
      // Generated code opens no containers, so it would not meet the limit on their depth.
      const program = names.every((name) => stepsOf(name).length < limits.depth) ? newProgram() : undefined;
      return program && new RowCode(program, settings, notation).compile(layout, type);
    });
    Object.assign(latest, { key, settings, slot });
  }
  return latest.slot as CodeSlot<ReadRow>;
}

/**
 * Reads records of `type` as its binding does, but with generated code once it is much used. There is none for an
 * unusual option, nor for a type with rules, whose awaited results are found again by their place.
 */
export function rowReader(
  reader: CsvReader,
  type: Type,
  reading: Reading,
  options: ReadOptions,
): Pick<Binding, "read"> | undefined {
  if (needsBinding(options) || options.validate || !limitsFor(options.limits, 0) || hasRules(type)) return undefined;
  const record = bindingOf(type);
  const scratch = Object.assign(new Cursor(reader), { untyped: true, declaresMarkup: false });
  const readCell: ReadCell = (binding, shape, column) => {
    const text = shape.respell(reader.row.cell(column), reader.notation);
    if (typeof text !== "string") throw text;
    return binding.read(becomeString(scratch, text, 0), reading);
  };
  let slot: CodeSlot<ReadRow> | undefined;
  let readRow: ReadRow | undefined;
  return {
    read(cursor) {
      const { row } = reader;
      // At the first row, all the text that has come counts, so that a large table gets its code at once.
      if (slot) readRow ??= slot.count(row.end - (row.starts[0] as number));
      else {
        slot = slotFor(reader, type, reading.settings);
        readRow = slot.count(row.text.length);
      }
      if (!readRow) return record.read(cursor, reading);
      let value: unknown;
      try {
        value = readRow(row, readCell);
      } catch {
        return record.read(cursor, reading);
      }
      reader.skipFields();
      cursor.next();
      return value;
    },
  };
}
