import { type Codec, checkChoice } from "../../src/codec.js";
import type { XmlReadOptions } from "./element-reader.js";
import { ElementsWriter } from "./elements-writer.js";
import { EntityReader } from "./entity-reader.js";
import { xmlNodes } from "./nodes.js";
import { OwnWriter } from "./own-writer.js";
import type { XmlWriteOptions } from "./tag-writer.js";

export type { XmlReadOptions, XmlWriteOptions };

const EXTENSIONS =
  "xml atom csproj gpx kml nuspec opml plist pom rdf resx rss svg tcx wsdl xaml xhtml xlf xliff xsd xsl xslt";

export const xmlCodec: Codec<XmlReadOptions, XmlWriteOptions> = {
  name: "XML",
  singleRoot: true,
  extensions: /* @__PURE__ */ EXTENSIONS.split(" "),
  mediaTypes: ["application/xml", "text/xml"],
  isMarkup: true,
  splicer: "tags",
  nodes: xmlNodes,
  createReader: (input, options) => new EntityReader(input, options),
  createWriter(options) {
    checkChoice("style", options.style, ["own", "elements"]);
    return options.style === "elements" ? new ElementsWriter(options) : new OwnWriter(options);
  },
};
