import type { KforWriteOptions } from "../../codecs/kfor/index.js";
import type { XmlWriteOptions } from "../../codecs/xml/index.js";
import type { WriteOptions } from "../format/format.js";
import { negotiate } from "./accept.js";
import { FORMATS } from "./media-types.js";

/** The options of `respond`. */
export interface RespondOptions extends Omit<WriteOptions, "lines">, KforWriteOptions, XmlWriteOptions {
  /** Default 200. */
  readonly status?: number | undefined;
  /** More headers. `Content-Type` is set for you, and `Vary` gains `Accept`. */
  readonly headers?: ResponseInit["headers"] | undefined;
}

const STATUSES_WITHOUT_BODY = [204, 205, 304];

/**
 * A Response that holds `value`, in the format that the request's Accept header likes best: JSON if it does not mind.
 * If it takes none of the formats, the status is 406.
 */
export function respond(value: unknown, request: Pick<Request, "headers">, options: RespondOptions = {}): Response {
  const { status = 200 } = options;
  const headers = new Headers(options.headers);
  if (!/(^|,)\s*(accept|\*)\s*(,|$)/i.test(headers.get("vary") ?? "")) headers.append("vary", "Accept");
  if (STATUSES_WITHOUT_BODY.includes(status)) return new Response(null, { status, headers });

  const offers = [...FORMATS.keys()];
  const mediaType = negotiate(request.headers.get("accept"), offers);
  const format = mediaType && FORMATS.get(mediaType);
  if (!format) {
    // These describe the value, which is not sent. Others, such as those of CORS, are still needed.
    for (const name of ["cache-control", "content-disposition", "etag", "expires", "last-modified"]) {
      headers.delete(name);
    }
    return textResponse(
      `Expected an Accept header that allows one of ${offers.join(", ")}.\n`,
      "text/plain",
      406,
      headers,
    );
  }
  return textResponse(format.stringify(value, options), mediaType, status, headers);
}

function textResponse(text: string, mediaType: string, status: number, headers: Headers): Response {
  headers.set("content-type", `${mediaType}; charset=utf-8`);
  return new Response(text, { status, headers });
}
