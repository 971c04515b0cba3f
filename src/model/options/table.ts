// Every option, with its values. Each check joins the tables of its call, and is typed by that call's options: so an
// option that has no row does not compile. Codecs and the upper layers keep their rows beside their own option types.
import type { Limits } from "../../text/limits.js";
import { checkAmount, checkChoice, checkNames } from "../../text/option-checks.js";
import {
  BOOLEAN,
  FUNCTION,
  LIST,
  NUMBER,
  OBJECT,
  type OptionRow,
  type OptionTable,
  optionCheck,
  STRING,
} from "../../text/option-table.js";
import type { ClassXmlOptions, XmlOptions } from "../../tokens/name.js";
import type { ReaderOptions } from "../../tokens/reading/codec-reader.js";
import type { RecordOptions } from "../../tokens/reading/record-finder.js";
import type { WriterOptions } from "../../tokens/writing/codec-writer.js";
import { accessUse } from "./access-use.js";
import {
  type BindingOptions,
  type BindReadOptions,
  type BindWriteOptions,
  type ClassOptions,
  type FieldOptions,
  UNKNOWN_FIELDS,
} from "./types.js";

const NAMES: OptionRow = { takes: [Array], check: checkNames };
const AMOUNT: OptionRow = { takes: [Number], check: checkAmount };
const NAMING: OptionRow = {
  takes: ["camelCase", "PascalCase", "snake_case", "SCREAMING_SNAKE_CASE", "kebab-case", Function],
};
const SCHEMA: OptionRow = { takes: [Object, Function] };
const INDENT: OptionRow = { takes: [Number, String] };
const LEVEL: OptionRow = { takes: ["silent", "error", "warn", "info", "debug", "trace"] };
const CLASS_NAMES = ["needed", "always", "never"];

/** The row of an option that declares a type. */
export const TYPE: OptionRow = { takes: [Function, Array, Object] };

/** What `limits` holds. */
export const LIMITS: OptionTable<Limits> = {
  depth: NUMBER,
  stringLength: NUMBER,
  nameLength: NUMBER,
  numberLength: NUMBER,
  entityExpansion: NUMBER,
};
const checkLimits = /* @__PURE__ */ optionCheck<Limits>(() => LIMITS);
/** The option `limits`, which calls on values in memory take too. */
export const LIMITED: OptionTable<Pick<ReaderOptions, "limits">> = {
  limits: { takes: [Object], check: (_, limits) => checkLimits(limits) },
};

/** What `xml` of a field holds. */
export const FIELD_XML: OptionTable<Omit<XmlOptions, "holds" | "hasListItems">> = {
  as: { takes: ["attribute", "element", "text", "children", "attributes"] },
  item: STRING,
  list: BOOLEAN,
  cdata: BOOLEAN,
  namespace: STRING,
  default: STRING,
  only: LIST,
  except: LIST,
};
/** What `xml` of a class holds. */
export const CLASS_XML: OptionTable<ClassXmlOptions> = {
  namespace: STRING,
  form: { takes: ["qualified", "unqualified"] },
  root: STRING,
  type: STRING,
  prefixes: OBJECT,
  dialect: STRING,
};
const checkXml = /* @__PURE__ */ optionCheck<ClassXmlOptions>(() => ({ ...FIELD_XML, ...CLASS_XML }));
const XML: OptionRow = { takes: [Object], check: (_, xml) => checkXml(xml) };

/** `@field`. Its values, and those of a class, are judged when the class is first used. */
export const FIELD: OptionTable<FieldOptions> = {
  optional: { takes: [Boolean, "without-api"] },
  name: STRING,
  path: LIST,
  flatten: BOOLEAN,
  computed: BOOLEAN,
  aliases: LIST,
  groups: LIST,
  access: {
    takes: ["request", "response", "none"],
    check(option, value, takes) {
      checkChoice(option, value, takes);
      accessUse.isAnywhere ||= value !== undefined;
    },
  },
  secret: BOOLEAN,
  validate: SCHEMA,
  xml: XML,
  meta: OBJECT,
};

/** `@serializable`. */
export const CLASS: OptionTable<ClassOptions> = {
  aliases: LIST,
  discriminator: STRING,
  abstract: BOOLEAN,
  tag: { takes: [String, Number, Boolean] },
  default: BOOLEAN,
  content: STRING,
  tagAsKey: BOOLEAN,
  fallback: BOOLEAN,
  naming: NAMING,
  unknownFields: { takes: UNKNOWN_FIELDS },
  ignoreCase: BOOLEAN,
  nullAsAbsent: BOOLEAN,
  version: NUMBER,
  migrations: OBJECT,
  xml: XML,
  meta: OBJECT,
  validate: SCHEMA,
  create: FUNCTION,
  beforeWrite: FUNCTION,
  afterRead: FUNCTION,
};

/** Every call that reads or writes classes. */
export const BINDING: OptionTable<BindingOptions> = {
  api: { takes: ["server", "client"], check: checkChoice },
  references: BOOLEAN,
  versions: BOOLEAN,
  naming: NAMING,
  groups: NAMES,
  converters: OBJECT,
};

/** Reading, from text or from values in memory. */
export const READING: OptionTable<Omit<BindReadOptions, keyof BindingOptions>> = {
  classes: LIST,
  unknownFields: { takes: UNKNOWN_FIELDS, check: checkChoice },
  ignoreCase: BOOLEAN,
  nullAsAbsent: BOOLEAN,
  allErrors: BOOLEAN,
  into: OBJECT,
  validate: SCHEMA,
  arrays: LIST,
  infer: BOOLEAN,
};

/** Writing, to text or to values in memory. */
export const WRITING: OptionTable<Omit<BindWriteOptions, keyof BindingOptions> & Pick<WriterOptions, "classNames">> = {
  type: TYPE,
  partial: BOOLEAN,
  stacks: BOOLEAN,
  classNames: { takes: CLASS_NAMES, check: checkChoice },
};

/** What reading text adds. */
export const TEXT_READING: OptionTable<Omit<ReaderOptions, "limits" | "api">> = { encoding: STRING, lines: BOOLEAN };

/** What writing text adds. */
export const TEXT_WRITING: OptionTable<Omit<WriterOptions, "limits" | "classNames" | "api">> = {
  indent: INDENT,
  lines: BOOLEAN,
};

/** What `readEach` adds. */
export const READ_EACH: OptionTable<Omit<RecordOptions, "lines"> & { signal: unknown }> = {
  path: { takes: [String, Array] },
  signal: OBJECT,
};

/** What `writeEach` adds. */
export const WRITE_EACH = { end: BOOLEAN, signal: OBJECT };

/** What `fromPlain` adds. */
export const FROM_PLAIN = { text: BOOLEAN };

/** What `toPlain` adds. */
export const TO_PLAIN = { native: { takes: [Boolean, Array] } };

/** What `schemaOf` adds to either. */
export const SCHEMA_OF = { direction: { takes: ["read", "write"], check: checkChoice } };

/** What `toJsonSchema` adds to `BINDING`. */
export const JSON_SCHEMA = {
  target: { takes: ["draft-2020-12", "draft-07", "openapi-3.0"], check: checkChoice },
  classNames: { takes: CLASS_NAMES },
  unknownFields: { takes: UNKNOWN_FIELDS },
  nullAsAbsent: BOOLEAN,
  partial: BOOLEAN,
};

/** What `edit` adds to reading and writing. */
export const EDIT = { format: OBJECT, rewrite: BOOLEAN };

/** What a dump shows, in `dump`, a logger and `pinoSerializer`. */
export const DUMP_CONTENT = {
  depth: AMOUNT,
  items: AMOUNT,
  stringLength: AMOUNT,
  total: AMOUNT,
  redact: NAMES,
  converters: OBJECT,
};

/** How a dump is spelt, by `dump` and by a channel. */
export const DUMP_STYLE = { format: OBJECT, indent: INDENT };

/** What a logger and a channel share. */
export const LOG_LINES = { level: LEVEL, time: BOOLEAN, location: BOOLEAN };

/** What a logger adds. */
export const LOGGER = { channels: LIST, onError: FUNCTION };

/** What a channel adds. */
export const CHANNEL = { date: BOOLEAN, color: BOOLEAN };
