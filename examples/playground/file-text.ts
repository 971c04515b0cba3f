import type { FormatName } from "./formats.js";

const MAX_BYTES = 10_000_000;

export function formatOfFile(file: File): FormatName | undefined {
  return /\.(KFOR|JSON|XML)$/.exec(file.name.toUpperCase())?.[1] as FormatName | undefined;
}

/** The text of `file`. Unlike `file.text()`, it fails on bytes that it would have to replace. */
export async function textOfFile(file: File): Promise<string> {
  if (file.size > MAX_BYTES) throw new Error("It is over 10 MB. The kfor command converts files of any size.");
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = encodingOf(String.fromCharCode(...bytes.subarray(0, 200)));
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`It is not text in ${encoding}.`);
  }
}

function encodingOf(start: string): string {
  if (start.startsWith("\xff\xfe")) return "UTF-16LE";
  if (start.startsWith("\xfe\xff")) return "UTF-16BE";
  // A declaration that can be read a byte a character is not in UTF-16, whatever it says.
  return /^<\?xml[^>]*encoding\s*=\s*["'](?!utf-16)([\w.-]+)/i.exec(start)?.[1] ?? "UTF-8";
}
