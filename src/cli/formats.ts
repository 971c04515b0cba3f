import { type Format, json, kfor, xml } from "../index.js";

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

/** What a name on the command line stands for. */
export async function syntaxNamed(name: ReadableName): Promise<Syntax> {
  if (name === "loose-xml") return { format: (await import("../loose-xml.js")).looseXml, lines: false };
  return { format: { kfor, json, jsonl: json, xml }[name], lines: name === "jsonl" };
}
