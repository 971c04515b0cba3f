export { clone } from "./clone.js";
export { delimited } from "./delimited.js";
export { type FromPlainOptions, fromPlain } from "./from-plain.js";
export type { Plain, PlainInput } from "./plain-types.js";
export { type Schema, type SchemaOptions, schemaOf, type WriteSchemaOptions } from "./schema-of.js";
export { type ToPlainOptions, toPlain } from "./to-plain.js";
export { type Transformer, type TransformerOptions, transformer } from "./transformer.js";
