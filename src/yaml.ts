import { yamlCodec } from "../codecs/yaml/index.js";
import { yamlSplicer } from "./edit/yaml/splicer.js";
import { type Format, formatOf } from "./format/format.js";

/** YAML 1.2. Several documents are a record stream, which the option `lines` reads and writes. */
export const yaml: Format = /* @__PURE__ */ formatOf({ ...yamlCodec, splicer: yamlSplicer });
