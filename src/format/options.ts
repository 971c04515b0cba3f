import { BINDING, LIMITED, READING, TEXT_READING, TEXT_WRITING, WRITING } from "../model/options/table.js";
import type { OptionTable } from "../text/option-table.js";
import type { Codec } from "../tokens/codec.js";
import type { ReadOptions, WriteOptions } from "./format.js";

/** The options for reading text, with those that `codec` adds. */
export function readTable(codec?: Codec): OptionTable<ReadOptions> {
  return { ...BINDING, ...READING, ...TEXT_READING, ...LIMITED, ...codec?.options?.read };
}

/** The options for writing text, with those that `codec` adds. */
export function writeTable(codec?: Codec): OptionTable<WriteOptions> {
  return { ...BINDING, ...WRITING, ...TEXT_WRITING, ...LIMITED, ...codec?.options?.write };
}
