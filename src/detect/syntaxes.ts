import type { Syntax } from "./file-names.js";
import { FORMATS, listed } from "./formats.js";

/** By their names on the command line. A format's record stream goes by its first extension, such as `jsonl`. */
const SYNTAXES = new Map<string, Syntax>();
for (const format of FORMATS) {
  SYNTAXES.set(format.name.toLowerCase().replaceAll(" ", "-"), { format, lines: false });
  if (format.recordExtensions?.[0]) SYNTAXES.set(format.recordExtensions[0], { format, lines: true });
}

/** What `--from` takes. */
export const READABLE = [...SYNTAXES.keys()];
/** What `--to` takes. */
export const WRITABLE = READABLE.filter((name) => !syntaxNamed(name).format.isReadOnly);

/** What one of those names stands for. */
export function syntaxNamed(name: string): Syntax {
  return SYNTAXES.get(name) as Syntax;
}

/** The formats that can be read and written, as a phrase: "KFOR, JSON and XML". */
export function formatNames({ withLines = false } = {}): string {
  const syntaxes = WRITABLE.map(syntaxNamed).filter(({ lines }) => withLines || !lines);
  const names = syntaxes.map(({ format, lines }) => (lines ? `${format.name} Lines` : format.name));
  return listed(names, "and");
}
