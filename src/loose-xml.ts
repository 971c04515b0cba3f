import type { XmlReadOptions } from "../codecs/xml/reading/element-reader.js";
import { looseXmlCodec } from "../codecs/xml/reading/loose-reader.js";
import { defineMarkupFormat } from "./format/define-format.js";
import type { Format } from "./format/format.js";

/**
 * Reads XML that is damaged: a bare `&`, HTML's entities, an unclosed `<br>`. It gives the same
 * tokens as `xml`, holds the document in memory, and cannot write.
 */
export const looseXml: Format<XmlReadOptions> = /* @__PURE__ */ defineMarkupFormat(looseXmlCodec);
