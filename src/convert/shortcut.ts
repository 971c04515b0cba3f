import { hasUnits } from "../text/units.js";
import type { TextWindow } from "../text/window.js";
import type { Codec } from "../tokens/codec.js";
import { punctuationOf, type Seekable } from "../tokens/punctuation.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import type { Emitter } from "../tokens/writing/emitter.js";
import type { Settings } from "./index.js";
import { Transcoder } from "./transcoder.js";

/** At the start of a root or an item that is a container: copies all of it and says so, or else does nothing. */
export type Shortcut = () => boolean;

/** The shortcut of a conversion between JSON and KFOR that changes nothing but the punctuation. */
export function shortcutFor(cursor: Cursor, emitter: Emitter, options: Settings): Shortcut | undefined {
  const [from, to] = [options.from, options.to].map(({ codec }) => punctuationOf(codec as Codec));
  const { api, classNames, indent, lines, rawStrings } = options as Settings & { rawStrings?: boolean };
  const isOneLine = !indent || lines === true || lines === "to";
  if (!from || !to || !isOneLine || api || rawStrings || classNames === "never" || !hasUnits()) return undefined;
  const { limits, reader } = cursor;
  const transcoder = new Transcoder(from, to, limits);
  /** The offset at which the transcoder last gave way. Nothing before it is tried again, so the time stays linear. */
  let tried = 0;
  let opened: TextWindow | undefined;
  return () => {
    if (cursor.valueStart < tried) return false;
    const { window } = reader;
    const { offset } = window;
    if (window !== opened) transcoder.open(window.text);
    opened = window;
    const levels = limits.depth - Math.max(cursor.frame.depth - 1, emitter.frame.depth);
    const copy = transcoder.transcode(cursor.valueStart - offset, levels);
    if (copy === undefined) {
      tried = offset + transcoder.stoppedAt;
      return false;
    }
    (reader as typeof reader & Seekable).seek(transcoder.stoppedAt);
    cursor.next();
    emitter.splice(copy);
    return true;
  };
}
