import { BUILT_IN_FORMATS } from "../built-in-formats.js";
import { csv, tsv } from "../csv.js";
import type { Format } from "../format/format.js";
import type { Codec } from "../tokens/codec.js";

/** A format that files and the command know, with what its codec declares, so that it can be found before it is loaded. */
export interface KnownFormat extends Pick<Codec, "name" | "extensions" | "recordExtensions"> {
  readonly isReadOnly?: boolean;
  /**
   * It is imported when it is first needed. `save` takes a value's tokens before that, so its writer must have JSON's
   * options and be given the same tokens.
   */
  readonly isLate?: boolean;
  load(): Format | Promise<Format>;
}

const loaded = (format: Format): KnownFormat => ({ ...format.codec, load: () => format });

/** Every format. One that needs another package is imported late. */
export const FORMATS: readonly KnownFormat[] = [
  ...BUILT_IN_FORMATS.map(loaded),
  {
    name: "YAML",
    extensions: ["yaml", "yml"],
    isLate: true,
    load: async () => (await import("../yaml.js")).yaml,
  },
  loaded(csv),
  loaded(tsv),
  { name: "Loose XML", isReadOnly: true, isLate: true, load: async () => (await import("../loose-xml.js")).looseXml },
];

/** `items` as a phrase: "a, b or c". */
export function listed(items: readonly string[], conjunction: "and" | "or"): string {
  return items.join(", ").replace(/, (?!.*, )/, ` ${conjunction} `);
}
