import { FORMATS, type KnownFormat } from "./formats.js";

/** The names of the JSON files whose own tools accept comments and trailing commas. */
const COMMENTED_JSON = /(?:\.jsonc|^(?:tsconfig.*|jsconfig)\.json)(?:\.gz)?$/i;

/** A format, and how a text uses it. */
export interface Syntax {
  readonly format: KnownFormat;
  /** The text is one record after another. */
  readonly lines: boolean;
  /** JSON may have comments and trailing commas. */
  readonly lenient?: boolean;
}

const basename = (path: string): string => path.replace(/^.*[/\\]/s, "");

export function isGzipPath(path: string): boolean {
  return /\.gz$/i.test(path);
}

/** The extension before any `.gz`, in lower case and without its dot. */
export function extensionOf(path: string): string {
  return (/.\.([^.]*)$/.exec(basename(path).replace(/\.gz$/i, ""))?.[1] ?? "").toLowerCase();
}

/** What a file's name says of its content, or `undefined` if it names no format. */
export function syntaxOfPath(path: string): Syntax | undefined {
  const lenient = COMMENTED_JSON.test(basename(path));
  const extension = lenient ? "json" : extensionOf(path);
  for (const format of FORMATS) {
    const lines = format.recordExtensions?.includes(extension) === true;
    if (lines || format.extensions?.includes(extension)) return { format, lines, lenient };
  }
  return undefined;
}
