import { type Decode, decoderFor, latin1 } from "../text/decoders.js";
import { KforError } from "../text/error.js";

const URL_ENCODED = "application/x-www-form-urlencoded";

/** The media types that a browser posts a form in. */
export const FORM_TYPES: readonly string[] = [URL_ENCODED, "multipart/form-data"];

/** The entries of a form of the media type `name`. `header` is the whole Content-Type. */
export async function parseForm(
  chunks: readonly Uint8Array[],
  name: string,
  header: string,
  encoding = "utf-8",
): Promise<URLSearchParams | FormData> {
  if (name === URL_ENCODED) return parseUrlEncoded(chunks.map(latin1).join(""), encoding);
  const body = new Blob(chunks as Uint8Array<ArrayBuffer>[]);
  try {
    return await new Response(body, { headers: { "content-type": header } }).formData();
  } catch (cause) {
    throw new KforError("syntax", "Expected a multipart form, with the boundary that its Content-Type names.", {
      cause,
    });
  }
}

/** URLSearchParams would read it too, but only as UTF-8, and with no word about a byte that is not. */
function parseUrlEncoded(body: string, encoding: string): URLSearchParams {
  if (!decoderFor(encoding)) throw new KforError("misuse", "The option `encoding` names no encoding that is known.");
  const textOf = (escaped: string): string => {
    const spaced = escaped.replaceAll("+", " ");
    if (!/[%\x80-\xff]/.test(spaced)) return spaced;
    const raw = spaced.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
    const bytes = Uint8Array.from(raw, (char) => char.charCodeAt(0));
    const { text, invalid } = (decoderFor(encoding) as Decode)(bytes, true);
    if (invalid) throw new KforError("encoding", `The form holds bytes that are not valid ${encoding}.`);
    return text;
  };
  const form = new URLSearchParams();
  for (const [, name = "", value = ""] of body.matchAll(/(?=[^&])([^&=]*)=?([^&]*)/g)) {
    form.append(textOf(name), textOf(value));
  }
  return form;
}
