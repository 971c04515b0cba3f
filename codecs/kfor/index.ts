import { BOOLEAN, type Codec, NUMBER, type OptionTable, withPunctuation } from "../../src/codec.js";
import { spellClassName, spellFieldName } from "./names.js";
import { KforReader, type KforReadOptions } from "./reader.js";
import { CompactWriter, IndentedWriter, type KforWriteOptions } from "./writer.js";

export type { KforReadOptions, KforWriteOptions };

export const kforCodec: Codec<KforReadOptions, KforWriteOptions> = /* @__PURE__ */ withPunctuation<
  Codec<KforReadOptions, KforWriteOptions>
>(
  {
    name: "KFOR",
    extensions: ["kfor"],
    mediaTypes: ["application/kfor"],
    splicer: "brackets",
    options: {
      read: { rawStrings: BOOLEAN } satisfies OptionTable<KforReadOptions>,
      write: { width: NUMBER } satisfies OptionTable<KforWriteOptions>,
    },
    createReader: (input, options) => new KforReader(input, options),
    createWriter: (options) =>
      options.indent && !options.lines ? new IndentedWriter(options) : new CompactWriter(options),
  },
  {
    object: "[]",
    collection: "{}",
    hasBareNames: true,
    spellFieldName,
    spellClassName,
    spellWrapper: (name) => `${name}[value:`,
  },
);
