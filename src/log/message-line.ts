import { formatDate } from "../model/types/dates.js";
import { escapeString } from "../text/strings.js";
import type { Punctuation } from "../tokens/punctuation.js";
import type { Settings } from "./dump/settings.js";
import { clip, escapeDocument } from "./escapes.js";
import type { Entry } from "./lines.js";

/** Gives the record of an entry that has nothing but a message, and `undefined` for any other. */
export type MessageLine = (entry: Entry) => string | undefined;

/** Anything but the printable ASCII that a string holds as it is. */
const MAY_NEED_ESCAPE = /[^ !#-[\]-~]/;
/** Far below what a writer refuses. */
const LONGEST_MESSAGE = 1_000_000;

/** What `recordLine` writes for the usual entry, joined from pieces that are spelt once. */
export function messageLine(punctuation: Punctuation, hasTime: boolean, settings: Settings): MessageLine {
  const [open, close] = punctuation.object;
  const key = (name: string): string => `${punctuation.spellFieldName(name)}:"`;
  const [timeKey, levelKey, messageKey] = [key("time"), key("level"), key("message")];
  const end = `"${close}`;
  // All that comes before the message. The lines of a burst share it.
  let start = "";
  let startTime = 0;
  let startLevel = "";
  return ({ level, time, caller, context, values }) => {
    const message = values[0];
    if (typeof message !== "string" || values.length > 1 || caller || context) return undefined;
    if (message.length > LONGEST_MESSAGE) return undefined;
    if (time !== startTime || level !== startLevel) {
      start = `${open}${hasTime ? `${timeKey}${formatDate(time)}",` : ""}${levelKey}${level}",${messageKey}`;
      startTime = time;
      startLevel = level;
    }
    const text = clip(message, settings.stringLength);
    return start + (MAY_NEED_ESCAPE.test(text) ? escapeDocument(escapeString(text)) : text) + end;
  };
}
