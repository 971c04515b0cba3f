import { converterNamed } from "../../binding/kinds/any-wrappers.js";
import type { Format } from "../../format/format.js";
import { DUMP_CONTENT, DUMP_STYLE } from "../../model/options/table.js";
import type { Described } from "../../model/types/description.js";
import { optionCheck } from "../../text/option-table.js";
import type { TypeOf } from "../../tokens/declared-type.js";

/** How much a dump shows. `Infinity` lifts a limit. */
export interface DumpOptions {
  /** Default: `kfor`. */
  readonly format?: Pick<Format, "codec"> | undefined;
  /** Spaces for each level, or the white space itself. With none, the dump is one line. */
  readonly indent?: number | string | undefined;
  /** Levels of objects and collections whose contents are shown. Default 10; at most 200. */
  readonly depth?: number | undefined;
  /** Items of one collection, or fields of one object. Default 100. */
  readonly items?: number | undefined;
  /** UTF-16 units of one string. Default 1,000. */
  readonly stringLength?: number | undefined;
  /** Values in the whole dump. Default 10,000. */
  readonly total?: number | undefined;
  /** Names of fields and Map keys whose values are shown as `"***"`, at any depth and in any letter case. */
  readonly redact?: readonly string[] | undefined;
  /** As for `stringify`: an object that no type declares, and that one of these recognizes, is shown as `Name[value: …]`. */
  readonly converters?: Readonly<Record<string, TypeOf<unknown>>> | undefined;
}

/** The options that say what is shown, as against how it is spelt. */
type ContentOptions = Omit<DumpOptions, "format" | "indent">;

/** Those options, checked and with their defaults. */
export interface Settings {
  readonly depth: number;
  readonly items: number;
  readonly stringLength: number;
  readonly total: number;
  /** In lower case. */
  readonly redact: ReadonlySet<string> | undefined;
  readonly converters: readonly (readonly [string, Described<"converter">])[];
}

/** A level can take four of a reader's 1,000, and several frames of the call stack. */
const DEEPEST = 200;

const checkOptions = /* @__PURE__ */ optionCheck<DumpOptions>(() => ({ ...DUMP_CONTENT, ...DUMP_STYLE }));

/** `check` is that of the call which was given the options. */
export function settingsOf(options: ContentOptions, check = checkOptions): Settings {
  check(options);
  const { depth = 10, items = 100, stringLength = 1000, total = 10_000, redact, converters = {} } = options;
  const named = (name: string) => converterNamed({ converters }, name) as Described<"converter">;
  return {
    depth: Math.min(Math.floor(depth), DEEPEST),
    items: Math.floor(items),
    stringLength: Math.floor(stringLength),
    total: Math.floor(total),
    redact: redact?.length ? new Set(redact.map((name) => name.toLowerCase())) : undefined,
    converters: Object.keys(converters).map((name) => [name, named(name)]),
  };
}
