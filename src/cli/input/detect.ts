import { formatOfContent } from "../../detect/content.js";
import { syntaxOfPath } from "../../detect/file-names.js";
import { syntaxNamed } from "../../detect/syntaxes.js";
import type { Format } from "../../index.js";
import type { ReadFlags } from "../flags.js";
import { UsageError } from "../output/report.js";
import { type Chunks, nameOfInput } from "./input.js";

/**
 * How to read an input: as `--from` says, else as its name says, else as its content shows, else as `fallback`.
 * The result's `lines` and `lenient` take the place of the flags'.
 */
export async function syntaxOfInput(
  path: string,
  chunks: Chunks,
  flags: ReadFlags,
  fallback?: Format,
): Promise<{ format: Format; lines: boolean; lenient: boolean }> {
  const implied = syntaxOfPath(path);
  const named = flags.from ? syntaxNamed(flags.from) : implied;
  const format = (await named?.format.load()) ?? (await formatOfContent(path, chunks, flags)) ?? fallback;
  if (!format) {
    throw new UsageError(
      `${nameOfInput(path)} could be KFOR or JSON, where [] and {} mean opposite things. Use --from kfor or --from json.`,
    );
  }
  if (flags.lines && format.codec.singleRoot) {
    const name = format.codec.isMarkup ? "XML" : format.codec.name;
    throw new UsageError(
      `${name} has one root, so --lines does not apply. To take records out of it, use convert --each.`,
    );
  }
  return {
    format,
    lines: flags.lines === true || named?.lines === true,
    lenient: flags.lenient === true || implied?.lenient === true,
  };
}
