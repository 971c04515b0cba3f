import type { JsonReadOptions } from "../../codecs/json/index.js";
import type { KforReadOptions } from "../../codecs/kfor/index.js";
import type { XmlReadOptions } from "../../codecs/xml/index.js";
import { type Format, type ReadOptions, typeAndOptions } from "../format/format.js";
import { pullChunks, type StreamOptions } from "../format/source.js";
import { json } from "../index.js";
import { decoderFor, utf8Decoder } from "../text/decoders.js";
import { KforError, quote } from "../text/error.js";
import { checkAmount } from "../text/option-checks.js";
import type { Infer, Type } from "../tokens/declared-type.js";
import { FORMATS, formatOfMediaType, parseMediaTypes } from "./media-types.js";

/** The options of `readBody`. */
export interface ReadBodyOptions
  extends Omit<ReadOptions, "lines">,
    StreamOptions,
    KforReadOptions,
    JsonReadOptions,
    XmlReadOptions {
  /** The size of the largest body, in bytes. Default 1,048,576; `Infinity` lifts the limit. */
  readonly maxBytes?: number | undefined;
  /** The format, whatever the Content-Type. */
  readonly format?: Format | undefined;
}

const MAX_BYTES = 1 << 20;

/** Reads the body of a Request or a Response as `type`, in the format and charset that its Content-Type names. */
export function readBody<const T extends Type>(
  message: Request | Response,
  type: T,
  options?: ReadBodyOptions,
): Promise<Infer<T>>;
/** Reads the body of a Request or a Response as plain values. */
export function readBody(message: Request | Response, options?: ReadBodyOptions): Promise<unknown>;
/** Reads the body of a Request or a Response as plain values. */
export function readBody(message: Request | Response, type: undefined, options?: ReadBodyOptions): Promise<unknown>;
export async function readBody(
  message: Request | Response,
  first?: Type | ReadBodyOptions,
  second?: ReadBodyOptions,
): Promise<unknown> {
  const [type, options] = typeAndOptions(first, second);
  checkUse(message, options);
  const { format, charset } = describeBody(message, options);
  const chunks = await receive(message, options);
  // JSON is UTF-8 whatever its label (RFC 8259, section 11). The label counts only for bytes that cannot be.
  const isMislabelled = format === json && charset !== undefined && !/^utf-?8$/i.test(charset) && isUtf8Json(chunks);
  return format.parse(chunks, type, { ...options, encoding: options.encoding ?? (isMislabelled ? "utf-8" : charset) });
}

/** UTF-16 and ISO-2022-JP can be valid UTF-8 too, but they hold NUL or ESC, which JSON never does. */
function isUtf8Json(chunks: readonly Uint8Array[]): boolean {
  const decode = utf8Decoder();
  return chunks.every((chunk, at) => {
    const { text, invalid } = decode(chunk, at === chunks.length - 1);
    return !invalid && !text.includes("\0") && !text.includes("\x1b");
  });
}

function checkUse(message: Request | Response, { maxBytes }: ReadBodyOptions): void {
  if (typeof message?.headers?.get !== "function") {
    throw new KforError("misuse", "Expected a standard Request or Response, as fetch has them.");
  }
  if (message.bodyUsed || message.body?.locked) throw new KforError("misuse", "The body has been read already.");
  checkAmount("maxBytes", maxBytes);
}

function describeBody(
  message: Request | Response,
  options: ReadBodyOptions,
): { format: Format; charset: string | undefined } {
  const header = message.headers.get("content-type") ?? "";
  const [mediaType, ...others] = parseMediaTypes(header);
  const isClear = mediaType !== undefined && others.every(({ name }) => name === mediaType.name);
  const format = options.format ?? (isClear ? formatOfMediaType(mediaType.name) : undefined);
  if (!format) {
    const expected = [...FORMATS.keys()].join(", ");
    throw new KforError(
      "media-type",
      `Expected a Content-Type of ${expected}; found ${header ? quote(header) : "none"}.`,
    );
  }
  const charset = mediaType?.parameters.get("charset");
  if (options.encoding === undefined && charset !== undefined && !decoderFor(charset)) {
    throw new KforError("media-type", `The charset ${quote(charset)} is not supported. Use UTF-8.`);
  }
  // fetch unpacks a response and leaves the header; nothing unpacks a request.
  const coding = "method" in message ? message.headers.get("content-encoding") : null;
  if (coding && coding.toLowerCase() !== "identity") {
    throw new KforError("media-type", `Expected a body with no Content-Encoding, found ${quote(coding)}.`);
  }
  return { format, charset };
}

async function receive(
  { headers, body }: Request | Response,
  { maxBytes = MAX_BYTES, signal }: ReadBodyOptions,
): Promise<Uint8Array[]> {
  const received: Uint8Array[] = [];
  if (!body) return received;
  const checkSize = (size: number): void => {
    if (size > maxBytes) {
      throw new KforError(
        "limit",
        `The body is over the limit of ${maxBytes} bytes. Raise it with the option \`maxBytes\`.`,
      );
    }
  };
  const chunks = pullChunks(body, signal);
  try {
    checkSize(Number(headers.get("content-length")));
    // The header may be absent or untrue, so what arrives is counted as well.
    let size = 0;
    for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
      if (!ArrayBuffer.isView(next.value)) throw new KforError("misuse", "Expected a body that is a stream of bytes.");
      size += next.value.byteLength;
      checkSize(size);
      received.push(next.value);
    }
    return received;
  } finally {
    // Not awaited: cancelling a cloned body settles only when its twin is done with too.
    chunks.release().catch(() => {});
  }
}
