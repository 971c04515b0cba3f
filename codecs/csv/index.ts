import type { Codec } from "../../src/codec.js";
import { Columns, GUIDE, UNGUIDED } from "./columns.js";
import { type CsvReadOptions, type CsvWriteOptions, OPTIONS } from "./options.js";
import { CsvReader } from "./reader.js";
import { CsvWriter } from "./writer.js";

export type CsvCodec = Codec<CsvReadOptions, CsvWriteOptions>;

function codecOf(name: string, delimiter: string, mediaType: string): CsvCodec {
  // A conversion gives both sides the same options, and a delimiter that is meant for CSV must not reach TSV.
  const own = <O extends object>(options: O): O => (delimiter === "," ? options : { ...options, delimiter: undefined });
  return {
    name,
    extensions: [name.toLowerCase()],
    mediaTypes: [mediaType],
    isMarkup: false,
    singleRoot: true,
    needsRewrite: true,
    options: OPTIONS,
    createReader: (input, options) => new CsvReader(input, own(options), delimiter),
    createWriter: (options) => new CsvWriter(own(options), delimiter),
    twoPasses() {
      const guide = { ...UNGUIDED, columns: new Columns() };
      return [{ [GUIDE]: { ...guide, isSurvey: true } }, { [GUIDE]: guide }];
    },
  };
}

export const csvCodec: CsvCodec = /* @__PURE__ */ codecOf("CSV", ",", "text/csv");
export const tsvCodec: CsvCodec = /* @__PURE__ */ codecOf("TSV", "\t", "text/tab-separated-values");
