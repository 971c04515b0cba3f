import type { KforWriteOptions } from "../../codecs/kfor/index.js";
import type { XmlWriteOptions } from "../../codecs/xml/index.js";
import { BUILT_IN_FORMATS } from "../built-in-formats.js";
import type { WriteOptions } from "../format/format.js";
import { writeTable } from "../format/options.js";
import { json } from "../index.js";
import { modelOfInstance } from "../model/classes/class-model.js";
import { accessUse } from "../model/options/access-use.js";
import { isMap, isSet } from "../model/plain-objects.js";
import { toPlain } from "../plain/index.js";
import { requireSide } from "../plain/side.js";
import { BOOLEAN, NUMBER, type OptionTable, optionCheck } from "../text/option-table.js";
import type { Class } from "../tokens/declared-type.js";
import { negotiate } from "./accept.js";
import { FORMATS, formatOfMediaType } from "./media-types.js";
import { headerOf, type NodeMessage } from "./message.js";

/** The options of `respond`. */
export interface RespondOptions extends Omit<WriteOptions, "lines">, KforWriteOptions, XmlWriteOptions {
  /** JSON is that of `toPlain`: no `$type` or wrapper where no type is declared, and a bigint as a string. */
  readonly plain?: boolean | undefined;
  /** Default 200. */
  readonly status?: number | undefined;
  /** More headers. `Content-Type` is set for you, and `Vary` gains `Accept`. */
  readonly headers?: ResponseInit["headers"] | undefined;
}

const RESPOND: OptionTable<Omit<RespondOptions, keyof (WriteOptions & KforWriteOptions & XmlWriteOptions)>> = {
  plain: BOOLEAN,
  status: NUMBER,
  headers: { takes: [Object, Array] },
};
/** Checks against every format, so that a mistake shows whatever the request accepts. */
const checkOptions = /* @__PURE__ */ optionCheck<RespondOptions>(() =>
  Object.assign({}, ...BUILT_IN_FORMATS.map(({ codec }) => writeTable(codec)), RESPOND),
);

const STATUSES_WITHOUT_BODY = [204, 205, 304];
/** These describe the value, which a 406 does not send. Others, such as those of CORS, are still needed. */
const HEADERS_OF_VALUE =
  /^(cache-control|content-(digest|disposition|encoding|language|length|location)|etag|expires|last-modified|location)$/;

/**
 * A Response that holds `value`, in the format that the request's Accept header likes best: JSON if it does not mind.
 * If it takes none of the formats, a 200 becomes 406; any other status is kept, with a body in JSON. Without the option
 * `api`, every field is sent, even a `secret` one.
 */
export function respond(
  value: unknown,
  request: Pick<Request | NodeMessage, "headers">,
  options: RespondOptions = {},
): Response {
  checkOptions(options);
  if (!options.api) requireSide("respond", [options.type, ...classesIn(value)], options);
  const { status = 200 } = options;
  const headers = new Headers(options.headers);
  if (!/(^|,)\s*(accept|\*)\s*(,|$)/i.test(headers.get("vary") ?? "")) headers.append("vary", "Accept");
  if (STATUSES_WITHOUT_BODY.includes(status)) return new Response(null, { status, headers });

  const mediaType = negotiate(headerOf(request, "accept"));
  // Any other status tells what became of the request, which matters more than the format.
  if (mediaType === undefined && status === 200) return notAcceptable(headers);
  const label = mediaType ?? "application/json";
  // JSON has no charset parameter, and some types that are built on it, such as JSON:API's, forbid one.
  headers.set("content-type", label.endsWith("+json") ? label : `${label}; charset=utf-8`);
  const format = formatOfMediaType(label) ?? json;
  const body =
    format === json && options.plain
      ? JSON.stringify(toPlain(value, options), undefined, options.indent)
      : format.stringify(value, options);
  return new Response(body, { status, headers });
}

/** The classes of the instances in `value`, at any depth. A field that is `Any` may hold one too. */
function classesIn(value: unknown): Set<Class> {
  const classes = new Set<Class>();
  const objects = new Set([value]);
  for (const object of objects) {
    if (typeof object !== "object" || object === null || ArrayBuffer.isView(object)) continue;
    const model = modelOfInstance(object);
    if (model) classes.add(model.type);
    if (!accessUse.isAnywhere) break;
    const parts = isMap(object) || isSet(object) ? object : Object.values(object);
    for (const part of parts) if (typeof part === "object") objects.add(part);
  }
  return classes;
}

function notAcceptable(given: Headers): Response {
  const headers = new Headers([...given].filter(([name]) => !HEADERS_OF_VALUE.test(name)));
  headers.set("content-type", "text/plain; charset=utf-8");
  const text = `Expected an Accept header that allows one of ${[...FORMATS.keys()].join(", ")}.\n`;
  return new Response(text, { status: 406, headers });
}
