/** `kfor/codec`: all that a format's back end needs. The built-in codecs use nothing else. */
export { type CodeLocation, type ErrorCode, KforError, type Reason } from "./text/error.js";
export type { Chunk, EncodingSniffer, TextInput } from "./text/feed.js";
/** @internal */
export { intern } from "./text/intern.js";
export { breach, type Limits } from "./text/limits.js";
export { checkChoice } from "./text/option-checks.js";
/** @internal */
export { BOOLEAN, NUMBER, type OptionTable, STRING } from "./text/option-table.js";
/** @internal */
export { limitReason, reasonOf, splitReason } from "./text/reason.js";
export { NameCache } from "./text/shortcuts/index.js";
export { StreamParser } from "./text/stream-parser.js";
export { codeAt, escapeString, memoize } from "./text/strings.js";
export { TextBuilder } from "./text/text-builder.js";
/** @internal */
export { copierInto } from "./text/units.js";
export type { Codec } from "./tokens/codec.js";
export type { Markup } from "./tokens/kind.js";
export type { Name, XmlOptions } from "./tokens/name.js";
export { nonFiniteValue } from "./tokens/numbers.js";
/** @internal */
export type { ClassPlacement, KeptNode, Placement, Scope, SpeltName } from "./tokens/placement.js";
/** @internal */
export { withPunctuation } from "./tokens/punctuation.js";
export { CodecReader, type ReaderOptions } from "./tokens/reading/codec-reader.js";
export { LiteralReader } from "./tokens/reading/literal-reader.js";
/** @internal */
export { withStreamParser } from "./tokens/reading/with-stream-parser.js";
export { CodecWriter, type WriterOptions } from "./tokens/writing/codec-writer.js";
