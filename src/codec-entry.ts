/** `kfor/codec` as programs import it: every reader has the methods of StreamParser. */
import { CodecReader, withStreamParser } from "./codec.js";

withStreamParser(CodecReader);

export * from "./codec.js";
