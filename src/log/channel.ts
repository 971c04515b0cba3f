import type { Format } from "../format/format.js";
import { CHANNEL, DUMP_STYLE, LOG_LINES } from "../model/options/table.js";
import { optionCheck } from "../text/option-table.js";
import type { Level } from "./levels.js";

/**
 * Where lines go: a function, which gets each without a line break; or a stream, of Node's or of
 * the web, which gets each with one.
 */
export type LogTarget =
  | ((line: string, level: Exclude<Level, "silent">) => unknown)
  | { write(text: string): unknown }
  | { getWriter(): { write(text: string): unknown } };

/** The options that every channel takes. */
export interface ChannelOptions {
  /** Takes the place of the logger's level, unless that is `"silent"`. */
  readonly level?: Level | undefined;
  /** `kfor` or `json`, for one record a line. Default: text for people. */
  readonly format?: Pick<Format, "codec"> | undefined;
  /** Whether a line has the time. Default: as the logger says. */
  readonly time?: boolean | undefined;
  /** Whether a line has the caller's function, file and line. Default: as the logger says. */
  readonly location?: boolean | undefined;
  /** For text: the date and time in ISO 8601 and UTC, in place of the local time of day. */
  readonly date?: boolean | undefined;
  /** For text: whether to colour it. */
  readonly color?: boolean | undefined;
  /** For text: lays out long dumps over several lines, with this indentation. */
  readonly indent?: number | string | undefined;
}

/** A target with its options: `{ to: process.stdout, format: json }`. */
export interface Channel extends ChannelOptions {
  /** Where the lines go. */
  readonly to: LogTarget;
  /** Releases what the channel holds. `logger.close()` calls it. */
  close?(): void;
}

/** Refuses a misspelt option of a channel. */
export const checkChannel = /* @__PURE__ */ optionCheck<ChannelOptions>(() => ({
  ...LOG_LINES,
  ...DUMP_STYLE,
  ...CHANNEL,
}));
