import { BUILT_IN_FORMATS } from "../built-in-formats.js";
import type { Format } from "../format/format.js";
import type { Codec } from "../tokens/codec.js";

/** A format that files and the command know, with what its codec declares, so that it can be found before it is loaded. */
export interface KnownFormat extends Pick<Codec, "name" | "extensions" | "recordExtensions"> {
  readonly isReadOnly?: boolean;
  /** Its writer has JSON's options and is given the same tokens, so that `save` can take them before it is loaded. */
  readonly takesTokensOfJson?: boolean;
  load(): Format | Promise<Format>;
}

/** Every format. One that has an entry point of its own is a row here, and is imported when it is first needed. */
export const FORMATS: readonly KnownFormat[] = [
  ...BUILT_IN_FORMATS.map((format) => ({ ...format.codec, load: () => format })),
  {
    name: "YAML",
    extensions: ["yaml", "yml"],
    takesTokensOfJson: true,
    load: async () => (await import("../yaml.js")).yaml,
  },
  { name: "CSV", extensions: ["csv"], load: async () => (await import("../csv.js")).csv },
  { name: "TSV", extensions: ["tsv"], load: async () => (await import("../csv.js")).tsv },
  { name: "Loose XML", isReadOnly: true, load: async () => (await import("../loose-xml.js")).looseXml },
];

/** `items` as a phrase: "a, b or c". */
export function listed(items: readonly string[], conjunction: "and" | "or"): string {
  return items.join(", ").replace(/, (?!.*, )/, ` ${conjunction} `);
}
