import { BUILT_IN_FORMATS } from "../built-in-formats.js";
import { type Format, json } from "../index.js";

/** A media type, or in an Accept header a range of them. All but the parameters' values is in lower case. */
export interface MediaType {
  /** Such as `application/json` or `text/*`. */
  readonly name: string;
  readonly parameters: ReadonlyMap<string, string>;
}

/** The media types that we read and write, the preferred first: those of JSON. */
export const FORMATS: ReadonlyMap<string, Format> = new Map(
  [json, ...BUILT_IN_FORMATS].flatMap(
    (format) => format.codec.mediaTypes?.map((name) => [name, format] as const) ?? [],
  ),
);

/** The format of a body of the media type `name`. A suffix counts, as in `application/atom+xml`. */
export function formatOfMediaType(name: string): Format | undefined {
  return FORMATS.get(plainMediaType(name));
}

/** The media type that the suffix of `name` stands for, or `name` if it has none. */
export function plainMediaType(name: string): string {
  const suffix = /^[^/]+\/.+\+(\w+)$/.exec(name)?.[1];
  return suffix ? `application/${suffix}` : name;
}

/** The media types that a header lists. */
export function parseMediaTypes(header: string): MediaType[] {
  return splitOutsideQuotes(header, ",").map((item) => {
    const [name = "", ...parameters] = splitOutsideQuotes(item, ";");
    return { name: name.toLowerCase(), parameters: new Map(parameters.map(parseParameter)) };
  });
}

function parseParameter(text: string): [string, string] {
  const [name = "", ...rest] = text.split("=");
  const value = rest.join("=").trim();
  const isQuoted = value.startsWith('"') && value.endsWith('"');
  return [name.trim().toLowerCase(), isQuoted ? value.slice(1, -1).replace(/\\(.)/g, "$1") : value];
}

function splitOutsideQuotes(text: string, separator: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  let isQuoted = false;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '"') isQuoted = !isQuoted;
    else if (isQuoted && text[at] === "\\") at++;
    else if (!isQuoted && text[at] === separator) {
      pieces.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...pieces, text.slice(start)].map((piece) => piece.trim()).filter(Boolean);
}
