import type { Codec } from "../tokens/codec.js";
import { bracketSplicer } from "./brackets/splicer.js";
import type { Splicer } from "./splicer.js";
import { xmlSplicer } from "./xml/splicer.js";

/** The built-in codecs only name their splicers, so that a bundle without `edit` carries none. */
const BUILT_IN = { brackets: bracketSplicer, tags: xmlSplicer };

export function splicerOf({ splicer }: Codec): Splicer | undefined {
  return typeof splicer === "string" ? BUILT_IN[splicer] : (splicer as Splicer | undefined);
}
