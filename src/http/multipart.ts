import { KforError } from "../text/error.js";
import { type MediaType, parseMediaTypes } from "./media-types.js";

/** One part of a multipart form. Its names and its content are bytes, one in each character. */
export interface Part {
  readonly name: string;
  /** Only a file has one. */
  readonly filename: string | undefined;
  /** Its Content-Type, as it was sent and taken apart. */
  readonly contentType: string | undefined;
  readonly mediaType: MediaType | undefined;
  readonly content: string;
}

const PARAMETER = /;\s*([\w*]+)\s*=\s*(?:"((?:\\"(?!\s*(?:;|$))|[^"])*)"|([^;\s]*))/g;

const malformed = (cause?: unknown): KforError =>
  new KforError("syntax", "Expected a multipart form, with the boundary that its Content-Type names.", { cause });

/** `text` with a byte for each escape such as `%E9`. */
export function unescapeBytes(text: string, escapes = /%([\da-f]{2})/gi): string {
  return text.replace(escapes, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** The parts of `body` (RFC 7578). `Response.formData` would give them too, but without their bytes and charsets. */
export function splitMultipart(body: string, header: string): Part[] {
  const boundary = parseMediaTypes(header)[0]?.parameters.get("boundary");
  if (!boundary) throw malformed();
  const pieces = `\r\n${body}`.split(`\r\n--${boundary}`).slice(1);
  const end = pieces.findIndex((piece) => piece.startsWith("--"));
  if (end < 0) throw malformed();
  return pieces.slice(0, end).map(parsePart);
}

function parsePart(piece: string): Part {
  const headEnd = `${piece}\r\n`.indexOf("\r\n\r\n");
  const [padding = "", ...lines] = piece.slice(0, headEnd).split(/\r\n(?![ \t])/);
  if (headEnd < 0 || padding.trim() !== "") throw malformed();
  const headerOf = (name: string): string | undefined =>
    lines
      .find((line) => line.toLowerCase().startsWith(`${name}:`))
      ?.slice(name.length + 1)
      .trim();
  const disposition = headerOf("content-disposition") ?? "";
  const parameters = new Map<string, string>();
  for (const [, key = "", quoted, bare = ""] of disposition.matchAll(PARAMETER)) {
    // Browsers escape a quote and the line breaks with `%`; other clients escape a quote with a backslash.
    parameters.set(key.toLowerCase(), unescapeBytes(quoted?.replaceAll('\\"', '"') ?? bare, /%(22|0d|0a)/gi));
  }
  const name = parameters.get("name");
  if (name === undefined || !/^form-data\b/i.test(disposition)) throw malformed();
  const extended = /^utf-8'[^']*'(.*)/i.exec(parameters.get("filename*") ?? "")?.[1];
  const contentType = headerOf("content-type");
  return {
    name,
    filename: extended === undefined ? parameters.get("filename") : unescapeBytes(extended),
    contentType,
    mediaType: parseMediaTypes(contentType ?? "")[0],
    content: decodeTransfer(piece.slice(headEnd + 4), headerOf("content-transfer-encoding")?.toLowerCase()),
  };
}

function decodeTransfer(content: string, encoding: string | undefined): string {
  if (encoding === "quoted-printable") return unescapeBytes(content.replaceAll("=\r\n", ""), /=([\da-f]{2})/gi);
  try {
    return encoding === "base64" ? atob(content) : content;
  } catch (cause) {
    throw malformed(cause);
  }
}
