import type { JsonReadOptions } from "../../codecs/json/index.js";
import { type KforWriteOptions, kforCodec } from "../../codecs/kfor/index.js";
import type { XmlReadOptions, XmlWriteOptions } from "../../codecs/xml/index.js";
import { type Format, formatOf, type ReadOptions, type WriteOptions } from "../format/format.js";
import { readTable, writeTable } from "../format/options.js";
import { EDIT } from "../model/options/table.js";
import { KforError } from "../text/error.js";
import { optionCheck } from "../text/option-table.js";
import { textCoder } from "../text/platform.js";
import type { Infer, Type } from "../tokens/declared-type.js";
import { watchChange } from "./change.js";
import { checkArguments, Editing } from "./editing.js";
import { mapperOf } from "./mapper.js";

/** The options of `edit`: those for reading and for writing. `R` and `W` are what a `format` of your own adds. */
export interface EditOptions<R = object, W = object>
  extends Omit<ReadOptions & WriteOptions, "type" | "encoding" | "groups">,
    JsonReadOptions,
    KforWriteOptions,
    XmlReadOptions,
    XmlWriteOptions {
  /** The document's format. Default: `kfor`. */
  readonly format?: Format<R, W> | undefined;
  /** The text is a record a line, and the value an array of them. */
  readonly lines?: boolean | undefined;
  /** Spaces for each level, or the white space itself, where the document shows no layout to follow. */
  readonly indent?: number | string | undefined;
  /** Default: `"keep"`. With `"ignore"`, fields that the classes do not declare are taken out. */
  readonly unknownFields?: ReadOptions["unknownFields"];
  /** Write the whole document afresh, without its comments and its layout. */
  readonly rewrite?: boolean | undefined;
}

/** `Text`, or a promise of it if the function that makes the change gives one. */
type Edited<Text, Result> = [Result] extends [never]
  ? Text
  : 0 extends 1 & Result
    ? Text
    : Result extends Promise<unknown>
      ? Promise<Text>
      : Text;

/**
 * Reads `text` as `type`, lets `change` alter the value or return a new one, and gives the text with only that changed.
 * Comments, layout and unknown fields stay as they are.
 */
export function edit<const T extends Type, Result, R = object, W = object>(
  text: string,
  type: T,
  change: (value: Infer<T>) => Result,
  options?: EditOptions<R, W> & NoInfer<R & W>,
): Edited<string, Result>;
/** Edits a document's bytes, and keeps their encoding. */
export function edit<const T extends Type, Result, R = object, W = object>(
  bytes: Uint8Array,
  type: T,
  change: (value: Infer<T>) => Result,
  options?: EditOptions<R, W> & NoInfer<R & W>,
): Edited<Uint8Array, Result>;
export function edit(
  input: string | Uint8Array,
  type: Type,
  change: (value: never) => unknown,
  options: EditOptions = {},
): unknown {
  const { format = formatOf(kforCodec) } = options;
  checkArguments("edit", type, change, options);
  if (typeof input !== "string" && !ArrayBuffer.isView(input)) {
    throw new KforError("misuse", "The first argument of edit is the document: a string, or its bytes.");
  }
  if (typeof format?.parse !== "function") {
    throw new KforError("misuse", 'The option `format` takes a format object, such as `json` from "kfor".');
  }
  const { codec } = format;
  optionCheck(() => ({ ...readTable(codec), ...writeTable(codec), ...EDIT }), !codec.options)(options);
  const editing = new Editing(input, mapperOf(type), format, options);
  const valueToSave = watchChange(editing.value);
  const finish = (result: unknown): string | Uint8Array => {
    const output = editing.finish(valueToSave(result));
    return typeof output === typeof input ? output : new (textCoder("TextEncoder"))().encode(output as string);
  };
  const result = change(editing.value as never);
  return result instanceof Promise ? result.then(finish) : finish(result);
}
