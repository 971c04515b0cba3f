import { StreamParser } from "../../text/stream-parser.js";
import { CodecReader } from "./codec-reader.js";

/**
 * Puts StreamParser between CodecReader and Scanner, and gives `base` back. JSON's reader uses none of its methods, so a
 * bundle that has no other reader does without them.
 */
export function withStreamParser<T>(base: T): T {
  Object.setPrototypeOf(CodecReader, StreamParser);
  Object.setPrototypeOf(CodecReader.prototype, StreamParser.prototype);
  return base;
}
