import { jsonCodec } from "../../../codecs/json/index.js";
import { kforCodec } from "../../../codecs/kfor/index.js";
import { openEmitter } from "../../format/open.js";
import type { Codec } from "../../tokens/codec.js";
import type { WriterOptions } from "../../tokens/writing/codec-writer.js";
import { escapeDocument } from "../escapes.js";
import { type DumpOptions, type Settings, settingsOf } from "./settings.js";
import { spacedKfor } from "./spaced-kfor.js";
import { Walker } from "./walker.js";

const NO_OPTIONS = {};
/** A getter or a `serialize` may itself dump or log. Dumps nested deeper than this run no such code. */
const MOST_NESTED = 2;
let nested = 0;

/** The text of what `write` writes. */
export function writeDocument(
  codec: Codec,
  options: WriterOptions,
  settings: Settings,
  write: (walker: Walker) => void,
): string {
  const out = openEmitter(codec, options);
  nested++;
  try {
    write(new Walker(out, nested > MOST_NESTED ? { ...settings, depth: 0 } : settings));
  } finally {
    nested--;
  }
  // By name, since the format may come from another copy of the package.
  return codec.name === kforCodec.name || codec.name === jsonCodec.name ? escapeDocument(out.take()) : out.take();
}

function onOneLine(codec: Codec): Codec {
  return codec.name === kforCodec.name ? spacedKfor : codec;
}

/** A dump, by settings that are already checked. */
export function dumpWith(
  value: unknown,
  settings: Settings,
  indent?: number | string,
  codec: Codec = kforCodec,
): string {
  return writeDocument(indent ? codec : onOneLine(codec), { indent }, settings, (walker) => walker.value(value));
}

/**
 * Any value as text for people, which `parse` can also read: `Order[id: 7, card: "***"]`. It is
 * bounded, hides secrets and never throws.
 */
export function dump(value: unknown, options: DumpOptions = NO_OPTIONS): string {
  try {
    return dumpWith(value, settingsOf(options), options.indent, options.format?.codec);
  } catch (thrown) {
    // An option is wrong, or the format refuses something. The dump says so.
    const explain = (codec: Codec): string =>
      writeDocument(onOneLine(codec), NO_OPTIONS, settingsOf(NO_OPTIONS), (walker) => walker.thrown(thrown));
    try {
      return explain(options.format?.codec ?? kforCodec);
    } catch {
      return explain(kforCodec);
    }
  }
}
