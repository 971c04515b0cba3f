import { type Codec, withPunctuation } from "../../src/codec.js";
import { JSON_OPTIONS } from "./options.js";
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
    options: JSON_OPTIONS,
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
