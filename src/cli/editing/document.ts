import { buffer } from "node:stream/consumers";
import type { Option } from "commander";
import type { Format } from "../../index.js";
import { limitOptions, type ReadFlags, readOptions } from "../flags.js";
import { syntaxOfInput } from "../input/detect.js";
import { withInput } from "../input/input.js";
import type { Stdio } from "../stdio.js";

/** What `get`, `set` and `unset` say of their first two arguments. */
export const FILE_ARGUMENT = ["<file>", "the file, or - for standard input"] as const;
export const PATH_ARGUMENT = [
  "<path>",
  'a path from inside the root, such as a.b[2], a["b.c"], a[*].@id or a[name=x].b',
] as const;

/** The flags for reading with which a document can be written back as it was. */
export function documentOptions(): Option[] {
  const reading = readOptions().filter(({ long = "" }) => ["--from", "--lines", "--dialect"].includes(long));
  return [...reading, ...limitOptions()];
}

/** A whole input, and how to read it. */
export interface Document {
  readonly bytes: Uint8Array;
  readonly format: Format;
  readonly isXml: boolean;
  readonly options: ReadFlags;
}

/** Runs `use` on all of a file or of standard input. Its errors name the file. */
export function withDocument<T>(
  file: string,
  flags: ReadFlags,
  stdio: Stdio,
  use: (document: Document) => T,
): Promise<T> {
  return withInput(file, stdio, { showsProgress: false }, async (chunks) => {
    const { format, lines } = await syntaxOfInput(file, chunks, flags);
    const options = { ...flags, lines, lenient: true };
    return use({ bytes: await buffer(chunks), format, isXml: format.codec.isMarkup === true, options });
  });
}
