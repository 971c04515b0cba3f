import { BOOLEAN, type OptionTable } from "../../src/codec.js";
import type { JsonReadOptions } from "./reader.js";

const read: OptionTable<JsonReadOptions> = { lenient: BOOLEAN };

/** The options that JSON adds. */
export const JSON_OPTIONS = { read, write: {} };
