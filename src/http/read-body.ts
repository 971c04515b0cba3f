import type { JsonReadOptions } from "../../codecs/json/index.js";
import type { KforReadOptions } from "../../codecs/kfor/index.js";
import type { XmlReadOptions } from "../../codecs/xml/index.js";
import { settle } from "../binding/schemas/settle.js";
import { BUILT_IN_FORMATS } from "../built-in-formats.js";
import type { Format, ReadOptions } from "../format/format.js";
import { readTable } from "../format/options.js";
import type { StreamOptions } from "../format/source.js";
import { json } from "../index.js";
import { typeAndOptions } from "../model/options/type-argument.js";
import { requireSide } from "../plain/side.js";
import { decoderFor, utf8Decoder } from "../text/decoders.js";
import { KforError, quote } from "../text/error.js";
import { checkAmount } from "../text/option-checks.js";
import { OBJECT, type OptionTable, optionCheck } from "../text/option-table.js";
import type { Infer, Type } from "../tokens/declared-type.js";
import { FORM_TYPES, parseForm } from "./forms.js";
import { FORMATS, formatOfMediaType, parseMediaTypes } from "./media-types.js";
import { checkUnread, chunksOfBody, headerOf, isNodeMessage, type Message } from "./message.js";
import { readForm } from "./read-form.js";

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

const READ_BODY: OptionTable<
  Omit<ReadBodyOptions, keyof (ReadOptions & KforReadOptions & JsonReadOptions & XmlReadOptions)>
> = {
  maxBytes: { takes: [Number], check: checkAmount },
  format: OBJECT,
  signal: OBJECT,
};

/** Checks against every format that the body may have, so that a mistake shows whatever the message is. */
function checkOptions(options: ReadBodyOptions): void {
  const codecs = (options.format ? [options.format] : BUILT_IN_FORMATS).map(({ codec }) => codec);
  const isPartial = codecs.some((codec) => !codec.options);
  optionCheck(() => Object.assign({}, ...codecs.map(readTable), READ_BODY), isPartial)(options);
}

/**
 * Reads the body of a request or a response as `type`, in the format or as the form that its Content-Type names. Give it
 * the option `api` unless you trust the sender: without that, input can choose a subclass by `$type`, and run migrations.
 */
export function readBody<const T extends Type>(message: Message, type: T, options?: ReadBodyOptions): Promise<Infer<T>>;
/** Reads the body of a request or a response as plain values. */
export function readBody(message: Message, options?: ReadBodyOptions): Promise<unknown>;
/** Reads the body of a request or a response as plain values. */
export function readBody(message: Message, type: undefined, options?: ReadBodyOptions): Promise<unknown>;
export async function readBody(
  message: Message,
  first?: Type | ReadBodyOptions,
  second?: ReadBodyOptions,
): Promise<unknown> {
  const [type, options] = typeAndOptions(first, second);
  checkUnread(message);
  checkOptions(options);
  requireSide("readBody", [type, ...(options.classes ?? [])], options);
  const header = headerOf(message, "content-type") ?? "";
  const { name, format, charset } = describeBody(message, header, options);
  const chunks = await receive(message, options);
  if (!format) {
    const form = parseForm(chunks, name, header, charset, options.encoding);
    return settle(() => readForm(form, type, options));
  }
  // JSON is UTF-8 whatever its label (RFC 8259, section 11). The label counts only for bytes that cannot be.
  const isMislabelled = format === json && charset !== undefined && !/^utf-?8$/i.test(charset) && isUtf8Json(chunks);
  const encoding = options.encoding ?? (isMislabelled ? "utf-8" : charset);
  return settle(() => format.parse(chunks, type, { ...options, encoding }));
}

/** UTF-16 and ISO-2022-JP can be valid UTF-8 too, but they hold NUL or ESC, which JSON never does. */
function isUtf8Json(chunks: readonly Uint8Array[]): boolean {
  const decode = utf8Decoder();
  return chunks.every((chunk, at) => {
    const { text, invalid } = decode(chunk, at === chunks.length - 1);
    return !invalid && !text.includes("\0") && !text.includes("\x1b");
  });
}

/** A form has no `format`. */
function describeBody(
  message: Message,
  header: string,
  options: ReadBodyOptions,
): { name: string; format: Format | undefined; charset: string | undefined } {
  const [mediaType, ...others] = parseMediaTypes(header);
  const name = mediaType && others.every((other) => other.name === mediaType.name) ? mediaType.name : "";
  const format = options.format ?? formatOfMediaType(name);
  if (!format && !FORM_TYPES.includes(name)) {
    const expected = [...FORMATS.keys(), ...FORM_TYPES].join(", ");
    throw new KforError(
      "media-type",
      `Expected a Content-Type of ${expected}; found ${header ? quote(header) : "none"}.`,
    );
  }
  const charset = mediaType?.parameters.get("charset");
  if (options.encoding === undefined && charset !== undefined && !decoderFor(charset)) {
    throw new KforError("media-type", `The charset ${quote(charset)} is not supported. Use UTF-8.`);
  }
  // fetch unpacks a response and leaves the header; nothing unpacks a request, or a message of Node's.
  const coding = isNodeMessage(message) || "method" in message ? headerOf(message, "content-encoding") : null;
  if (coding && coding.toLowerCase() !== "identity") {
    throw new KforError("media-type", `Expected a body with no Content-Encoding, found ${quote(coding)}.`);
  }
  return { name, format, charset };
}

async function receive(message: Message, { maxBytes = MAX_BYTES, signal }: ReadBodyOptions): Promise<Uint8Array[]> {
  const received: Uint8Array[] = [];
  const chunks = chunksOfBody(message, signal);
  if (!chunks) return received;
  const checkSize = (size: number): void => {
    if (!(size > maxBytes)) return;
    const reason = `The body is over the limit of ${maxBytes} bytes.`;
    throw new KforError("limit", [reason, "Raise it with the option `maxBytes`."]);
  };
  try {
    checkSize(Number(headerOf(message, "content-length")));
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
