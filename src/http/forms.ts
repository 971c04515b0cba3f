import { json } from "../index.js";
import { type Decode, decoderFor, latin1 } from "../text/decoders.js";
import { KforError, quote } from "../text/error.js";
import { formatOfMediaType } from "./media-types.js";
import { splitMultipart, unescapeBytes } from "./multipart.js";

const URL_ENCODED = "application/x-www-form-urlencoded";

/** The media types that a browser posts a form in. */
export const FORM_TYPES: readonly string[] = [URL_ENCODED, "multipart/form-data"];

/** A form that was received. */
export interface ParsedForm {
  readonly entries: URLSearchParams | FormData;
  /** The content of each value whose part says that it is JSON. */
  readonly jsonParts: ReadonlyMap<unknown, string | Uint8Array>;
}

/** The form of the media type `name`. `header` is the whole Content-Type; `encoding` overrules any charset. */
export function parseForm(
  chunks: readonly Uint8Array[],
  name: string,
  header: string,
  charset = "utf-8",
  encoding?: string,
): ParsedForm {
  if (encoding !== undefined && !decoderFor(encoding)) {
    throw new KforError("misuse", "The option `encoding` names no encoding that is known.");
  }
  const body = chunks.map(latin1).join("");
  if (name !== URL_ENCODED) return parseMultipart(body, header, charset, encoding);
  return { entries: parseUrlEncoded(body, encoding ?? charset), jsonParts: new Map() };
}

function bytesOf(raw: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(raw.length);
  for (let at = 0; at < raw.length; at++) bytes[at] = raw.charCodeAt(at);
  return bytes;
}

/** `raw`, which has a byte in each character, as text. `field` is the name that it is the value of. */
function decode(raw: string, encoding: string, field?: string): string {
  const decoder: Decode | undefined = decoderFor(encoding);
  if (!decoder) throw new KforError("media-type", `The charset ${quote(encoding)} is not supported. Use UTF-8.`);
  const { text, invalid } = decoder(bytesOf(raw), true);
  if (!invalid) return text;
  const holder = field === undefined ? "The form" : `The form's field ${quote(field)}`;
  throw new KforError("encoding", `${holder} holds bytes that are not valid ${encoding}.`);
}

/** URLSearchParams would read it too, but only as UTF-8, and with no word about a byte that is not. */
function parseUrlEncoded(body: string, encoding: string): URLSearchParams {
  const textOf = (escaped: string, field?: string): string => {
    const spaced = escaped.replaceAll("+", " ");
    return /[%\x80-\xff]/.test(spaced) ? decode(unescapeBytes(spaced), encoding, field) : spaced;
  };
  const form = new URLSearchParams();
  for (const [, escapedName = "", value = ""] of body.matchAll(/(?=[^&])([^&=]*)=?([^&]*)/g)) {
    const name = textOf(escapedName);
    form.append(name, textOf(value, name));
  }
  return form;
}

function parseMultipart(body: string, header: string, charset: string, encoding: string | undefined): ParsedForm {
  const parts = splitMultipart(body, header);
  // A browser fills in a field of this name with the charset of the others (RFC 7578, section 4.6).
  const usual = encoding ?? (parts.find(({ name }) => name === "_charset_")?.content || charset);
  const entries = new FormData();
  const jsonParts = new Map<unknown, string | Uint8Array>();
  for (const { name: rawName, filename, contentType = "text/plain", mediaType, content } of parts) {
    const name = decode(rawName, usual);
    const isJson = formatOfMediaType(mediaType?.name ?? "") === json;
    if (filename === undefined) {
      const text = decode(
        content,
        encoding ?? mediaType?.parameters.get("charset") ?? (isJson ? "utf-8" : usual),
        name,
      );
      entries.append(name, text);
      if (isJson) jsonParts.set(text, text);
    } else {
      const bytes = bytesOf(content);
      const file = new File([bytes], decode(filename, usual, name), { type: contentType });
      entries.append(name, file);
      if (isJson) jsonParts.set(file, bytes);
    }
  }
  return { entries, jsonParts };
}
