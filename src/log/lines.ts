import { formatDate } from "../model/types/dates.js";
import type { Codec } from "../tokens/codec.js";
import { Name } from "../tokens/name.js";
import type { ChannelOptions } from "./channel.js";
import { dumpWith, writeDocument } from "./dump/dump.js";
import { writeFrame } from "./dump/errors.js";
import type { Settings } from "./dump/settings.js";
import { clip, escapeText } from "./escapes.js";
import type { LineLevel } from "./levels.js";
import { splitMessage } from "./message.js";
import type { StackFrame } from "./stack.js";

/** One call of the logger. */
export interface Entry {
  readonly level: LineLevel;
  readonly time: number;
  readonly caller: StackFrame | undefined;
  readonly context: object | undefined;
  readonly values: readonly unknown[];
}

const COLORS: Readonly<Record<LineLevel, number>> = { error: 31, warn: 33, info: 39, debug: 36, trace: 35 };
const GREY = 90;

function timeOfDay(time: number): string {
  return formatDate(time - new Date(time).getTimezoneOffset() * 60_000).slice(-13, -1);
}

function placeOf({ function: name, file, line }: StackFrame): string {
  const baseName = file.slice(Math.max(file.lastIndexOf("/"), file.lastIndexOf("\\")) + 1);
  const isNamed = name !== undefined && !name.endsWith("<anonymous>");
  return escapeText(`[${isNamed ? `${name}@` : ""}${baseName}${line === undefined ? "" : `:${line}`}]`);
}

/** `20:56:20.150 WARN [pay@checkout.ts:27] [request: 4] Declined: Card[…]`. Info, the usual level, has no label. */
export function textLine(entry: Entry, style: ChannelOptions, settings: Settings): string {
  const paint = (color: number, text: string): string => (style.color ? `\x1b[${color}m${text}\x1b[39m` : text);
  const parts: string[] = [];
  if (style.time) parts.push(paint(GREY, style.date ? formatDate(entry.time) : timeOfDay(entry.time)));
  if (entry.level !== "info") parts.push(paint(COLORS[entry.level], entry.level.toUpperCase()));
  if (style.location && entry.caller) parts.push(paint(GREY, placeOf(entry.caller)));
  if (entry.context) parts.push(paint(GREY, dumpWith(entry.context, settings)));
  const show = (value: unknown): string =>
    typeof value === "string"
      ? escapeText(clip(value, settings.stringLength))
      : dumpWith(value, settings, style.indent);
  const { before, message, after } = splitMessage(entry.values, settings);
  for (const value of before) parts.push(show(value));
  if (message !== undefined) parts.push(escapeText(message));
  for (const value of after) parts.push(show(value));
  return parts.join(" ");
}

const TIME = /* @__PURE__ */ new Name("time");
const LEVEL = /* @__PURE__ */ new Name("level");
const LOCATION = /* @__PURE__ */ new Name("location");
const CONTEXT = /* @__PURE__ */ new Name("context");
const MESSAGE = /* @__PURE__ */ new Name("message");
const VALUES = /* @__PURE__ */ new Name("values");
const ONE_LINE = { indent: 0 };

/** The entry as one record. Users' names stay inside `context` and `values`, so they cannot pose as its own. */
export function recordLine(entry: Entry, style: ChannelOptions, settings: Settings, codec: Codec): string {
  const { before, message, after } = splitMessage(entry.values, settings);
  const values = [...before, ...after];
  return writeDocument(codec, ONE_LINE, settings, (walker) => {
    const { out } = walker;
    out.openObject(undefined, undefined, false);
    if (style.time) out.string(TIME, formatDate(entry.time));
    out.string(LEVEL, entry.level);
    if (style.location && entry.caller) writeFrame(out, entry.caller, settings.stringLength, LOCATION);
    if (entry.context) walker.value(entry.context, CONTEXT);
    if (message !== undefined) out.string(MESSAGE, message);
    if (values.length > 0) {
      out.openCollection(VALUES);
      for (const value of values) {
        // Each is a dump of its own, as in a line of text.
        walker.remaining = settings.total;
        walker.value(value);
      }
      out.closeCollection();
    }
    out.closeObject();
  });
}
