import { type MediaType, parseMediaTypes } from "./media-types.js";

interface Match {
  readonly offer: string;
  readonly quality: number;
  /** 0 for the range that names the offer, 1 for its type's wildcard, 2 for any type. */
  readonly vagueness: number;
  readonly position: number;
}

/** The offer that an Accept header likes best: by quality, exactness, the header's order, then the offers' own. */
export function negotiate(accept: string | null, offers: readonly string[]): string | undefined {
  const ranges = parseMediaTypes(accept ?? "");
  if (ranges.length === 0) return offers[0];
  return offers
    .flatMap((offer) => match(offer, ranges) ?? [])
    .filter(({ quality }) => quality > 0)
    .sort((a, b) => b.quality - a.quality || a.vagueness - b.vagueness || a.position - b.position)[0]?.offer;
}

/** The most exact range that covers `offer` sets its quality, so `q=0` can take one type out of a wildcard. */
function match(offer: string, ranges: readonly MediaType[]): Match | undefined {
  for (const [vagueness, name] of [offer, offer.replace(/\/.*/, "/*"), "*/*"].entries()) {
    const position = ranges.findIndex((range) => range.name === name);
    const range = ranges[position];
    if (range) return { offer, quality: qualityOf(range), vagueness, position };
  }
  return undefined;
}

function qualityOf({ parameters }: MediaType): number {
  const quality = Number.parseFloat(parameters.get("q") ?? "");
  return Number.isNaN(quality) ? 1 : Math.min(quality, 1);
}
