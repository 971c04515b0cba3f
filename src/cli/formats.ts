import { basename } from "node:path";
import { type Format, json, kfor, xml } from "../index.js";
import { formatOfPath } from "../node/file-format.js";

/** What `--to` takes. */
export const WRITABLE = ["kfor", "json", "jsonl", "xml"] as const;
/** What `--from` takes. */
export const READABLE = [...WRITABLE, "loose-xml"] as const;

export type WritableName = (typeof WRITABLE)[number];
export type ReadableName = (typeof READABLE)[number];

/** A format, and whether the text is one record after another. */
export interface Syntax {
  readonly format: Format;
  readonly lines: boolean;
  /** JSON may have comments and trailing commas. */
  readonly lenient?: boolean;
}

/** The names of the JSON files whose own tools accept comments. */
const COMMENTED_JSON = /(?:\.jsonc|^(?:tsconfig.*|jsconfig)\.json)(?:\.gz)?$/i;

/** What a file's name says of its content, if anything. */
export function syntaxOfPath(path: string): Syntax | undefined {
  return COMMENTED_JSON.test(basename(path)) ? { format: json, lines: false, lenient: true } : formatOfPath(path);
}

/** What a name on the command line stands for. */
export async function syntaxNamed(name: ReadableName): Promise<Syntax> {
  if (name === "loose-xml") return { format: (await import("../loose-xml.js")).looseXml, lines: false };
  return { format: { kfor, json, jsonl: json, xml }[name], lines: name === "jsonl" };
}
