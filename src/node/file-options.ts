import type { CsvReadOptions, CsvWriteOptions } from "../../codecs/csv/options.js";
import type { JsonReadOptions } from "../../codecs/json/index.js";
import type { KforReadOptions, KforWriteOptions } from "../../codecs/kfor/index.js";
import type { XmlReadOptions, XmlWriteOptions } from "../../codecs/xml/index.js";
import type { Format, ReadOptions, WriteOptions } from "../format/format.js";
import { readTable, writeTable } from "../format/options.js";
import { EDIT } from "../model/options/table.js";
import { KforError } from "../text/error.js";
import { FUNCTION, NUMBER, OBJECT, type OptionRows, type OptionTable, optionCheck } from "../text/option-table.js";
import type { Codec } from "../tokens/codec.js";

/** How long to wait for a lock, in milliseconds, unless an option says otherwise. */
export const LOCK_TIMEOUT = 30_000;

/** The options of `save`. `W` is what a `format` of your own adds. */
export interface SaveOptions<W = object> extends WriteOptions, KforWriteOptions, XmlWriteOptions, CsvWriteOptions {
  /** The format, whatever the file's extension. */
  readonly format?: Format<object, W> | undefined;
  /** Spaces for each level, or the white space itself. Default 2; with 0, the output is one line. */
  readonly indent?: number | string | undefined;
  /** The value is an array, and the file has a line for each item. The default for `.jsonl` and `.ndjson`. */
  readonly lines?: boolean | undefined;
}

/** The options of `load`, for a value of `T`. `R` is what a `format` of your own adds. */
export interface LoadOptions<T = unknown, R = object>
  extends ReadOptions,
    KforReadOptions,
    JsonReadOptions,
    XmlReadOptions,
    CsvReadOptions {
  /** The format, whatever the file's extension. */
  readonly format?: Format<R> | undefined;
  /** The file is a record a line, and the value an array of them. The default for `.jsonl` and `.ndjson`. */
  readonly lines?: boolean | undefined;
  /** Makes the value of a file that does not exist. Without it, that is an error. */
  readonly ifMissing?: (() => T | Promise<T>) | undefined;
}

/** The options of `update`: those of `load` and of `save`. */
export interface UpdateOptions<T = unknown, R = object, W = object>
  extends Omit<LoadOptions<T> & SaveOptions, "format" | "type" | "encoding" | "rawStrings" | "groups"> {
  /** The format, whatever the file's extension. */
  readonly format?: Format<R, W> | undefined;
  /** Default: `"keep"`, so that fields which the classes do not declare stay. */
  readonly unknownFields?: ReadOptions["unknownFields"];
  /** Write the whole file afresh, without its comments and its layout. */
  readonly rewrite?: boolean | undefined;
  /** How long to wait for the lock, in milliseconds. Default 30,000. */
  readonly lockTimeout?: number | undefined;
}

/** The options of `O` that are neither every format's nor one format's. */
type Own<O> = OptionTable<Omit<O, keyof (ReadOptions & WriteOptions & FormatOptions)>>;
type FormatOptions = CsvReadOptions &
  CsvWriteOptions &
  KforReadOptions &
  KforWriteOptions &
  JsonReadOptions &
  XmlReadOptions &
  XmlWriteOptions;

const SAVE: Own<SaveOptions> = { format: OBJECT };
const LOAD: Own<LoadOptions> = { ...SAVE, ifMissing: { ...FUNCTION, check: checkIfMissing } };
const UPDATE: Own<UpdateOptions> = { ...LOAD, ...EDIT, lockTimeout: { ...NUMBER, check: checkLockTimeout } };

const TABLES = {
  save: (codec: Codec): OptionRows => ({ ...writeTable(codec), ...SAVE }),
  load: (codec: Codec): OptionRows => ({ ...readTable(codec), ...LOAD }),
  update: (codec: Codec): OptionRows => ({ ...readTable(codec), ...writeTable(codec), ...UPDATE }),
};

/** Refuses a misspelt option of `call` on a file in `format`, and a wrong value. */
export function checkFileOptions(call: keyof typeof TABLES, { codec }: Format, options: object): void {
  optionCheck(() => TABLES[call](codec), !codec.options)(options);
}

function checkIfMissing(_: string, value: unknown): void {
  if (value === undefined || typeof value === "function") return;
  throw new KforError("misuse", "The option `ifMissing` takes a function that makes the value.");
}

function checkLockTimeout(_: string, value: unknown): void {
  if (value === undefined || (typeof value === "number" && value >= 0)) return;
  throw new KforError("misuse", "The option `lockTimeout` must be a number of milliseconds, 0 or more.");
}
