import type { Codec } from "../../src/codec.js";
import { YamlReader } from "./reader.js";
import { YamlWriter } from "./writer.js";

export const yamlCodec: Codec = {
  name: "YAML",
  isMarkup: false,
  extensions: ["yaml", "yml"],
  mediaTypes: ["application/yaml"],
  options: { read: {}, write: {} },
  createReader: (input, options) => new YamlReader(input, options),
  createWriter: (options) => new YamlWriter(options),
};
