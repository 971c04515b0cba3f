import { bindingOf } from "../binding/compile.js";
import type { Fitter } from "../binding/fitter.js";
import { Reading } from "../binding/reading.js";
import { rootBinding, rootNameOf, writeRoot } from "../binding/root.js";
import { valueReader, valueWriter } from "../binding/token-values.js";
import { Writing } from "../binding/writing.js";
import { generatedFor } from "../jit/index.js";
import { READ_EACH, WRITE_EACH } from "../model/options/table.js";
import { typeAndOptions } from "../model/options/type-argument.js";
import type { BindReadOptions, BindWriteOptions } from "../model/options/types.js";
import { isChunk, type TextInput } from "../text/feed.js";
import { optionCheck } from "../text/option-table.js";
import type { TextOutput } from "../text/output.js";
import type { Codec } from "../tokens/codec.js";
import type { Infer, Type } from "../tokens/declared-type.js";
import type { ReaderOptions } from "../tokens/reading/codec-reader.js";
import { type ObjectStreamReader, TokenStream } from "../tokens/reading/object-stream-reader.js";
import type { RecordOptions } from "../tokens/reading/record-finder.js";
import type { WriterOptions } from "../tokens/writing/codec-writer.js";
import { ObjectSerializer } from "../tokens/writing/object-serializer.js";
import type { Destination, DestinationOptions } from "./destination.js";
import { openCursor, openEmitter, refuseInto } from "./open.js";
import { readTable, writeTable } from "./options.js";
import { openRecords } from "./read-each.js";
import { streamRecords } from "./record-stream.js";
import type { Source, StreamOptions } from "./source.js";
import { writeEach } from "./write-each.js";

/** The options for reading that every format takes. */
export interface ReadOptions extends ReaderOptions, BindReadOptions {}

/** The options for writing that every format takes. */
export interface WriteOptions extends WriterOptions, BindWriteOptions {}

/** The options of `readEach`. */
export interface ReadEachOptions extends Omit<ReadOptions, "into">, RecordOptions, StreamOptions {}

/** The options of `writeEach`. */
export interface WriteEachOptions extends WriteOptions, DestinationOptions, StreamOptions {}

/** A format, such as `kfor`, `json` or `xml`. `R` and `W` are the options that it adds for reading and writing. */
export interface Format<R = object, W = object> {
  /** The back end that reads and writes the text. */
  readonly codec: Codec<R, W>;
  /** Writes `value`, with no final line break. */
  stringify(value: unknown, options?: WriteOptions & W): string;
  // The overloads without `R` are the same for every format, so a union of formats can be called.
  /** Reads one document, as `type`. */
  parse<const T extends Type>(input: TextInput, type: T, options?: ReadOptions): Infer<T>;
  /** Reads one document, as `type`. */
  parse<const T extends Type>(input: TextInput, type: T, options?: ReadOptions & R): Infer<T>;
  /** Reads one document as plain values. */
  parse(input: TextInput, options?: ReadOptions & R): unknown;
  /** Reads one document: as `type` if there is one, else as plain values. */
  parse(input: TextInput, type: Type | undefined, options?: ReadOptions & R): unknown;
  /** A fluent writer of tokens. Text goes to `output` as soon as it is ready. */
  serializer(output: TextOutput, options?: WriteOptions & W): ObjectSerializer;
  /** A reader of tokens. */
  reader(input: TextInput, options?: ReadOptions & R): ObjectStreamReader;
  /** Yields the items of the root collection, those at `path`, or one root after another, each as `type`. */
  readEach<const T extends Type>(source: Source, type: T, options?: ReadEachOptions): AsyncGenerator<Infer<T>, void>;
  /** Yields the items of the root collection, those at `path`, or one root after another, each as `type`. */
  readEach<const T extends Type>(
    source: Source,
    type: T,
    options?: ReadEachOptions & R,
  ): AsyncGenerator<Infer<T>, void>;
  /** Yields records as plain values. */
  readEach(source: Source, options?: ReadEachOptions & R): AsyncGenerator<unknown, void>;
  /** Yields records: as `type` if there is one, else as plain values. */
  readEach(source: Source, type: Type | undefined, options?: ReadEachOptions & R): AsyncGenerator<unknown, void>;
  /** Writes `items` as one collection, or with `lines` a record a line. Then ends `destination`, and waits for it. */
  writeEach(
    items: Iterable<unknown> | AsyncIterable<unknown>,
    destination: Destination,
    options?: WriteEachOptions & W,
  ): Promise<void>;
}

/** @internal What the methods of one format share. `reader` and `writer` run generated code. */
export interface FormatParts extends Partial<ReturnType<typeof generatedFor> & object> {
  readonly codec: Codec;
  readonly fitter: Fitter | undefined;
}

const NO_OPTIONS = {};

/** The format object of a codec. One whose tokens are just named values needs no `fitter`. */
export function formatOf<R, W>(codec: Codec<R, W>, fitter?: Fitter): Format<R, W> {
  const untyped = codec as Codec;
  const { reader, writer } = generatedFor(untyped) ?? {};
  const parts: FormatParts = { codec: untyped, fitter, reader, writer };
  // A codec that lists no options may still have some.
  const isPartial = !codec.options;
  const checkRead = optionCheck<ReadOptions>(() => readTable(untyped), isPartial);
  const checkWrite = optionCheck<WriteOptions>(() => writeTable(untyped), isPartial);
  const checkReadEach = optionCheck<ReadEachOptions>(() => ({ ...readTable(untyped), ...READ_EACH }), isPartial);
  const checkWriteEach = optionCheck<WriteEachOptions>(() => ({ ...writeTable(untyped), ...WRITE_EACH }), isPartial);
  const format: Format = {
    codec: untyped,
    stringify(value, options: WriteOptions = NO_OPTIONS) {
      checkWrite(options);
      const slot = options.lines ? undefined : writer?.slotFor(value, options.type, 0, options);
      const text = (slot && writer?.write(slot, value, 0, options)) ?? stringify(parts, value, options);
      slot?.count(text.length);
      return text;
    },
    parse(input: TextInput, first?: Type | ReadOptions, second?: ReadOptions) {
      const [type, options] = typeAndOptions(first, second);
      checkRead(options);
      const taken = reader?.parse(input, type, options);
      return (taken ? taken.value : parse(parts, input, type, options)) as never;
    },
    serializer: (output, options = NO_OPTIONS) => {
      checkWrite(options);
      return serializer(parts, output, options);
    },
    reader: (input, options = NO_OPTIONS) => {
      checkRead(options);
      refuseInto("reader", options);
      return new TokenStream(openCursor(untyped, input, options), valueReader(new Reading(options, fitter), bindingOf));
    },
    readEach: (source: Source, first?: Type | ReadEachOptions, second?: ReadEachOptions) =>
      streamRecords(source, first, second, checkReadEach, (type, options) =>
        openRecords(parts, type, options),
      ) as never,
    writeEach: (items, destination, options = NO_OPTIONS) =>
      writeEach(parts, items, destination, options, checkWriteEach),
  };
  return format as Format<R, W>;
}

function stringify({ codec, fitter }: FormatParts, value: unknown, options: WriteOptions): string {
  const out = openEmitter(codec, options);
  try {
    writeRoot(value, options.type, new Writing(out, options, fitter));
    return out.take();
  } catch (thrown) {
    throw out.explain(thrown);
  }
}

function parse(
  { codec, fitter }: FormatParts,
  input: TextInput,
  type: Type | undefined,
  options: ReadOptions,
): unknown {
  const cursor = openCursor(codec, input, options);
  if (isChunk(input)) cursor.reopen = () => openCursor(codec, input, options);
  const { reader } = cursor;
  reader.pinned = 0;
  // `parse` gives one value, so it could only drop a second.
  reader.allowsManyRoots = false;
  try {
    const root = rootBinding(cursor, type, options);
    reader.declaredRoot = rootNameOf(type);
    cursor.next();
    const value = root.read(cursor, new Reading(options, fitter));
    cursor.next();
    return value;
  } catch (thrown) {
    throw cursor.explain(thrown);
  }
}

function serializer({ codec, fitter }: FormatParts, output: TextOutput, options: WriteOptions): ObjectSerializer {
  const out = openEmitter(codec, options);
  const writing = new Writing(out, options, fitter);
  const values = valueWriter(writing, bindingOf);
  /** A root is written as `stringify` would write it. */
  const guard = (value: unknown, type: Type | undefined, write: () => void): void => {
    try {
      if (out.frame.depth > 0) write();
      else {
        writing.nextRoot();
        writeRoot(value, type ?? options.type, writing);
      }
    } catch (thrown) {
      throw out.explain(thrown);
    }
  };
  const guarded: typeof values = {
    key: values.key,
    value: (value, name, type) => guard(value, type, () => values.value(value, name, type)),
    instance: (value, name) => guard(value, undefined, () => values.instance(value, name)),
  };
  return new ObjectSerializer(out, guarded, output);
}
