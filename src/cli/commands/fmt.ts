import { constants, isAscii } from "node:buffer";
import { Option } from "commander";
import { reformat } from "../../../codecs/kfor/reformat.js";
import { syntaxOfPath } from "../../detect/file-names.js";
import { otherFormatError } from "../../detect/other-formats.js";
import { Validator } from "../../detect/validator.js";
import { KforError, kfor } from "../../index.js";
import { printable } from "../../text/error.js";
import { declaresNothing, Feed } from "../../text/feed.js";
import { indentOf, kforReadOptions, type LayoutFlags, layoutOptions, limitOptions, type ReadFlags } from "../flags.js";
import { type Chunks, inputsOf, nameOfInput, withInput } from "../input/input.js";
import { highlighter } from "../output/colour.js";
import { print, writeFile } from "../output/output.js";
import { forEachFile, Status, UsageError } from "../output/report.js";
import { STANDARD, type Stdio } from "../stdio.js";
import type { Subcommand } from "./subcommand.js";

interface FmtFlags extends ReadFlags, LayoutFlags {
  readonly write?: boolean;
  readonly check?: boolean;
}

/** `kfor fmt`. */
export const fmt: Subcommand<FmtFlags> = {
  name: "fmt",
  summary: "format KFOR, keeping comments and the spelling of values",
  description: "Format KFOR and print it. Comments, blank lines between items and the spelling of values are kept.",
  arguments: [["[files...]", "the files to format (default: standard input)"]],
  options: () => [
    new Option("-w, --write", "rewrite the files that change, and list them"),
    new Option("--check", "list the files that would change, and exit with 1 if any").conflicts("write"),
    ...layoutOptions(1),
    ...kforReadOptions(),
    ...limitOptions("entityExpansion"),
  ],
  examples: ["kfor fmt config.kfor", "kfor fmt --write data/*.kfor", "kfor fmt --check data/*.kfor"],
  async run(files, flags, stdio) {
    if (flags.write && (files.length === 0 || files.includes(STANDARD))) {
      throw new UsageError("--write needs files to rewrite, not standard input.");
    }
    return forEachFile(inputsOf(files, stdio), stdio, (path) => formatFile(path, flags, stdio));
  },
};

async function formatFile(path: string, flags: FmtFlags, stdio: Stdio): Promise<number> {
  const { name } = syntaxOfPath(path)?.format ?? kfor.codec;
  if (name !== kfor.codec.name) throw new UsageError(`fmt formats only KFOR, and ${path} is ${name}.`);
  const { bytes, text } = await withInput(path, stdio, { showsProgress: false }, (chunks) =>
    readValid(chunks, flags).catch((thrown) => Promise.reject(otherFormatError(path) ?? thrown)),
  );
  const pieces = reformat(text, { ...flags, indent: indentOf(flags) });
  if (!flags.write && !flags.check) {
    const highlight = highlighter(kfor, stdio);
    for (const piece of pieces) await print(stdio, highlight(piece));
    return Status.ok;
  }
  // The mark says that the file is now UTF-8, so that a second run with the same --encoding does not garble it.
  const needsMark = flags.encoding !== undefined && !/^utf-?8$/i.test(flags.encoding) && !isAscii(bytes);
  const formatted = Buffer.concat([
    Buffer.from(needsMark ? "\ufeff" : ""),
    ...Array.from(pieces, (piece) => Buffer.from(piece)),
  ]);
  if (formatted.equals(bytes)) return Status.ok;
  if (flags.write) await writeFile(path, (write) => write(formatted));
  // Not waited for: whether anyone still reads the list changes neither the work nor the status.
  stdio.stdout.write(`${printable(nameOfInput(path))}\n`);
  return flags.check ? Status.badInput : Status.ok;
}

/** All of the input, which the KFOR reader has accepted. */
async function readValid(chunks: Chunks, flags: FmtFlags): Promise<{ bytes: Buffer; text: string }> {
  const validator = new Validator(kfor, flags);
  const feed = new Feed(flags.encoding, declaresNothing);
  const parts: Uint8Array[] = [];
  for await (const value of chunks) {
    validator.supply({ value });
    feed.push(value);
    parts.push(value);
    if (feed.queued > constants.MAX_STRING_LENGTH) {
      throw new KforError("limit", "This is too large for fmt, which holds it in memory. Use convert --to kfor.");
    }
  }
  validator.supply({ done: true, value: undefined });
  feed.end();
  return { bytes: Buffer.concat(parts), text: feed.take().join("") };
}
