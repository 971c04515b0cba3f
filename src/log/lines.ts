import { formatDate } from "../model/dates.js";
import type { Codec } from "../tokens/codec.js";
import { Name } from "../tokens/name.js";
import type { ChannelOptions } from "./channel.js";
import { dumpWith, writeDocument } from "./dump/dump.js";
import { writeFrame } from "./dump/errors.js";
import type { Settings } from "./dump/settings.js";
import { clip, escapeText } from "./escapes.js";
import type { LineLevel } from "./levels.js";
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
  for (const value of entry.values) {
    const isText = typeof value === "string";
    parts.push(isText ? escapeText(clip(value, settings.stringLength)) : dumpWith(value, settings, style.indent));
  }
  return parts.join(" ");
}

const TIME = /* @__PURE__ */ new Name("time");
const LEVEL = /* @__PURE__ */ new Name("level");
const LOCATION = /* @__PURE__ */ new Name("location");
const CONTEXT = /* @__PURE__ */ new Name("context");
const MESSAGE = /* @__PURE__ */ new Name("message");
const VALUES = /* @__PURE__ */ new Name("values");
const ONE_LINE = {};

/** The entry as one record. Users' names stay inside `context` and `values`, so they cannot pose as its own. */
export function recordLine(entry: Entry, style: ChannelOptions, settings: Settings, codec: Codec): string {
  return writeDocument(codec, ONE_LINE, settings, (walker) => {
    const { out } = walker;
    const { values } = entry;
    const [message] = values;
    out.openObject(undefined, undefined, false);
    if (style.time) out.string(TIME, formatDate(entry.time));
    out.string(LEVEL, entry.level);
    if (style.location && entry.caller) writeFrame(out, entry.caller, settings.stringLength, LOCATION);
    if (entry.context) walker.value(entry.context, CONTEXT);
    if (typeof message === "string") walker.string(MESSAGE, message);
    const first = typeof message === "string" ? 1 : 0;
    if (first < values.length) {
      out.openCollection(VALUES);
      for (let at = first; at < values.length; at++) {
        // Each is a dump of its own, as in a line of text.
        walker.remaining = settings.total;
        walker.value(values[at]);
      }
      out.closeCollection();
    }
    out.closeObject();
  });
}
