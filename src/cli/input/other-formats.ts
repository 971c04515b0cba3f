import { KforError } from "../../index.js";
import { formatNames } from "../formats.js";

const HEAD_BYTES = 4096;
const KEY = /(?:[\w.$/-]+|"[^"]*")/.source;

/** Formats that people bring and we do not read. `fits` sees the first lines, without blank ones and `#` comments. */
const OTHER_FORMATS: readonly { name: string; extension: RegExp; fits(lines: readonly string[]): boolean }[] = [
  {
    name: "YAML",
    extension: /\.ya?ml$/i,
    fits: ([first = ""]) => new RegExp(`^(?:%YAML|---|-|${KEY}:)(?: |$)`).test(first),
  },
  {
    name: "TOML",
    extension: /\.toml$/i,
    fits: (lines) => new RegExp(`^\\s*${KEY} *=`).test(lines.find((line) => !/^\[.+\]\s*(?:#.*)?$/.test(line)) ?? ""),
  },
  { name: "CSV", extension: /\.[ct]sv$/i, fits: isTable },
];

/** Whether the first two lines have the same separators, and the first opens no bracket. */
function isTable(lines: readonly string[]): boolean {
  const [header = "", row = ""] = lines.map((line) => line.replace(/"[^"]*"/g, ""));
  const isShared = (separator: string): boolean =>
    header.includes(separator) && header.split(separator).length === row.split(separator).length;
  return !/[[{]|^\//.test(header) && [",", ";", "\t"].some(isShared);
}

/** For input that could not be read: an error that says what it is instead, if its name or its first `chunks` show that. */
export function otherFormatError(path: string, chunks: readonly Uint8Array[] = []): KforError | undefined {
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  const head = new TextDecoder().decode(Buffer.concat(chunks, Math.min(length, HEAD_BYTES)));
  const lines = head.split(/\r?\n/).filter((line) => !/^\s*(?:#|$)/.test(line));
  const other =
    OTHER_FORMATS.find(({ extension }) => extension.test(path.replace(/\.gz$/i, ""))) ??
    OTHER_FORMATS.find(({ fits }) => fits(lines));
  if (!other) return undefined;
  const reason = `This seems to be ${other.name}, which kfor does not read. It reads ${formatNames()}.`;
  return new KforError("unsupported", reason);
}
