import { Columns, GUIDE, type WriteGuide } from "../../codecs/csv/columns.js";
import type { Observed } from "../binding/observer.js";
import { type Format, formatOf, type ReadEachOptions, type ReadOptions, type WriteOptions } from "../format/format.js";
import { readTable } from "../format/options.js";
import { streamRecords } from "../format/record-stream.js";
import type { Source } from "../format/source.js";
import { modelOfInstance } from "../model/classes/class-model.js";
import { settingsOf } from "../model/classes/settings.js";
import { READ_EACH } from "../model/options/table.js";
import { typeAndOptions } from "../model/options/type-argument.js";
import type { TextInput } from "../text/feed.js";
import { optionCheck } from "../text/option-table.js";
import type { Codec } from "../tokens/codec.js";
import type { Type } from "../tokens/declared-type.js";
import { openRows, parseTable } from "./reading.js";
import { itemTypeOf, refuseReferences } from "./records.js";
import { recordShapes } from "./shapes.js";

/** The format object of a codec of tables. Its methods tell the codec what the declared type expects. */
export function tableFormat<R, W>(typedCodec: Codec<R, W>): Format<R, W> {
  const codec = typedCodec as Codec;
  const base = formatOf(codec);
  const checkRead = optionCheck<ReadOptions>(() => readTable(codec));
  const checkReadEach = optionCheck<ReadEachOptions>(() => ({ ...readTable(codec), ...READ_EACH }));
  const format: Format = {
    ...base,
    parse(input: TextInput, first?: Type | ReadOptions, second?: ReadOptions) {
      const [type, options] = typeAndOptions(first, second);
      checkRead(options);
      return parseTable(codec, input, type, options) as never;
    },
    readEach: (source: Source, first?: Type | ReadEachOptions, second?: ReadEachOptions) =>
      streamRecords(source, first, second, checkReadEach, (type, options) => openRows(codec, type, options)) as never,
    stringify: (value, options = {}) => base.stringify(value, guided(codec, options, { holdsAll: true })),
    serializer: (output, options = {}) => base.serializer(output, guided(codec, options, { holdsAll: true })),
    async writeEach(items, destination, options = {}) {
      if (!Array.isArray(items)) return base.writeEach(items, destination, guided(codec, options, {}));
      // An array can be gone through twice: first for its columns, and then to write rows without holding them.
      const columns = new Columns();
      const survey = guided(codec, options, { columns, isSurvey: true });
      await base
        .writeEach(items, { write() {} }, survey)
        .catch((thrown) => base.writeEach(failing(thrown), destination, options));
      return base.writeEach(items, destination, guided(codec, options, { columns }));
    },
  };
  return format as Format<R, W>;
}

/** Items that fail at once, so that the destination is let go as after any other failure. */
function failing(thrown: unknown): Iterable<never> {
  return {
    [Symbol.iterator]() {
      throw thrown;
    },
  };
}

/** `options`, with a guide for the writer. With no type, a record that is an instance is declared by its class. */
function guided<O extends WriteOptions & Observed>(codec: Codec, options: O, guide: Omit<WriteGuide, "shape">): O {
  refuseReferences(codec, options);
  const { type } = options;
  const shapeOf = recordShapes(settingsOf(options), "write");
  if (type !== undefined) {
    const shape = shapeOf(itemTypeOf(type) ?? type);
    return { ...options, [GUIDE]: { ...guide, shape: () => shape } };
  }
  let latest: object | undefined;
  const observer = options.observer ?? {
    enter(value: object) {
      latest = value;
    },
  };
  const shape = () => shapeOf(latest && modelOfInstance(latest)?.type);
  return { ...options, observer, [GUIDE]: { ...guide, shape } };
}
