import { BOOLEAN, type OptionTable, STRING } from "../../src/codec.js";
import type { XmlReadOptions } from "./reading/element-reader.js";
import type { XmlWriteOptions } from "./writing/tag-writer.js";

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

/** The options that XML adds. */
export const XML_OPTIONS = { read, write };
