import type { TextInput } from "../text/feed.js";
import type { OptionRows } from "../text/option-table.js";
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
  /** The extensions of its files, in lower case and without the dot. */
  readonly extensions?: readonly string[];
  /** The same for files that hold one record after another. */
  readonly recordExtensions?: readonly string[];
  /** Its media types, the preferred first. */
  readonly mediaTypes?: readonly string[];
  /** Its objects are elements, whose attributes, children and text are fitted to declared fields as XML's are. */
  readonly isMarkup?: boolean;
  /** @internal How `edit` changes its text in place: the name of a splicer of `src/edit`, or one that the format brings. */
  readonly splicer?: "brackets" | "tags" | object;
  /** @internal It has no splicer, and so much is lost when its text is written afresh that `edit` must be asked to. */
  readonly needsRewrite?: boolean;
  /** @internal The options that it adds, so that a misspelt one is refused. */
  readonly options?: { readonly read: OptionRows; readonly write: OptionRows };
  /** @internal What a markup language offers to conversion. */
  readonly nodes?: NodeCodec;
  /** @internal What lets generated code read and write this format. */
  readonly punctuation?: Punctuation;
  /** @internal For a writer that must see all the data before it starts: the options of its first pass, and of its second. */
  twoPasses?(): readonly [survey: object, writing: object];
  /** Makes a reader. Hand `input` and `options` to the base class untouched. */
  createReader(input: TextInput, options: ReaderOptions & R): CodecReader;
  /** Makes a writer. A read-only format has none. */
  createWriter?(options: WriterOptions & W): CodecWriter;
}
