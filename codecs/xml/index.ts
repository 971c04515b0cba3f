import { BOOLEAN, type Codec, checkChoice, type OptionTable, STRING } from "../../src/codec.js";
import { xmlNodes } from "./nodes.js";
import type { XmlReadOptions } from "./reading/element-reader.js";
import { EntityReader } from "./reading/entity-reader.js";
import { ElementsWriter } from "./writing/elements-writer.js";
import { OwnWriter } from "./writing/own-writer.js";
import type { XmlWriteOptions } from "./writing/tag-writer.js";

export type { XmlReadOptions, XmlWriteOptions };

const read: OptionTable<XmlReadOptions> = {
  dialect: { takes: ["own", "foreign"] },
  keepSpace: BOOLEAN,
  strictNamespace: BOOLEAN,
};
const write: OptionTable<XmlWriteOptions> = {
  style: { takes: ["own", "elements"] },
  root: STRING,
  item: STRING,
  declaration: BOOLEAN,
};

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
  options: { read, write },
  createReader: (input, options) => new EntityReader(input, options),
  createWriter(options) {
    checkChoice("style", options.style, write.style.takes);
    return options.style === "elements" ? new ElementsWriter(options) : new OwnWriter(options);
  },
};
