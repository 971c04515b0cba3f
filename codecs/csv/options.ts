import { BOOLEAN, checkChoice, KforError, type OptionTable } from "../../src/codec.js";

/** The options that reading and writing CSV share. */
interface CsvOptions {
  /** The character between cells. By default it is found in the input, and a comma is written. Not for TSV. */
  readonly delimiter?: string | undefined;
  /** The decimal mark of numbers. The other one may then group thousands. */
  readonly decimal?: "." | "," | undefined;
  /** With `false`, no `'` is put before a string that a spreadsheet would run, nor taken off it again. */
  readonly escapeFormulas?: boolean | undefined;
}

/** The options that CSV adds for reading. */
export interface CsvReadOptions extends CsvOptions {
  /** Whether the day or the month comes first in a date such as `03/04/2026`. */
  readonly dateOrder?: "dmy" | "mdy" | undefined;
}

/** The options that CSV adds for writing. */
export interface CsvWriteOptions extends CsvOptions {
  /** Columns that the header starts with, such as `tags[2]`, whether or not the first records have them. */
  readonly columns?: readonly string[] | undefined;
  /** Start with a byte-order mark, without which Excel does not take a file for UTF-8. */
  readonly bom?: boolean | undefined;
}

/** Whether `text` can stand between cells. */
export function isDelimiter(text: unknown): boolean {
  return typeof text === "string" && /^[^"\r\n\p{L}\p{N}\p{Cs}]$/u.test(text) && text.length === 1;
}

function checkDelimiter(_: string, value: unknown): void {
  if (value === undefined || isDelimiter(value)) return;
  throw new KforError("misuse", 'The option `delimiter` takes one character, such as ";", and no quote or letter.');
}

function checkColumns(_: string, value: unknown): void {
  if (value === undefined || (Array.isArray(value) && value.every((name) => typeof name === "string"))) return;
  throw new KforError("misuse", 'The option `columns` takes a list of names, such as ["id", "tags[0]"].');
}

const SHARED: OptionTable<CsvOptions> = {
  delimiter: { takes: [String], check: checkDelimiter },
  decimal: { takes: [".", ","], check: checkChoice },
  escapeFormulas: BOOLEAN,
};

/** @internal */
export const OPTIONS: { read: OptionTable<CsvReadOptions>; write: OptionTable<CsvWriteOptions> } = {
  read: { ...SHARED, dateOrder: { takes: ["dmy", "mdy"], check: checkChoice } },
  write: { ...SHARED, columns: { takes: [Array], check: checkColumns }, bom: BOOLEAN },
};
