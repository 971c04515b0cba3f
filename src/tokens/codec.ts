import type { TextInput } from "../text/feed.js";
import type { NodeCodec } from "./nodes.js";
import type { Punctuation } from "./punctuation.js";
import type { CodecReader, ReaderOptions } from "./reading/codec-reader.js";
import type { CodecWriter, WriterOptions } from "./writing/codec-writer.js";

/** A format's back end. `R` and `W` are the options that it adds for reading and for writing. */
export interface Codec<R = object, W = object> {
  /** The format's name in messages. */
  readonly name: string;
  /** A document has one root, so the format has no record streams. */
  readonly singleRoot?: boolean;
  /** @internal What a markup language offers to conversion. */
  readonly nodes?: NodeCodec;
  /** @internal What lets generated code read and write this format. */
  readonly punctuation?: Punctuation;
  /** Makes a reader. Hand `input` and `options` to the base class untouched. */
  createReader(input: TextInput, options: ReaderOptions & R): CodecReader;
  /** Makes a writer. A read-only format has none. */
  createWriter?(options: WriterOptions & W): CodecWriter;
}
