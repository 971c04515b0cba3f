import { BOOLEAN, NUMBER, type OptionTable } from "../../src/codec.js";
import type { KforReadOptions } from "./reader.js";
import type { KforWriteOptions } from "./writer.js";

const read: OptionTable<KforReadOptions> = { rawStrings: BOOLEAN };
const write: OptionTable<KforWriteOptions> = { width: NUMBER };

/** The options that KFOR adds. */
export const KFOR_OPTIONS = { read, write };
