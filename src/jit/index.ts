// Code that is generated for a type once it is much used. It takes only what is usual, and gives what the binding would.
// A bundle for a browser or a worker has absent.ts in place of this file.

import { hasUnits } from "../text/units.js";
import type { Codec } from "../tokens/codec.js";
import { punctuationOf } from "../tokens/punctuation.js";
import { Program } from "./program.js";
import { GeneratedReader } from "./text/reading/reader.js";
import { GeneratedWriter } from "./text/writing/writer.js";

export { generatedForPlain } from "./plain/index.js";

/** The generated code of one format. */
export interface Generated {
  readonly reader: GeneratedReader;
  readonly writer: GeneratedWriter;
}

export function generatedFor(codec: Codec): Generated | undefined {
  const punctuation = punctuationOf(codec);
  if (!punctuation || !hasUnits()) return undefined;
  return { reader: new GeneratedReader(codec, punctuation), writer: new GeneratedWriter(codec, punctuation) };
}

/** For a format with an entry point of its own, which brings its own generator. */
export function newProgram(): Program | undefined {
  return new Program();
}
