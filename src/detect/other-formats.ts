import { KforError } from "../index.js";
import { declaresNothing, Feed } from "../text/feed.js";
import { formatNames } from "./syntaxes.js";

const HEAD_BYTES = 1 << 16;
const KEY = /(?:[\w.$/-]+|"[^"]*")/.source;

/** Formats that people bring and we do not read. `fits` sees the first lines, without blank ones and `#` comments. */
const OTHER_FORMATS: readonly { name: string; extension: RegExp; fits(lines: readonly string[]): boolean }[] = [
  {
    name: "TOML",
    extension: /\.toml$/i,
    fits: (lines) =>
      new RegExp(`^(?!sep=.$)\\s*${KEY} *=`).test(lines.find((line) => !/^\[.+\]\s*(?:#.*)?$/.test(line)) ?? ""),
  },
];

/** Whether a first line names the delimiter; or two lines have as many, and the first has no bracket but an index. */
export function startsAsTable(chunks: readonly Uint8Array[]): boolean {
  const [header = "", row = ""] = firstLines(chunks).map((line) => line.replace(/"[^"]*"/g, ""));
  const isShared = (separator: string): boolean =>
    header.includes(separator) && header.split(separator).length === row.split(separator).length;
  if (/^sep=.$/i.test(header)) return true;
  return !/[[{]|^\//.test(header.replace(/\b\[\d+\]/g, "")) && [",", ";", "\t"].some(isShared);
}

function headOf(chunks: readonly Uint8Array[]): string {
  const feed = new Feed(undefined, declaresNothing);
  let room = HEAD_BYTES;
  for (const chunk of chunks) {
    if (room > 0) feed.push(chunk.subarray(0, room));
    room -= chunk.length;
  }
  return feed.take().join("");
}

function firstLines(chunks: readonly Uint8Array[]): string[] {
  return headOf(chunks)
    .split(/\r\n?|\n/)
    .filter((line) => !/^\s*(?:#|$)/.test(line));
}

/** Whether `chunks` hold as much as `startsAsYaml` and `startsAsTable` look at. */
export function hasFirstLines(chunks: readonly Uint8Array[]): boolean {
  const [first = "", second] = headOf(chunks).match(/^[ \t]*[^\s#].*[\r\n]/gm) ?? [];
  if (second || (first && !/[,;\t]/.test(first))) return true;
  // A name and a bracket start neither of them, unless that is an index.
  if (/^\s*[\w.$]*(?:\{|\[\D)/.test(firstLines(chunks)[0] ?? "")) return true;
  return chunks.reduce((sum, { length }) => sum + length, 0) >= HEAD_BYTES;
}

/** Whether input that is neither KFOR nor JSON starts as YAML does: with a marker, a dash, a key or a tag. */
export function startsAsYaml(chunks: readonly Uint8Array[]): boolean {
  const [first = ""] = firstLines(chunks);
  return new RegExp(`^ *(?:%YAML|%TAG|---|-|![^ ]+|(?:${KEY}|'[^']*'|\\p{L}[\\p{L}\\w .:/-]*):)(?:[ \\t]|$)`, "u").test(
    first,
  );
}

/** Whether bad input opens a brace and then has a key in quotes of either kind. KFOR has no keys in braces. */
export function startsAsJsonObject(chunks: readonly Uint8Array[]): boolean {
  const bare = headOf(chunks).replace(/"[^"]*"|'[^']*'|\/\/.*|\/\*[\s\S]*?\*\//g, (text) =>
    text.startsWith("/") ? "" : '"',
  );
  return /^[\s[]*\{\s*"\s*:/.test(bare);
}

/** For input that could not be read: an error that says what it is instead, if its name or its first `chunks` show that. */
export function otherFormatError(path: string, chunks: readonly Uint8Array[] = []): KforError | undefined {
  const lines = firstLines(chunks);
  const other =
    OTHER_FORMATS.find(({ extension }) => extension.test(path.replace(/\.gz$/i, ""))) ??
    OTHER_FORMATS.find(({ fits }) => fits(lines));
  if (!other) return undefined;
  const reason = `This seems to be ${other.name}, which kfor does not read. It reads ${formatNames()}.`;
  return new KforError("unsupported", reason);
}
