/** `kfor/csv`: tables, as spreadsheets save them. */
import { csvCodec, tsvCodec } from "../codecs/csv/index.js";
import type { CsvReadOptions, CsvWriteOptions } from "../codecs/csv/options.js";
import type { Format } from "./format/format.js";
import { tableFormat } from "./table/format.js";

export type { CsvReadOptions, CsvWriteOptions };

/** CSV: a list of records, under a header that names their fields. It finds the delimiter, and writes commas. */
export const csv: Format<CsvReadOptions, CsvWriteOptions> = /* @__PURE__ */ tableFormat(csvCodec);

/** The same with tabs between the cells. */
export const tsv: Format<CsvReadOptions, CsvWriteOptions> = /* @__PURE__ */ tableFormat(tsvCodec);
