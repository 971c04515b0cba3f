import { type JsonReadOptions, jsonCodec } from "../codecs/json/index.js";
import { type KforReadOptions, type KforWriteOptions, kforCodec } from "../codecs/kfor/index.js";
import { type XmlReadOptions, type XmlWriteOptions, xmlCodec } from "../codecs/xml/index.js";
import { defineFormat, defineMarkupFormat } from "./format/define-format.js";
import { type Format, formatOf } from "./format/format.js";

/** KFOR, which keeps class names and field names alike: `Order[id: 7, tags: {"new"}]`. */
export const kfor: Format<KforReadOptions, KforWriteOptions> = /* @__PURE__ */ formatOf(kforCodec);

/** JSON, strictly and with every digit. */
export const json: Format<JsonReadOptions> = /* @__PURE__ */ formatOf(jsonCodec);

/** XML 1.0: objects' own, and other people's documents. */
export const xml: Format<XmlReadOptions, XmlWriteOptions> = /* @__PURE__ */ defineMarkupFormat(xmlCodec);

export { anyOf } from "./binding/kinds/any-of.js";
export { oneOf } from "./binding/kinds/one-of.js";
export { untagged } from "./binding/kinds/untagged.js";
export { recordOf } from "./binding/objects/other-keys.js";
export { type ConvertOptions, convert, convertStream } from "./convert/index.js";
export { type EditOptions, edit } from "./edit/index.js";
export type { Destination } from "./format/destination.js";
export type { ReadEachOptions, ReadOptions, WriteEachOptions, WriteOptions } from "./format/format.js";
export type { Source } from "./format/source.js";
export { type ComponentOptions, type Components, openApiComponents } from "./json-schema/components.js";
export { type JsonSchema, type JsonSchemaOptions, toJsonSchema } from "./json-schema/index.js";
export { AnyElement, type AnyElementClass } from "./markup/schema/any-element.js";
export { QName } from "./markup/schema/q-name.js";
export { xs } from "./markup/schema/xs.js";
export { type Definition, define } from "./model/classes/declaration.js";
export { type Forward, field, serializable } from "./model/classes/decorators.js";
export { omitOf, partialOf, pickOf } from "./model/classes/derived.js";
export type {
  ClassOptions,
  FieldOptions,
  Meta,
  Migration,
  Naming,
  Rule,
  UnknownFields,
} from "./model/options/types.js";
export { checked } from "./model/types/checked.js";
export { type Alternative, type Choice, choiceOf } from "./model/types/choice.js";
export {
  Any,
  type Converter,
  converter,
  enumOf,
  generic,
  mapOf,
  NumberText,
  NumericBigInt,
  nullable,
  setOf,
  tupleOf,
} from "./model/types/constructors.js";
export { dateAs } from "./model/types/date-forms.js";
export {
  clone,
  delimited,
  type FromPlainOptions,
  fromPlain,
  type Plain,
  type PlainInput,
  type Schema,
  type SchemaOptions,
  schemaOf,
  type ToPlainOptions,
  type Transformer,
  type TransformerOptions,
  toPlain,
  transformer,
  type WriteSchemaOptions,
} from "./plain/index.js";
export { type CodeLocation, type ErrorCode, type Issue, KforError, type Reason } from "./text/error.js";
export type { TextInput } from "./text/feed.js";
export type { Limits } from "./text/limits.js";
export type { TextOutput } from "./text/output.js";
export { StreamParser } from "./text/stream-parser.js";
export type { Infer, Type, TypeOf } from "./tokens/declared-type.js";
export type { ClassXmlOptions, XmlOptions } from "./tokens/name.js";
export type { ObjectStreamReader } from "./tokens/reading/object-stream-reader.js";
export type {
  AttributeToken,
  CodeRange,
  CollectionToken,
  ObjectToken,
  StreamDeserializer,
  TextToken,
  Token,
  TokenType,
} from "./tokens/reading/token.js";
export type { ObjectSerializer, SerializingStreamer } from "./tokens/writing/object-serializer.js";
export {
  defineFormat,
  type Format,
  type JsonReadOptions,
  type KforReadOptions,
  type KforWriteOptions,
  type XmlReadOptions,
  type XmlWriteOptions,
};
