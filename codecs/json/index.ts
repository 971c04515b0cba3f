import { BOOLEAN, type Codec, type OptionTable, withPunctuation } from "../../src/codec.js";
import { JsonReader, type JsonReadOptions } from "./reader.js";
import { JsonWriter } from "./writer.js";

export type { JsonReadOptions };

export const jsonCodec: Codec<JsonReadOptions> = /* @__PURE__ */ withPunctuation<Codec<JsonReadOptions>>(
  {
    name: "JSON",
    extensions: ["json"],
    recordExtensions: ["jsonl", "ndjson"],
    mediaTypes: ["application/json"],
    splicer: "brackets",
    options: { read: { lenient: BOOLEAN } satisfies OptionTable<JsonReadOptions>, write: {} },
    createReader: (input, options) => new JsonReader(input, options),
    createWriter: (options) => new JsonWriter(options),
  },
  {
    object: "{}",
    collection: "[]",
    hasBareNames: false,
    spellFieldName: (name) => JSON.stringify(name),
    spellClassName: () => "",
    spellWrapper: (name) => `{"$type":"${name}","value":`,
  },
);
