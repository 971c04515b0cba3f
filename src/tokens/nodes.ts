import type { Reason } from "../text/error.js";
import type { TextInput } from "../text/feed.js";
import type { CodecReader, ReaderOptions } from "./reading/codec-reader.js";

/** Takes the parts of a markup document, in their order. */
export interface NodeHandler {
  open(tag: string): void;
  attribute(name: string, value: string): void;
  text(value: string): void;
  /** A node that is not content. `mark` is `!` for a comment, `!DOCTYPE`, or `?` and an instruction's target. */
  misc(mark: string, text: string): void;
  close(): void;
}

/** Spells nodes as text, in `out`. */
export interface NodeWriter extends NodeHandler {
  out: string;
}

/** What a markup language offers to a conversion that must keep what tokens leave out. */
export interface NodeCodec {
  /** Each `advance` of the reader gives `handler` the next nodes, until its cursor is at the end of the stream. */
  createReader(input: TextInput, options: ReaderOptions, handler: NodeHandler): CodecReader;
  /** `refuse` makes the error for a node that the language cannot hold. */
  createWriter(options: ReaderOptions, refuse: (reason: Reason) => Error): NodeWriter;
  /** The start of a document, with any declared encoding changed to UTF-8. With `declaration`, it has one. */
  restate(head: string, declaration: boolean): string;
  /** Whether the start of a document has our special names, and nothing that our writer would not write. */
  looksOwn(head: string): boolean;
}

/** A reader of markup in which an element may name its own field. */
export interface TagReader extends CodecReader {
  /** Whether the object that was just opened has its class for a tag, as anyone's element would. */
  readonly isNamedByTag?: boolean;
  /** Whether it has met a name that only our own writer uses. */
  readonly hasOwnMarks?: boolean;
}
