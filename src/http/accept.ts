import { FORMATS, type MediaType, parseMediaTypes, plainMediaType } from "./media-types.js";

interface Match {
  readonly offer: string;
  readonly quality: number;
  /** 0 for the range that names the offer, 1 for its type's wildcard, 2 for any type. */
  readonly vagueness: number;
  readonly position: number;
}

/** A type that is built on one of ours. XHTML is left out: a browser asks for it, and would run it as a page. */
const SUFFIXED = /^application\/(?!xhtml\+)(\*|[\w.+-]+)\+\w+$/;

/** The media type to answer an Accept header with, or undefined if it takes none of the formats. */
export function negotiate(accept: string | null): string | undefined {
  const ranges = parseMediaTypes(accept ?? "");
  const offers = [...FORMATS.keys()];
  if (ranges.length === 0) return offers[0];
  const plain = offers.flatMap((offer) => match(offer, ranges) ?? []);
  const suffixed = ranges.flatMap((range, position) => {
    const base = plainMediaType(range.name);
    if (!SUFFIXED.test(range.name) || !FORMATS.has(base)) return [];
    // The plain type is the truer label, as we know nothing of the other's rules.
    const baseQuality = plain.find(({ offer }) => offer === base)?.quality ?? 0;
    const offer = baseQuality > 0 || range.name.includes("*") ? base : range.name;
    return { offer, quality: qualityOf(range), vagueness: 0, position };
  });
  return [...plain, ...suffixed].filter(({ quality }) => quality > 0).sort(byPreference)[0]?.offer;
}

/** By quality, exactness, then the header's order. */
function byPreference(a: Match, b: Match): number {
  return b.quality - a.quality || a.vagueness - b.vagueness || a.position - b.position;
}

/**
 * The most exact range that covers `offer` sets its quality, so `q=0` can take one type out of a wildcard.
 * A range for a variant, such as `application/json;version=2`, can raise the quality of the offer but never lower it.
 */
function match(offer: string, ranges: readonly MediaType[]): Match | undefined {
  const names = [offer, offer.replace(/\/.*/, "/*"), "*/*"];
  const covering = ranges
    .map((range, position) => ({
      offer,
      range,
      position,
      quality: qualityOf(range),
      vagueness: names.indexOf(range.name),
    }))
    .filter(({ vagueness }) => vagueness >= 0)
    .sort((a, b) => a.vagueness - b.vagueness);
  const general = covering.find(({ range }) => !isVariant(range));
  return covering
    .filter((found) => found === general || found.vagueness < (general?.vagueness ?? names.length))
    .sort(byPreference)[0];
}

function isVariant({ parameters }: MediaType): boolean {
  return [...parameters].some(([name, value]) => name !== "q" && !(name === "charset" && /^utf-?8$/i.test(value)));
}

function qualityOf({ parameters }: MediaType): number {
  const quality = Number.parseFloat(parameters.get("q") ?? "");
  return Number.isNaN(quality) ? 1 : Math.min(quality, 1);
}
