import { markupFitter } from "../markup/fitter.js";
import type { Codec } from "../tokens/codec.js";
import { type Format, formatOf } from "./format.js";

/** Makes a format object from a codec. */
export function defineFormat<R = object, W = object>(codec: Codec<R, W>): Format<R, W> {
  // Any codec may call `setMarkup`.
  return formatOf(codec, markupFitter);
}
